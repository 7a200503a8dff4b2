package regalloc

import (
	"cmp"
	"slices"

	"lsem/backend/internal/ir"
)

// A lifetime covers every point at which a value's slot may matter, in the order of the blocks.
type lifetime struct{ first, last int }

func (a *allocator) lifetimes() []lifetime {
	lives := make([]lifetime, len(a.f.Values))
	now := 0
	touch := func(v ir.Reg) { lives[v] = lifetime{cmp.Or(lives[v].first, now), now} }
	for _, b := range a.f.Blocks {
		now++
		for _, u := range a.liveIn[b.Index] {
			touch(u.value)
		}
		for i := range b.Instrs {
			now++
			for _, v := range b.Instrs[i].Args {
				touch(v)
			}
			touch(b.Instrs[i].Dst)
		}
		for _, succ := range b.Succs {
			for _, u := range a.liveIn[succ.Index] {
				touch(u.value)
			}
		}
	}
	return lives
}

// assignSlots lays out the frame. Values that are never alive together share a slot.
func (a *allocator) assignSlots(lives []lifetime) {
	const unplaced = -1
	offsets := make([]int32, len(a.f.Values))
	var mixedPinned, rawPinned, shared []ir.Reg
	for in := range a.f.Instrs() {
		v := ir.Reg(in.Imm)
		if in.Op != ir.Spill && in.Op != ir.Reload || offsets[v] == unplaced {
			continue
		}
		offsets[v] = unplaced
		switch {
		case a.pinned[v] && a.f.Values[v].Mixed:
			mixedPinned = append(mixedPinned, v)
		case a.pinned[v]:
			rawPinned = append(rawPinned, v)
		default:
			shared = append(shared, v)
		}
	}
	for _, v := range slices.Concat(mixedPinned, rawPinned) {
		offsets[v] = a.f.Slots
		a.f.Slots += 4
	}
	a.f.Pinned = 4 * int32(len(mixedPinned))

	slices.SortStableFunc(shared, func(v, w ir.Reg) int { return cmp.Compare(lives[v].first, lives[w].first) })
	ending := slices.SortedStableFunc(slices.Values(shared), func(v, w ir.Reg) int { return cmp.Compare(lives[v].last, lives[w].last) })
	var free []int32
	for _, v := range shared {
		for ; lives[ending[0]].last < lives[v].first; ending = ending[1:] {
			free = append(free, offsets[ending[0]])
		}
		if len(free) == 0 {
			free = append(free, a.f.Slots)
			a.f.Slots += 4
		}
		offsets[v], free = free[len(free)-1], free[:len(free)-1]
	}

	for in := range a.f.Instrs() {
		if in.Op == ir.Spill || in.Op == ir.Reload {
			in.Imm = offsets[in.Imm]
		}
		if in.Roots != nil {
			for i, v := range in.Roots.Slots {
				in.Roots.Slots[i] = offsets[v]
			}
			slices.Sort(in.Roots.Slots)
		}
	}
}
