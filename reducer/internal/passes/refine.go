package passes

import "lsem/internal/run/core"

// refine uses what has been checked or computed on the way to each instruction, and the kinds
// that inference then finds, to remove checks and repeated work.
func (p *program) refine() {
	p.infer()
	p.cutImpossible()
	p.learn()
	p.rewrite()
	p.infer()
	p.cutImpossible()
	p.dropSites()
	p.refined = true
	p.tidy()
}

// refineAgain uses what the first time, and the loops that have been closed since, make plain.
func (p *program) refineAgain() {
	if p.rounds > 1 {
		p.refine()
	}
}

// cutImpossible ends a block where a value of no kind would be made, or a check must fail.
// It reports whether it found any such place.
func (p *program) cutImpossible() (found bool) {
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for i, in := range b.Body {
			if in.Dst != nil && in.Dst.Holds == core.None || in.Op == core.Expect && in.Args[0].Kinds()&in.Want == core.None {
				found = found || in.Dst != nil || i+1 < len(b.Body) || b.Exit.Kind != core.Unreachable
				if in.Dst = nil; hasEffect(in) {
					i++
				}
				b.Body, b.Exit = b.Body[:i], core.Exit{Kind: core.Unreachable}
				return
			}
		}
	})
	if found {
		p.prune()
	}
	return found
}
