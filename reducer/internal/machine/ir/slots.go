package ir

import "math"

// Values whose lives do not overlap share a slot, which keeps frames small. In single assignment
// form one pass over the blocks, dominators first, is enough to colour them. A value takes the slot
// of the parameter that it flows into if it can, so that most jumps move nothing.

const (
	noSlot Slot = -1
	// MaxFlow bounds a search along a chain of parameters.
	MaxFlow = 8
	// forever takes a slot in every block.
	forever = math.MaxInt32
)

type colouring struct {
	*Func
	sources map[Value][]Value // what flows into each parameter

	current int32   // the block being coloured
	takenIn []int32 // for each slot, at least current if it is taken
	freed   []Slot  // slots that fell free in this block
	scanned Slot    // the search for a free slot goes on from here
}

func (f *Func) assignSlots() {
	c := colouring{Func: f, sources: map[Value][]Value{}}
	for _, b := range f.Blocks {
		if b.Exit().Op == Jump {
			c.findFlows(b)
		}
	}
	for _, p := range f.Blocks[0].Params {
		if c.take(p, c.freeSlot()); f.IsPrivate(p) {
			c.takenIn[f.Slot(p)] = forever
		}
	}
	for _, b := range f.Blocks {
		c.colour(b)
	}
	f.Slots = len(c.takenIn)
	for _, v := range f.private {
		if f.Slot(v) == noSlot {
			f.lives[v].slot = Slot(f.Slots)
			f.Slots++
		}
	}
}

func (c *colouring) findFlows(b *Block) {
	for i, arg := range b.Exit().Args {
		param := b.To[0].Params[i]
		if arg.IsConst() || arg.Value == param {
			continue
		}
		if l := &c.lives[arg.Value]; l.flowsTo == NoValue || b.JumpsBack() {
			l.flowsTo = param
		}
		c.sources[param] = append(c.sources[param], arg.Value)
	}
}

func (c *colouring) colour(b *Block) {
	c.current, c.freed, c.scanned = int32(b.Source.Index), c.freed[:0], 0
	for _, v := range b.liveIn {
		c.takenIn[c.Slot(v)] = c.current
	}
	for _, p := range b.Params {
		c.takePreferred(p)
	}
	for _, p := range b.Params {
		c.takeAny(p)
	}
	for _, p := range b.Params {
		if !c.IsUsed(p) {
			c.release(p)
		}
	}
	for i := range b.Nodes {
		n := &b.Nodes[i]
		for _, arg := range n.Args {
			if arg.Last {
				c.release(arg.Value)
			}
		}
		if n.Dst != NoValue {
			c.takePreferred(n.Dst)
			if c.takeAny(n.Dst); !c.IsUsed(n.Dst) {
				c.release(n.Dst)
			}
		}
	}
}

// release frees v's slot. That of a value that takes part in a jump is not offered to the next
// comer, as its successor will want it.
func (c *colouring) release(v Value) {
	if c.takenIn[c.Slot(v)] = -1; c.FlowsTo(v) == NoValue && c.sources[v] == nil {
		c.freed = append(c.freed, c.Slot(v))
	}
}

func (c *colouring) wantsSlot(v Value) bool  { return c.Slot(v) == noSlot && !c.IsPrivate(v) }
func (c *colouring) isFree(slot Slot) bool   { return slot != noSlot && c.takenIn[slot] < c.current }
func (c *colouring) take(v Value, slot Slot) { c.lives[v].slot, c.takenIn[slot] = slot, c.current }

// takePreferred gives v the slot of a value that it is moved to or from, if one is free.
func (c *colouring) takePreferred(v Value) {
	try := func(other Value) {
		if c.wantsSlot(v) && c.isFree(c.Slot(other)) {
			c.take(v, c.Slot(other))
		}
	}
	for to, hops := c.FlowsTo(v), 0; to != NoValue && hops < MaxFlow; to, hops = c.FlowsTo(to), hops+1 {
		try(to)
	}
	for _, source := range c.sources[v] {
		try(source)
	}
}

func (c *colouring) takeAny(v Value) {
	if c.wantsSlot(v) {
		c.take(v, c.freeSlot())
	}
}

func (c *colouring) freeSlot() Slot {
	for len(c.freed) > 0 {
		slot := c.freed[len(c.freed)-1]
		if c.freed = c.freed[:len(c.freed)-1]; c.isFree(slot) {
			return slot
		}
	}
	for ; int(c.scanned) < len(c.takenIn); c.scanned++ {
		if c.isFree(c.scanned) {
			return c.scanned
		}
	}
	c.takenIn = append(c.takenIn, -1)
	return c.scanned
}
