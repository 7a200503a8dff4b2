package typing

import (
	"slices"

	"lsem/internal/text/written"
)

// Inference gives a parameter one domain for all its uses. But the argument may be polymorphic, as
// in both id, where both f = (f 1, f "a"). The clash is then met in the definition or at a call, and
// is no slip. So the clauses get a second hearing, in which a function's domain is inferred from
// its first use alone. What a signature says of a parameter holds in both.

// slips gives the first slip of each of the chosen clauses that fail both hearings.
func (c *checker) slips(chosen func(*Clause) bool) (slips []*slip) {
	suspected := c.firstSlips(chosen)
	if suspected == nil {
		return nil
	}
	again := newChecker(c.Semantics)
	again.polymorphic = c.sharedFunctions()
	again.firstSlips(chosen)
	for _, s := range suspected {
		switch second := again.checked[s.in.Clause].slip; {
		case second == nil:
		case second.Pos == s.Pos:
			slips = append(slips, s)
		default:
			slips = append(slips, second)
		}
	}
	return slips
}

// sharedFunctions gives the binders that are used more than once, and hold a function.
func (c *checker) sharedFunctions() map[*written.Expr]bool {
	shared := map[*written.Expr]bool{}
	for _, checked := range c.checked {
		for _, b := range checked.bound {
			shared[b.name] = b.uses > 1 && holdsFunction(b.domain, maxNesting)
		}
	}
	return shared
}

// maxNesting is how deep in pairs and lists a function is looked for.
const maxNesting = 6

func holdsFunction(d *domain, depth int) bool {
	if d = d.shape(); depth > 0 && isChain(d) {
		return slices.ContainsFunc(d.parts, func(part *domain) bool { return holdsFunction(part, depth-1) })
	}
	return d.kind == function
}
