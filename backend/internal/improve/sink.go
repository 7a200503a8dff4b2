package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// farthest bounds, in blocks, how far an instruction sinks.
const farthest = 100

// sink delays the cheap instructions until their results are wanted. A path that does not want one is
// spared it, and a loop's next value can take the register of the last.
func sink(f *ir.Func) {
	home := f.Homes()
	wanted := make([]*ir.Block, len(f.Values)) // the block that dominates all the uses so far
	waiting := map[ir.Reg]ir.Instr{}
	sunk := make([][]ir.Reg, len(f.Blocks)) // latest first
	for _, b := range slices.Backward(f.Blocks) {
		kept := len(b.Instrs)
		for _, in := range slices.Backward(b.Instrs) {
			place := sinksTo(f, &in, b, wanted[in.Dst])
			if place != nil {
				waiting[in.Dst], sunk[place.Index] = in, append(sunk[place.Index], in.Dst)
			} else {
				kept--
				b.Instrs[kept], place = in, b
			}
			for _, v := range in.Args {
				switch {
				case place.Index-home[v].Index > farthest:
					wanted[v] = home[v]
				case wanted[v] == nil:
					wanted[v] = place
				case wanted[v] != home[v]:
					wanted[v] = commonDominator(wanted[v], place)
				}
			}
		}
		b.Instrs = b.Instrs[kept:]
	}
	for _, b := range f.Blocks {
		var instrs []ir.Instr
		var supply func(values []ir.Reg)
		supply = func(values []ir.Reg) {
			for _, v := range values {
				if in, ok := waiting[v]; ok {
					delete(waiting, v)
					supply(in.Args)
					instrs = append(instrs, in)
				}
			}
		}
		for _, in := range b.Body() {
			supply(in.Args)
			instrs = append(instrs, in)
		}
		slices.Reverse(sunk[b.Index])
		supply(sunk[b.Index])
		b.Instrs = append(instrs, *b.Exit())
	}
}

// sinksTo is the block in which in, which is in b and wanted in another, may wait for its first use; or nil.
// It must not keep more values alive than it did, unless it leaves the usual path.
func sinksTo(f *ir.Func, in *ir.Instr, b, wanted *ir.Block) *ir.Block {
	immutable := (in.Op == ir.Length || in.Op == ir.Load && in.Region == 0) && f.Values[in.Args[0]].Mixed
	if wanted == nil || in.Op == ir.Move || !in.Op.Movable() && !immutable {
		return nil
	}
	for wanted != b && wanted.Loop != nil && !within(b.Loop, wanted.Loop) {
		wanted = wanted.Idom
	}
	if len(in.Args) > 1 && (!wanted.Cold || b.Cold) {
		return nil
	}
	return wanted
}

func within(inner, outer *ir.Loop) bool {
	for inner != nil && inner.Depth > outer.Depth {
		inner = inner.Outer
	}
	return inner == outer
}
