package layout

import (
	"slices"

	"lsem/backend/internal/ir"
)

// settleKnown decides the branches on numbers that have just been loaded. Most are what rotation
// leaves at the way into a loop.
func settleKnown(f *ir.Func) {
	for _, b := range f.Blocks {
		test := b.Exit()
		if test.Op != ir.Branch {
			continue
		}
		x, knownX := numberIn(test.Args[0], b.Body())
		y, knownY := numberIn(test.Args[1], b.Body())
		if test.Immediate {
			y = test.Imm
		}
		if knownX && knownY {
			test.Settle(test.Cond.Holds(x, y))
		}
	}
}

// numberIn reports whether the instructions leave a known number in r, and which.
func numberIn(r ir.Reg, instrs []ir.Instr) (int32, bool) {
	for _, in := range slices.Backward(instrs) {
		switch {
		case r == ir.Zero:
			return 0, true
		case in.Dst == r && in.Op == ir.Move:
			r = in.Args[0]
		case in.Dst == r && in.Op == ir.Const:
			return in.Constant.Int, in.Constant.Kind == ir.Number
		case in.Dst == r || in.Op == ir.Call:
			return 0, false
		}
	}
	return 0, r == ir.Zero
}
