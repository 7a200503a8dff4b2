// Package decimal reads integers of any length. math/big alone takes time in the square of the length.
package decimal

import (
	"math/big"
	"strings"
)

// short is the number of digits below which math/big is quicker.
const short = 2000

// Value gives the integer that text spells: an optional minus sign, and then digits alone.
func Value(text string) *big.Int {
	digits, negative := strings.CutPrefix(text, "-")
	var n *big.Int
	if len(digits) <= short {
		n, _ = new(big.Int).SetString(digits, 10)
	} else {
		n = powers{}.join(digits)
	}
	if negative {
		n.Neg(n)
	}
	return n
}

// powers holds those of ten, by exponent. Halving meets only two lengths at each level.
type powers map[int]*big.Int

func (p powers) join(digits string) *big.Int {
	if len(digits) <= short {
		return Value(digits)
	}
	low := len(digits) / 2
	if p[low] == nil {
		p[low] = new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(low)), nil)
	}
	n := p.join(digits[:len(digits)-low])
	return n.Add(n.Mul(n, p[low]), p.join(digits[len(digits)-low:]))
}
