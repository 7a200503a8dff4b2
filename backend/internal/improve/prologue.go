package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// The code that runs before a versioned loop.

// emit adds in, unless a value already holds its result.
func (v *versioner) emit(in ir.Instr, like ir.Value) ir.Reg {
	if value, ok := v.fold(&in); ok {
		return value
	}
	key := computation{op: in.Op, imm: in.Imm}
	copy(key.args[:], in.Args)
	if v.computed[key] == ir.Zero {
		in.Dst, in.Site = v.f.NewValue(like), nil
		v.block.Instrs, v.computed[key] = append(v.block.Instrs, in), in.Dst
	}
	return v.computed[key]
}

func (v *versioner) compute(op ir.Op, imm int32, args ...ir.Reg) ir.Reg {
	return v.emit(ir.Instr{Op: op, Args: args, Imm: imm}, ir.Value{})
}

func (v *versioner) add(value ir.Reg, n int32) ir.Reg { return v.compute(ir.Addiu, n, value) }

// at gives a value that is fixed or follows the counter, on the turn when the counter is count.
func (v *versioner) at(value, count ir.Reg) ir.Reg {
	if early, ok := v.fixed(value); ok {
		return early
	}
	if value == v.counter.value {
		return count
	}
	key := computation{op: ir.Move, args: [4]ir.Reg{value, count}}
	if _, ok := v.computed[key]; !ok {
		v.computed[key] = v.again(v.definitions[value], count)
	}
	return v.computed[key]
}

// again does before the loop what in does on the turn when the counter is count.
func (v *versioner) again(in *ir.Instr, count ir.Reg) ir.Reg {
	copied := *in
	copied.Args = slices.Clone(in.Args)
	for i, arg := range in.Args {
		copied.Args[i] = v.at(arg, count)
	}
	return v.emit(copied, v.f.Values[in.Dst])
}

// require leaves for the loop as it was, unless c holds.
func (v *versioner) require(c condition) {
	next := &ir.Block{}
	v.block.Instrs = append(v.block.Instrs, ir.Instr{Op: ir.Branch, Cond: c.cond, Args: []ir.Reg{c.a, c.b}})
	v.block.Succs, v.block = []*ir.Block{next, v.bail}, next
}
