package machine

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// general carries out the instruction at which the inner loop paused, by what it meant in the core.
func (m *machine) general() error {
	in, from := m.pc, m.pc.origin
	if from.exit != nil {
		return m.located(m.stop(from), from.exit.Site)
	}
	for _, g := range from.guards {
		if err := expect(g.Instr, m.read(from.args[g.arg])); err != nil {
			return m.located(err, g.Site)
		}
	}
	if isTest(from.Op) {
		holds, err := m.test(from)
		m.pc = in.branch(holds != from.negated)
		return err
	}
	result, err := m.compute(from)
	if err != nil {
		return m.located(err, from.Site)
	}
	*m.frame.slot(in.dst) = result
	m.pc = in.following()
	return m.charge(generalWork)
}

// located gives a failure its site, or else the site in force.
func (m *machine) located(err error, site *lterm.Site) error {
	if failure, ok := errors.AsType[*host.Failure](err); ok {
		failure.Site = cmp.Or(site, m.sites[m.site.word.integer()])
	}
	return err
}

func (m *machine) read(o operand) value {
	if o.isConstant() {
		return o.constant
	}
	return m.frame.slot(o.register.offset()).stored()
}

// operands are the first two of an instruction, as far as it has them.
func (m *machine) operands(from *origin) (a, b value) {
	if len(from.args) > 0 {
		a = m.read(from.args[0])
	}
	if len(from.args) > 1 {
		b = m.read(from.args[1])
	}
	return a, b
}

func (m *machine) stop(from *origin) error {
	if from.exit.Kind == core.Unreachable {
		return errors.New("internal error: the run reached a place that the core calls unreachable")
	}
	var text message
	for _, arg := range from.args {
		text.show(m.read(arg), false)
	}
	return text.failure()
}

func (m *machine) test(from *origin) (bool, error) {
	a, b := m.operands(from)
	switch from.Op {
	case core.Equal:
		return m.equal(a, b)
	case core.Is:
		return a.word.kind().Within(from.Want), nil
	}
	sign, err := m.compare(a, b)
	return sign < 0 || sign == 0 && from.Op == core.LessEq, err
}

func (m *machine) compute(from *origin) (value, error) {
	a, b := m.operands(from)
	unit := value{word: unitWord}
	switch from.Op {
	case core.Expect:
		return a, expect(from.Instr, a)
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem, core.Div32:
		return m.arithmetic(from.Op, a, b)
	case core.Concat:
		return m.concatenate(a, b)
	case core.StrLen:
		return value{word: small(int64(utf8.RuneCountInString(a.text())))}, m.charge(a.word.length())
	case core.StrCompare:
		return value{word: small(int64(strings.Compare(a.text(), b.text())))}, m.charge(a.word.length())
	case core.Ord:
		r, _ := utf8.DecodeRuneInString(a.text())
		return value{word: small(int64(r))}, nil
	case core.Chr:
		return stringValue(string(rune(a.word.integer()))), nil
	case core.Substring:
		return stringValue(host.Substring(a.text(), int(b.word.integer()), int(m.read(from.args[2]).word.integer()))), m.charge(a.word.length())
	case core.ToText:
		text := gathered{output: output{m}}
		err := show(a, false, &text)
		return stringValue(text.String()), err
	case core.ReadChar:
		r, err := m.host.ReadChar()
		return value{word: small(int64(r))}, err
	case core.AtEnd:
		end, err := m.host.AtEnd()
		return value{word: boolean(end)}, err
	case core.ArgumentCount:
		return value{word: small(0)}, nil
	case core.Label:
		return label(a), nil
	case core.NewArray:
		return m.newArray(a.word.integer(), b, from.Fields[0])
	case core.MakeClosure:
		c := &closure{&m.functions[from.Func.Index], make([]value, len(from.args))}
		for i, arg := range from.args {
			c.captures[i] = m.read(arg)
		}
		return closureValue(c), m.charge(int64(len(from.args)) * int64(slotSize))
	case core.Read, core.Read32:
		return m.readInteger(from.Op == core.Read32)
	case core.Write, core.WriteQuoted:
		if a.word.isSmall() {
			return unit, m.host.Print(frozen(strconv.AppendInt(m.digits[:0], a.word.integer(), 10)))
		}
		return unit, show(a, from.Op == core.WriteQuoted, output{m})
	case core.WriteByte:
		return unit, m.host.Print(string([]byte{byte(a.word.integer())}))
	case core.FreshLine:
		return unit, m.host.FreshLine()
	}
	return unit, fmt.Errorf("internal error: the fast machine has no operation %v", from.Op)
}

func expect(in *core.Instr, v value) error {
	if v.word.kind().Within(in.Want) {
		return nil
	}
	var text message
	text.show(stringValue(in.Text), false)
	if v.word != unsetWord {
		text.show(v, true)
	}
	return text.failure()
}

func label(v value) value {
	switch v.word.kind() {
	case core.Cell:
		return v.pair().fst
	case core.Array:
		return value{word: small(v.word.length())}
	}
	return value{word: unitWord}
}

// concatenate extends a where it lies, if it is the latest result. No string reaches past that
// one's end, so none changes, and one that is built piece by piece takes linear time.
func (m *machine) concatenate(a, b value) (value, error) {
	length := a.word.length() + b.word.length()
	grows := a.isText(m.built)
	if !grows || length > int64(cap(m.built)) {
		room := length
		if grows {
			room += length/4 + spareBytes
		}
		if err := m.reserve(room); err != nil {
			return value{}, err
		}
		m.built = append(make([]byte, 0, room), a.text()...)
	}
	m.built = append(m.built, b.text()...)
	return taggedString(frozen(m.built), (a.word|b.word)&accentBit), nil
}

func (m *machine) newArray(length int64, fill value, kinds core.Kinds) (value, error) {
	bare, bytes := kinds.Within(wordKinds), length*int64(slotSize)
	if bare {
		bytes /= 2
	}
	if err := m.reserve(bytes); err != nil {
		return value{}, err
	}
	if bare {
		return arrayValue(length, fill.word), nil
	}
	return arrayValue(length, fill), nil
}

func (m *machine) readInteger(only32 bool) (value, error) {
	n := &m.scratch[0]
	if err := m.host.ReadInteger(n); err != nil {
		return value{}, err
	}
	if err := host.CheckInteger(n.BitLen()); err != nil {
		return value{}, err
	}
	v := takeInteger(n)
	if only32 && !v.word.isInt32() {
		return v, host.Fail(nil, host.BadInput)
	}
	return v, nil
}

// equal compares two values. The second halves of pairs wait on a list, and not on Go's stack.
func (m *machine) equal(a, b value) (bool, error) {
	waiting := make([]pair, 0, 16)
	for {
		if a.word != b.word {
			return false, nil
		}
		same, work := true, int64(slotSize)
		switch {
		case !a.word.isObject():
		case a.word == pairWord:
			if err := m.visitPair(); err != nil {
				return false, err
			}
			waiting = append(waiting, pair{a.pair().snd, b.pair().snd})
			a, b = a.pair().fst, b.pair().fst
			continue
		case a.word == bigWord:
			same, work = a.big().Cmp(b.big()) == 0, int64(a.big().BitLen()/8)
		case a.word.kind() == core.Str:
			same, work = a.text() == b.text(), work+a.word.length()
		default:
			same = a.word != closureWord && a.object == b.object
		}
		last := len(waiting) - 1
		if err := m.charge(work); err != nil || !same || last < 0 {
			return same, err
		}
		a, b, waiting = waiting[last].fst, waiting[last].snd, waiting[:last]
	}
}

// gathered is the sink of ToText.
type gathered struct {
	output
	strings.Builder
}

func (g *gathered) put(text string) error {
	g.WriteString(text)
	return g.charge(generalWork + int64(len(text)))
}
