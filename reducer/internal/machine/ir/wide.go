package ir

import (
	"math/bits"

	"lsem/internal/run/core"
	"lsem/reducer/internal/machine/heap"
)

// In (a × b + c) % m, the dividend may be too large for a word although the result is not. If
// nothing else needs the dividend, the whole becomes one node, which keeps it in 128 bits.

// maxTerms keeps a sum of products of small integers under 2¹²⁷.
const maxTerms = 6

// A sum is a dividend, taken apart.
type sum struct {
	factors  []Operand // two for each term
	negative heap.Word // a bit for each term
	parts    []*Node
	overflow bool // a product may not be small
}

// widen turns a division into a wide one, if its dividend has a product that may overflow.
func (s *selector) widen(n *Node) {
	var dividend sum
	if source := s.soleSource(n.From.Args[0]); source == nil || source.Fits ||
		!s.addTerms(&dividend, n.From.Args[0], n.Args[0], false) || !dividend.overflow {
		return
	}
	for _, part := range dividend.parts {
		part.Op = absorbed
	}
	n.Op, n.Args, n.K = n.Op-Div+WideDiv, append(dividend.factors, n.Args[1]), dividend.negative
}

// addTerms adds or subtracts a, whose operand is o. It reports whether the sum is still short enough.
func (s *selector) addTerms(to *sum, a core.Atom, o Operand, negative bool) bool {
	left, right := o, Constant(heap.Small(1))
	if n := s.soleSource(a); n != nil && Add <= n.Op && n.Op <= Mul && !n.Fits && !n.Wraps {
		if to.parts = append(to.parts, n); n.Op != Mul {
			args := s.operandsOf(n.From.Args)
			return len(to.parts) < 2*maxTerms && s.addTerms(to, n.From.Args[0], args[0], negative) &&
				s.addTerms(to, n.From.Args[1], args[1], negative != (n.Op == Sub))
		}
		left, right, to.overflow = n.Args[0], n.Args[1], true
	}
	if negative {
		to.negative |= 1 << (len(to.factors) / 2)
	}
	to.factors = append(to.factors, left, right)
	return len(to.factors) <= 2*maxTerms
}

// Terms is the number of products in a wide division.
func (n *Node) Terms() int { return len(n.Args) / 2 }

// Subtracts reports whether product number i of a wide division is subtracted.
func (n *Node) Subtracts(i int) bool { return n.K>>i&1 != 0 }

// Reciprocal serves to divide by a constant above 1, as Granlund and Montgomery do. For the word x
// of a small integer, the quotient is the upper half of x × factor, shifted right, plus 1 if x < 0.
func Reciprocal(divisor Operand) (factor heap.Word, shift int, ok bool) {
	if !divisor.IsConst() || !divisor.Is(Small) || divisor.Const.Int() < 2 {
		return 0, 0, false
	}
	d := uint64(divisor.Const.Int())
	log := bits.Len64(d - 1)
	quotient, _ := bits.Div64(1<<log>>2, 1<<(62+log), d)
	return heap.Word(quotient + 1), log - 1, true
}
