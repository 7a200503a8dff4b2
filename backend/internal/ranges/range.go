package ranges

import "math"

// A Range is the integers from Lo to Hi. It is empty if Lo > Hi.
type Range struct{ Lo, Hi int64 }

// MaxLength bounds the length of an array or a string: a longer one does not fit in memory.
const MaxLength = 1<<28 - 1

var (
	// Full is every 32-bit integer.
	Full = Range{math.MinInt32, math.MaxInt32}

	empty   = Range{1, 0}
	lengths = Range{0, MaxLength}
)

func (r Range) isEmpty() bool { return r.Lo > r.Hi }

// Has reports whether n is in r.
func (r Range) Has(n int64) bool { return r.Lo <= n && n <= r.Hi }

// Fits reports whether all of r fits 32 bits.
func (r Range) Fits() bool { return Full.Lo <= r.Lo && r.Hi <= Full.Hi }

// Plus holds the sum of any element of r and any of s.
func (r Range) Plus(s Range) Range { return Range{r.Lo + s.Lo, r.Hi + s.Hi} }

// Minus holds their difference.
func (r Range) Minus(s Range) Range { return Range{r.Lo - s.Hi, r.Hi - s.Lo} }

// Times holds their product.
func (r Range) Times(s Range) Range {
	a, b, c, d := r.Lo*s.Lo, r.Lo*s.Hi, r.Hi*s.Lo, r.Hi*s.Hi
	return Range{min(a, b, c, d), max(a, b, c, d)}
}

func (r Range) quotient(s Range) Range {
	if s.Lo < 0 {
		return Range{-r.magnitude(), r.magnitude()}
	}
	least, most := max(s.Lo, 1), max(s.Hi, 1)
	return Range{min(r.Lo/least, r.Lo/most), max(r.Hi/least, r.Hi/most)}
}

func (r Range) remainder(s Range) Range {
	bound := max(s.magnitude()-1, 0)
	return Range{max(min(r.Lo, 0), -bound), min(max(r.Hi, 0), bound)}
}

func (r Range) magnitude() int64 { return max(-r.Lo, r.Hi) }

func (r Range) meet(s Range) Range { return Range{max(r.Lo, s.Lo), min(r.Hi, s.Hi)} }

func (r Range) join(s Range) Range {
	switch {
	case r.isEmpty():
		return s
	case s.isEmpty():
		return r
	}
	return Range{min(r.Lo, s.Lo), max(r.Hi, s.Hi)}
}

// without takes from r the one element of s, if that is an end of r.
func (r Range) without(s Range) Range {
	switch {
	case s.Lo != s.Hi:
	case r.Lo == s.Lo:
		r.Lo++
	case r.Hi == s.Lo:
		r.Hi--
	}
	return r
}

// widen moves each end of r that has passed old's to the next of a few marks, so that it soon stops moving.
func (r Range) widen(old Range) Range {
	const small = 1 << 15
	switch {
	case r.Lo >= old.Lo:
	case r.Lo >= 0:
		r.Lo = 0
	case r.Lo >= -1:
	case r.Lo >= -small:
		r.Lo = -small
	default:
		r.Lo = Full.Lo
	}
	switch {
	case r.Hi <= old.Hi:
	case r.Hi <= small:
		r.Hi = small
	case r.Hi <= MaxLength:
		r.Hi = MaxLength
	default:
		r.Hi = Full.Hi
	}
	return r
}
