package regalloc

import "lsem/backend/internal/ir"

// A move copies between places. A place is a register, or a value, which stands for its slot or its constant.
type move struct{ to, from ir.Reg }

// shuffle makes moves to distinct places as if all at once.
func (a *allocator) shuffle(moves []move) {
	source, readers := map[ir.Reg]ir.Reg{}, map[ir.Reg]int{}
	for _, m := range moves {
		if m.to != m.from {
			source[m.to] = m.from
			readers[m.from]++
		}
	}
	// unwind fills a place that nothing needs any more, then the one that it has just read, and so on.
	unwind := func(to, saved ir.Reg) {
		for from, pending := source[to]; pending && readers[to] == 0; from, pending = source[to] {
			delete(source, to)
			if from == saved {
				a.copy(to, ir.T9)
				return
			}
			a.copy(to, from)
			readers[from]--
			to = from
		}
	}
	for _, m := range moves {
		unwind(m.to, ir.T9)
	}
	// Only cycles remain. Each is opened by setting one of its places aside.
	for _, m := range moves {
		if _, pending := source[m.to]; pending {
			a.copy(ir.T9, m.to)
			readers[m.to] = 0
			unwind(m.to, m.to)
		}
	}
}

// copy makes one move. Slots are named by their values for now.
func (a *allocator) copy(to, from ir.Reg) {
	switch source, target := a.f.Values[from], a.f.Values[to]; {
	case target.Constant != nil:
	case to >= ir.FirstValue && from >= ir.FirstValue:
		a.copy(ir.V1, from)
		a.copy(to, ir.V1)
	case to >= ir.FirstValue:
		a.out = append(a.out, ir.Instr{Op: ir.Spill, Args: []ir.Reg{from}, Imm: int32(to), Note: target.Name})
	case source.Constant != nil:
		a.out = append(a.out, ir.Instr{Op: ir.Const, Dst: to, Constant: source.Constant})
	case from >= ir.FirstValue:
		a.out = append(a.out, ir.Instr{Op: ir.Reload, Dst: to, Imm: int32(from), Note: source.Name})
	default:
		a.out = append(a.out, ir.Instr{Op: ir.Move, Dst: to, Args: []ir.Reg{from}})
	}
}
