package ir

import (
	"math/bits"
	"slices"

	"lsem/internal/run/core"
	"lsem/reducer/internal/machine/heap"
)

// The choice of tests and checks.

func (s *selector) test(n *Node) {
	switch n.From.Op {
	case core.Move:
		n.Op, n.Args = Same, append(n.Args, Constant(heap.True))
	case core.Less:
		n.Op = Less
	case core.LessEq:
		n.Op = LessEq
	case core.Equal:
		s.equality(n)
	case core.Is:
		is(n)
	case core.Within:
		n.Op = Within
		if length := s.soleSource(n.From.Args[1]); length != nil && length.Op == ArrayLen {
			n.Op, n.Args[1], length.Op = InBounds, length.Args[0], absorbed
		}
	}
}

// Tags is the least set that holds all that o may be.
func (o Operand) Tags() heap.Tags {
	switch {
	case o.Is(Small):
		return heap.SmallTags
	case o.IsConst():
		return 1 << (o.Const & 31)
	}
	return heap.TagsOf(o.Kinds)
}

func (s *selector) equality(n *Node) {
	if n.Op = Equal; n.Args[0].Tags()&n.Args[1].Tags()&heap.DeepTags == 0 {
		n.Op = Same
	}
	// Whether a remainder is 0 does not depend on the dividend's sign, and by a power of two it is then a mask.
	if rem := s.soleSource(n.From.Args[0]); rem != nil && rem.Op == Rem && n.Args[1] == Constant(0) && IsPowerOfTwo(rem.Args[1]) {
		rem.Args[0].Facts |= Natural
	}
	if n.Args[0].IsConst() {
		slices.Reverse(n.Args)
	}
}

// IsPowerOfTwo reports whether o is a constant, and a small power of two.
func IsPowerOfTwo(o Operand) bool {
	return o.IsConst() && o.Is(Natural) && bits.OnesCount64(uint64(o.Const)) == 1
}

// is chooses a test of kinds. Tags do not tell a small integer of 32 bits from a longer one.
func is(n *Node) {
	possible := n.Args[0].Kinds
	switch wanted := n.From.Want & possible; {
	case wanted == core.Nil:
		n.Op, n.Args = Same, append(n.Args, Constant(heap.Nil))
	case wanted&core.Integer == 0 || wanted&core.Integer == possible&core.Integer:
		n.Op, n.K = Is, heap.Word(heap.TagsOf(wanted))
	case wanted == core.Int32:
		n.Op = IsInt32
	}
}

// check chooses an Expect. It need not pass all that it should, since a pause is always right.
func check(n Node) Node {
	possible := n.Args[0].Kinds
	wanted := n.From.Want & possible
	switch {
	case wanted&core.Integer == 0 || wanted&core.Integer == possible&core.Integer:
		if n.Op, n.K = Check, heap.Word(heap.TagsOf(wanted)); wanted == core.Integer {
			n.K = heap.Word(heap.SmallTags)
		}
	case wanted&core.Int32 != 0:
		n.Op = CheckInt32
	}
	return n
}

// absorbGuards lets exact arithmetic and comparisons take over the checks of their operands that
// stand just before them.
func absorbGuards(nodes []Node) []Node {
	kept := nodes[:0]
	for _, n := range nodes {
		absorbs := Add <= n.Op && n.Op <= WideRem && !n.Wraps || n.Op == Less || n.Op == LessEq
		for ; absorbs && len(kept) > 0; kept = kept[:len(kept)-1] {
			c := &kept[len(kept)-1]
			if c.Op != Check || heap.Tags(c.K)&heap.SmallTags == 0 || c.Args[0].IsConst() {
				break
			}
			arg := slices.IndexFunc(n.Args, func(o Operand) bool { return o.Value == c.Args[0].Value })
			if arg < 0 {
				break
			}
			n.Guards = &Guard{c.From, arg, n.Guards}
			n.Args[arg].Facts &^= Small // the check was what made it so
		}
		kept = append(kept, n)
	}
	return kept
}
