package layout

import (
	"slices"

	"lsem/backend/internal/ir"
)

// The longest blocks that are copied to save a jump.
const (
	maxTest   = 12 // the start of a loop
	maxJoin   = 5  // a join point within a loop
	maxReturn = 3
)

// rotate replaces jumps by copies of their targets. Above all it copies a loop's test to the loop's
// end, so that a turn takes one branch and no jump; the original test then runs once, on the way in.
func rotate(f *ir.Func) {
	for _, b := range slices.Backward(f.Blocks) {
		if b.Exit().Op != ir.Jump {
			continue
		}
		target, limit := b.Succs[0], 0
		switch {
		case target.Index <= b.Index:
			if target.Exit().Op == ir.Branch {
				limit = maxTest
			}
		case isReturn(target) && !f.Main:
			limit = maxReturn
		case b.Loop != nil && target.Loop == b.Loop:
			limit = maxJoin
		}
		if len(target.Instrs) > limit {
			continue
		}
		counts := b.Exit().Counts
		b.Instrs, b.Succs = append(b.Body(), target.Instrs...), slices.Clone(target.Succs)
		if test := b.Exit(); counts != nil && test.Counts == counts && test.Op == ir.Branch {
			test.Cond = map[ir.Cond]ir.Cond{ir.Lt: ir.Ne, ir.Ge: ir.Eq}[test.Cond]
		}
	}
	prune(f)
}

func isReturn(b *ir.Block) bool { return b.Exit().Op == ir.Return || b.Exit().Op == ir.TailCall }
