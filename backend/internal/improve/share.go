package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// lookBack is how many instructions away a result is still worth the register that keeps it.
const lookBack = 48

// A history is the instructions that have certainly just run, latest first. A Guard in it did not hold.
type history struct {
	ir.Instr
	before *history
}

// Share reuses what has just been computed, loaded or stored, and settles a test that has just been made.
// It looks back as far as a join point or a call.
func Share(f *ir.Func) {
	same := map[ir.Reg]ir.Reg{}
	start := make([]*history, len(f.Blocks))
	for _, b := range f.Blocks {
		past, kept := start[b.Index], b.Instrs[:0]
		for _, in := range b.Instrs {
			for i, arg := range in.Args {
				if earlier, ok := same[arg]; ok {
					in.Args[i] = earlier
				}
			}
			if earlier, ok := past.result(&in); ok {
				same[in.Dst] = earlier
				continue
			}
			if holds, known := past.outcome(&in); known {
				if in.Op == ir.Guard && !holds {
					continue
				}
				in.Settle(holds)
			}
			kept = append(kept, in)
			if in.Op == ir.Call {
				past = nil
			} else if in.Op != ir.Branch {
				past = &history{in, past}
			}
		}
		b.Instrs = kept
		if test := *b.Exit(); test.Op == ir.Branch {
			test.Op = ir.Guard
			start[b.Succs[1].Index] = &history{test, past}
			test.Cond = test.Cond.Not()
			start[b.Succs[0].Index] = &history{test, past}
		}
	}
}

// result finds a value that already holds what in would give.
func (h *history) result(in *ir.Instr) (ir.Reg, bool) {
	if !in.Op.Removable() || in.Op.Allocates() {
		return ir.Zero, false
	}
	for n := 0; h != nil && n < lookBack; h, n = h.before, n+1 {
		switch {
		case h.Op == in.Op && h.Imm == in.Imm && slices.Equal(h.Args, in.Args):
			return h.Dst, true
		case in.Op == ir.GetStatic && h.Op == ir.SetStatic && h.Imm == in.Imm:
			return h.Args[0], true
		case in.Op == ir.Load && h.Op == ir.Store, in.Op == ir.LoadByte && h.Op == ir.StoreByte:
			return h.Args[0], h.Args[1] == in.Args[0] && h.Imm == in.Imm
		case in.Op == ir.Element && h.Op.Allocates():
			return ir.Zero, false
		}
	}
	return ir.Zero, false
}

// outcome reports whether in is a test whose outcome is known, and which.
func (h *history) outcome(in *ir.Instr) (holds, known bool) {
	if in.Op != ir.Guard && in.Op != ir.Branch {
		return false, false
	}
	for n := 0; h != nil && n < lookBack; h, n = h.before, n+1 {
		if h.Op == ir.Guard && (h.Cond == in.Cond || h.Cond == in.Cond.Not()) &&
			h.Immediate == in.Immediate && h.Imm == in.Imm && slices.Equal(h.Args[:2], in.Args[:2]) {
			return h.Cond != in.Cond, true
		}
	}
	return false, false
}
