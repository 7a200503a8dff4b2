package machine

import (
	"math"
	"math/big"
	"math/bits"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// productHigh is the upper half of the product of two words, taken as unsigned.
func productHigh(x, y word) word {
	high, _ := bits.Mul64(uint64(x), uint64(y))
	return word(high)
}

// signCorrection is how far productHigh exceeds the upper half of the signed product.
func signCorrection(x, y word) word { return x>>63&y + y>>63&x }

// safeFactor bounds the words whose product with n does not overflow.
func safeFactor(n int64) word { return word(math.MaxInt64 / max(n, -n, 2)) }

// isShort reports whether w is an integer from 0 to 2³¹-1.
func (w word) isShort() bool { return w&^0xFFFFFFFE == 0 }

// reciprocal is 2⁶⁴/y rounded up, so that productHigh(x, reciprocal(y)) is x/y for short x and y.
// The rounding adds less than x/2⁶⁴, which is below 1/y and cannot reach the next integer.
func reciprocal(y word) word { return word(math.MaxUint64/uint64(y) + 1) }

// exact is an integer of either size as a big one, which is scratch if it was small.
func (v value) exact(scratch *big.Int) *big.Int {
	if v.word.isSmall() {
		return scratch.SetInt64(v.word.integer())
	}
	return v.big()
}

// takeInteger is the value of scratch, whose digits it takes away only if it needs them.
func takeInteger(scratch *big.Int) value {
	if fitsWord(scratch) {
		return value{word: small(scratch.Int64())}
	}
	n := new(big.Int).SetBits(scratch.Bits())
	if scratch.Sign() < 0 {
		n.Neg(n)
	}
	scratch.SetBits(nil)
	return bigValue(n)
}

// arithmetic is the whole of any arithmetic operation.
func (m *machine) arithmetic(op core.Op, a, b value) (value, error) {
	if b.word == small(0) && (op == core.Div || op == core.Rem || op == core.Div32) {
		return value{}, host.Fail(nil, host.DivisionByZero)
	}
	if op == core.Div32 {
		return value{word: small(a.word.integer() / b.word.integer()).wrapped()}, nil
	}
	x, y, z := a.exact(&m.scratch[0]), b.exact(&m.scratch[1]), &m.scratch[2]
	work := int64(x.BitLen()+y.BitLen()) / 8
	switch op {
	case core.Add:
		z.Add(x, y)
	case core.Sub:
		z.Sub(x, y)
	case core.Mul:
		if err := host.CheckInteger(x.BitLen() + y.BitLen() - 1); err != nil {
			return value{}, err
		}
		z.Mul(x, y)
	case core.Div:
		z.QuoRem(x, y, &m.scratch[3])
	case core.Rem:
		m.scratch[3].QuoRem(x, y, z)
	}
	if op != core.Add && op != core.Sub {
		work += int64(len(x.Bits())) * int64(len(y.Bits()))
	}
	if err := host.CheckInteger(z.BitLen()); err != nil {
		return value{}, err
	}
	return takeInteger(z), m.charge(work)
}

// compare gives the sign of a - b.
func (m *machine) compare(a, b value) (int, error) {
	x, y := a.exact(&m.scratch[0]), b.exact(&m.scratch[1])
	return x.Cmp(y), m.charge(int64(x.BitLen() / 8))
}
