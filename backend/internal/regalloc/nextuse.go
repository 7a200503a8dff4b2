package regalloc

import (
	"slices"

	"lsem/backend/internal/ir"
)

// A nextUse is the next use of a live value: how far off it is, and in which register it is wanted.
type nextUse struct {
	value ir.Reg
	next  int64  // the time of its next use
	want  ir.Reg // the register in which a call or a return will want it, if any
	avoid ir.Set // the registers that calls overwrite while it could stay in one
}

// Time counts instructions, with a long delay for what makes it pointless to keep a register.
const (
	callDelay = 1 << 16 // a call that overwrites every register
	exitDelay = 1 << 28 // leaving a loop, or failing
	never     = 1 << 50
)

// nextUses is a set of next uses, indexed by value.
type nextUses struct {
	list  []nextUse
	place []int32 // one more than the value's place in list, or 0
}

func (s *nextUses) get(v ir.Reg) *nextUse {
	if s.place[v] == 0 {
		return nil
	}
	return &s.list[s.place[v]-1]
}

func (s *nextUses) put(u nextUse) {
	if old := s.get(u.value); old != nil {
		*old = u
		return
	}
	s.list = append(s.list, u)
	s.place[u.value] = int32(len(s.list))
}

func (s *nextUses) remove(v ir.Reg) {
	if u := s.get(v); u != nil {
		*u = s.list[len(s.list)-1]
		s.place[u.value] = s.place[v]
		s.place[v], s.list = 0, s.list[:len(s.list)-1]
	}
}

func (s *nextUses) clear() {
	for _, u := range s.list {
		s.place[u.value] = 0
	}
	s.list = s.list[:0]
}

// A step is the view ahead from one instruction.
type step struct {
	nextCall int64     // the time of the next call in the block that overwrites every register
	after    []nextUse // of each operand and then of the result; zero if it dies
}

// findNextUses computes the next-use distances at the start of each block. They only guide choices, so a few
// rounds do, where exact times would need one for each level of loops.
func (a *allocator) findNextUses() {
	for range 3 {
		for _, b := range slices.Backward(a.f.Blocks) {
			start := a.sweep(b, nil)
			a.liveIn[b.Index] = append(a.liveIn[b.Index][:0], a.live.list...)
			for i := range a.liveIn[b.Index] {
				a.liveIn[b.Index][i].next -= start
			}
		}
	}
}

// sweep walks back through b, whose end is time 0, and fills steps unless it is nil.
// It leaves in a.live the next uses at the start of b, and gives the time there.
func (a *allocator) sweep(b *ir.Block, steps []step) (now int64) {
	passed := a.liveOut(b)
	nextCall := int64(never)
	for i := len(b.Instrs) - 1; i >= 0; i-- {
		in := &b.Instrs[i]
		if steps != nil {
			steps[i] = step{nextCall, append(a.peek(in.Args...), a.peek(in.Dst)...)}
		}
		a.live.remove(in.Dst)
		now--
		if in.Op == ir.Call && a.crossCall(in) {
			now -= callDelay
			nextCall = now
		}
		for k, v := range in.Args {
			u := nextUse{value: v, next: now}
			switch old := a.live.get(v); {
			case !a.tracked(v):
				continue
			case old == nil && len(a.live.list) >= maxLive:
				a.pinned[v] = true
				continue
			case old != nil:
				u.want, u.avoid = old.want, old.avoid
			}
			switch in.Op {
			case ir.Call, ir.TailCall:
				u.want = ir.A0 + ir.Reg(k)
			case ir.Return:
				u.want = ir.V0
			case ir.Jump:
				if param, ok := passed[b.Succs[0].Params[k]]; ok {
					u.want, u.avoid = param.want, u.avoid|param.avoid
				}
			}
			a.live.put(u)
		}
	}
	return now
}

// liveOut puts in a.live the next uses at the end of b, and gives those of its successor's parameters.
func (a *allocator) liveOut(b *ir.Block) (params map[ir.Reg]nextUse) {
	a.live.clear()
	for _, succ := range b.Succs {
		var delay int64
		if succ.Cold || succ.Depth() < b.Depth() {
			delay = exitDelay
		}
		for _, u := range a.liveIn[succ.Index] {
			u.next = min(u.next+delay, never)
			switch old := a.live.get(u.value); {
			case !a.tracked(u.value):
			case a.origin[u.value] == succ:
				if params == nil {
					params = map[ir.Reg]nextUse{}
				}
				params[u.value] = u
			case old == nil:
				a.live.put(u)
			case u.next < old.next:
				old.next, old.want, old.avoid = u.next, u.want, old.avoid|u.avoid
			default:
				old.avoid |= u.avoid
			}
		}
	}
	return params
}

func (a *allocator) peek(values ...ir.Reg) []nextUse {
	result := make([]nextUse, len(values), len(values)+1)
	for i, v := range values {
		if u := a.live.get(v); u != nil {
			result[i] = *u
		}
	}
	return result
}

// crossCall carries the next uses back over a call, and reports whether it overwrites every register.
func (a *allocator) crossCall(call *ir.Instr) bool {
	lost := overwrites(call)
	for i := range a.live.list {
		u := &a.live.list[i]
		u.want, u.avoid = ir.Zero, u.avoid|lost
		if a.usable&^lost == 0 || a.moves(u.value, call) {
			u.avoid = 0
		}
	}
	return a.usable&^lost == 0
}

// overwrites is the registers that a call changes, those that it passes included.
func overwrites(call *ir.Instr) ir.Set {
	return call.Callee.Overwrites() | ir.V0.Bit() | (1<<len(call.Args)-1)<<ir.A0
}

// moves reports whether v may refer to an object that a call moves. Only slots are then brought up to date.
func (a *allocator) moves(v ir.Reg, call *ir.Instr) bool {
	return a.f.Values[v].Mixed && call.Callee.Collects()
}
