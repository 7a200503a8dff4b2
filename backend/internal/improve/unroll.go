package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

const (
	maxUnrolled = 80 // the usual instructions of all the turns that are made at once
	maxTurns    = 4
	maxPointers = 6
)

// turns is how many turns of the fast loop are made between two tests of its counter.
// Loops that touch no array and make no object are left as they read.
func (v *versioner) turns() int {
	if v.counter == nil || !v.isUnit() || v.effects&ir.Calls != 0 || len(v.addresses) == 0 && v.effects&ir.Moves == 0 {
		return 1
	}
	size, turns := usualSize(v.blocks)-len(v.rewrites), maxTurns
	first, knownFirst := v.f.Known(v.counter.first)
	end, knownEnd := v.f.Known(v.end)
	for turns > 1 && (turns*size > maxUnrolled || knownFirst && knownEnd && int(v.counter.direction()*(end-first)) < 2*turns) {
		turns /= 2
	}
	return turns
}

// commit puts the two versions of the loop in place.
func (v *versioner) commit() {
	preheader, turns := v.header.Preds[0], v.turns()
	arguments := preheader.Exit().Args
	checked := ir.CopyBlocks(v.blocks)[0]
	*v.bail, checked.Purpose = *ir.JumpTo(checked, arguments...), "checked"
	preheader.Exit().Args, preheader.Succs[0] = nil, v.entry
	for in, rewritten := range v.rewrites {
		*in = rewritten
	}
	first := v.header
	if c := v.counter; c != nil && v.isUnit() {
		test := c.test.Exit()
		if test.Cond, test.Immediate, test.Args = ir.Eq, false, []ir.Reg{c.value, v.end}; c.stays {
			test.Cond = ir.Ne
		}
		if v.effects&ir.Moves == 0 && turns > 1 {
			v.reduceStrength()
		}
		if turns > 1 {
			first = v.unroll(turns)
		}
	}
	v.block.Instrs, v.block.Succs = append(v.block.Instrs, ir.Instr{Op: ir.Jump, Args: arguments}), []*ir.Block{first}
}

// reduceStrength replaces the addresses that follow the counter by pointers that each turn moves on.
// The collector would not know them, so no object may move in the loop.
func (v *versioner) reduceStrength() {
	pointers := map[[2]ir.Reg]ir.Reg{}
	var steps []ir.Instr
	for _, address := range v.addresses {
		start, stride := v.at(address.Dst, v.counter.first), v.compute(ir.Mul, 0, v.slope[address.Dst], v.counter.step)
		key := [2]ir.Reg{start, stride}
		if pointers[key] == ir.Zero && len(pointers) < maxPointers {
			pointers[key] = v.f.NewValue(ir.Value{Name: "the next element"})
			v.block.Instrs = append(v.block.Instrs, ir.Instr{Op: ir.Move, Dst: pointers[key], Args: []ir.Reg{start}})
			steps = append(steps, ir.Instr{Op: ir.Addu, Dst: pointers[key], Args: []ir.Reg{pointers[key], stride}})
		}
		if pointer := pointers[key]; pointer != ir.Zero {
			*address = ir.Instr{Op: ir.Move, Dst: address.Dst, Args: []ir.Reg{pointer}}
		}
	}
	for _, latch := range v.latches() {
		for _, step := range steps {
			step.Args = slices.Clone(step.Args)
			latch.BeforeExit(step)
		}
	}
}

// unroll makes a loop that takes so many turns at once, while there are enough left, and gives its header.
// It leaves the last few to the loop itself.
func (v *versioner) unroll(turns int) *ir.Block {
	c := v.counter
	var stop ir.Reg
	if c.down {
		stop = v.compute(ir.Addu, 0, v.end, v.compute(ir.Andi, int32(turns-1), v.compute(ir.Subu, 0, c.first, v.end)))
	} else {
		stop = v.compute(ir.Subu, 0, v.end, v.compute(ir.Andi, int32(turns-1), v.compute(ir.Subu, 0, v.end, c.first)))
	}
	header := &ir.Block{Purpose: "unrolled", Params: slices.Clone(v.header.Params), Instrs: []ir.Instr{{Op: ir.Branch, Cond: ir.Ne, Args: []ir.Reg{c.value, stop}}}}
	next := header
	for range turns {
		turn := ir.CopyBlocks(v.blocks)
		turn[slices.Index(v.blocks, c.test)].Exit().Settle(c.stays)
		for _, latch := range v.latches() {
			turn[slices.Index(v.blocks, latch)].Succs[0] = next
		}
		next = turn[0]
	}
	header.Succs = []*ir.Block{ir.JumpTo(next, header.Params...), ir.JumpTo(v.header, header.Params...)}
	return header
}
