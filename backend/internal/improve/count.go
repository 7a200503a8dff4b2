package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// count finds the loops that go on while a counter is short of a bound, and step it by one.
// Such a counter cannot skip its bound, so from the second turn on the test may be bne, which
// is one instruction where blt is two. It marks the test and the jumps; rotation does the rest.
func count(f *ir.Func) {
	definition := make([]*ir.Instr, len(f.Values))
	for in := range f.Instrs() {
		if in.Op == ir.Addiu {
			step := *in
			definition[in.Dst] = &step
		}
	}
	home := f.Homes()
	for _, header := range f.Blocks {
		if !header.IsHeader() || header.Loop.SideEntry {
			continue
		}
		counter, bound, step := counterOf(header)
		param := slices.Index(header.Params, counter)
		if step == 0 || param < 0 || home[bound].Index >= header.Index {
			continue
		}
		test := header.Exit()
		for _, latch := range header.Preds[1:] {
			if next := definition[latch.Exit().Args[param]]; next != nil && next.Args[0] == counter && next.Imm == step {
				test.Counts, latch.Exit().Counts = header.Loop, header.Loop
			}
		}
		if test.Counts != nil && test.Immediate {
			boundInRegister(f, header, step)
		}
	}
}

// counterOf reads a header's test as counter < bound (step 1) or counter > bound (step -1),
// with the loop left otherwise. The step is 0 if the test is of another form, or is cheap already.
func counterOf(header *ir.Block) (counter, bound ir.Reg, step int32) {
	test := header.Exit()
	if test.Op != ir.Branch {
		return ir.Zero, ir.Zero, 0
	}
	stays := test.Cond
	if header.Succs[0].Depth() < header.Depth() {
		stays = stays.Not()
	} else if header.Succs[1].Depth() == header.Depth() {
		return ir.Zero, ir.Zero, 0
	}
	a, b := test.Args[0], test.Args[1]
	switch {
	case test.Immediate && (test.Imm == 0 || test.Imm == 1):
	case stays == ir.Lt && slices.Contains(header.Params, a):
		return a, b, 1
	case stays == ir.Lt && !test.Immediate:
		return b, a, -1
	case stays == ir.Ge && test.Immediate:
		return a, b, -1
	}
	return ir.Zero, ir.Zero, 0
}

// boundInRegister rewrites a header's test against an immediate as a strict one against a register.
func boundInRegister(f *ir.Func, header *ir.Block, step int32) {
	test := header.Exit()
	bound := &ir.Constant{Kind: ir.Number, Int: test.Imm}
	held := f.NewValue(ir.Value{Constant: bound, Held: true})
	header.Preds[0].BeforeExit(ir.Instr{Op: ir.Move, Dst: held, Args: []ir.Reg{f.NewValue(ir.Value{Constant: bound})}})
	test.Immediate, test.Imm, test.Args = false, 0, []ir.Reg{test.Args[0], held}
	if step < 0 { // counter ≥ n is n-1 < counter
		bound.Int--
		test.Cond, test.Args = test.Cond.Not(), []ir.Reg{held, test.Args[0]}
	}
}

// countAtTheEnd does the same for a loop that tests its counter last, and is entered only if that is not past its bound.
func countAtTheEnd(f *ir.Func) {
	definition, home := f.Definitions(), f.Homes()
	for _, header := range f.Blocks {
		if !header.IsHeader() || len(header.Preds) > 2 {
			continue
		}
		preheader, latch := header.Preds[0], header.Preds[1]
		goesOn, ok := wayInto(f, latch)
		i := slices.Index(header.Params, goesOn.a)
		if !ok || goesOn.cond != ir.Lt || i < 0 || latch.Idom == header && len(header.Instrs) == 1 {
			continue
		}
		next, first, bound := definition[latch.Exit().Args[i]], preheader.Exit().Args[i], goesOn.b
		low, knownLow := f.Known(first)
		high, knownHigh := f.Known(bound)
		entered := knownLow && knownHigh && low <= high
		for b, n := preheader, 0; b != nil && n < farthest && !entered; b, n = b.Idom, n+1 {
			c, ok := wayInto(f, b)
			entered = ok && c == condition{ir.Ge, bound, first}
		}
		if entered && next != nil && next.Op == ir.Addiu && next.Args[0] == goesOn.a && next.Imm == 1 && (knownHigh || home[bound].Index < header.Index) {
			test := latch.Idom.Exit()
			test.Cond, test.Immediate, test.Args[1] = map[ir.Cond]ir.Cond{ir.Lt: ir.Ne, ir.Ge: ir.Eq}[test.Cond], false, bound
		}
	}
}

// wayInto is what holds on entering b, if a branch leads there.
func wayInto(f *ir.Func, b *ir.Block) (condition, bool) {
	if len(b.Preds) != 1 || b.Idom.Exit().Op != ir.Branch {
		return condition{}, false
	}
	return conditionOf(f, b.Idom.Exit(), b == b.Idom.Succs[0]), true
}
