package ir

import (
	"slices"

	"lsem/internal/run/core"
)

// layOut orders f's blocks so that a test is followed by the side that it is likelier to take,
// and the blocks that can only fail come last.
func (f *Func) layOut() {
	weights := f.weigh()
	waiting := make([]int, len(f.Blocks)) // for the blocks that lead forwards to this one
	for i, b := range f.Blocks {
		for _, to := range b.To {
			if to.Source.Index > i {
				waiting[to.Source.Index]++
			}
		}
	}
	var order, failing []*Block
	for ready := []*Block{f.Blocks[0]}; len(ready) > 0; {
		b := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		if weights[b.Source.Index] > 0 {
			order = append(order, b)
		} else {
			failing = append(failing, b)
		}
		before := len(ready)
		for _, to := range slices.Backward(b.To) {
			if i := to.Source.Index; i > b.Source.Index {
				if waiting[i]--; waiting[i] == 0 {
					ready = append(ready, to)
				}
			}
		}
		slices.SortStableFunc(ready[before:], func(a, b *Block) int { return weights[a.Source.Index] - weights[b.Source.Index] })
	}
	f.Blocks = append(order, failing...)
	for i, b := range f.Blocks {
		if b.Place = i; b.Exit().Op == Jump && b.JumpsBack() {
			b.To[0].LoopEnd = i
		}
	}
}

// weigh guesses which blocks are worth falling into. The deeper in loops, the better, and one
// that is only a jump forwards comes second, as a test can make that jump itself. One that must
// fail is worth nothing.
func (f *Func) weigh() []int {
	weights := make([]int, len(f.Blocks))
	for i, b := range slices.Backward(f.Source.Blocks) {
		survives := b.Exit.Kind == core.Return || b.Exit.Kind == core.TailCall ||
			slices.ContainsFunc(b.Exit.To, func(to *core.Block) bool { return to.Index <= i || weights[to.Index] > 0 })
		if !survives {
			continue
		}
		weights[i] = 2*f.flow.Depth(b) + 1
		if len(b.Body) > 0 || b.Exit.Kind != core.Jump || b.Exit.To[0].Index <= i {
			weights[i]++
		}
	}
	return weights
}
