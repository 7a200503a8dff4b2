package machine

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// general carries out the node at which the engine paused, by what it meant in the core.
// It reports whether the result is true.
func (m *machine) general() (bool, error) {
	n := m.node
	if n.Op == ir.Stop {
		exit := &n.Block.Source.Exit
		return false, m.located(m.stop(exit), exit.Site)
	}
	for g := n.Guards; g != nil; g = g.Next {
		if err := m.expect(g.Instr, m.operand(g.Arg)); err != nil {
			return false, m.located(err, g.Site)
		}
	}
	result, err := m.compute(n)
	if err != nil {
		return false, m.located(err, n.From.Site)
	}
	if n.Dst != ir.NoValue {
		*n.Block.Func.Slot(n.Dst).In(m.Frame) = result
	}
	return result == heap.True, m.charge(generalWork)
}

// operand is one of the node's. If it is an object, it is good until the next collection.
func (m *machine) operand(i int) heap.Word { return m.node.Read(i, m.Frame) }

// located gives a failure its site, or else the site in force.
func (m *machine) located(err error, site *lterm.Site) error {
	if failure, ok := errors.AsType[*host.Failure](err); ok {
		failure.Site = cmp.Or(site, m.siteInForce())
	}
	return err
}

func (m *machine) siteInForce() *lterm.Site {
	return m.program.Sites[m.engine.Globals()[m.program.Globals-1].Int()]
}

func (m *machine) stop(exit *core.Exit) error {
	if exit.Kind == core.Unreachable {
		return errors.New("internal error: the run reached a place that the core calls unreachable")
	}
	text := message{machine: m}
	for i := range exit.Args {
		text.add(m.operand(i), false)
	}
	return text.failure()
}

func (m *machine) compute(n *ir.Node) (heap.Word, error) {
	var a, b heap.Word
	if len(n.Args) > 0 {
		a = m.operand(0)
	}
	if len(n.Args) > 1 {
		b = m.operand(1)
	}
	if n.Op == ir.WideDiv || n.Op == ir.WideRem {
		return m.divideWide(n)
	}
	switch in := n.From; in.Op {
	case core.Expect:
		return a, m.expect(in, a)
	case core.Is:
		return heap.Bool(a.Kind().Within(in.Want)), nil
	case core.Equal:
		return m.equal(a, b)
	case core.Less, core.LessEq:
		return m.compare(in.Op, a, b)
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem, core.Div32:
		return m.arithmetic(in.Op, a, b)
	case core.Concat, core.StrHash, core.StrCompare, core.Ord, core.Chr, core.Substring, core.ToText:
		return m.onText(in.Op, a, b)
	case core.MakePair, core.NewCell, core.MakeClosure:
		return m.newObject(n)
	case core.NewArray:
		return m.newArray(a)
	case core.Label:
		if a.Kind().Within(core.Cell | core.Array) {
			return a.Field(0), nil
		}
		return heap.Unit, nil
	case core.Read, core.Read32:
		return m.readInteger(in.Op == core.Read32)
	case core.ReadChar:
		r, err := m.host.ReadChar()
		return heap.Small(int64(r)), err
	case core.AtEnd:
		end, err := m.host.AtEnd()
		return heap.Bool(end), err
	case core.ArgumentCount:
		return heap.Small(0), nil
	case core.Write, core.WriteQuoted:
		if a.IsSmall() {
			return heap.Unit, m.host.Print(frozen(strconv.AppendInt(m.digits[:0], a.Int(), 10)))
		}
		if in.Op == core.Write && a.Kind() == core.Str {
			return heap.Unit, output{m}.put(m.Heap.Text(a))
		}
		return heap.Unit, m.show(a, in.Op == core.WriteQuoted, output{m})
	case core.WriteByte:
		m.digits[0] = byte(a.Int())
		return heap.Unit, m.host.Print(frozen(m.digits[:1]))
	case core.FreshLine:
		return heap.Unit, m.host.FreshLine()
	}
	return heap.Unit, fmt.Errorf("internal error: the fast machine has no operation %v", n.From.Op)
}

func (m *machine) expect(in *core.Instr, w heap.Word) error {
	if w.Kind().Within(in.Want) {
		return nil
	}
	text := message{machine: m}
	if _ = text.put(in.Text); w != heap.Unset { // it fails only when the message is full
		text.add(w, true)
	}
	return text.failure()
}

func (m *machine) newObject(n *ir.Node) (heap.Word, error) {
	words := int64(len(n.Args))
	if err := m.reserveObject(heap.SizeOf(words)); err != nil {
		return 0, err
	}
	object, fields := m.Heap.New(n.K, words)
	for i := range fields {
		fields[i] = m.operand(i)
	}
	return object, nil
}

func (m *machine) newArray(length heap.Word) (heap.Word, error) {
	if err := m.reserveObject(heap.SizeOf(1 + length.Int())); err != nil {
		return 0, err
	}
	array, fields := m.Heap.New(heap.ArrayTag, 1+length.Int())
	fill := m.operand(1)
	for i := range fields {
		fields[i] = fill
	}
	fields[0] = length
	return array, nil
}

// equal compares two values. The second halves of pairs wait on a list, and not on Go's stack.
func (m *machine) equal(a, b heap.Word) (heap.Word, error) {
	waiting := make([][2]heap.Word, 0, 16)
	for {
		same, work := a == b, int64(2*heap.WordSize)
		switch kind := a.Kind(); {
		case !heap.DeepTags.Has(a) || !heap.DeepTags.Has(b) || kind != b.Kind():
		case kind == core.Pair:
			if err := m.visitPair(); err != nil {
				return 0, err
			}
			waiting = append(waiting, [2]heap.Word{a.Field(1), b.Field(1)})
			a, b = a.Field(0), b.Field(0)
			continue
		case kind == core.Wide:
			x := m.Heap.Big(a, nil)
			same, work = x.Cmp(m.Heap.Big(b, nil)) == 0, int64(x.BitLen()/8)
		case kind == core.Str:
			same, work = m.Heap.Text(a) == m.Heap.Text(b), work+int64(a.Length())
		default:
			same = false
		}
		last := len(waiting) - 1
		if err := m.charge(work); err != nil || !same || last < 0 {
			return heap.Bool(same), err
		}
		a, b, waiting = waiting[last][0], waiting[last][1], waiting[:last]
	}
}
