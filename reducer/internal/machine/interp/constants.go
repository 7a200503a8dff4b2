package interp

import (
	"math"

	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// Arithmetic and tests, which have forms that take a constant.

var arithmetic = [...]struct{ exact, wrapping [2]opcode }{ // each with slots alone, and with a constant
	ir.Add: {[2]opcode{opAdd, opAddK}, [2]opcode{opAdd32, opAdd32K}},
	ir.Sub: {[2]opcode{opSub, opAddK}, [2]opcode{opSub32, opAdd32K}},
	ir.Mul: {[2]opcode{opMul, opMulK}, [2]opcode{opMul32, opMul32K}},
	ir.Div: {[2]opcode{opDiv, opDivK}, [2]opcode{opDiv, opDivK}}, // it pauses on -1, and otherwise nothing wraps
	ir.Rem: {exact: [2]opcode{opRem, opRemK}},
}

// isUsable reports whether s is a constant that may be negated, or lessened by one.
func (s source) isUsable() bool { return s.IsConst() && s.Is(ir.Small) && s.Const != math.MinInt64 }

func (e *emitter) arithmetic(op ir.Op, dst offset, x, y source) {
	forms := arithmetic[op].exact
	if e.node.Wraps {
		forms = arithmetic[op].wrapping
	}
	in, usable := instr{op: forms[1], dst: dst, a: e.inSlot(x), k: y.Const}, y.isUsable()
	switch op {
	case ir.Sub:
		in.k = -in.k
	case ir.Mul:
		in.k >>= 1
		in.factor = math.MaxInt64 / max(in.k, -in.k, 2)
	case ir.Div, ir.Rem:
		var shift int
		in.factor, shift, usable = ir.Reciprocal(y.Operand)
		in.c = offset(shift)
	}
	if !usable {
		in.op, in.b = forms[0], e.inSlot(y)
	}
	e.add(in)
}

// wide computes a wide division in single words. If one overflows, the loop stops, and the node is done again in 128 bits.
// For that, each instruction has the last as its other.
func (e *emitter) wide(n *ir.Node, dst offset) {
	first, sum := e.last, source{Operand: ir.Constant(0)}
	apply := func(op ir.Op, x, y source) source {
		result := e.temporary()
		e.arithmetic(op, result.slot, x, y)
		return result
	}
	for i := range n.Terms() {
		term := e.arg(2 * i)
		if factor := e.arg(2*i + 1); factor.Operand != ir.Constant(heap.Small(1)) {
			term = apply(ir.Mul, term, factor)
		}
		switch {
		case n.Subtracts(i):
			sum = apply(ir.Sub, sum, term)
		case i > 0:
			sum = apply(ir.Add, sum, term)
		default:
			sum = term
		}
	}
	e.arithmetic(n.Op-ir.WideDiv+ir.Div, dst, sum, e.arg(len(n.Args)-1))
	last := *first
	for last.next != nil {
		last = last.next
	}
	for in := *first; in != nil; in = in.next {
		in.other = last
	}
}

func (e *emitter) test(n *ir.Node) *instr {
	if n.Op == ir.General {
		return e.add(instr{op: opPause})
	}
	in, last := instr{op: opcodes[n.Op], k: n.K}, e.arg(len(n.Args)-1)
	if n.Op == ir.LessEq {
		in.k = 1 // small integers are even, so a ≤ b is a < b + 1
	}
	switch {
	case in.op == opLess && last.isUsable():
		return e.plain(instr{op: opLessK, k: last.Const + in.k}, 1)
	case in.op == opLess && e.arg(0).isUsable():
		return e.add(instr{op: opMoreK, a: e.inSlot(last), k: n.Args[0].Const - in.k})
	case in.op == opSame && last.IsConst():
		return e.plain(instr{op: opSameK, k: last.Const}, 1)
	case n.Op == ir.Within && last.IsConst():
		return e.plain(instr{op: opWithin, k: last.Const}, 1)
	case n.Op == ir.InBounds:
		in.c = 1
	}
	return e.plain(in, len(n.Args))
}
