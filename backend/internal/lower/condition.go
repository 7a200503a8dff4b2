package lower

import (
	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// A condition compares a with b, or with an immediate.
type condition struct {
	cond      ir.Cond
	a, b      ir.Reg
	immediate bool
	imm       int32
}

func compare(cond ir.Cond, a, b ir.Reg) condition { return condition{cond: cond, a: a, b: b} }

func always(holds bool) condition {
	if holds {
		return compare(ir.Eq, ir.Zero, ir.Zero)
	}
	return compare(ir.Ne, ir.Zero, ir.Zero)
}

func (c condition) not() condition {
	c.cond = c.cond.Not()
	return c
}

func (c condition) instr(op ir.Op) ir.Instr {
	return ir.Instr{Op: op, Cond: c.cond, Args: []ir.Reg{c.a, c.b}, Immediate: c.immediate, Imm: c.imm}
}

// guard raises the fault, which shows the given values, if c holds.
func (l *lowerer) guard(c condition, fault *ir.Fault, shown ...ir.Reg) {
	in := c.instr(ir.Guard)
	in.Fault, in.Args = fault, append(in.Args, shown...)
	if holds, decided := in.Decided(); holds || !decided {
		l.emit(in)
	}
}

// test lowers an instruction whose result is a boolean.
func (l *lowerer) test(in *core.Instr) condition {
	switch in.Op {
	case core.Less:
		return less(l.integers(in))
	case core.LessEq:
		a, b := l.integers(in)
		return less(b, a).not()
	case core.Within:
		index, length := l.integers(in)
		if array := l.longerThan(index, in.Args[1]); array != nil {
			return compare(ir.Ne, l.as(array, mixed), ir.GP)
		}
		return within(index, length)
	case core.Equal:
		return l.equal(in.Args[0], in.Args[1])
	case core.Is:
		return l.is(in.Args[0], in.Want)
	case core.Not:
		return compare(ir.Eq, l.as(in.Args[0], boolean), ir.Zero)
	}
	return compare(ir.Ne, l.as(in.Args[0], boolean), ir.Zero)
}

func less(a, b operand) condition {
	if a.Hi < b.Lo || a.Lo >= b.Hi {
		return always(a.Hi < b.Lo)
	}
	if n, ok := b.single(); ok && ir.Fits16(n) {
		return condition{cond: ir.Lt, a: a.value, immediate: true, imm: int32(n)}
	}
	if n, ok := a.single(); ok && ir.Fits16(n+1) {
		return condition{cond: ir.Ge, a: b.value, immediate: true, imm: int32(n + 1)}
	}
	return compare(ir.Lt, a.value, b.value)
}

// longerThan gives the array whose length is given, if it has room for the index unless it is nil.
func (l *lowerer) longerThan(index operand, length core.Atom) *core.Var {
	if in := l.facts.Definition(l.source, length, core.ArrayLen); in != nil && in.Args[0].Kinds()&core.Nil != 0 {
		if array, ok := in.Args[0].(*core.Var); ok && 0 <= index.Lo && index.Hi < l.facts.Of(l.source, array).Lo {
			return array
		}
	}
	return nil
}

// within is one comparison, since a negative index is a huge unsigned one.
func within(index, length operand) condition {
	if index.Lo >= 0 { // in this form it may turn out to repeat the test of its loop
		return less(index, length)
	}
	if index.Hi < length.Lo {
		return compare(ir.Ge, index.value, ir.Zero)
	}
	if n, ok := length.single(); ok && ir.Fits16(n) {
		return condition{cond: ir.Below, a: index.value, immediate: true, imm: int32(n)}
	}
	return compare(ir.Below, index.value, length.value)
}

func (l *lowerer) equal(a, b core.Atom) condition {
	common := kindsOf(a) & kindsOf(b)
	if common&^core.Closure == core.None {
		return always(false)
	}
	if r := repOf(a.Kinds() | b.Kinds()); r != mixed {
		return compare(ir.Eq, l.as(a, r), l.as(b, r))
	}
	x, y := l.as(a, mixed), l.as(b, mixed)
	// A word that the collector need not see is no boxed integer, so it is the only form of its value.
	if !l.f.Values[x].Mixed || !l.f.Values[y].Mixed || l.isSmall(a) || l.isSmall(b) {
		common &^= core.Int32
	}
	if l.isSmall(a) && l.isSmall(b) { // a constant string exists once
		common &^= core.Str
	}
	if common&(core.Int32|core.Str|core.Pair|core.Closure) == core.None {
		return compare(ir.Eq, x, y)
	}
	return compare(ir.Ne, l.routine("rt_equal", l.value(boolean), x, y), ir.Zero)
}

func (l *lowerer) is(a core.Atom, want core.Kinds) condition {
	yes, no := kindsOf(a)&want, kindsOf(a)&^want
	if yes == core.None || no == core.None {
		return always(no == core.None)
	}
	value := l.as(a, mixed)
	if only, ok := l.singleton(yes); ok {
		return compare(ir.Eq, value, only)
	}
	if only, ok := l.singleton(no); ok {
		return compare(ir.Ne, value, only)
	}
	if kindsOf(a)&core.Int32 != 0 {
		if l.isSmall(a) {
			if c, ok := l.byAddress(value, yes, no); ok {
				return c
			}
			if c, ok := l.byAddress(value, no, yes); ok {
				return c.not()
			}
		}
		return compare(ir.Ne, l.opImm(ir.HasKind, value, int32(yes)), ir.Zero)
	}
	if yes == core.Pair && len(l.pairHeaders) == 1 {
		return compare(ir.Eq, l.load(integer, value, 0), l.header(l.pairHeaders[0]))
	}
	return compare(ir.Ne, l.opImm(ir.Andi, l.load(integer, value, 0), int32(yes)), ir.Zero)
}

// byAddress tests for the lower kinds, if they all lie below the higher ones. Small integers come
// first, then the static words in their order, and then every other object.
func (l *lowerer) byAddress(value ir.Reg, lower, higher core.Kinds) (condition, bool) {
	if lower == core.Int32 {
		return compare(ir.Lt, value, ir.GP), true
	}
	passed := core.Int32
	for _, static := range statics {
		if passed |= static.kind; lower.Within(passed) {
			return compare(ir.Ge, l.static(static.at), value), higher&passed == 0
		}
	}
	return condition{}, false
}

// truth is 1 if c holds, and else 0.
func (l *lowerer) truth(c condition) ir.Reg {
	var result ir.Reg
	switch {
	case c == always(true):
		return l.f.Number(1)
	case c == always(false):
		return ir.Zero
	case c.cond == ir.Eq || c.cond == ir.Ne:
		difference := c.a
		if c.b != ir.Zero {
			difference = l.op(ir.Xor, c.a, c.b)
		}
		if c.cond == ir.Eq {
			return l.opImm(ir.Sltiu, difference, 1)
		}
		return l.op(ir.Sltu, ir.Zero, difference)
	case c.cond >= ir.Below && c.immediate:
		result = l.opImm(ir.Sltiu, c.a, c.imm)
	case c.cond >= ir.Below:
		result = l.op(ir.Sltu, c.a, c.b)
	case c.immediate:
		result = l.opImm(ir.Slti, c.a, c.imm)
	default:
		result = l.op(ir.Slt, c.a, c.b)
	}
	if c.cond == ir.Ge || c.cond == ir.NotBelow {
		return l.opImm(ir.Xori, result, 1)
	}
	return result
}

func (l *lowerer) expect(in *core.Instr) (ir.Reg, rep) {
	a := in.Args[0]
	r := repOf(a.Kinds())
	value := l.as(a, r)
	if kindsOf(a).Within(in.Want) {
		return value, r
	}
	fault := l.fault(in.Text)
	var shown []ir.Reg
	if wrong := kindsOf(a) &^ in.Want; wrong != core.Unset {
		fault.Message = append(fault.Message, ir.Part{Routine: printer(r, wrong, true)})
		shown = append(shown, value)
	}
	if kindsOf(a)&in.Want == core.Int32 && in.Dst != nil && repOf(in.Dst.Holds) == integer && !l.isSmall(a) {
		return l.emit(ir.Instr{Op: ir.Unbox, Dst: l.value(integer), Args: []ir.Reg{value}, Fault: fault}), integer
	}
	l.guard(l.is(a, in.Want).not(), fault, shown...)
	if in.Dst != nil && repOf(in.Dst.Holds) == integer && r == mixed && l.isSmall(a) {
		return value, integer
	}
	return value, r
}
