// Package delta holds the δ-rules: what a pure primitive makes of operands that may be open terms.
package delta

import (
	"math"
	"math/big"
	"strings"
	"unicode/utf8"

	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// A Shape is what a primitive sees of an operand in weak head normal form: a literal, a pair or a
// function (a λ or a primitive) whose parts do not matter, or nil for a neutral term.
type Shape lterm.Term

// The shapes of terms that have parts.
var (
	Function Shape = (*lterm.Lam)(nil)
	Pair     Shape = (*lterm.Pair)(nil)
)

func is[T lterm.Term](s Shape) bool {
	_, ok := s.(T)
	return ok
}

// IsFunction reports whether s is that of a λ or a primitive.
func IsFunction(s Shape) bool { return s == Function || is[lterm.Prim](s) }

// OfAtom is the shape of a term that has no parts. A primitive that has an effect, or concerns
// what effects make and print, has no rule, and so is neutral.
func OfAtom(t lterm.Term) Shape {
	switch t := t.(type) {
	case lterm.Var, *lterm.Free:
		return nil
	case lterm.Prim:
		if t >= lterm.AsProc && (t < lterm.Ord || t > lterm.ToText) {
			return nil
		}
	}
	return t
}

// Size is the bytes of an operand that a primitive may have to go through.
func Size(s Shape) int {
	switch s := s.(type) {
	case lterm.Str:
		return len(s)
	case *lterm.Int:
		return s.Value.BitLen() / 8
	}
	return 0
}

// Apply gives what a pure primitive makes of its operands, or nil if they leave it stuck, as any
// do on which it would fail. A result that is no integer or string is one of a few fixed terms, whose
// variables stand for the components of the operands that are pairs, bound from left to right.
func Apply(h *host.Host, prim lterm.Prim, operands []Shape) (lterm.Term, error) {
	for _, operand := range operands {
		if operand == nil {
			return nil, nil
		}
	}
	a, b := operands[0], operands[len(operands)-1]
	switch prim {
	case lterm.Equal, lterm.NotEqual:
		return equality(prim, a, b), nil
	case lterm.IsInteger:
		return lterm.Bool(is[*lterm.Int](a)), nil
	case lterm.IsBoolean:
		return lterm.Bool(is[lterm.Bool](a)), nil
	case lterm.IsString:
		return lterm.Bool(is[lterm.Str](a)), nil
	case lterm.IsPair:
		return lterm.Bool(a == Pair), nil
	case lterm.IsLocation:
		return lterm.Bool(false), nil
	case lterm.ToText:
		return toText(h, a)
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
		return onString(h, prim, string(a), operands[1:])
	case *lterm.Int:
		if code, ok := small(a); ok && prim == lterm.Chr && utf8.ValidRune(rune(code)) {
			return lterm.Str(rune(code)), nil
		}
		if b, ok := b.(*lterm.Int); ok {
			return arithmetic(prim, a.Value, b.Value)
		}
	}
	return nil, nil
}

func integer(n int) lterm.Term { return &lterm.Int{Value: big.NewInt(int64(n))} }

// small gives an integer that may be a count or a code point.
func small(s Shape) (int, bool) {
	n, ok := s.(*lterm.Int)
	if !ok || !fits32(n.Value) || n.Value.Sign() < 0 {
		return 0, false
	}
	return int(n.Value.Int64()), true
}

// longString is the length from which room for a string is reserved.
const longString = 1 << 15

func onString(h *host.Host, prim lterm.Prim, s string, others []Shape) (lterm.Term, error) {
	switch prim {
	case lterm.Length:
		return integer(utf8.RuneCountInString(s)), nil
	case lterm.Ord:
		if r, size := utf8.DecodeRuneInString(s); size > 0 && size == len(s) {
			return integer(int(r)), nil
		}
	case lterm.Substring:
		first, hasFirst := small(others[0])
		if count, hasCount := small(others[1]); hasFirst && hasCount && count <= utf8.RuneCountInString(s)-first {
			return lterm.Str(host.Substring(s, first, count)), nil
		}
	case lterm.Concat:
		if t, ok := others[0].(lterm.Str); ok {
			if size := len(s) + len(t); size > longString {
				if err := h.Reserve(int64(size)); err != nil {
					return nil, err
				}
			}
			return lterm.Str(s) + t, nil
		}
	case lterm.Less, lterm.LessEq, lterm.Greater, lterm.GreaterEq:
		if t, ok := others[0].(lterm.Str); ok {
			return Ordered(prim, strings.Compare(s, string(t))), nil
		}
	}
	return nil, nil
}

// toText leaves a pair stuck, since its text depends on all its parts.
func toText(h *host.Host, s Shape) (lterm.Term, error) {
	switch s := s.(type) {
	case lterm.Str:
		return s, nil
	case *lterm.Int:
		digits, err := h.Digits(s.Value)
		return lterm.Str(digits), err
	case *lterm.Pair:
		return nil, nil
	}
	return lterm.Str(value.Brief(s)), nil
}

// Ordered is the result of a comparison whose operands differ by the given sign.
func Ordered(prim lterm.Prim, sign int) lterm.Bool {
	switch prim {
	case lterm.Less:
		return sign < 0
	case lterm.LessEq:
		return sign <= 0
	case lterm.Greater:
		return sign > 0
	}
	return sign >= 0
}

// Two pairs are compared one component at a time, so equality looks no further than it must.
var pairsEqual, pairsDiffer = comparePairs(lterm.Equal), comparePairs(lterm.NotEqual)

func comparePairs(prim lterm.Prim) lterm.Term {
	compare := func(prim lterm.Prim, i, j int) lterm.Term {
		return &lterm.App{Fun: &lterm.App{Fun: prim, Arg: lterm.Var{Index: i}}, Arg: lterm.Var{Index: j}}
	}
	return &lterm.If{Cond: compare(lterm.Equal, 3, 1), Then: compare(prim, 2, 0), Else: lterm.Bool(prim == lterm.NotEqual)}
}

func equality(prim lterm.Prim, a, b Shape) lterm.Term {
	if a == Pair && b == Pair {
		if prim == lterm.Equal {
			return pairsEqual
		}
		return pairsDiffer
	}
	same := a == b && !IsFunction(a)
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
	case lterm.Less, lterm.LessEq, lterm.Greater, lterm.GreaterEq:
		return Ordered(prim, x.Cmp(y)), nil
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
