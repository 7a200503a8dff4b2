package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// maxHoisted bounds the registers that one loop spends on what was moved out of it.
const maxHoisted = 10

func loopEffects(f *ir.Func) map[*ir.Loop]ir.Effects {
	return ir.Summarize(f, (*ir.Block).Effects, func(a, b ir.Effects) ir.Effects { return a | b })
}

// hoist moves out of each loop that calls no function the constants, the globals and the
// computations that are the same on every turn.
func hoist(f *ir.Func) {
	effects := loopEffects(f)
	h := hoister{f: f, home: f.Homes(), renamed: aliases{}}
	members := map[*ir.Loop][]*ir.Block{}
	for _, b := range f.Blocks {
		members[b.Loop] = append(members[b.Loop], b)
	}
	// Inner loops come first, and what leaves one may then leave the next.
	for _, b := range slices.Backward(f.Blocks) {
		if b.IsHeader() && !b.Loop.SideEntry && effects[b.Loop]&ir.Calls == 0 {
			h.loop(b, members[b.Loop], effects[b.Loop])
		}
	}
	for in := range f.Instrs() {
		h.renamed.apply(in)
	}
}

type hoister struct {
	f       *ir.Func
	home    []*ir.Block // the block that defines each value
	renamed aliases     // the values that turned out to repeat another
}

func (h *hoister) loop(header *ir.Block, blocks []*ir.Block, effects ir.Effects) {
	preheader := header.Preds[0]
	hoisted := map[computation]ir.Reg{}
	// hoist gives the value that holds in's result before the loop, or Zero if there is no room.
	hoist := func(in ir.Instr, dst func() ir.Reg) ir.Reg {
		key := computation{op: in.Op, imm: in.Imm}
		copy(key.args[:], in.Args)
		if hoisted[key] == ir.Zero && len(hoisted) < maxHoisted {
			in.Dst, in.Site = dst(), nil
			preheader.BeforeExit(in)
			hoisted[key], h.home[in.Dst] = in.Dst, preheader
		}
		return hoisted[key]
	}
	// A definition dominates its uses, so one that precedes the header is outside the loop.
	varies := func(v ir.Reg) bool { return h.home[v].Index >= header.Index }
	for _, b := range blocks {
		kept := b.Instrs[:0]
		for _, in := range b.Instrs {
			h.renamed.apply(&in)
			safe := in.Op.Movable() || in.Op == ir.GetStatic && effects&in.Region == 0 || in.Op == ir.Length && h.f.Values[in.Args[0]].IsArray()
			if safe && !slices.ContainsFunc(in.Args, varies) {
				if value := hoist(in, func() ir.Reg { return in.Dst }); value != ir.Zero {
					if value != in.Dst {
						h.renamed[in.Dst] = value
					}
					continue
				}
			}
			for i, arg := range in.Args {
				if v := h.f.Values[arg]; v.Constant != nil && !v.Held && takesRegister(in.Op) {
					if held := hoist(ir.Instr{Op: ir.Move, Args: []ir.Reg{arg}}, func() ir.Reg { return h.hold(v) }); held != ir.Zero {
						in.Args[i] = held
					}
				}
			}
			kept = append(kept, in)
		}
		b.Instrs = kept
	}
}

func (h *hoister) hold(constant ir.Value) ir.Reg {
	constant.Held = true
	h.home = append(h.home, nil)
	return h.f.NewValue(constant)
}
