// Package layout arranges a function's blocks once its registers are allocated. Code can then be
// copied freely, since nothing has to be renamed.
package layout

import (
	"slices"

	"lsem/backend/internal/ir"
)

// Func straightens f's paths, places its frame and puts its blocks in their final order.
func Func(f *ir.Func) {
	skipEmpty(f)
	foldFailures(f)
	merge(f)
	rotate(f)
	merge(f)
	settleKnown(f)
	skipEmpty(f)
	placeFrame(f)
	order(f)
}

// skipEmpty settles the branches whose outcome is known, and leads edges past blocks that only jump.
func skipEmpty(f *ir.Func) {
	for _, b := range slices.Backward(f.Blocks) {
		b.SettleBranch()
		for i, succ := range b.Succs {
			// A jump backwards stays, to be replaced by a copy of its loop's test.
			if len(succ.Instrs) == 1 && succ.Exit().Op == ir.Jump && succ.Succs[0].Index > succ.Index {
				b.Succs[i] = succ.Succs[0]
			}
		}
	}
	prune(f)
}

// prune drops the blocks that cannot be reached.
func prune(f *ir.Func) {
	reached := map[*ir.Block]bool{}
	for work := []*ir.Block{f.Blocks[0]}; len(work) > 0; {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if reached[b] {
			continue
		}
		reached[b] = true
		work = append(work, b.Succs...)
		for i := range b.Instrs {
			if target := b.Instrs[i].Target; target != nil {
				work = append(work, target)
			}
		}
	}
	f.Blocks = slices.DeleteFunc(f.Blocks, func(b *ir.Block) bool { return !reached[b] })
	f.Link()
}

// foldFailures turns a branch to code that can only fail into a guard, which does not end a block.
// That code must be the same with a frame and without one. If it reads a slot, every path to it has one.
func foldFailures(f *ir.Func) {
	simple := make([]bool, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		simple[i] = b.Cold && !slices.ContainsFunc(b.Succs, func(succ *ir.Block) bool { return !simple[succ.Index] }) &&
			!slices.ContainsFunc(b.Instrs, func(in ir.Instr) bool { return needsFrame(in) || in.Roots != nil })
	}
	for i, b := range f.Blocks {
		if simple[i] || b.Exit().Op != ir.Branch {
			continue
		}
		if simple[b.Succs[1].Index] {
			b.Invert()
		}
		if guard := b.Exit(); simple[b.Succs[0].Index] {
			guard.Op, guard.Target = ir.Guard, b.Succs[0]
			guard.Target.Guarded = true
			b.Instrs, b.Succs = append(b.Instrs, ir.Instr{Op: ir.Jump}), b.Succs[1:]
		}
	}
	f.Link()
}

// merge joins each block to the one that it jumps to, if nothing else leads there.
func merge(f *ir.Func) {
	for _, b := range f.Blocks {
		for b.Instrs != nil && b.Exit().Op == ir.Jump {
			next := b.Succs[0]
			if len(next.Preds) > 1 || next.Guarded || next.Index <= b.Index {
				break
			}
			b.Instrs, b.Succs = append(b.Instrs[:len(b.Instrs)-1], next.Instrs...), next.Succs
			next.Instrs, next.Succs = nil, nil
		}
	}
	prune(f)
}
