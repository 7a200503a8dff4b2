package ir

import (
	"iter"
	"slices"
)

// A Loop is a cycle that is entered through its header alone.
type Loop struct {
	Header *Block
	Outer  *Loop
	Depth  int
	// SideEntry says that a later block outside the loop leads to its header, as part of a cycle that is no loop.
	SideEntry bool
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
