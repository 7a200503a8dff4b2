package ir

import (
	"iter"
	"slices"

	"lsem/backend/internal/flow"
)

// A Loop is a cycle that is entered through its header alone.
type Loop struct {
	Header *Block
	Outer  *Loop
	Depth  int
}

// Depth is the number of loops that hold b.
func (b *Block) Depth() int {
	if b.Loop == nil {
		return 0
	}
	return b.Loop.Depth
}

// IsHeader reports whether b is the way into a loop.
func (b *Block) IsHeader() bool { return b.Loop != nil && b.Loop.Header == b }

// Instrs yields every instruction of f.
func (f *Func) Instrs() iter.Seq[*Instr] {
	return func(yield func(*Instr) bool) {
		for _, b := range f.Blocks {
			for i := range b.Instrs {
				if !yield(&b.Instrs[i]) {
					return
				}
			}
		}
	}
}

// Link numbers f's blocks and gives each its predecessors, in order.
func (f *Func) Link() {
	for i, b := range f.Blocks {
		b.Index, b.Preds = i, nil
	}
	for _, b := range f.Blocks {
		for _, succ := range b.Succs {
			succ.Preds = append(succ.Preds, b)
		}
	}
}

// Analyze links f's blocks, and finds its loops and its cold blocks.
func (f *Func) Analyze() {
	f.Link()
	succs := make([][]int, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		b.Cold = len(b.Succs) > 0 || b.Exit().Op == Fail || b.Exit().Op == Unreachable
		for _, succ := range b.Succs {
			succs[i] = append(succs[i], succ.Index)
			b.Cold = b.Cold && succ.Index > i && succ.Cold
		}
	}
	header, outer := flow.New(succs).Loops()
	for i, b := range f.Blocks {
		switch {
		case header[i] < 0:
			b.Loop = nil
		case header[i] != i:
			b.Loop = f.Blocks[header[i]].Loop
		case outer[i] < 0:
			b.Loop = &Loop{Header: b, Depth: 1}
		default:
			around := f.Blocks[outer[i]].Loop
			b.Loop = &Loop{Header: b, Outer: around, Depth: around.Depth + 1}
		}
	}
}

// Summarize folds what is known of each block into every loop that holds it.
func Summarize[T any](f *Func, of func(*Block) T, join func(T, T) T) map[*Loop]T {
	summary := map[*Loop]T{}
	// A header precedes the rest of its loop, which is complete by the time the header is reached.
	for _, b := range slices.Backward(f.Blocks) {
		if b.Loop == nil {
			continue
		}
		summary[b.Loop] = join(summary[b.Loop], of(b))
		if outer := b.Loop.Outer; b.IsHeader() && outer != nil {
			summary[outer] = join(summary[outer], summary[b.Loop])
		}
	}
	return summary
}
