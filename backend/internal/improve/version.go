package improve

import (
	"slices"

	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// Loop versioning makes once, before an innermost loop, the checks that each turn would make: those that do not
// vary, and those of an index that follows the counter, at its two ends. If all pass, the loop runs without them.
// If not, a copy of the loop runs as it was, so an error still comes at the right time and place.

// maxVersioned is the longest loop that is copied, in usual instructions.
const maxVersioned = 150

type versioner struct {
	*loop
	folder
	definitions []*ir.Instr
	home        []*ir.Block

	// What runs before the loop starts at entry, and has come to block. A failed test goes to bail.
	entry, block, bail *ir.Block
	computed           map[computation]ir.Reg

	counter   *counter
	end       ir.Reg            // the first value of the counter for which the loop stops
	early     map[ir.Reg]ir.Reg // for a value that does not vary, the same value before the loop
	slope     map[ir.Reg]ir.Reg // for one that follows the counter, what it gains when that gains 1
	rewrites  map[*ir.Instr]ir.Instr
	addresses []*ir.Instr // the Elements that follow the counter
	gain      int
}

// versionLoops reports whether it has changed f.
func versionLoops(f *ir.Func, room *budget) (changed bool) {
	if *room <= 0 {
		return false
	}
	definitions, home := f.Definitions(), f.Homes()
	for i, in := range definitions { // the loops are rewritten in place
		if in != nil {
			definitions[i] = new(*in)
		}
	}
	for _, l := range innermostLoops(f) {
		if usualSize(l.blocks) > maxVersioned {
			continue
		}
		v := &versioner{
			loop: l, folder: folder{f: f}, definitions: definitions, home: home, entry: &ir.Block{}, bail: &ir.Block{},
			computed: map[computation]ir.Reg{}, early: map[ir.Reg]ir.Reg{}, slope: map[ir.Reg]ir.Reg{}, rewrites: map[*ir.Instr]ir.Instr{},
		}
		v.block = v.entry
		v.survey()
		if (v.gain > 0 || v.turns() > 1) && room.spend((2+v.turns())*sizeOf(l.blocks)) {
			v.commit()
			changed = true
		}
	}
	if changed {
		f.Rename()
	}
	return changed
}

func (v *versioner) outside(value ir.Reg) bool {
	return v.isConstant(value) || !v.holds(v.home[value])
}

func (v *versioner) definitionOf(value ir.Reg) *ir.Instr {
	if v.isConstant(value) || v.definitions[value] == nil {
		return &ir.Instr{}
	}
	return v.definitions[value]
}

// fixed gives the value, as it is before the loop, if it does not vary.
func (v *versioner) fixed(value ir.Reg) (ir.Reg, bool) {
	if v.outside(value) {
		return value, true
	}
	early, ok := v.early[value]
	return early, ok
}

func (v *versioner) isFixed(value ir.Reg) bool {
	_, ok := v.fixed(value)
	return ok
}

func (v *versioner) isAffine(value ir.Reg) bool { return v.isFixed(value) || v.slope[value] != ir.Zero }

// survey goes through the loop, and builds what is to run before it.
func (v *versioner) survey() {
	// Below a test of the index, such as j > 0, an index is likely to be out of bounds at one end.
	screened := map[*ir.Block]bool{}
	tested := false // the counter's test has passed on this turn
	for _, b := range v.blocks {
		onSpine := slices.Contains(v.spine, b)
		if test := b.Idom.Exit(); !onSpine {
			screened[b] = screened[b.Idom] || v.counter != nil && test.Op == ir.Branch && v.holds(b.Idom.Succs[0]) && v.holds(b.Idom.Succs[1]) &&
				v.isAffine(test.Args[0]) && v.isAffine(test.Args[1]) && !(v.isFixed(test.Args[0]) && v.isFixed(test.Args[1]))
		}
		for i := range b.Instrs {
			v.instr(b, &b.Instrs[i], tested && !screened[b])
		}
		if onSpine && !tested {
			if c := v.findCounter(b); c != nil && v.isFixed(c.bound) {
				v.startCounting(c)
				tested = true
			}
		}
	}
	if v.counter == nil || !v.isUnit() || v.counter.test == v.header && len(v.header.Instrs) == 1 {
		return
	}
	// What comes before the test runs once more, with the counter at its end.
	last := v.counter.test.Index
	v.counter.overshoots = true
	for _, b := range v.blocks {
		for i := range b.Instrs {
			if _, done := v.rewrites[&b.Instrs[i]]; !done && b.Index <= last && &b.Instrs[i] != v.counter.test.Exit() {
				v.instr(b, &b.Instrs[i], slices.Contains(v.spine, b))
			}
		}
	}
}

func (v *versioner) isUnit() bool { return v.counter.down || v.counter.step == v.f.Number(1) }

// startCounting requires that the loop makes a turn, and that the counter is not negative on any.
func (v *versioner) startCounting(c *counter) {
	v.counter, v.slope[c.value] = c, v.f.Number(1)
	if v.end, _ = v.fixed(c.bound); c.inclusive {
		v.end = v.add(v.end, c.direction())
	}
	if c.down {
		v.require(condition{ir.Lt, v.end, c.first})
		v.require(condition{ir.Ge, v.add(v.end, 1), ir.Zero})
		return
	}
	v.require(condition{ir.Lt, c.first, v.end})
	v.require(condition{ir.Ge, c.first, ir.Zero})
	if !v.isUnit() { // the step cannot wrap round
		v.require(condition{ir.Eq, v.compute(ir.Srl, 30, v.compute(ir.Or, 0, c.step, v.end)), ir.Zero})
	}
}

// instr looks at one instruction. With bounded, the checks that follow the counter may be made early.
func (v *versioner) instr(b *ir.Block, in *ir.Instr, bounded bool) {
	varies := func(value ir.Reg) bool { return !v.isFixed(value) }
	switch {
	case in.Op == ir.Guard && v.check(conditionOf(v.f, in, false), bounded),
		in.Op == ir.CheckDecrease && varies(in.Args[0]) && v.check(condition{ir.Ge, in.Args[0], ir.Zero}, bounded):
		v.rewrites[in] = ir.Instr{Op: ir.Move, Args: []ir.Reg{ir.Zero}, Dst: v.f.NewValue(ir.Value{})}
	case in.Op == ir.Branch && b.Succs[0].Cold != b.Succs[1].Cold:
		if passes := b.Succs[1].Cold; v.check(conditionOf(v.f, in, passes), bounded) {
			settled := *in
			settled.Settle(passes)
			v.rewrites[in] = settled
		}
	case in.Op >= ir.Box || v.isAffine(in.Dst):
	case slices.ContainsFunc(in.Args, varies):
		v.follow(in)
	case in.Region&v.effects == 0 && v.permit(in):
		v.early[in.Dst] = v.again(in, ir.Zero)
		if v.effects&ir.Calls == 0 && (in.Op != ir.Element || v.effects&ir.Moves == 0) {
			v.rewrites[in] = ir.Instr{Op: ir.Move, Dst: in.Dst, Args: []ir.Reg{v.early[in.Dst]}}
		}
	}
}

// follow finds the slope of in's result, if it has one.
func (v *versioner) follow(in *ir.Instr) {
	a, b := in.Args[0], in.Args[len(in.Args)-1]
	if !v.isAffine(a) || !v.isAffine(b) {
		return
	}
	switch factor, fixed := v.fixed(b); in.Op {
	case ir.Addiu:
		v.slope[in.Dst] = v.slope[a]
	case ir.Addu, ir.Subu:
		v.slope[in.Dst] = v.compute(in.Op, 0, v.slope[a], v.slope[b])
	case ir.Sll:
		v.slope[in.Dst] = v.compute(ir.Sll, in.Imm, v.slope[a])
	case ir.Mul:
		if !fixed {
			factor, fixed = v.fixed(a)
			a = b
		}
		if fixed {
			v.slope[in.Dst] = v.compute(ir.Mul, 0, v.slope[a], factor)
		}
	case ir.Element:
		if v.isFixed(a) {
			v.slope[in.Dst], v.addresses = v.slope[b], append(v.addresses, in)
		}
	}
}

// permit requires what makes it safe to run in before the loop, and reports whether that could be said.
// A test in the loop may be why a load has no check, so this relies on none.
func (v *versioner) permit(in *ir.Instr) bool {
	if in.Op.Movable() || in.Op == ir.Element || in.Op == ir.GetStatic || in.Op == ir.HasKind {
		return true
	}
	object, index, size := in.Args[0], ir.Zero, int32(4)
	if address := v.definitionOf(object); address.Op == ir.Element {
		object, index = address.Args[0], address.Args[1]
	}
	early, _ := v.fixed(object)
	switch kinds := v.f.Values[object].Kinds; {
	case kinds == core.None || kinds&core.Integer != 0:
		return false
	case in.Imm == 0 && object == in.Args[0]: // the header
		return true
	case kinds&^core.Nil == core.Pair || kinds&^core.Nil == core.Cell:
		v.require(condition{ir.Ne, early, ir.GP})
		return true
	case !v.f.Values[object].IsArray():
		return false
	case in.Op == ir.Length:
		return true
	case in.Op == ir.LoadByte:
		size = 1
	case v.definitionOf(index).Op == ir.Sll && v.definitionOf(index).Imm == 2:
		index = v.definitionOf(index).Args[0]
	case index != ir.Zero:
		return false
	}
	if in.Region == 0 {
		return false
	}
	index, _ = v.fixed(index)
	v.require(condition{ir.Below, v.add(index, (in.Imm-ir.ElementsAt)/size), v.compute(ir.Length, ir.LengthAt, early)})
	v.gain++
	return true
}

// check requires what makes c hold on every turn, and reports whether that could be said.
func (v *versioner) check(c condition, bounded bool) bool {
	a, fixedA := v.fixed(c.a)
	b, fixedB := v.fixed(c.b)
	if c.cond == ir.Lt && v.definitionOf(c.b).Op == ir.Length {
		c.cond = ir.Below // a little stronger, and as permit says it
	}
	if fixedA && fixedB {
		v.require(condition{c.cond, a, b})
		v.gain++
		return true
	}
	index := c.a
	if fixedA {
		index = c.b
	}
	slope, _ := v.f.Known(v.slope[index])
	if !bounded || fixedA == fixedB || slope != 1 && slope != -1 || c.cond < ir.Lt || c.cond == ir.NotBelow || c.cond == ir.Below && fixedA {
		return false
	}
	// The counter moves by less than 2³¹, so an index that is not negative at either end has not wrapped round.
	last := v.end
	if !v.counter.overshoots {
		last = v.add(last, -v.counter.direction())
	}
	low, high := v.at(index, v.counter.first), v.at(index, last)
	if slope != v.counter.direction() {
		low, high = high, low
	}
	v.require(condition{ir.Ge, low, ir.Zero})
	if c.cond != ir.Below && index != v.counter.value {
		v.require(condition{ir.Ge, high, ir.Zero})
	}
	worst := high
	if fixedA == (c.cond != ir.Ge) {
		worst = low
	}
	if fixedA {
		v.require(condition{c.cond, a, worst})
	} else {
		v.require(condition{c.cond, worst, b})
	}
	if c.b != ir.Zero { // a test of the sign alone is not worth a copy
		v.gain++
	}
	return true
}
