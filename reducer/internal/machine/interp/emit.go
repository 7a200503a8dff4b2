package interp

import (
	"cmp"
	"slices"

	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// An emitter writes the code of a program.
type emitter struct {
	*Interpreter
	unused  []instr // instructions are allocated many at a time
	links   []link
	leaders []*instr // those that may fuse with the next
	mover   ir.Mover

	f       *ir.Func
	starts  []*instr // of f's blocks, by their place
	node    *ir.Node
	last    **instr // the field that waits for the next instruction
	scratch ir.Slot // the first slot past the frame that this node has not used
}

// A link is a field that is to point where another does, once all the code is written.
type link struct{ field, source **instr }

// New makes an interpreter that is about to run p, in the frame of s.
func New(p *ir.Program, s *ir.State) *Interpreter {
	m := &Interpreter{entries: make([]*instr, len(p.Funcs)), globals: make([]heap.Word, p.Globals)}
	e := emitter{Interpreter: m}
	for i, f := range p.Funcs {
		e.f, e.starts = f, make([]*instr, len(f.Blocks))
		for _, b := range f.Blocks {
			e.block(b)
		}
		m.entries[i] = e.starts[0]
	}
	for _, l := range slices.Backward(e.links) {
		*l.field = *l.source
	}
	for i := range m.entries {
		e.links = append(e.links, link{field: &m.entries[i]})
	}
	for _, l := range slices.Backward(e.links) {
		for (*l.field).op == opJump {
			*l.field = (*l.field).next
		}
	}
	for _, in := range e.leaders {
		in.op = cmp.Or(fused[[2]opcode{in.op, in.next.op}], in.op)
	}
	e.node, e.last, m.pc = nil, &m.bottom, m.entries[0]
	e.add(instr{op: opCall0, dst: at(0)})
	e.add(instr{op: opHalt})
	frame{heap.Pointer(s.Frame)}.setCaller(m.bottom)
	return m
}

func at(slot ir.Slot) offset { return offset(slot.Offset()) }

func (e *emitter) add(in instr) *instr {
	if len(e.unused) <= 1 { // the last stays unused, so that every instruction has one after it
		e.unused = make([]instr, 128)
	}
	added := &e.unused[0]
	*added, added.node, e.unused = in, e.node, e.unused[1:]
	*e.last, e.last = added, &added.next
	if in.op == opLoop || in.op == opWithin {
		e.leaders = append(e.leaders, added)
	}
	return added
}

func (e *emitter) aim(field **instr, b *ir.Block) {
	e.links = append(e.links, link{field, &e.starts[b.Place]})
}

// A source is an operand, with its slot if it is not a constant.
type source struct {
	ir.Operand
	slot offset
}

func (e *emitter) arg(i int) source {
	arg := e.node.Args[i]
	if arg.IsConst() {
		return source{Operand: arg}
	}
	return source{arg, at(e.f.Slot(arg.Value))}
}

// temporary is a slot past the frame, which is good until the end of the node.
func (e *emitter) temporary() source {
	e.scratch++
	return source{slot: at(e.scratch - 1)}
}

// inSlot gives the slot of an operand, after loading it if it is a constant.
func (e *emitter) inSlot(s source) offset {
	if s.IsConst() {
		return e.add(instr{op: opConst, dst: e.temporary().slot, k: s.Const}).dst
	}
	return s.slot
}

// plain adds an instruction that takes the node's first so many operands from slots.
func (e *emitter) plain(in instr, operands int) *instr {
	for i, slot := range []*offset{&in.a, &in.b, &in.c}[:operands] {
		*slot = e.inSlot(e.arg(i))
	}
	return e.add(in)
}

func (e *emitter) block(b *ir.Block) {
	e.last = &e.starts[b.Place]
	for i := range b.Nodes {
		n := &b.Nodes[i]
		e.node, e.scratch = n, ir.Slot(e.f.Slots)
		switch {
		case n.Dst == ir.NoValue && n == b.Exit():
			e.exit(b, n)
		case n.Dst == ir.NoValue:
			e.operation(n, 0)
		default:
			e.operation(n, at(e.f.Slot(n.Dst)))
		}
	}
}

var opcodes = [...]opcode{
	ir.Not: opNot, ir.StrLen: opStrLen, ir.StrHash: opStrHash, ir.NewArray: opNewArray, ir.Load: opLoad, ir.Store: opStore, ir.ArrayLen: opArrayLen,
	ir.Index: opIndex, ir.SetIndex: opSetIndex, ir.Get: opGet, ir.Set: opSet, ir.Check: opCheck, ir.CheckInt32: opCheckInt32,
	ir.Less: opLess, ir.LessEq: opLess, ir.Same: opSame, ir.Equal: opEqual, ir.Is: opIs, ir.IsInt32: opIsInt32,
	ir.Within: opWithin, ir.InBounds: opWithin,
}

func (e *emitter) operation(n *ir.Node, dst offset) {
	switch op := n.Op; {
	case op == ir.General:
		e.add(instr{op: opPause})
	case op <= ir.Rem:
		e.arithmetic(op, dst, e.arg(0), e.arg(1))
	case op == ir.WideDiv || op == ir.WideRem:
		e.wide(n, dst)
	case op == ir.New:
		e.allocation(n, dst)
	case op == ir.Get || op == ir.Set:
		e.plain(instr{op: opcodes[op], dst: dst, k: heap.AddressOf(&e.globals[n.K])}, len(n.Args))
	case op == ir.SetIndex && n.Args[2].IsConst():
		e.plain(instr{op: opSetIndexK, k: n.Args[2].Const}, 2)
	case op == ir.Call || op == ir.Apply:
		e.call(n, dst)
	case op.IsTest():
		test := e.test(n)
		yes := e.add(instr{op: opConst, dst: dst, k: heap.True})
		e.last = &test.other
		no := e.add(instr{op: opConst, dst: dst, k: heap.False})
		e.links = append(e.links, link{&yes.next, &no.next})
	default:
		e.plain(instr{op: opcodes[op], dst: dst, k: n.K}, len(n.Args))
	}
}

func (e *emitter) allocation(n *ir.Node, dst offset) {
	switch {
	case len(n.Args) == 2:
		e.plain(instr{op: opPair, dst: dst, k: n.K}, 2)
	case heap.SizeOf(int64(len(n.Args))) > heap.MaxQuick:
		e.add(instr{op: opPause})
	default:
		first := len(e.fields)
		for i := range n.Args[1:] {
			e.fields = append(e.fields, e.inSlot(e.arg(1+i)))
		}
		e.add(instr{op: opClosure, dst: dst, k: n.Args[0].Const, b: offset(first), c: offset(len(e.fields))})
	}
}

func (e *emitter) call(n *ir.Node, dst offset) {
	in := instr{op: opCall0, dst: dst, k: e.f.FrameSize()}
	copied := []*offset{&in.a, &in.b, &in.c, &in.d}
	for i := range n.Args {
		arg, param := e.arg(i), ir.Slot(e.f.Slots+1+i)
		if arg.IsConst() || i >= len(copied) {
			e.move(e.moveOf(param, arg.Operand))
			arg.slot = at(param)
		} else {
			in.op = opCall1 + opcode(i)
		}
		if i < len(copied) {
			*copied[i] = arg.slot
		}
	}
	if n.Op == ir.Apply {
		in.op = opApply
		e.add(in)
	} else {
		e.links = append(e.links, link{&e.add(in).other, &e.entries[n.K]})
	}
}

func (e *emitter) exit(b *ir.Block, n *ir.Node) {
	switch n.Op {
	case ir.Jump:
		e.jump(b, b.To[0])
	case ir.TailCall, ir.TailApply:
		e.tailCall(n)
	case ir.Return:
		e.plain(instr{op: opReturn}, len(n.Args))
	case ir.Stop:
		e.add(instr{op: opPause})
	default:
		test := e.test(n)
		e.aim(&test.next, b.To[0])
		e.aim(&test.other, b.To[1])
	}
}

func (e *emitter) jump(from, to *ir.Block) {
	var moves []ir.Move
	for i, p := range to.Params {
		if e.f.IsUsed(p) {
			moves = append(moves, e.moveOf(e.f.Slot(p), e.node.Args[i]))
		}
	}
	e.mover.Sequence(moves, ir.Place(e.f.Slots), e.move)
	if from.JumpsBack() {
		e.add(instr{op: opLoop})
	} else if e.last == &e.starts[from.Place] {
		e.add(instr{op: opJump})
	}
	e.aim(e.last, to)
}

// tailCall uses the frame again.
func (e *emitter) tailCall(n *ir.Node) {
	moves := make([]ir.Move, len(n.Args))
	for i, arg := range n.Args {
		moves[i] = e.moveOf(ir.Slot(i), arg)
	}
	e.mover.Sequence(moves, ir.Place(max(e.f.Slots, len(moves))), e.move)
	if n.Op == ir.TailApply {
		e.add(instr{op: opTailApply})
	} else {
		e.links = append(e.links, link{&e.add(instr{op: opLoop}).next, &e.entries[n.K]})
	}
}

func (e *emitter) moveOf(to ir.Slot, from ir.Operand) ir.Move {
	if from.IsConst() {
		return ir.Move{To: ir.Place(to), From: ir.Nowhere, Const: from.Const}
	}
	return ir.Move{To: ir.Place(to), From: ir.Place(e.f.Slot(from.Value))}
}

func (e *emitter) move(m ir.Move) {
	if m.From == ir.Nowhere {
		e.add(instr{op: opConst, dst: at(ir.Slot(m.To)), k: m.Const})
	} else {
		e.add(instr{op: opMove, dst: at(ir.Slot(m.To)), a: at(ir.Slot(m.From))})
	}
}
