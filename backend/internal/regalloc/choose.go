package regalloc

import "lsem/backend/internal/ir"

// passing is $v0 and $a0 to $a3, which are kept for the values that are wanted there.
const passing = ir.Set(1<<ir.V0 | 0xf<<ir.A0)

// take frees a register for a value, other than the busy ones.
func (a *allocator) take(u nextUse, busy ir.Set) ir.Reg {
	// A value that the next call will drive out may as well go now.
	if r := u.want; a.taken.Has(r) && !busy.Has(r) && a.nextUse(r) > a.nextCall && a.destination(u.value) == ir.Zero {
		a.evict(r)
	}
	if free := a.usable &^ a.taken; free != 0 {
		return a.choose(u, free)
	}
	victim := (a.taken &^ busy).First()
	for r := range (a.taken &^ busy).All() {
		if a.nextUse(r) > a.nextUse(victim) {
			victim = r
		}
	}
	a.evict(victim)
	return victim
}

func (a *allocator) nextUse(r ir.Reg) int64 {
	if u := a.live.get(a.holds[r]); u != nil {
		return u.next
	}
	return -never // it is an operand of the instruction in hand
}

// evict frees r, whose value goes to its slot unless it is there already.
func (a *allocator) evict(r ir.Reg) {
	if !a.stored.Has(r) {
		a.copy(a.holds[r], r)
	}
	a.release(r)
}

// choose picks among the free registers the one that should save most moves.
func (a *allocator) choose(u nextUse, free ir.Set) ir.Reg {
	for _, preferred := range [...]ir.Set{a.destination(u.value).Bit(), ^u.avoid, u.want.Bit(), ^a.reserved, ^passing} {
		if free&preferred != 0 {
			free &= preferred
		}
	}
	return free.First()
}

// destination is the register of the parameters that v flows into, or Zero. Of a short chain of
// them the last counts, as it is most likely that of a loop, which cannot be changed any more.
func (a *allocator) destination(v ir.Reg) ir.Reg {
	r := a.home[v]
	for range 4 {
		if v = a.feeds[v]; a.home[v] != ir.Zero {
			r = a.home[v]
			if a.origin[v].IsHeader() {
				break
			}
		}
	}
	return r
}
