package regalloc

import (
	"cmp"
	"slices"

	"lsem/backend/internal/ir"
)

// Liveness is linear because it tracks a bounded number of values at any point. A value that would
// pass the bound is pinned: it lives in a slot of its own, and is loaded for each use.
const (
	maxLiveIn = 64  // at the start of a block
	maxLive   = 128 // within one
)

// tracked reports whether v competes for the registers.
func (a *allocator) tracked(v ir.Reg) bool {
	return v >= ir.FirstValue && !a.pinned[v] && (a.f.Values[v].Constant == nil || a.f.Values[v].Held)
}

// findLive lists the values that are live at the start of each block, its parameters among them.
// It walks back from each use to the definition, taking short-lived values first.
func (a *allocator) findLive() {
	users := make([][]*ir.Block, len(a.f.Values))
	var values []ir.Reg
	for _, b := range a.f.Blocks {
		for i, param := range b.Params {
			a.origin[param], a.pinned[param] = b, i >= maxLiveIn
		}
		for i := range b.Instrs {
			in := &b.Instrs[i]
			for _, v := range in.Args {
				if a.tracked(v) && a.origin[v] != b {
					if users[v] == nil {
						values = append(values, v)
					}
					users[v] = append(users[v], b)
				}
			}
			a.origin[in.Dst] = b
		}
	}
	span := func(v ir.Reg) int { return users[v][len(users[v])-1].Index - a.origin[v].Index }
	slices.SortStableFunc(values, func(v, w ir.Reg) int { return cmp.Compare(span(v), span(w)) })

	a.liveIn = make([][]nextUse, len(a.f.Blocks))
	for _, v := range values {
		for work := users[v]; len(work) > 0 && !a.pinned[v]; {
			b := work[len(work)-1]
			work = work[:len(work)-1]
			live := a.liveIn[b.Index]
			switch {
			case b == a.origin[v] || len(live) > 0 && live[len(live)-1].value == v:
			case len(live) == maxLiveIn:
				a.pinned[v] = true
			default:
				a.liveIn[b.Index] = append(live, nextUse{value: v, next: never})
				work = append(work, b.Preds...)
			}
		}
	}
}
