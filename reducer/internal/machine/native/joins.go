package native

import (
	"math/bits"
	"slices"

	"lsem/reducer/internal/machine/ir"
)

// All the ways into a block must agree on what is in the registers. The first to be written decides,
// and the others move their values to suit.

const (
	// lookAhead is how many nodes of a loop are searched for the values that it needs.
	lookAhead = 256
	// temporaries is how many registers are left free at the start of a loop.
	temporaries = 2
)

// join writes a jump.
func (t *translator) join(from, to *ir.Block) {
	args, target := from.Exit().Args, &t.blocks[to.Place]
	if !target.settled {
		target.cache, target.settled = t.settle(to, args), true
	}
	t.conform(to, args, &target.cache)
	start, wasReached := t.blocks[from.Place].label, t.falls
	switch t.falls = to.Place == from.Place+1; {
	case from.JumpsBack():
		t.cache = target.cache
		t.step(notLess, target.label)
		t.pauseForFuel(to)()
	case t.falls:
	case !wasReached && t.labels[start] == t.here(): // the block is empty, so what jumps to it can go further
		t.alias(start, target.label)
	default:
		t.jump(target.label)
	}
}

// settle chooses the cache at the start of a block.
func (t *translator) settle(b *ir.Block, args []ir.Operand) cache {
	next := t.cache.inheritedBy(b)
	var wanted []ir.Value
	for i, p := range b.Params {
		if t.isCacheable(p) && (b.LoopEnd > 0 || args[i].IsConst() || t.cache.find(args[i].Value) != noRegister) {
			wanted = append(wanted, p)
		}
	}
	if b.LoopEnd > 0 {
		wanted = t.settleLoop(b, &next, wanted)
	}
	for _, v := range wanted { // a parameter stays where its argument is, if it can
		if i := slices.Index(b.Params, v); i >= 0 {
			if r := t.cache.find(args[i].Value); r != noRegister && !next.full.has(r) {
				next.put(r, v, true)
			}
		}
	}
	for _, v := range wanted {
		if r := t.unused(next.full, t.hint(v)); r != noRegister && next.find(v) == noRegister {
			next.put(r, v, !b.Inherits(v))
		}
	}
	for r, v := range next.held {
		if !b.Inherits(v) {
			t.hints[v] = r
		}
	}
	return next
}

func (t *translator) isCacheable(param ir.Value) bool {
	return t.f.IsUsed(param) && !t.f.IsPrivate(param)
}

// settleLoop gives the values that are worth a register all round a loop, and makes room for them.
// Those that the loop does not change are stored before it, so that it never has to.
func (t *translator) settleLoop(head *ir.Block, next *cache, params []ir.Value) []ir.Value {
	room := int(t.registers()) - temporaries
	var wanted []ir.Value
	want := func(v ir.Value) {
		if len(wanted) < room && !slices.Contains(wanted, v) {
			wanted = append(wanted, v)
		}
	}
	whole := t.scanLoop(head, func(v ir.Value) {
		if head.Inherits(v) || slices.Contains(params, v) {
			want(v)
		}
	})
	for _, p := range params {
		want(p)
	}
	crowded := !whole || len(wanted)+bits.OnesCount16(uint16(next.full)) > room
	for r, v := range next.held {
		if crowded && !slices.Contains(wanted, v) {
			next.drop(r)
		}
	}
	next.dirty = 0
	return wanted
}

// scanLoop visits the values that a loop uses, until a call or an inner loop, which will change the
// registers anyway. It reports whether it saw the whole loop.
func (t *translator) scanLoop(head *ir.Block, visit func(ir.Value)) bool {
	left := lookAhead
	for _, b := range t.f.Blocks[head.Place : head.LoopEnd+1] {
		if b != head && b.LoopEnd > 0 {
			return false
		}
		for i := range b.Nodes {
			n := &b.Nodes[i]
			if left--; left < 0 || n.Op == ir.Call || n.Op == ir.Apply {
				return false
			}
			for _, arg := range n.Args {
				if !arg.IsConst() {
					visit(arg.Value)
				}
			}
		}
	}
	return true
}

// conform passes a jump's arguments, and leaves the registers and the slots as b expects them.
func (t *translator) conform(b *ir.Block, args []ir.Operand, next *cache) {
	var moves []ir.Move
	for i, p := range b.Params {
		if t.f.IsUsed(p) {
			moves = append(moves, t.moveOf(t.placeOf(p, next), args[i]))
		}
	}
	for r, v := range next.held {
		if b.Inherits(v) {
			moves = append(moves, ir.Move{To: ir.Place(r), From: t.placeOf(v, &t.cache)})
		}
	}
	for r, v := range t.cache.held {
		if there := next.find(v); t.cache.dirty.has(r) && b.Inherits(v) && (there == noRegister || !next.dirty.has(there)) {
			moves = append(moves, ir.Move{To: t.placeOf(v, &cache{}), From: ir.Place(r)})
		}
	}
	t.moveAtOnce(moves)
}

// As places, the slots come after the registers.
const firstSlot = ir.Place(allRegisters)

func (t *translator) placeOf(v ir.Value, c *cache) ir.Place {
	if r := c.find(v); r != noRegister {
		return ir.Place(r)
	}
	return firstSlot + ir.Place(t.f.Slot(v))
}

func (t *translator) moveOf(to ir.Place, from ir.Operand) ir.Move {
	if from.IsConst() {
		return ir.Move{To: to, From: ir.Nowhere, Const: from.Const}
	}
	return ir.Move{To: to, From: t.placeOf(from.Value, &t.cache)}
}

func (t *translator) moveAtOnce(moves []ir.Move) {
	t.mover.Sequence(moves, ir.Place(rA), func(m ir.Move) {
		from, via := constant(m.Const), rB
		if m.To < firstSlot {
			via = register(m.To)
		}
		if m.From >= firstSlot {
			t.load(via, t.slot(ir.Slot(m.From-firstSlot)))
			from = in(via)
		} else if m.From != ir.Nowhere {
			from = in(register(m.From))
		}
		if m.To < firstSlot {
			t.move(via, from)
		} else {
			t.store(t.slot(ir.Slot(m.To-firstSlot)), from)
		}
	})
}
