package lower

import (
	"math"
	"math/bits"

	"lsem/backend/internal/ir"
	"lsem/backend/internal/ranges"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// An operand is a raw integer and its bounds.
type operand struct {
	value ir.Reg
	ranges.Range
}

// single reports whether o has one possible value, and which.
func (o operand) single() (int64, bool) { return o.Lo, o.Lo == o.Hi }

func (l *lowerer) integers(in *core.Instr) (a, b operand) {
	a.Range, b.Range = l.facts.Operands(in)
	a.value, b.value = l.as(in.Args[0], integer), l.as(in.Args[1], integer)
	for _, o := range []*operand{&a, &b} {
		if n, ok := l.f.Known(o.value); ok {
			o.Range = ranges.Range{Lo: int64(n), Hi: int64(n)}
		}
	}
	return a, b
}

func (l *lowerer) arithmetic(in *core.Instr) ir.Reg {
	if division := l.facts.Remainder(l.source, in); division != nil {
		a, b := l.integers(division)
		return l.divide(ir.Rem, a, b, false)
	}
	a, b := l.integers(in)
	exact := in.Op <= core.Rem && (in.Dst == nil || in.Dst.Holds != core.Int32)
	switch in.Op {
	case core.Add, core.Add32:
		return l.add(a, b, exact && !a.Plus(b.Range).Fits())
	case core.Sub, core.Sub32:
		return l.subtract(a, b, exact && !a.Minus(b.Range).Fits())
	case core.Mul, core.Mul32:
		return l.multiply(a, b, exact && !a.Times(b.Range).Fits())
	case core.Rem:
		return l.divide(ir.Rem, a, b, false)
	}
	return l.divide(ir.Div, a, b, exact)
}

func (l *lowerer) check(op ir.Op, imm int32, args ...ir.Reg) {
	l.emit(ir.Instr{Op: op, Args: args, Imm: imm, Fault: l.overflow()})
}

func (l *lowerer) add(a, b operand, checked bool) ir.Reg {
	if _, ok := a.single(); ok {
		a, b = b, a
	}
	if n, ok := b.single(); ok && ir.Fits16(n) {
		return l.addImmediate(a, int32(n), checked)
	}
	sum := l.op(ir.Addu, a.value, b.value)
	switch {
	case !checked:
	case a.Lo >= 0 && b.Lo >= 0:
		l.guard(compare(ir.Lt, sum, ir.Zero), l.overflow())
	case a.Lo >= 0:
		l.check(ir.CheckDifference, ir.IfFirstNegative, sum, a.value)
	case b.Lo >= 0:
		l.check(ir.CheckDifference, ir.IfFirstNegative, sum, b.value)
	default:
		l.check(ir.CheckDifference, ir.IfSignsDiffer, sum, b.value)
	}
	return sum
}

func (l *lowerer) addImmediate(a operand, n int32, checked bool) ir.Reg {
	if n == 0 {
		return a.value
	}
	if checked && n < 0 {
		l.check(ir.CheckDecrease, n, a.value)
	}
	sum := l.opImm(ir.Addiu, a.value, n)
	switch {
	case !checked || n < 0:
	case a.Lo+int64(n) >= 0:
		l.guard(compare(ir.Lt, sum, ir.Zero), l.overflow())
	default:
		l.check(ir.CheckDecrease, -n, sum)
	}
	return sum
}

func (l *lowerer) subtract(a, b operand, checked bool) ir.Reg {
	if n, ok := b.single(); ok && ir.Fits16(-n) {
		return l.addImmediate(a, int32(-n), checked)
	}
	switch {
	case !checked:
	case b.Lo >= 0:
		l.check(ir.CheckDifference, ir.IfFirstNegative, a.value, b.value)
	case a.Lo >= 0:
		l.check(ir.CheckDifference, ir.IfSecondNegative, a.value, b.value)
	default:
		l.check(ir.CheckDifference, ir.IfSignsDiffer, a.value, b.value)
	}
	return l.op(ir.Subu, a.value, b.value)
}

func (l *lowerer) multiply(a, b operand, checked bool) ir.Reg {
	if _, ok := a.single(); ok {
		a, b = b, a
	}
	if product := a.Times(b.Range); checked && 0 <= product.Lo && product.Hi <= math.MaxUint32 {
		result := l.multiply(a, b, false)
		l.guard(compare(ir.Lt, result, ir.Zero), l.overflow())
		return result
	}
	// The cheap check bounds a alone, and is worth it when most numbers pass.
	safeBits := int32(bits.Len64(uint64(math.MaxInt32/max(-b.Lo, b.Hi, 1))) - 1)
	if a.value == b.value {
		safeBits = 15
	}
	switch {
	case checked && safeBits < 15:
		return l.emit(ir.Instr{Op: ir.MulExact, Dst: l.value(integer), Args: []ir.Reg{a.value, b.value}, Fault: l.overflow()})
	case checked && l.f.Values[b.value].Constant != nil:
		l.emit(ir.Instr{Op: ir.CheckProduct, Args: []ir.Reg{a.value}, Imm: safeBits, Constant: l.f.Values[b.value].Constant, Fault: l.overflow()})
	case checked:
		l.check(ir.CheckProduct, safeBits, a.value, b.value)
	}
	if shift, ok := b.powerOfTwo(); ok {
		return l.opImm(ir.Sll, a.value, shift)
	}
	return l.op(ir.Mul, a.value, b.value)
}

func (o operand) powerOfTwo() (exponent int32, ok bool) {
	n, ok := o.single()
	return int32(bits.TrailingZeros64(uint64(n))), ok && n > 0 && n&(n-1) == 0
}

func (l *lowerer) divide(op ir.Op, a, b operand, exact bool) ir.Reg {
	if shift, ok := b.powerOfTwo(); ok && a.Lo >= 0 {
		if op == ir.Div {
			return l.opImm(ir.Sra, a.value, shift)
		}
		if shift <= 16 {
			return l.opImm(ir.Andi, a.value, 1<<shift-1)
		}
	}
	in := ir.Instr{Op: op, Dst: l.value(integer), Args: []ir.Reg{a.value, b.value}}
	switch {
	case b.value == ir.Zero:
		l.guard(always(true), l.fault(host.DivisionByZero))
		return ir.Zero
	case b.Has(-1) && a.Has(math.MinInt32):
		in.Fault = l.fault(host.DivisionByZero)
		if exact {
			in.Overflow = l.overflow()
		}
	case b.Has(0):
		l.guard(compare(ir.Eq, b.value, ir.Zero), l.fault(host.DivisionByZero))
	}
	return l.emit(in)
}
