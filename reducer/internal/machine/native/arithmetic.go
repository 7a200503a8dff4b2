package native

import (
	"math/bits"

	"lsem/reducer/internal/machine/ir"
)

// A small integer's word is twice the integer. So words are added as they are, one factor of a
// product is halved, and words overflow exactly when a result is not small.

func (t *translator) arithmetic(n *ir.Node, dst register, x, y operand) {
	t.requireSmall(n)
	switch {
	case n.Op == ir.Add && y == in(dst):
		t.finish(add, dst, dst, x)
	case n.Op == ir.Add:
		t.finish(add, dst, t.inRegister(x, rB), y)
	case n.Op == ir.Sub:
		t.finish(sub, dst, t.inRegister(x, rB), y)
	case n.Op == ir.Mul && y.isConstant():
		t.finish(mul, dst, t.inRegister(x, rB), constant(y.constant>>1))
	case n.Op == ir.Mul:
		half := rA
		if !t.cache.full.has(dst) {
			half = dst
		}
		t.compute(shiftRight, half, y.register, constant(1))
		t.finish(mul, dst, half, x)
	default:
		t.division(n.Op == ir.Rem, dst, x, y, n.Args[0].Is(ir.Natural), n.Args[1])
	}
}

// finish is the last operation of a node, which may wrap or overflow. A pause must find the
// operands as they were.
func (t *translator) finish(op operation, dst, x register, y operand) {
	switch n := t.node; {
	case n.Fits:
		t.compute(op, dst, x, y)
	case n.Wraps:
		t.compute(op, dst, x, y)
		t.wrap(dst)
	case !t.cache.full.has(dst):
		t.checked(op, dst, x, y, t.pause())
	case dst == x && y != in(x) && op != mul:
		pause := t.pause()
		t.checked(op, dst, x, y, t.seldom(func() {
			t.compute(add+sub-op, dst, dst, y)
			t.jump(pause)
		}))
	default:
		t.checked(op, rA, x, y, t.pause())
		t.move(dst, in(rA))
	}
}

// division writes a quotient or a remainder of small integers. The dividend is not in scratch.
func (t *translator) division(remainder bool, dst register, x, y operand, natural bool, divisor ir.Operand) {
	factor, shift, known := ir.Reciprocal(divisor)
	switch {
	case x.isConstant() || !known:
		t.divideByHardware(remainder, dst, t.inRegister(x, rA), t.inRegister(y, rB))
		return
	case ir.IsPowerOfTwo(divisor) && natural && remainder:
		t.compute(and, dst, x.register, constant(y.constant-1))
		return
	case ir.IsPowerOfTwo(divisor):
		t.divideByShifting(x.register, y, natural)
	default:
		t.compute(mulHigh, rA, x.register, constant(factor))
		t.compute(shiftRight, rA, rA, constant(shift))
		if !natural {
			t.compute(shiftRight, rB, x.register, constant(63))
			t.compute(sub, rA, rA, in(rB))
		}
	}
	// The quotient is in rA, as a plain integer.
	if remainder {
		t.compute(mul, rA, rA, y)
		t.compute(sub, dst, x.register, in(rA))
	} else {
		t.compute(add, dst, rA, in(rA))
	}
}

// divideByShifting leaves the quotient in rA. A shift rounds down, so a negative dividend is first raised.
func (t *translator) divideByShifting(x register, y operand, natural bool) {
	if !natural {
		t.compute(shiftRight, rA, x, constant(63))
		t.compute(and, rA, rA, constant(y.constant-1))
		t.compute(add, rA, rA, in(x))
		x = rA
	}
	t.compute(shiftRight, rA, x, constant(bits.TrailingZeros64(uint64(y.constant))))
}

func (t *translator) divideByHardware(remainder bool, dst, x, y register) {
	t.branch(equal, y, constant(0), t.pause())
	if remainder {
		t.divide(dst, x, y, true)
		return
	}
	t.divide(rA, x, y, false)
	t.finish(add, dst, rA, in(rA))
}
