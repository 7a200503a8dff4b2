package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// Value numbering walks the dominator tree, and gives one number to the values that must be equal. A computation
// is reused while its result is likely to be in a register still. A test is settled however long ago it was made.

const (
	lookBack    = 100 // how many instructions away a result is still worth the register that keeps it
	mostChanges = 64  // how many effects are looked past
)

// A change is an effect on the way to the point in hand, with those before it.
type change struct {
	effects ir.Effects
	before  *change
}

func (c *change) and(effects ir.Effects) *change {
	if effects == 0 {
		return c
	}
	return &change{effects, c}
}

// version stands for the contents of a region: it is the last change that may have touched it.
func (c *change) version(region ir.Effects) *change {
	if region == 0 {
		return nil
	}
	for n := 0; c != nil && c.effects&region == 0 && n < mostChanges; n++ {
		c = c.before
	}
	return c
}

// A computation identifies what an instruction gives.
type computation struct {
	op       ir.Op
	args     [4]ir.Reg
	imm      int32
	constant *ir.Constant
	callee   *ir.Func
	version  *change
}

// A moment is a point on the way down the dominator tree.
type moment struct {
	time int
	past *change
}

type result struct {
	value ir.Reg
	moment
}

// A comparison is Eq, Lt or Below, of two numbers.
type comparison struct {
	cond ir.Cond
	a, b ir.Reg
}

// An offset is a number plus a constant.
type offset struct {
	from ir.Reg
	by   int32
}

type numbering struct {
	folder
	moment
	same, numbers aliases
	offsets       map[ir.Reg]offset // by number, of the results of Addiu
	made          map[ir.Reg]moment
	results       scoped[computation, result]
	outcomes      scoped[comparison, bool]
	onTheWay      []ir.Effects
	shortcuts     []shortcut
	settled       bool
}

// numberValues reports the jumps that could be threaded, and whether it has decided a branch.
func numberValues(f *ir.Func) ([]shortcut, bool) {
	n := &numbering{same: aliases{}, numbers: aliases{}, offsets: map[ir.Reg]offset{}, made: map[ir.Reg]moment{}, onTheWay: f.EffectsOnTheWay()}
	n.folder = folder{f, map[ir.Reg]ir.Instr{}, func(v ir.Reg) bool { return n.near(n.made[v], ir.Calls) }}
	n.block(f.Blocks[0])
	return n.shortcuts, n.settled
}

func (n *numbering) block(b *ir.Block) {
	start, results, outcomes := n.moment, n.results.mark(), n.outcomes.mark()
	n.suffer(n.onTheWay[b.Index])
	if len(b.Preds) == 1 && b.Idom.Exit().Op == ir.Branch {
		n.assume(b.Idom.Exit(), b == b.Idom.Succs[0])
	}
	kept := b.Instrs[:0]
	for _, in := range b.Instrs {
		if n.same.apply(&in); n.instr(&in) {
			kept = append(kept, in)
			n.time++
		}
	}
	if b.Instrs = kept; b.Exit().Op == ir.Jump {
		n.lookAhead(b)
	}
	for _, child := range b.Children {
		n.block(child)
	}
	n.moment = start
	n.results.restore(results)
	n.outcomes.restore(outcomes)
}

func (n *numbering) suffer(effects ir.Effects) { n.past = n.past.and(effects) }

// near reports whether a moment was not long ago, with none of the effects since.
func (n *numbering) near(then moment, effects ir.Effects) bool {
	return n.time-then.time <= lookBack && n.past.version(effects) == then.past.version(effects)
}

// instr simplifies in, and reports whether it is still needed.
func (n *numbering) instr(in *ir.Instr) bool {
	if value, ok := n.fold(in); ok {
		n.same[in.Dst] = value
		return false
	}
	switch {
	case in.Op == ir.Guard || in.Op == ir.Branch:
		if holds, known := n.outcome(in); known {
			in.Settle(holds)
			n.settled = n.settled || in.Op == ir.Branch
			return holds || in.Op == ir.Branch
		}
		if in.Op == ir.Guard {
			n.assume(in, false)
		}
	case in.Op == ir.Store || in.Op == ir.StoreByte || in.Op == ir.SetStatic:
		n.suffer(in.Region)
		load := ir.Instr{Op: loadFor[in.Op], Args: in.Args[1:], Imm: in.Imm, Region: in.Region}
		n.results.put(n.computation(&load), result{in.Args[0], n.moment})
	case in.Op == ir.CheckDecrease && n.holds(ir.Ge, n.number(in.Args[0]), ir.Zero):
		return false
	case in.Op < ir.Guard && in.Op != ir.Alloc && in.Op != ir.Call:
		return n.compute(in)
	case in.Op == ir.Call && in.Callee.Func != nil && in.Effects().Pure() && len(in.Args) <= len(computation{}.args):
		return n.compute(in)
	default:
		n.suffer(in.Effects())
	}
	return true
}

var loadFor = map[ir.Op]ir.Op{ir.Store: ir.Load, ir.StoreByte: ir.LoadByte, ir.SetStatic: ir.GetStatic}

func (n *numbering) compute(in *ir.Instr) (needed bool) {
	key, barrier := n.computation(in), ir.Calls
	if in.Op == ir.Element {
		barrier |= ir.Moves
	}
	earlier, found := n.results.get(key)
	switch {
	case found && in.Dst == ir.Zero: // a check that has passed, or a call that has returned
		return false
	case !found || in.Op == ir.Call && earlier.value == ir.Zero:
	case in.Op == ir.Call || n.near(earlier.moment, barrier) || n.isConstant(earlier.value):
		n.same[in.Dst] = earlier.value
		return false
	default:
		n.numbers[in.Dst] = earlier.value
	}
	n.suffer(in.Effects())
	n.results.put(key, result{in.Dst, n.moment})
	if in.Op == ir.Addiu || in.Op == ir.Element {
		n.sums[in.Dst], n.made[in.Dst] = *in, n.moment
	}
	if in.Op == ir.Addiu {
		n.offsets[in.Dst] = offset{key.args[0], key.imm}
	}
	return true
}

func (n *numbering) number(v ir.Reg) ir.Reg { return n.numbers.of(n.same.of(v)) }

func (n *numbering) computation(in *ir.Instr) computation {
	key := computation{op: in.Op, imm: in.Imm, constant: in.Constant, version: n.past.version(in.Region)}
	for i, v := range in.Args {
		key.args[i] = n.number(v)
	}
	if in.Op == ir.Call { // it may read anything
		key.callee, key.version = in.Callee.Func, n.past.version(^(ir.Calls | ir.Moves))
	}
	if sum, ok := n.offsets[key.args[0]]; ok && in.Op == ir.Addiu {
		key.args[0], key.imm = sum.from, key.imm+sum.by
	}
	return key
}

func (n *numbering) operands(test *ir.Instr) (a, b ir.Reg) {
	if test.Immediate {
		return n.number(test.Args[0]), n.f.Number(test.Imm)
	}
	a, b = n.number(test.Args[0]), n.number(test.Args[1])
	constant, known := n.f.Known(b)
	if sum, ok := n.offsets[a]; ok && known && test.Cond <= ir.Ne { // the levels of a recursion test d-1 = 0 and d-2 = 0
		return sum.from, n.f.Number(constant - sum.by)
	}
	return a, b
}

func (n *numbering) assume(test *ir.Instr, holds bool) {
	cond := test.Cond
	if !holds {
		cond = cond.Not()
	}
	a, b := n.operands(test)
	positive := cond &^ 1
	n.outcomes.put(comparison{positive, a, b}, cond == positive)
}

// holds reports whether cond is known to hold of two numbers.
func (n *numbering) holds(cond ir.Cond, a, b ir.Reg) bool {
	x, knownX := n.f.Known(a)
	y, knownY := n.f.Known(b)
	if knownX && knownY || a == b {
		return cond.Holds(x, y)
	}
	seen := func(cond ir.Cond, a, b ir.Reg) bool {
		outcome, ok := n.outcomes.get(comparison{cond &^ 1, a, b})
		return ok && outcome == (cond&1 == 0)
	}
	switch {
	case seen(cond, a, b):
		return true
	case cond == ir.Eq:
		return seen(cond, b, a)
	case cond == ir.Ne:
		return seen(cond, b, a) || seen(ir.Lt, a, b) || seen(ir.Lt, b, a) || n.isObject(a) && b == ir.GP
	case cond == ir.Ge:
		return seen(ir.Lt, b, a)
	case cond == ir.Lt: // an unsigned bound is a length, which is not negative
		return seen(ir.Below, a, b)
	case cond == ir.Below:
		return seen(ir.Lt, a, b) && n.holds(ir.Ge, a, ir.Zero)
	}
	return false
}

func (n *numbering) outcome(test *ir.Instr) (holds, known bool) {
	a, b := n.operands(test)
	holds = n.holds(test.Cond, a, b)
	return holds, holds || n.holds(test.Cond.Not(), a, b)
}

// lookAhead notes a shortcut if b jumps to a join point that only jumps on, or whose test is known here.
func (n *numbering) lookAhead(b *ir.Block) {
	join := b.Succs[0]
	if len(join.Preds) == 1 || len(join.Instrs) > maxThreaded || join.Preds[len(join.Preds)-1].Index >= join.Index {
		return
	}
	switch test := *join.Exit(); {
	case test.Op == ir.Jump && len(join.Instrs) == 1 && !join.Succs[0].IsHeader():
		n.shortcuts = append(n.shortcuts, shortcut{b, 0})
	case test.Op == ir.Branch:
		test.Args = slices.Clone(test.Args)
		for k, v := range test.Args {
			if i := slices.Index(join.Params, v); i >= 0 {
				test.Args[k] = b.Exit().Args[i]
			}
		}
		constant, known := n.f.Known(test.Args[1])
		for _, in := range slices.Backward(join.Body()) {
			if in.Dst == test.Args[0] && in.Op == ir.Addiu && known && test.Cond <= ir.Ne {
				constant -= in.Imm
				test.Args[0], test.Args[1] = in.Args[0], n.f.Number(constant)
			}
		}
		if holds, known := n.outcome(&test); known && holds {
			n.shortcuts = append(n.shortcuts, shortcut{b, 0})
		} else if known {
			n.shortcuts = append(n.shortcuts, shortcut{b, 1})
		}
	}
}
