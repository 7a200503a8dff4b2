package ir

import (
	"math/bits"

	"lsem/reducer/internal/machine/heap"
)

// A Divider does the wide divisions whose operands and result are small. It keeps the reciprocal of
// its latest divisor, and divides by that as Möller and Granlund do (2011).
type Divider struct {
	divisor    uint64
	shift      uint // that makes its top bit 1
	reciprocal uint64
}

// Divide gives the result of n, which waits in a frame, or false if it must be left to large integers.
func (d *Divider) Divide(n *Node, frame heap.Word) (heap.Word, bool) {
	var high, low, carry uint64
	f, args := n.Block.Func, n.Args
	for negative := n.K; len(args) > 2; args, negative = args[2:], negative>>1 {
		a, b := f.read(&args[0], frame), f.read(&args[1], frame)
		if !(a | b).IsSmall() {
			return 0, false
		}
		x, y := a.Int(), b.Int()
		if negative&1 != 0 {
			x = -x
		}
		upper, lower := bits.Mul64(uint64(x), uint64(y))
		low, carry = bits.Add64(low, lower, 0)
		high += upper - uint64(x>>63&y+y>>63&x) + carry
	}
	divisor := f.read(&args[0], frame)
	if !divisor.IsSmall() || divisor == 0 {
		return 0, false
	}
	sign := int64(1)
	if int64(high) < 0 {
		low, carry = bits.Sub64(0, low, 0)
		high, sign = -high-carry, -1
	}
	if d.set(uint64(max(divisor.Int(), -divisor.Int()))); high >= d.divisor {
		if n.Op == WideDiv {
			return 0, false
		}
		_, high = d.twoByOne(0, high)
	}
	quotient, remainder := d.twoByOne(high, low)
	if n.Op == WideRem {
		return heap.Small(sign * int64(remainder)), true
	}
	if divisor < 0 {
		sign = -sign
	}
	return heap.Small(sign * int64(quotient)), quotient < 1<<62
}

func (d *Divider) set(divisor uint64) {
	if divisor != d.divisor {
		d.divisor, d.shift = divisor, uint(bits.LeadingZeros64(divisor))
		d.reciprocal, _ = bits.Div64(^(divisor << d.shift), ^uint64(0), divisor<<d.shift)
	}
}

// twoByOne is bits.Div64, for a high word that is less than the divisor.
func (d *Divider) twoByOne(high, low uint64) (quotient, remainder uint64) {
	shift := d.shift & 63 // at least 1, since the divisor is small
	divisor, high, low := d.divisor<<shift, high<<shift|low>>(-shift&63), low<<shift
	quotient, fraction := bits.Mul64(d.reciprocal, high)
	fraction, carry := bits.Add64(fraction, low, 0)
	quotient += high + carry + 1
	if remainder = low - quotient*divisor; remainder > fraction {
		quotient, remainder = quotient-1, remainder+divisor
	}
	if remainder >= divisor {
		quotient, remainder = quotient+1, remainder-divisor
	}
	return quotient, remainder >> shift
}
