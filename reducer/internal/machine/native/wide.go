package native

import (
	"math/bits"
	"unsafe"

	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// A dividend of 128 bits is divided by Barrett's method: arm64 has no instruction for it, and that
// of many an amd64 is several times slower. It needs 2¹²⁸ / d, which each division keeps for its
// latest divisor d. For another it pauses, and Go then works out the new one.

// The words of a reciprocal.
const (
	reciprocalOf = iota // the complement of the divisor's word, so that 0 is that of none
	reciprocalHigh
	reciprocalLow
	reciprocalWords
)

func setReciprocal(r []heap.Word, divisor heap.Word) {
	if r[reciprocalOf] != ^divisor && divisor.IsSmall() && divisor.Int() > 1 {
		high, rest := bits.Div64(1, 0, uint64(divisor.Int()))
		low, _ := bits.Div64(rest, 0, uint64(divisor.Int()))
		r[reciprocalOf], r[reciprocalHigh], r[reciprocalLow] = ^divisor, heap.Word(high), heap.Word(low)
	}
}

func (t *translator) divideWide(n *ir.Node) {
	dst := t.result(n)
	high, low, spare := t.vacate(noRegister), t.vacate(noRegister), t.vacate(noRegister)
	divisor, wide, done := n.Args[len(n.Args)-1], t.newLabel(), t.newLabel()
	t.requireSmall(n)
	for i := range n.Terms() {
		t.untag(rA, n.Args[2*i])
		t.untag(rB, n.Args[2*i+1])
		if n.Subtracts(i) {
			t.negate(rB)
		}
		t.multiply(high, low, i > 0)
	}
	t.compute(shiftRight, rA, low, constant(63))
	t.branch(notEqual, rA, in(high), wide)
	t.checked(add, spare, low, in(low), wide)
	t.division(n.Op == ir.WideRem, dst, in(spare), t.peek(divisor, rB), false, divisor)
	t.jump(done)

	t.bind(wide)
	reciprocal := t.reserve(reciprocalWords)
	t.load(rA, entry(reciprocal, reciprocalOf))
	t.compute(xor, rA, rA, t.peek(divisor, rB))
	t.branch(notEqual, rA, constant(-1), t.pause())
	t.pauses[len(t.pauses)-1].reciprocal = reciprocal
	sign, positive := field(unsafe.Offsetof(control{}.spare)), t.newLabel()
	t.store(sign, in(high))
	t.magnitude(high, low)
	result := t.barrett(n.Op == ir.WideRem, high, low, spare, divisor, reciprocal)
	t.load(rA, sign)
	t.branch(notLess, rA, constant(0), positive)
	t.negate(result)
	t.bind(positive)
	t.compute(add, dst, result, in(result))
	t.bind(done)
}

// untag sets r to the plain integer of a small one.
func (t *translator) untag(r register, arg ir.Operand) {
	if o := t.peek(arg, r); o.isConstant() {
		t.move(r, constant(o.constant>>1))
	} else {
		t.compute(shiftRight, r, o.register, constant(1))
	}
}

func (t *translator) negate(r register) { t.compute(mul, r, r, constant(-1)) }

// magnitude makes a number of 128 bits positive.
func (t *translator) magnitude(high, low register) {
	done := t.newLabel()
	t.branch(less, high, constant(0), t.seldom(func() {
		t.negate(low)
		t.compute(xor, high, high, constant(-1))
		t.branch(notEqual, low, constant(0), done)
		t.compute(add, high, high, constant(1))
		t.jump(done)
	}))
	t.bind(done)
}

// barrett gives the register of the plain quotient or remainder. Its first guess at the quotient
// leaves out the least parts of a product, and so is short by at most 3.
func (t *translator) barrett(remainder bool, high, low, quotient register, divisor ir.Operand, reciprocal int32) register {
	if !remainder { // the quotient must be small
		t.untag(rB, divisor)
		t.compute(shiftRight, rB, rB, constant(2))
		t.branch(notLess, high, in(rB), t.pause())
	}
	t.load(rB, entry(reciprocal, reciprocalLow))
	t.compute(mulHighUnsigned, quotient, high, in(rB))
	t.load(rB, entry(reciprocal, reciprocalHigh))
	t.compute(mul, high, high, in(rB))
	t.compute(mulHighUnsigned, rA, low, in(rB))
	t.compute(add, high, high, in(rA))
	t.compute(add, quotient, quotient, in(high))

	t.untag(rB, divisor)
	t.compute(mul, rA, quotient, in(rB))
	t.compute(sub, low, low, in(rA))
	t.compute(add, high, rB, in(rB))
	// Take away twice the divisor, and then once, each time putting it back if that was too much.
	for i, multiple := range []register{high, rB} {
		t.compute(sub, low, low, in(multiple))
		t.compute(shiftRight, rA, low, constant(63))
		if !remainder {
			for range 2 - i {
				t.compute(add, quotient, quotient, in(rA))
			}
			t.compute(add, quotient, quotient, constant(2-i))
		}
		t.compute(and, rA, rA, in(multiple))
		t.compute(add, low, low, in(rA))
	}
	if remainder {
		return low
	}
	return quotient
}
