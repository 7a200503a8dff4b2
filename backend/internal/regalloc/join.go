package regalloc

import (
	"cmp"
	"slices"

	"lsem/backend/internal/ir"
)

// spare is the number of registers that a crowded loop keeps free for its intermediate results.
const spare = 4

// A demand is what a loop asks of the registers.
type demand struct {
	lost     ir.Set // to its calls
	collects bool   // one of its calls may move objects
	live     int    // the most values that are live at the start of one of its blocks
}

// surveyJoins finds each loop's demand, and a parameter for each value that flows into one.
func (a *allocator) surveyJoins() {
	a.loops = ir.Summarize(a.f, func(b *ir.Block) demand {
		d := demand{live: len(a.liveIn[b.Index])}
		for i := range b.Instrs {
			if in := &b.Instrs[i]; in.Op == ir.Call {
				d.lost, d.collects = d.lost|overwrites(in), d.collects || in.Callee.Collects()
			}
		}
		return d
	}, func(d, e demand) demand {
		return demand{d.lost | e.lost, d.collects || e.collects, max(d.live, e.live)}
	})

	depth := make([]int, len(a.f.Values))
	for _, b := range a.f.Blocks {
		if b.Exit().Op != ir.Jump {
			continue
		}
		for i, v := range b.Exit().Args {
			if param := b.Succs[0].Params[i]; a.tracked(v) && v != param && b.Depth() >= depth[v] {
				a.feeds[v], depth[v] = param, b.Depth()
			}
		}
	}
}

// enter decides where values lie at the start of b.
func (a *allocator) enter(b *ir.Block) {
	live := slices.DeleteFunc(a.liveIn[b.Index], func(u nextUse) bool { return !a.tracked(u.value) })
	a.liveIn[b.Index] = live
	if len(b.Preds) > 1 || len(b.Params) > 0 && b.Index > 0 {
		a.join(b, live)
		return
	}
	a.state = state{}
	if b.Index > 0 {
		before := &a.end[b.Preds[0].Index]
		for _, u := range live {
			if r := before.find(u.value); r != ir.Zero {
				a.bind(r, u.value, before.stored.Has(r))
			}
		}
		return
	}
	for i, param := range b.Params {
		if r := ir.A0 + ir.Reg(i); a.pinned[param] {
			a.copy(param, r)
		} else if slices.ContainsFunc(live, func(u nextUse) bool { return u.value == param }) {
			a.bind(r, param, false)
		}
	}
}

// A claim is a value's request for a register at a join point.
type claim struct {
	nextUse
	was    ir.Reg // where the leading predecessor has it, or Zero
	param  bool
	stored bool
}

func (a *allocator) join(b *ir.Block, live []nextUse) {
	claims := a.claims(b, live)
	slices.SortStableFunc(claims, func(c, d claim) int { return cmp.Compare(c.next, d.next) })
	room := a.usable.Len()
	if b.IsHeader() {
		room -= spare
	}
	claims = claims[:min(len(claims), room)]

	a.state = state{}
	grant := func(pick func(c claim) ir.Reg) {
		claims = slices.DeleteFunc(claims, func(c claim) bool {
			r := pick(c)
			if !(a.usable &^ a.taken).Has(r) {
				return false
			}
			a.bind(r, c.value, c.stored)
			if c.param {
				a.home[c.value] = r
			}
			return true
		})
	}
	// In a loop, a value had better leave at once a register that a call would drive it from.
	stays := func(c claim) bool { return !b.IsHeader() || !(c.avoid & a.loops[b.Loop].lost).Has(c.was) }
	grant(func(c claim) ir.Reg { return only(!c.param && stays(c), c.was) })
	grant(func(c claim) ir.Reg { return only(c.param && !b.IsHeader(), a.destination(c.value)) })
	grant(func(c claim) ir.Reg { return only(stays(c), c.was) })
	grant(func(c claim) ir.Reg {
		a.home[c.value] = ir.Zero
		return a.choose(c.nextUse, a.usable&^a.taken)
	})
}

func only(condition bool, r ir.Reg) ir.Reg {
	if condition {
		return r
	}
	return ir.Zero
}

// claims lists the live values that deserve a register at the start of b.
func (a *allocator) claims(b *ir.Block, live []nextUse) []claim {
	// The predecessor with most values in registers leads, so a path with a call does the loading.
	leader, everywhere := b.Preds[0], map[ir.Reg]int{}
	unstored := map[ir.Reg]bool{}
	earlier := 0
	for _, pred := range b.Preds {
		if pred.Index >= b.Index {
			break
		}
		earlier++
		end := &a.end[pred.Index]
		if end.taken.Len() > a.end[leader.Index].taken.Len() {
			leader = pred
		}
		for r := range end.taken.All() {
			everywhere[end.holds[r]]++
			unstored[end.holds[r]] = unstored[end.holds[r]] || !end.stored.Has(r)
		}
	}
	passed := map[ir.Reg]ir.Reg{}
	for i, param := range b.Params {
		passed[param] = leader.Exit().Args[i]
	}
	var claims []claim
	for _, u := range live {
		source, param := passed[u.value]
		if !param {
			source = u.value
		}
		c := claim{nextUse: u, was: a.end[leader.Index].find(source), param: param, stored: !param && !unstored[u.value]}
		soon, keep := u.next < callDelay, param
		switch d := a.loops[b.Loop]; {
		case param:
		case !b.IsHeader():
			keep = c.was != ir.Zero && (soon || everywhere[u.value] == earlier)
		case d.live+spare > (a.usable&^d.lost).Len() || d.collects && a.f.Values[u.value].Mixed:
			// It may lose its register on every turn, so it is stored once, before the loop.
			keep, c.stored = soon || c.was != ir.Zero && (u.next < exitDelay || d.lost == 0) && a.usable&^d.lost != 0 && !d.collects, true
		default:
			keep = u.next < exitDelay || c.was != ir.Zero
		}
		if keep {
			claims = append(claims, c)
		}
	}
	return claims
}

// connect ends b, which jumps, with the moves that put values where its successor expects them.
func (a *allocator) connect(b *ir.Block) {
	succ := b.Succs[0]
	from, to := &a.end[b.Index], &a.start[succ.Index]
	var moves []move
	used := map[ir.Reg]bool{}
	for _, u := range a.liveIn[succ.Index] {
		v := u.value
		if a.origin[v] == succ {
			used[v] = true
			continue
		}
		was, is := from.find(v), to.find(v)
		if is != ir.Zero {
			moves = append(moves, move{is, from.place(v)})
		}
		if was != ir.Zero && !from.stored.Has(was) && (is == ir.Zero || to.stored.Has(is)) {
			moves = append(moves, move{v, was})
		}
	}
	for i, param := range succ.Params {
		if used[param] || a.pinned[param] {
			moves = append(moves, move{to.place(param), from.place(b.Exit().Args[i])})
		}
	}
	a.out = nil
	a.shuffle(moves)
	for i := range a.out {
		if in := &a.out[i]; in.Note == "" && to.taken.Has(in.Dst) {
			in.Note = a.f.Values[to.holds[in.Dst]].Name
		}
	}
	b.Exit().Args = nil
	b.BeforeExit(a.out...)
}
