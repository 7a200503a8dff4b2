package regalloc

import "lsem/backend/internal/ir"

// call puts the arguments in place, and what must outlive the call out of its way.
func (a *allocator) call(in ir.Instr, after []nextUse) {
	moves := a.arguments(in.Args, ir.A0)
	a.advance(in.Args, after)
	lost := overwrites(&in)
	for r := range a.taken.All() {
		v := a.holds[r]
		if !lost.Has(r) && !a.moves(v, &in) {
			continue
		}
		u, stored := *a.live.get(v), a.stored.Has(r)
		if safe := a.usable &^ lost &^ a.taken; safe != 0 && !a.moves(v, &in) && (!stored || u.next < a.nextCall) {
			refuge := a.choose(u, safe)
			moves = append(moves, move{refuge, r})
			a.bind(refuge, v, stored)
			a.release(r)
		} else {
			a.evict(r)
		}
	}
	a.shuffle(moves)
	if in.Callee.Collects() {
		in.Roots = a.roots()
	}
	result, use := in.Dst, after[len(in.Args)]
	in.Dst, in.Args = ir.Zero, argumentRegisters(ir.A0, len(in.Args))
	a.out = append(a.out, in)
	a.define(result, ir.V0, use)
}

// leave allocates an exit that hands its operands over in the registers from first on.
func (a *allocator) leave(in ir.Instr, first ir.Reg) {
	a.shuffle(a.arguments(in.Args, first))
	in.Args = argumentRegisters(first, len(in.Args))
	a.out = append(a.out, in)
}

func (a *allocator) arguments(values []ir.Reg, first ir.Reg) []move {
	moves := make([]move, len(values))
	for i, v := range values {
		moves[i] = move{first + ir.Reg(i), a.place(v)}
	}
	return moves
}

func argumentRegisters(first ir.Reg, n int) []ir.Reg {
	regs := make([]ir.Reg, n)
	for i := range regs {
		regs[i] = first + ir.Reg(i)
	}
	return regs
}
