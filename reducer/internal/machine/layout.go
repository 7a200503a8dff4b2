package machine

import (
	"slices"

	"lsem/internal/run/core"
)

// Going on to the next instruction is an addition, while going anywhere else waits for a load.
// So each test is followed by the side that it is likelier to take.

// layOut gives the numbers of f's blocks in the order of their code. Every jump that went
// forwards still does.
func layOut(f *core.Func) []int {
	weights := weigh(f)
	waiting := make([]int, len(f.Blocks)) // for the blocks that lead forwards to this one
	for _, b := range f.Blocks {
		for _, to := range b.Exit.To {
			if to.Index > b.Index {
				waiting[to.Index]++
			}
		}
	}
	order := make([]int, 0, len(f.Blocks))
	for ready := []int{0}; len(ready) > 0; {
		b := f.Blocks[ready[len(ready)-1]]
		order, ready = append(order, b.Index), ready[:len(ready)-1]
		before := len(ready)
		for _, to := range slices.Backward(b.Exit.To) {
			if waiting[to.Index]--; to.Index > b.Index && waiting[to.Index] == 0 {
				ready = append(ready, to.Index)
			}
		}
		slices.SortStableFunc(ready[before:], func(a, b int) int { return weights[a] - weights[b] })
	}
	return order
}

// weigh guesses which blocks are worth falling into. The deeper in loops, the better, and one
// that is only a jump comes second, as a test can make that jump itself. One that must fail is worth nothing.
func weigh(f *core.Func) []int {
	flow := f.Flow()
	weights := make([]int, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		survives := b.Exit.Kind == core.Return || b.Exit.Kind == core.TailCall ||
			slices.ContainsFunc(b.Exit.To, func(to *core.Block) bool { return to.Index <= i || weights[to.Index] > 0 })
		if !survives {
			continue
		}
		weights[i] = 2*flow.Depth(b) + 1
		if len(b.Body) > 0 || b.Exit.Kind != core.Jump {
			weights[i]++
		}
	}
	return weights
}
