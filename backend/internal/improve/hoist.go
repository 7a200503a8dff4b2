package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// maxHoisted bounds the registers that one loop spends on what was moved out of it.
const maxHoisted = 10

// effects is what a loop does that may stand in the way.
type effects struct {
	calls  bool   // it calls a function, which takes the registers and may change any global
	stores uint64 // the static words that it writes, by their number modulo 64
}

func staticBit(offset int32) uint64 { return 1 << (offset / 4 % 64) }

func effectsOf(b *ir.Block) (e effects) {
	for i := range b.Instrs {
		switch in := &b.Instrs[i]; in.Op {
		case ir.SetStatic:
			e.stores |= staticBit(in.Imm)
		case ir.Call:
			e.calls = e.calls || in.Callee.Func != nil || in.Callee.Unknown()
		}
	}
	return e
}

// Hoist moves out of each loop that calls no function the constants, the globals and the
// computations that are the same on every turn.
func Hoist(f *ir.Func) {
	addPreheaders(f)
	summary := ir.Summarize(f, effectsOf, func(a, b effects) effects { return effects{a.calls || b.calls, a.stores | b.stores} })
	h := hoister{f: f, home: homes(f), renamed: map[ir.Reg]ir.Reg{}}
	members := map[*ir.Loop][]*ir.Block{}
	for _, b := range f.Blocks {
		members[b.Loop] = append(members[b.Loop], b)
	}
	// Inner loops come first, and what leaves one may then leave the next.
	for _, b := range slices.Backward(f.Blocks) {
		if b.IsHeader() && !b.Loop.SideEntry && !summary[b.Loop].calls {
			h.loop(b, members[b.Loop], summary[b.Loop].stores)
		}
	}
	for in := range f.Instrs() {
		h.rename(in)
	}
}

// homes gives the index of the block that defines each value; for a constant, 0.
func homes(f *ir.Func) []int {
	home := make([]int, len(f.Values))
	for _, b := range f.Blocks {
		for _, param := range b.Params {
			home[param] = b.Index
		}
		for i := range b.Instrs {
			if dst := b.Instrs[i].Dst; dst != ir.Zero {
				home[dst] = b.Index
			}
		}
	}
	return home
}

// addPreheaders leaves each loop with one way in, from a block that leads nowhere else.
func addPreheaders(f *ir.Func) {
	var blocks []*ir.Block
	for _, b := range f.Blocks {
		if b.IsHeader() && b.Preds[1].Index < b.Index {
			preheader := &ir.Block{Succs: []*ir.Block{b}, Loop: b.Loop.Outer}
			for _, param := range b.Params {
				preheader.Params = append(preheader.Params, f.NewValue(f.Values[param]))
			}
			preheader.Instrs = []ir.Instr{{Op: ir.Jump, Args: slices.Clone(preheader.Params)}}
			for _, pred := range b.Preds {
				if pred.Index < b.Index {
					pred.Succs[0] = preheader
				}
			}
			blocks = append(blocks, preheader)
		}
		blocks = append(blocks, b)
	}
	f.Blocks = blocks
	f.Link()
}

type hoister struct {
	f       *ir.Func
	home    []int             // the block that defines each value
	renamed map[ir.Reg]ir.Reg // the values that turned out to repeat another
}

// A computation identifies what a hoisted instruction gives.
type computation struct {
	op   ir.Op
	args [2]ir.Reg
	imm  int32
}

func (h *hoister) rename(in *ir.Instr) {
	for i := range in.Args {
		for h.renamed[in.Args[i]] != ir.Zero {
			in.Args[i] = h.renamed[in.Args[i]]
		}
	}
}

func (h *hoister) loop(header *ir.Block, blocks []*ir.Block, stores uint64) {
	preheader := header.Preds[0]
	hoisted := map[computation]ir.Reg{}
	// hoist gives the value that holds in's result before the loop, or Zero if there is no room.
	hoist := func(in ir.Instr, dst func() ir.Reg) ir.Reg {
		key := computation{op: in.Op, imm: in.Imm}
		copy(key.args[:], in.Args)
		if hoisted[key] == ir.Zero && len(hoisted) < maxHoisted {
			in.Dst, in.Site = dst(), nil
			preheader.BeforeExit(in)
			hoisted[key], h.home[in.Dst] = in.Dst, preheader.Index
		}
		return hoisted[key]
	}
	// A definition dominates its uses, so one that precedes the header is outside the loop.
	varies := func(v ir.Reg) bool { return h.home[v] >= header.Index }
	for _, b := range blocks {
		kept := b.Instrs[:0]
		for _, in := range b.Instrs {
			h.rename(&in)
			if (in.Op.Movable() || in.Op == ir.GetStatic && stores&staticBit(in.Imm) == 0) && !slices.ContainsFunc(in.Args, varies) {
				if value := hoist(in, func() ir.Reg { return in.Dst }); value != ir.Zero {
					if value != in.Dst {
						h.renamed[in.Dst] = value
					}
					continue
				}
			}
			for i, arg := range in.Args {
				// An argument is made where it is wanted, which costs no more than a copy.
				if v := h.f.Values[arg]; v.Constant != nil && !v.Held && in.Op != ir.Call && in.Op != ir.Jump && in.Op != ir.Move {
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
	h.home = append(h.home, 0)
	return h.f.NewValue(constant)
}
