package prims

import (
	"cmp"
	"math/big"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

func isInteger(v value.Value) bool { return bool(is[int64](v) || is[*big.Int](v)) }

// exact applies an arithmetic primitive or a comparison to integers of any size.
func (w *World) exact(prim lterm.Prim, a, b value.Value) (value.Value, error) {
	for _, v := range [...]value.Value{a, b} {
		if !isInteger(v) {
			return nil, Mismatch(w.Site, host.WantInteger, v)
		}
	}
	if (prim == lterm.Div || prim == lterm.Rem) && b == int64(0) {
		return nil, host.Fail(w.Site, host.DivisionByZero)
	}
	bits := 63 // with one to spare, a sum fits a word
	if prim == lterm.Mul {
		bits = 32
	}
	if x, ok := fitting(a, bits); ok {
		if y, ok := fitting(b, bits); ok {
			return onSmall(prim, x, y), nil
		}
	}
	x, y, z := widen(a), widen(b), new(big.Int)
	w.charge((x.BitLen() + y.BitLen()) / 8)
	switch prim {
	case lterm.Add:
		z.Add(x, y)
	case lterm.Sub:
		z.Sub(x, y)
	case lterm.Mul:
		if err := host.CheckInteger(x.BitLen() + y.BitLen() - 1); err != nil {
			return nil, err
		}
		z.Mul(x, y)
	case lterm.Div:
		z.Quo(x, y)
	case lterm.Rem:
		z.Rem(x, y)
	default:
		return delta.Ordered(prim, x.Cmp(y)), nil
	}
	return value.Integer(z), host.CheckInteger(z.BitLen())
}

// wrapping applies an arithmetic primitive to 32-bit integers.
func (w *World) wrapping(prim lterm.Prim, a, b value.Value) (value.Value, error) {
	x, err := w.int32(a)
	if err != nil {
		return nil, err
	}
	y, err := w.int32(b)
	if err != nil {
		return nil, err
	}
	if prim == lterm.Div32 && y == 0 {
		return nil, host.Fail(w.Site, host.DivisionByZero)
	}
	return int64(int32(onSmall(prim, x, y).(int64))), nil
}

// onSmall applies a primitive to integers whose exact result fits 64 bits.
func onSmall(prim lterm.Prim, x, y int64) value.Value {
	switch prim {
	case lterm.Add, lterm.Add32:
		return x + y
	case lterm.Sub, lterm.Sub32:
		return x - y
	case lterm.Mul, lterm.Mul32:
		return x * y
	case lterm.Div, lterm.Div32:
		return x / y
	case lterm.Rem:
		return x % y
	}
	return delta.Ordered(prim, cmp.Compare(x, y))
}

// fitting gives v if it is an integer that fits so many bits, with its sign.
func fitting(v value.Value, bits int) (int64, bool) {
	n, ok := v.(int64)
	return n, ok && n>>(bits-1) == n>>63
}

func (w *World) int32(v value.Value) (int64, error) {
	n, ok := fitting(v, 32)
	if !ok {
		return 0, Mismatch(w.Site, host.WantInt32, v)
	}
	return n, nil
}

func widen(v value.Value) *big.Int {
	if n, ok := v.(int64); ok {
		return big.NewInt(n)
	}
	return v.(*big.Int)
}
