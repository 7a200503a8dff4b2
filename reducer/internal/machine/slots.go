package machine

import "lsem/internal/run/core"

// Registers whose lives do not overlap share a slot, which keeps frames small. In single
// assignment form one pass over the blocks, dominators first, is enough to colour them.
// A register takes the slot of the parameter that it flows into if it can, so that most jumps
// move nothing.

const (
	// A register that lives along more edges than this keeps a slot to itself. Following
	// every one to the end would take time quadratic in a long program.
	maxLiveEdges = 160
	// maxFlow bounds the search for a slot along a chain of parameters.
	maxFlow = 8
)

// A life is what the allocator knows of a register.
type life struct {
	home    int32   // the block that defines it
	usedIn  []int32 // the other blocks that use it
	used    bool
	private bool
	joins   bool       // it is a parameter, or flows into one
	flowsTo register   // a parameter that takes its value
	sources []register // of a parameter
	slot    register

	// The last node of block lastIn that needs it; past the end, if a successor does.
	lastIn, last int32
}

type allocator struct {
	blocks []block
	lives  []life
	liveIn [][]register

	current int32      // the block being coloured
	takenIn []int32    // for each slot, current if it is taken
	freed   []register // slots that fell free in this block
	scanned register   // the search for a free slot goes on from here
}

// assignSlots gives the life of every register, and the size of the frame.
// The function's parameters have the first slots.
func assignSlots(blocks []block, registers int) ([]life, register) {
	a := allocator{blocks: blocks, lives: make([]life, registers), liveIn: make([][]register, len(blocks))}
	for r := range a.lives {
		a.lives[r] = life{flowsTo: noRegister, slot: noRegister, lastIn: -1}
	}
	a.findUses()
	a.findLiveness()
	for i := range blocks {
		a.colour(int32(i))
	}
	size := register(len(a.takenIn))
	for r := range a.lives {
		if a.lives[r].private {
			a.lives[r].slot = size
			size++
		}
	}
	return a.lives, size
}

func (a *allocator) findUses() {
	for i, b := range a.blocks {
		here := int32(i)
		for _, p := range b.params {
			a.lives[p].home, a.lives[p].joins = here, true
		}
		for _, n := range b.nodes {
			for _, arg := range n.args {
				if arg.isConstant() {
					continue
				}
				l := &a.lives[arg.register]
				l.used = true
				if l.home != here {
					l.usedIn = append(l.usedIn, here)
				}
			}
			if n.dst != noRegister {
				a.lives[n.dst].home = here
			}
		}
		if b.Exit.Kind == core.Jump {
			a.findFlows(b)
		}
	}
}

func (a *allocator) findFlows(b block) {
	target := a.blocks[b.Exit.To[0].Index]
	for i, arg := range b.nodes[len(b.nodes)-1].args {
		param := target.params[i]
		if arg.isConstant() || arg.register == param {
			continue
		}
		l := &a.lives[arg.register]
		if l.flowsTo == noRegister || target.Index <= b.Index {
			l.flowsTo, l.joins = param, true
		}
		a.lives[param].sources = append(a.lives[param].sources, arg.register)
	}
}

// findLiveness walks back from each register's uses to its definition.
func (a *allocator) findLiveness() {
	predecessors := make([][]int32, len(a.blocks))
	seen := make([]register, len(a.blocks))
	for i, b := range a.blocks {
		seen[i] = noRegister
		for _, to := range b.Exit.To {
			predecessors[to.Index] = append(predecessors[to.Index], int32(i))
		}
	}
	var live []int32
	for i := range a.lives {
		r, l := register(i), &a.lives[i]
		live = live[:0]
		reach := func(blocks []int32) {
			for _, b := range blocks {
				if b != l.home && seen[b] != r {
					seen[b] = r
					live = append(live, b)
				}
			}
		}
		reach(l.usedIn)
		for next, edges := 0, 0; next < len(live) && !l.private; next++ {
			edges += len(predecessors[live[next]])
			if l.private = edges > maxLiveEdges; !l.private {
				reach(predecessors[live[next]])
			}
		}
		if !l.private {
			for _, b := range live {
				a.liveIn[b] = append(a.liveIn[b], r)
			}
		}
	}
}

func (a *allocator) colour(index int32) {
	b := a.blocks[index]
	a.current, a.freed, a.scanned = index, a.freed[:0], 0
	a.findLastUses(b)
	for _, r := range a.liveIn[index] {
		a.takenIn[a.lives[r].slot] = index
	}
	for _, p := range b.params {
		if index == 0 {
			a.take(p, a.freeSlot())
		} else {
			a.takePreferred(p)
		}
	}
	for _, p := range b.params {
		if l := &a.lives[p]; l.slot == noRegister && !l.private {
			a.take(p, a.freeSlot())
		}
	}
	for _, r := range a.liveIn[index] {
		a.releaseIfDead(r, -1)
	}
	for _, p := range b.params {
		a.releaseIfDead(p, -1)
	}
	for i, n := range b.nodes {
		for _, arg := range n.args {
			if !arg.isConstant() {
				a.releaseIfDead(arg.register, int32(i))
			}
		}
		if n.dst != noRegister && !a.lives[n.dst].private {
			if !a.takePreferred(n.dst) {
				a.take(n.dst, a.freeSlot())
			}
			a.releaseIfDead(n.dst, int32(i))
		}
	}
}

func (a *allocator) findLastUses(b block) {
	for i, n := range b.nodes {
		for _, arg := range n.args {
			if !arg.isConstant() {
				l := &a.lives[arg.register]
				l.lastIn, l.last = a.current, int32(i)
			}
		}
	}
	for _, to := range b.Exit.To {
		for _, r := range a.liveIn[to.Index] {
			a.lives[r].lastIn, a.lives[r].last = a.current, int32(len(b.nodes))
		}
	}
}

// releaseIfDead frees r's slot unless something after the given node needs it. The slot of a
// register that joins is not offered to the next comer, as its successor will want it.
func (a *allocator) releaseIfDead(r register, node int32) {
	l := &a.lives[r]
	if l.private || l.lastIn == a.current && l.last > node {
		return
	}
	a.takenIn[l.slot] = -1
	if !l.joins {
		a.freed = append(a.freed, l.slot)
	}
}

func (a *allocator) take(r, slot register) { a.lives[r].slot, a.takenIn[slot] = slot, a.current }

// takePreferred gives r the slot of a register that it is moved to or from, if one is free.
func (a *allocator) takePreferred(r register) bool {
	if a.lives[r].private {
		return false
	}
	shares := func(other register) bool {
		slot := a.lives[other].slot
		if slot == noRegister || a.takenIn[slot] == a.current {
			return false
		}
		a.take(r, slot)
		return true
	}
	for to, hops := a.lives[r].flowsTo, 0; to != noRegister && hops < maxFlow; to, hops = a.lives[to].flowsTo, hops+1 {
		if shares(to) {
			return true
		}
	}
	for _, source := range a.lives[r].sources {
		if shares(source) {
			return true
		}
	}
	return false
}

func (a *allocator) freeSlot() register {
	for len(a.freed) > 0 {
		slot := a.freed[len(a.freed)-1]
		a.freed = a.freed[:len(a.freed)-1]
		if a.takenIn[slot] != a.current {
			return slot
		}
	}
	for ; int(a.scanned) < len(a.takenIn); a.scanned++ {
		if a.takenIn[a.scanned] != a.current {
			return a.scanned
		}
	}
	a.takenIn = append(a.takenIn, -1)
	return a.scanned
}
