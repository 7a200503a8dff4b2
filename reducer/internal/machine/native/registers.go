package native

import (
	"math/bits"
	"slices"

	"lsem/reducer/internal/machine/ir"
)

// Every value has a slot, and the registers are a cache of the slots. A value is loaded when it is
// first needed. It is stored only when its register is wanted for another, or a call comes: most
// values die before that. A call may change all registers. It takes its first arguments in them,
// and gives its result in register 0.

// A set of registers has a bit for each.
type set uint16

func (s set) has(r register) bool { return s>>r&1 != 0 }

// A cache says what is in the registers at one place in the code.
type cache struct {
	values [maxRegisters]ir.Value
	full   set
	dirty  set // the value is not yet in its slot
}

func (c *cache) put(r register, v ir.Value, dirty bool) {
	c.drop(r)
	if c.values[r], c.full = v, c.full|1<<r; dirty {
		c.dirty |= 1 << r
	}
}

func (c *cache) drop(r register) { c.full, c.dirty = c.full&^(1<<r), c.dirty&^(1<<r) }

// held yields the registers that hold values.
func (c *cache) held(yield func(register, ir.Value) bool) {
	for r := register(0); c.full>>r != 0; r++ {
		if c.full.has(r) && !yield(r, c.values[r]) {
			return
		}
	}
}

func (c *cache) find(v ir.Value) register {
	for rest := uint16(c.full); rest != 0; rest &= rest - 1 {
		if r := bits.TrailingZeros16(rest); c.values[r] == v {
			return register(r)
		}
	}
	return noRegister
}

// inheritedBy is the cache without what b does not need.
func (c cache) inheritedBy(b *ir.Block) cache {
	for r, v := range c.held {
		if !b.Inherits(v) {
			c.drop(r)
		}
	}
	return c
}

// An allocator chooses registers.
type allocator struct {
	cache  cache
	pinned set        // those that the node in hand needs
	hints  []register // by value: where it will be wanted, if that is known
	used   [maxRegisters]int
	clock  int
}

// findHints notes which values end as arguments or results.
func (t *translator) findHints() {
	t.hints = slices.Repeat([]register{noRegister}, t.f.Values())
	for _, b := range t.f.Blocks {
		for i := range b.Nodes {
			if n := &b.Nodes[i]; ir.Call <= n.Op && n.Op <= ir.TailApply || n.Op == ir.Return {
				for r, arg := range n.Args[:min(len(n.Args), int(t.registers()))] {
					if !arg.IsConst() && t.hints[arg.Value] == noRegister {
						t.hints[arg.Value] = register(r)
					}
				}
			}
		}
	}
}

// hint is where v, or a parameter that it flows into, will be wanted.
func (t *translator) hint(v ir.Value) register {
	for hops := 0; v != ir.NoValue && hops < ir.MaxFlow; v, hops = t.f.FlowsTo(v), hops+1 {
		if t.hints[v] != noRegister {
			return t.hints[v]
		}
	}
	return noRegister
}

// unused is a register that is not in the set: the preferred one, or else the last, since arguments want the first.
func (t *translator) unused(taken set, preferred register) register {
	if preferred != noRegister && !taken.has(preferred) {
		return preferred
	}
	r := t.registers() - 1
	for r != noRegister && taken.has(r) {
		r--
	}
	return r
}

func (t *translator) pin(r register) register {
	t.clock++
	t.pinned, t.used[r] = t.pinned|1<<r, t.clock
	return r
}

// vacate gives an empty register. If there is none, it empties the one least recently used.
func (t *translator) vacate(preferred register) register {
	r := t.unused(t.cache.full|t.pinned, preferred)
	if r == noRegister {
		for other := range t.cache.held {
			if !t.pinned.has(other) && (r == noRegister || t.used[other] < t.used[r]) {
				r = other
			}
		}
		t.save(r)
		t.cache.drop(r)
	}
	return t.pin(r)
}

// save makes sure that a register's value is in its slot.
func (t *translator) save(r register) {
	if t.cache.dirty.has(r) {
		t.store(t.home(t.cache.values[r]), in(r))
		t.cache.dirty &^= 1 << r
	}
}

// operands brings a node's few operands into registers, other than constants.
func (t *translator) operands(n *ir.Node) (args [3]operand) {
	for _, arg := range n.Args {
		if r := t.cache.find(arg.Value); r != noRegister {
			t.pin(r)
		}
	}
	for i, arg := range n.Args {
		if !arg.IsConst() && t.cache.find(arg.Value) == noRegister {
			r := t.vacate(t.hint(arg.Value))
			t.load(r, t.home(arg.Value))
			t.cache.put(r, arg.Value, false)
		}
		args[i] = t.peek(arg, noRegister)
	}
	return args
}

// peek gives an operand without changing the cache: if it is not there, it is loaded into scratch.
func (t *translator) peek(arg ir.Operand, scratch register) operand {
	if arg.IsConst() {
		return constant(arg.Const)
	}
	if r := t.cache.find(arg.Value); r != noRegister {
		return in(r)
	}
	t.load(scratch, t.home(arg.Value))
	return in(scratch)
}

// inRegister gives the register of an operand, which for a constant is scratch.
func (t *translator) inRegister(o operand, scratch register) register {
	if o.isConstant() {
		t.move(scratch, o)
		return scratch
	}
	return o.register
}

// dying are the registers of the operands that n is the last to need.
func (t *translator) dying(n *ir.Node) (dying set) {
	for _, arg := range n.Args {
		if r := t.cache.find(arg.Value); arg.Last && r != noRegister {
			dying |= 1 << r
		}
	}
	return dying
}

// result chooses t.dst. It may be that of a dying operand, so the node must write it last.
func (t *translator) result(n *ir.Node) register {
	dying, hint := t.dying(n), t.hint(n.Dst)
	if dying == 0 || hint != noRegister && !(t.cache.full|t.pinned).has(hint) {
		t.dst = t.vacate(hint)
	} else {
		t.dst = t.pin(t.unused(^dying, hint))
	}
	return t.dst
}

// retire brings the cache past a node.
func (t *translator) retire(n *ir.Node) {
	dying := t.dying(n)
	t.cache.full, t.cache.dirty = t.cache.full&^dying, t.cache.dirty&^dying
	if t.dst != noRegister {
		t.define(t.dst, n.Dst)
	}
}

func (t *translator) define(r register, v ir.Value) {
	if t.f.IsUsed(v) {
		t.cache.put(r, v, true)
	}
	if t.f.IsPrivate(v) {
		t.save(r)
	}
}

// callFrom writes a call that comes back.
func (t *translator) callFrom(n *ir.Node) {
	dying := t.dying(n)
	for r := range t.cache.held {
		if !dying.has(r) {
			t.save(r)
		}
	}
	t.pass(n.Args)
	t.transfer(n, t.call, t.callTo)
	t.calls = append(t.calls, call{t.here(), n})
	t.cache, t.dst = cache{}, 0
}

// pass puts arguments where receive finds them.
func (t *translator) pass(args []ir.Operand) {
	var moves []ir.Move
	for i, arg := range args {
		if i < int(t.registers()) {
			moves = append(moves, t.moveOf(ir.Place(i), arg))
		} else {
			t.store(entry(t.layout.arguments, i), t.peek(arg, rA))
		}
	}
	t.moveAtOnce(moves)
}

func (t *translator) receive(params []ir.Value) {
	t.cache = cache{}
	for i, p := range params {
		if i < int(t.registers()) {
			t.define(register(i), p)
		} else {
			t.load(rA, entry(t.layout.arguments, i))
			t.store(t.home(p), in(rA))
		}
	}
}
