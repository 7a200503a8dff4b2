package layout

import (
	"slices"

	"lsem/backend/internal/ir"
)

func needsFrame(in ir.Instr) bool { return in.Op == ir.Spill || usesRA(in) }

func usesRA(in ir.Instr) bool { return in.Op == ir.Call && in.Callee.Syscall == 0 }

// placeFrame makes the frame as late as it can, so that a path with no call and no spill has none.
// Once made, the frame lasts until the function returns.
func placeFrame(f *ir.Func) {
	for in := range f.Instrs() {
		f.SavesRA = f.SavesRA || usesRA(*in) && !f.Main
	}
	if f.FrameSize() == 0 {
		return
	}
	sinkSpills(f)
	var work []*ir.Block
	for _, b := range slices.Backward(f.Blocks) {
		inevitable := len(b.Succs) > 0 && !slices.ContainsFunc(b.Succs, func(succ *ir.Block) bool { return !succ.Framed })
		if b.Framed = inevitable || slices.ContainsFunc(b.Instrs, needsFrame) || f.Main; b.Framed {
			work = append(work, b)
		}
	}
	// A short way out is kept in both versions.
	frameless := map[*ir.Block]*ir.Block{}
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		for _, succ := range b.Succs {
			if succ.Framed {
				continue
			}
			if len(succ.Succs) == 0 && len(succ.Instrs) <= maxTest {
				frameless[succ] = &ir.Block{Instrs: slices.Clone(succ.Instrs), Cold: succ.Cold}
			}
			succ.Framed = true
			work = append(work, succ)
		}
	}

	var blocks []*ir.Block
	enter := func(b *ir.Block) *ir.Block {
		return &ir.Block{Instrs: []ir.Instr{{Op: ir.Enter}, {Op: ir.Jump}}, Succs: []*ir.Block{b}, Loop: b.Loop, Cold: b.Cold}
	}
	entrances := map[*ir.Block]*ir.Block{}
	if f.Blocks[0].Framed {
		entrances[f.Blocks[0]] = enter(f.Blocks[0])
	}
	for _, b := range f.Blocks {
		for i, succ := range b.Succs {
			if b.Framed || !succ.Framed {
				continue
			}
			if entrances[succ] == nil {
				entrances[succ] = frameless[succ]
			}
			if entrances[succ] == nil {
				entrances[succ] = enter(succ)
			}
			b.Succs[i] = entrances[succ]
		}
	}
	for _, b := range f.Blocks {
		if entrance := entrances[b]; entrance != nil {
			blocks = append(blocks, entrance)
		}
		blocks = append(blocks, b)
	}
	f.Blocks = blocks
	f.Link()
}

// sinkSpills moves the stores of the first block past its test, if the test may return at once.
// They come from a loop that stands for tail calls, and would give a recursion's base case a frame.
func sinkSpills(f *ir.Func) {
	entry := f.Blocks[0]
	if entry.Exit().Op != ir.Branch || len(entry.Instrs) > 2*maxTest {
		return
	}
	readsFrame := func(in ir.Instr) bool { return in.Op == ir.Reload || in.Target != nil || in.Roots != nil || usesRA(in) }
	base := slices.IndexFunc(entry.Succs, func(b *ir.Block) bool { return isReturn(b) && !slices.ContainsFunc(b.Instrs, readsFrame) })
	if base < 0 || slices.ContainsFunc(entry.Instrs, readsFrame) {
		return
	}
	var kept, spills []ir.Instr
	var saved ir.Set
	for _, in := range entry.Instrs {
		switch {
		case in.Op == ir.Spill && in.Args[0] != ir.V1 && in.Args[0] != ir.T9:
			spills, saved = append(spills, in), saved|in.Args[0].Bit()
		case in.Op == ir.Spill || in.Op == ir.Call || in.Dst != ir.Zero && saved.Has(in.Dst):
			return
		default:
			kept = append(kept, in)
		}
	}
	if len(spills) == 0 {
		return
	}
	rest := entry.Succs[1-base]
	stores := &ir.Block{Instrs: append(spills, ir.Instr{Op: ir.Jump}), Succs: []*ir.Block{rest}, Loop: rest.Loop}
	entry.Instrs, entry.Succs[1-base] = kept, stores
	f.Blocks = slices.Insert(f.Blocks, max(rest.Index, 1), stores)
}
