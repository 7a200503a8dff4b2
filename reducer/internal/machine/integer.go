package machine

import (
	"math/big"
	"math/bits"

	"lsem/internal/core"
	"lsem/internal/host"
)

// multiply gives the product of two small integers, and an excess that is 0 if that is small too.
func multiply(x, y word) (product, excess word) {
	y >>= 1
	high, low := bits.Mul64(uint64(x), uint64(y))
	return word(low), word(high) - x>>63&y - y>>63&x - word(low)>>63
}

// exact is an integer of either size as a big one, which is scratch if it was small.
func (v value) exact(scratch *big.Int) *big.Int {
	if v.word.isSmall() {
		return scratch.SetInt64(v.word.integer())
	}
	return v.big()
}

// arithmetic is the whole of any arithmetic operation.
func (m *machine) arithmetic(op core.Op, a, b value) (value, error) {
	if b.word == small(0) && (op == core.Div || op == core.Rem || op == core.Div32) {
		return value{}, host.Fail(nil, host.DivisionByZero)
	}
	if op == core.Div32 {
		return value{word: small(a.word.integer() / b.word.integer()).wrapped()}, nil
	}
	x, y, z := a.exact(&m.scratch[0]), b.exact(&m.scratch[1]), new(big.Int)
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
		z.Quo(x, y)
	case core.Rem:
		z.Rem(x, y)
	}
	if op != core.Add && op != core.Sub {
		work += int64(len(x.Bits())) * int64(len(y.Bits()))
	}
	if err := host.CheckInteger(z.BitLen()); err != nil {
		return value{}, err
	}
	return integerValue(z), m.charge(work)
}

// compare gives the sign of a - b.
func (m *machine) compare(a, b value) (int, error) {
	x, y := a.exact(&m.scratch[0]), b.exact(&m.scratch[1])
	return x.Cmp(y), m.charge(int64(x.BitLen() / 8))
}
