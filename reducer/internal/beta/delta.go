package beta

import (
	"math"
	"math/big"
	"unicode/utf8"

	"lsem/internal/run/host"
	"lsem/lterm"
)

// A shape is what a primitive sees of an operand in weak head normal form: a literal, a pair or a
// function (a λ or a primitive) whose parts do not matter, or nil for a neutral term.
type shape lterm.Term

var (
	aFunction shape = (*lterm.Lam)(nil)
	aPair     shape = (*lterm.Pair)(nil)
)

func is[T any](v any) bool {
	_, ok := v.(T)
	return ok
}

func isFunction(s shape) bool { return is[*lterm.Lam](s) || is[lterm.Prim](s) }

// shapeOfAtom is the shape of a term that has no parts.
func shapeOfAtom(t lterm.Term) shape {
	switch t := t.(type) {
	case lterm.Var, *lterm.Free:
		return nil
	case lterm.Prim:
		// The primitives from AsProc on have effects, or concern what effects make and print.
		if t >= lterm.AsProc {
			return nil
		}
	}
	return t
}

// delta gives what a pure primitive makes of its operands, or nil if they leave it stuck, as any
// do on which it would fail. The result's variables stand for the components of the operands that
// are pairs, bound from left to right.
func (m *meter) delta(prim lterm.Prim, operands []shape) (lterm.Term, error) {
	a, b := operands[0], operands[len(operands)-1]
	if a == nil || b == nil {
		return nil, nil
	}
	switch prim {
	case lterm.Equal, lterm.NotEqual:
		return equality(prim, a, b), m.charge(size(a))
	case lterm.IsInteger:
		return lterm.Bool(is[*lterm.Int](a)), nil
	case lterm.IsBoolean:
		return lterm.Bool(is[lterm.Bool](a)), nil
	case lterm.IsString:
		return lterm.Bool(is[lterm.Str](a)), nil
	case lterm.IsPair:
		return lterm.Bool(a == aPair), nil
	case lterm.IsLocation:
		return lterm.Bool(false), nil
	}
	if err := m.charge(size(a) + size(b)); err != nil {
		return nil, err
	}
	switch a := a.(type) {
	case *lterm.Pair:
		switch prim {
		case lterm.Fst:
			return lterm.Var{Index: 1}, nil
		case lterm.Snd:
			return lterm.Var{Index: 0}, nil
		}
	case lterm.Bool:
		if prim == lterm.Not {
			return !a, nil
		}
	case lterm.Str:
		if prim == lterm.Length {
			return &lterm.Int{Value: big.NewInt(int64(utf8.RuneCountInString(string(a))))}, nil
		}
		if b, ok := b.(lterm.Str); ok && prim == lterm.Concat {
			return m.concat(a, b)
		}
	case *lterm.Int:
		if b, ok := b.(*lterm.Int); ok {
			return arithmetic(prim, a.Value, b.Value)
		}
	}
	return nil, nil
}

// size is the bytes of an operand that a primitive may have to go through.
func size(s shape) int {
	switch s := s.(type) {
	case lterm.Str:
		return len(s)
	case *lterm.Int:
		return s.Value.BitLen() / 8
	}
	return 0
}

func (m *meter) concat(a, b lterm.Str) (lterm.Term, error) {
	if size := len(a) + len(b); size > pollInterval {
		if err := m.host.Reserve(int64(size)); err != nil {
			return nil, err
		}
	}
	return a + b, nil
}

// equality compares two pairs one component at a time, so it looks no further than it must.
func equality(prim lterm.Prim, a, b shape) lterm.Term {
	if a == aPair && b == aPair {
		compare := func(prim lterm.Prim, i, j int) lterm.Term {
			return &lterm.App{Fun: &lterm.App{Fun: prim, Arg: lterm.Var{Index: i}}, Arg: lterm.Var{Index: j}}
		}
		return &lterm.If{Cond: compare(lterm.Equal, 3, 1), Then: compare(prim, 2, 0), Else: lterm.Bool(prim == lterm.NotEqual)}
	}
	same := a == b && !isFunction(a)
	if x, ok := a.(*lterm.Int); ok {
		y, ok := b.(*lterm.Int)
		same = ok && x.Value.Cmp(y.Value) == 0
	}
	return lterm.Bool(same == (prim == lterm.Equal))
}

func arithmetic(prim lterm.Prim, x, y *big.Int) (lterm.Term, error) {
	wraps := lterm.Add32 <= prim && prim <= lterm.Div32
	divides := prim == lterm.Div || prim == lterm.Div32 || prim == lterm.Rem
	if wraps && !(fits32(x) && fits32(y)) || divides && y.Sign() == 0 {
		return nil, nil
	}
	z := new(big.Int)
	switch prim {
	case lterm.Less:
		return lterm.Bool(x.Cmp(y) < 0), nil
	case lterm.LessEq:
		return lterm.Bool(x.Cmp(y) <= 0), nil
	case lterm.Greater:
		return lterm.Bool(x.Cmp(y) > 0), nil
	case lterm.GreaterEq:
		return lterm.Bool(x.Cmp(y) >= 0), nil
	case lterm.Add, lterm.Add32:
		z.Add(x, y)
	case lterm.Sub, lterm.Sub32:
		z.Sub(x, y)
	case lterm.Mul, lterm.Mul32:
		if err := host.CheckInteger(x.BitLen() + y.BitLen() - 1); err != nil {
			return nil, err
		}
		z.Mul(x, y)
	case lterm.Div, lterm.Div32:
		z.Quo(x, y)
	case lterm.Rem:
		z.Rem(x, y)
	default:
		return nil, nil
	}
	if wraps {
		z.SetInt64(int64(int32(z.Int64())))
	}
	return &lterm.Int{Value: z}, host.CheckInteger(z.BitLen())
}

func fits32(n *big.Int) bool {
	return n.IsInt64() && math.MinInt32 <= n.Int64() && n.Int64() <= math.MaxInt32
}
