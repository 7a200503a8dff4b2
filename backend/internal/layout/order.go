package layout

import "lsem/backend/internal/ir"

// order lines up the blocks so that as many as possible fall into their likelier successor.
// A block comes after those that lead forward to it, and code that can only fail comes last.
func order(f *ir.Func) {
	waiting := make([]int, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, succ := range b.Succs {
			if succ.Index > b.Index {
				waiting[succ.Index]++
			}
		}
	}
	placed := make([]bool, len(f.Blocks))
	var blocks []*ir.Block
	chain := func(first *ir.Block) {
		for ready := []*ir.Block{first}; len(ready) > 0; {
			b := ready[len(ready)-1]
			ready = ready[:len(ready)-1]
			if placed[b.Index] {
				continue
			}
			if step := stepOf(b); step != nil && !placed[step.Index] {
				placed[step.Index], blocks = true, append(blocks, step)
			}
			placed[b.Index] = true
			blocks = append(blocks, b)
			if len(b.Succs) == 2 && b.Succs[0].Depth() >= b.Succs[1].Depth() {
				b.Invert() // the second successor is the likelier
			}
			for _, succ := range b.Succs {
				if succ.Index > b.Index {
					if waiting[succ.Index]--; waiting[succ.Index] == 0 && (b.Cold || !succ.Cold) {
						ready = append(ready, succ)
					}
				}
			}
		}
	}
	chain(f.Blocks[0])
	for _, cold := range []bool{false, true} {
		for _, b := range f.Blocks {
			if b.Cold == cold {
				chain(b)
			}
		}
	}
	f.Blocks = blocks
	f.Link()
}

// stepOf gives the block that goes back to a loop's header from a test at the loop's end, if there is one.
// Placed before the header it needs no jump, and the way in takes one instead.
func stepOf(header *ir.Block) *ir.Block {
	for _, step := range header.Preds {
		if step.Index > header.Index && header.Index > 0 && len(step.Succs) == 1 && len(step.Preds) == 1 && step.Loop != nil {
			if test := step.Preds[0]; len(test.Succs) == 2 && min(test.Succs[0].Depth(), test.Succs[1].Depth()) < step.Depth() {
				return step
			}
		}
	}
	return nil
}
