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
