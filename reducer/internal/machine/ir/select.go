package ir

import (
	"math/big"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/machine/heap"
)

// Lower translates a core program, and puts its constants in h.
func Lower(source *core.Program, h *heap.Heap) *Program {
	s := selector{program: &Program{Globals: len(source.Globals) + 1, Sites: []*lterm.Site{nil}}, heap: h}
	for _, from := range source.Funcs {
		f := s.function(from)
		f.findLiveness()
		f.assignSlots()
		f.layOut()
		s.program.Funcs = append(s.program.Funcs, f)
		h.Captures = append(h.Captures, len(from.Captures))
	}
	return s.program
}

// A selector chooses the operations of one function after another.
type selector struct {
	program *Program
	heap    *heap.Heap

	ranges
	variables []variable // by their index in the core
	values    Value      // how many there are
	nodes     []Node     // of the current block
	operands  []Operand  // not yet in use: they are allocated many at a time
}

// A variable is what has become of a variable of the core.
type variable struct {
	Operand
	uses int32
	node int32 // the place of its node in its block
}

func (s *selector) function(source *core.Func) *Func {
	f := &Func{Source: source, flow: source.Flow(), Blocks: make([]*Block, len(source.Blocks))}
	s.variables, s.values, s.ranges = make([]variable, source.Vars), 0, newRanges(source, f.flow)
	blocks := make([]Block, len(source.Blocks))
	for i, b := range source.Blocks {
		f.Blocks[i] = &blocks[i]
		b.EachOperand(func(a *core.Atom) {
			if v, ok := (*a).(*core.Var); ok {
				s.variables[v.Index].uses++
			}
		})
	}
	for i, b := range f.Blocks {
		b.Source, b.Func = source.Blocks[i], f
		for _, to := range b.Source.Exit.To {
			b.To = append(b.To, f.Blocks[to.Index])
		}
		s.block(b)
	}
	f.lives = make([]life, s.values)
	return f
}

func (s *selector) block(b *Block) {
	s.nodes = s.nodes[:0]
	s.enter(b.Source)
	for _, p := range b.Source.Params {
		b.Params = append(b.Params, s.define(p))
	}
	if f := b.Func.Source; b.Source.Index == 0 && f.Escapes {
		closure := s.define(nil)
		b.Params = append(b.Params, closure)
		for i, v := range f.Captures {
			if s.variables[v.Index].uses > 0 {
				s.nodes = append(s.nodes, Node{Op: Load, Dst: s.define(v), Args: []Operand{{Value: closure}}, K: fieldOffset(heap.ClosureTag, 1+i)})
			}
		}
	}
	for _, in := range b.Source.Body {
		s.instruction(in)
	}
	s.exit(&b.Source.Exit)
	b.Nodes = slices.Clone(absorbGuards(slices.DeleteFunc(s.nodes, func(n Node) bool { return n.Op == absorbed })))
	for i := range b.Nodes {
		b.Nodes[i].Block = b
		s.program.MaxOperands = max(s.program.MaxOperands, len(b.Nodes[i].Args))
	}
	s.program.Nodes += len(b.Nodes)
}

// absorbed marks a node whose work another has taken over.
const absorbed = Stop + 1

// define gives a new value, which stands for v if there is one.
func (s *selector) define(v *core.Var) Value {
	s.values++
	s.alias(v, Operand{Value: s.values - 1})
	return s.values - 1
}

// alias makes v another name for o. All kinds share one representation, so this costs nothing.
func (s *selector) alias(v *core.Var, o Operand) {
	if v != nil {
		s.variables[v.Index].Operand, s.variables[v.Index].node = o, int32(len(s.nodes))
	}
}

// soleSource is the node of this block that computes a, if nothing else uses a.
func (s *selector) soleSource(a core.Atom) *Node {
	if v, ok := a.(*core.Var); ok && s.variables[v.Index].uses == 1 {
		if i := int(s.variables[v.Index].node); i < len(s.nodes) && s.nodes[i].From != nil && s.nodes[i].From.Dst == v {
			return &s.nodes[i]
		}
	}
	return nil
}

func (s *selector) operandsOf(atoms []core.Atom) []Operand {
	n := len(atoms)
	if len(s.operands) < n {
		s.operands = make([]Operand, max(n, 128))
	}
	args := s.operands[:n:n]
	s.operands = s.operands[n:]
	for i, atom := range atoms {
		switch atom := atom.(type) {
		case core.Const:
			args[i] = Constant(s.constant(atom))
		case *core.Var:
			if args[i] = s.variables[atom.Index].Operand; !args[i].IsConst() {
				args[i].Kinds, args[i].Facts = atom.Holds, s.facts(atom)
			}
		}
	}
	return args
}

func (s *selector) constant(c core.Const) heap.Word {
	switch c.Kind {
	case core.Int32:
		return heap.Small(int64(c.Int))
	case core.Bool:
		return heap.Bool(c.Int != 0)
	case core.Str:
		return s.heap.Constant(c.Str)
	case core.Nil:
		return heap.Nil
	case core.Unit:
		return heap.Unit
	}
	return heap.Unset
}

// fieldOffset is the distance from the value of an object to its word number i.
func fieldOffset(tag heap.Word, i int) heap.Word { return heap.Word(i)*heap.WordSize - tag }

// plain gives the operations that depend on nothing but the core's.
var plain = [core.EmptyMemory]struct {
	op Op
	k  heap.Word
}{
	core.Add: {op: Add}, core.Sub: {op: Sub}, core.Mul: {op: Mul}, core.Div: {op: Div}, core.Rem: {op: Rem},
	core.Add32: {op: Add}, core.Sub32: {op: Sub}, core.Mul32: {op: Mul}, core.Div32: {op: Div},
	core.Not: {op: Not}, core.StrLen: {op: StrLen}, core.StrHash: {op: StrHash},
	core.MakePair: {New, heap.PairTag}, core.Fst: {Load, -heap.PairTag}, core.Snd: {Load, heap.WordSize - heap.PairTag},
	core.NewCell: {New, heap.CellTag}, core.Load: {Load, heap.WordSize - heap.CellTag}, core.Store: {Store, heap.WordSize - heap.CellTag},
	core.NewArray: {op: NewArray}, core.ArrayLen: {op: ArrayLen}, core.Index: {op: Index}, core.SetIndex: {op: SetIndex},
	core.GetGlobal: {op: Get}, core.SetGlobal: {op: Set}, core.SaveSite: {op: Get}, core.RestoreSite: {op: Set}, core.At: {op: Set},
	core.MakeClosure: {New, heap.ClosureTag}, core.Call: {op: Call}, core.Apply: {op: Apply},
}

func (s *selector) instruction(in *core.Instr) {
	n := s.node(in)
	n.Fits = s.compute(in)
	switch in.Op {
	case core.Move:
		s.alias(in.Dst, n.Args[0])
		return
	case core.BigConst:
		s.alias(in.Dst, Constant(s.heap.Integer(new(big.Int).Set(in.Big))))
		return
	case core.Expect:
		s.alias(in.Dst, n.Args[0])
		if !n.Args[0].Kinds.Within(in.Want) {
			s.nodes = append(s.nodes, check(n))
		}
		return
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem, core.Add32, core.Sub32, core.Mul32, core.Div32:
		s.arithmetic(&n)
	case core.Less, core.LessEq, core.Equal, core.Is, core.Within:
		s.test(&n)
	case core.Label:
		switch n.Args[0].Kinds {
		case core.Cell:
			n.Op, n.K = Load, -heap.CellTag
		case core.Array:
			n.Op = ArrayLen
		}
	case core.GetGlobal, core.SetGlobal:
		n.K = heap.Word(in.Global.Index)
	case core.At:
		n.Args = []Operand{Constant(heap.Small(int64(len(s.program.Sites))))}
		s.program.Sites = append(s.program.Sites, in.Site)
		fallthrough
	case core.SaveSite, core.RestoreSite:
		n.K = heap.Word(s.program.Globals - 1)
	case core.MakeClosure:
		n.Args = slices.Insert(n.Args, 0, Constant(heap.Small(int64(in.Func.Index))))
	}
	if n.Op == Store || n.Op == SetIndex || n.Op == Set {
		s.alias(in.Dst, Constant(heap.Unit))
	} else {
		n.Dst = s.define(in.Dst)
	}
	s.nodes = append(s.nodes, n)
}

func (s *selector) node(in *core.Instr) Node {
	n := Node{Op: plain[in.Op].op, K: plain[in.Op].k, Dst: NoValue, Args: s.operandsOf(in.Args), From: in}
	switch n.Op {
	case Call:
		n.K = heap.Word(in.Func.Index)
	case Apply:
		slices.Reverse(n.Args)
	}
	return n
}

func (s *selector) arithmetic(n *Node) {
	if n.Wraps = n.From.Op >= core.Add32; n.Wraps {
		n.Args[0].Facts |= Small
		n.Args[1].Facts |= Small
	}
	switch {
	case (n.Op == Add || n.Op == Mul) && n.Args[0].IsConst():
		slices.Reverse(n.Args)
	case (n.Op == Div || n.Op == Rem) && !n.Wraps:
		s.widen(n)
	}
}

func (s *selector) exit(exit *core.Exit) {
	var n Node
	if exit.Instr != nil {
		n = s.node(exit.Instr)
	} else {
		n = Node{Dst: NoValue, Args: s.operandsOf(exit.Args)}
	}
	switch exit.Kind {
	case core.Jump:
		n.Op = Jump
	case core.Branch:
		s.test(&n)
	case core.Return:
		n.Op = Return
	case core.TailCall:
		n.Op += TailCall - Call
	default:
		n.Op = Stop
	}
	s.nodes = append(s.nodes, n)
}
