// Package improve holds the passes that run between instruction selection and register allocation.
//
// Some copy code to make it faster: they inline calls, thread jumps, and version and unroll loops.
// They share a budget, so that a program still fits a simulator, and a long one compiles in linear time.
package improve

import (
	"context"

	"lsem/backend/internal/ir"
)

// A budget is the number of instructions that copies may still add.
type budget int

func (b *budget) spend(instructions int) bool {
	if instructions > int(*b) {
		return false
	}
	*b -= budget(instructions)
	return true
}

// Program improves p, and lets it grow to about the given number of instructions. It reports whether p was smaller
// than that. If ctx ends, it leaves p unfinished.
func Program(ctx context.Context, p *ir.Program, size int) (small bool) {
	room := budget(size)
	for _, f := range p.Funcs {
		room -= budget(sizeOf(f.Blocks))
	}
	small = room > 0
	each := func(pass func(*ir.Func)) {
		for _, f := range p.Funcs {
			if ctx.Err() == nil {
				pass(f)
			}
		}
	}
	p.FindEffects()
	each(func(f *ir.Func) { simplify(f, &room) })
	each(func(f *ir.Func) {
		if versionLoops(f, &room) {
			simplify(f, &room)
		}
	})
	each(func(f *ir.Func) { inline(f, &room) })
	dropUncalled(p)
	p.FindEffects()
	residents := chooseResidents(p)
	each(func(f *ir.Func) {
		removeOverwritten(f)
		countAtTheEnd(f)
		residents.useConstants(f)
		hoist(f)
		sink(f)
		count(f)
		mergeAllocations(f)
		residents.useGlobals(f)
	})
	return small
}

func sizeOf(blocks []*ir.Block) (size int) {
	for _, b := range blocks {
		size += len(b.Instrs)
	}
	return size
}

// usualSize leaves out jumps, and what only a failure runs.
func usualSize(blocks []*ir.Block) (size int) {
	for _, b := range blocks {
		if !b.Cold {
			size += len(b.Body()) + len(b.Succs)/2
		}
	}
	return size
}
