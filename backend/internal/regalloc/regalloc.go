// Package regalloc gives registers to values, in time linear in the program.
//
// It walks each function's blocks in order, keeping track of which value each register holds. When
// it needs a register and none is free, it takes the one whose value is used furthest ahead (Belady's
// rule), and a value is stored only on the paths where it loses its register. The first edges into a
// join point or a loop decide where values lie there, and moves on each edge make that true.
// Copies are coalesced by choice: a value takes the register of the parameter that it flows into,
// or the one in which a call will want it.
//
// The caller saves what it needs. Functions are allocated after those that they call, so a value
// may stay across a call in a register that the callee is known to leave alone.
package regalloc

import (
	"context"

	"lsem/backend/internal/ir"
)

// Program rewrites every function of p with machine registers. If ctx ends, it leaves p unfinished.
func Program(ctx context.Context, p *ir.Program) {
	usable := ir.Everything
	for _, r := range []ir.Reg{ir.Zero, ir.AT, ir.V1, ir.T9, ir.K0, ir.K1, ir.GP, ir.SP, ir.RA} {
		usable &^= r.Bit()
	}
	if p.Allocates {
		usable &^= ir.Free.Bit() | ir.Heap.Bit()
	}
	var roots ir.Set
	for _, r := range p.Residents {
		if usable &^= r.Reg.Bit(); r.Global != nil && r.Global.Mixed {
			roots |= r.Reg.Bit()
		}
	}
	started := map[*ir.Func]bool{}
	var visit func(f *ir.Func)
	visit = func(f *ir.Func) {
		if f == nil || started[f] || ctx.Err() != nil {
			return
		}
		started[f] = true
		for in := range f.Instrs() {
			if in.Callee != nil {
				visit(in.Callee.Func)
			}
		}
		allocate(ctx, f, usable, roots)
	}
	for _, f := range p.Funcs {
		visit(f)
	}
}

type allocator struct {
	f       *ir.Func
	usable  ir.Set
	globals ir.Set // the registers of the mixed globals

	// By value.
	origin []*ir.Block // where it is defined
	pinned []bool
	feeds  []ir.Reg // a parameter that it flows into
	home   []ir.Reg // for a parameter, its register, or the one that an argument has proposed

	// By block.
	liveIn     [][]nextUse
	start, end []state

	loops map[*ir.Loop]demand

	// The block in hand.
	state
	live     nextUses
	reserved ir.Set // the registers that the loop around it starts each turn with
	nextCall int64
	out      []ir.Instr
}

func allocate(ctx context.Context, f *ir.Func, usable, globals ir.Set) {
	values, blocks := len(f.Values), len(f.Blocks)
	a := &allocator{
		f: f, usable: usable, globals: globals, live: nextUses{place: make([]int32, values)},
		origin: make([]*ir.Block, values), pinned: make([]bool, values), feeds: make([]ir.Reg, values), home: make([]ir.Reg, values),
		start: make([]state, blocks), end: make([]state, blocks),
	}
	a.findLive()
	a.findNextUses()
	a.surveyJoins()
	lives := a.lifetimes()
	for _, b := range f.Blocks {
		if ctx.Err() != nil {
			return
		}
		a.block(b)
	}
	for _, b := range f.Blocks {
		if b.Exit().Op == ir.Jump {
			a.connect(b)
		}
	}
	a.assignSlots(lives)

	var clobbers ir.Set
	for in := range f.Instrs() {
		clobbers |= in.Dst.Bit()
		if in.Callee != nil {
			clobbers |= overwrites(in)
		}
	}
	f.Clobbers = clobbers
}

func (a *allocator) block(b *ir.Block) {
	a.out, a.reserved, a.nextCall = nil, 0, never
	a.enter(b)
	a.start[b.Index] = a.state
	if b.Loop != nil {
		a.reserved = a.start[b.Loop.Header.Index].taken
	}
	steps := make([]step, len(b.Instrs))
	a.sweep(b, steps)
	for i, in := range b.Instrs {
		a.nextCall = steps[i].nextCall
		switch in.Op {
		case ir.Jump: // its moves are added once its target's state is known
			a.out = append(a.out, in)
		case ir.Call:
			a.call(in, steps[i].after)
		case ir.TailCall, ir.Fail:
			a.leave(in, ir.A0)
		case ir.Return:
			a.leave(in, ir.V0)
		default:
			a.instr(in, steps[i].after)
		}
	}
	a.end[b.Index], b.Instrs = a.state, a.out
}

// instr allocates an instruction that takes its operands from any registers.
func (a *allocator) instr(in ir.Instr, after []nextUse) {
	if in.Op == ir.Move { // it defines a constant that is held
		if u := after[1]; u.value != ir.Zero {
			a.live.put(u)
			a.load(in.Dst, 0)
		}
		return
	}
	values, regs := in.Args, make([]ir.Reg, len(in.Args))
	var busy ir.Set
	for _, v := range values {
		busy |= a.find(v).Bit()
	}
	for i, v := range values {
		if regs[i] = a.place(v); regs[i] >= ir.FirstValue {
			regs[i] = a.load(v, busy)
			busy |= regs[i].Bit()
		}
	}
	a.advance(values, after)
	result, use := in.Dst, after[len(values)]
	in.Args = regs
	if result >= ir.FirstValue {
		use.value = result
		in.Dst = a.take(use, 0)
	}
	if in.Op.Allocates() {
		in.Roots = a.roots()
		in.Roots.Regs |= a.globals
	}
	if in.Op <= ir.LoadByte && in.Note == "" {
		in.Note = a.f.Values[result].Name
	}
	a.out = append(a.out, in)
	a.define(result, in.Dst, after[len(values)])
}

// advance moves past a use of the values, and frees the registers of those that die.
func (a *allocator) advance(values []ir.Reg, after []nextUse) {
	for i, v := range values {
		if after[i].value != ir.Zero {
			a.live.put(after[i])
		} else {
			a.live.remove(v)
			a.release(a.find(v))
		}
	}
}

// define records that r has just received v.
func (a *allocator) define(v, r ir.Reg, u nextUse) {
	switch {
	case a.pinned[v]:
		a.copy(v, r)
	case u.value != ir.Zero:
		a.live.put(u)
		a.bind(r, v, false)
		if param := a.feeds[v]; param != ir.Zero && a.home[param] == ir.Zero {
			a.home[param] = r
		}
	}
}

func (a *allocator) load(v ir.Reg, busy ir.Set) ir.Reg {
	u := nextUse{value: v}
	if live := a.live.get(v); live != nil {
		u = *live
	}
	r := a.take(u, busy)
	a.copy(r, v)
	a.bind(r, v, true)
	return r
}

// roots lists the places of the live mixed words. Slots are named by their values for now.
func (a *allocator) roots() *ir.Roots {
	roots := &ir.Roots{}
	for _, u := range a.live.list {
		if !a.f.Values[u.value].Mixed {
			continue
		}
		r := a.find(u.value)
		if r != ir.Zero {
			roots.Regs |= r.Bit()
		}
		if r == ir.Zero || a.stored.Has(r) {
			roots.Slots = append(roots.Slots, int32(u.value))
		}
	}
	return roots
}
