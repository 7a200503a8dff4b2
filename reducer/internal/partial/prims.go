package partial

import (
	"lsem/internal/run/core"
	"lsem/lterm"
)

// A direct primitive is one operation of the core.
type direct struct {
	op              core.Op
	operand, result core.Kinds
	swapped         bool
}

var directs = map[lterm.Prim]direct{
	lterm.Add:       {core.Add, core.Integer, core.Integer, false},
	lterm.Sub:       {core.Sub, core.Integer, core.Integer, false},
	lterm.Mul:       {core.Mul, core.Integer, core.Integer, false},
	lterm.Div:       {core.Div, core.Integer, core.Integer, false},
	lterm.Rem:       {core.Rem, core.Integer, core.Integer, false},
	lterm.Add32:     {core.Add32, core.Int32, core.Int32, false},
	lterm.Sub32:     {core.Sub32, core.Int32, core.Int32, false},
	lterm.Mul32:     {core.Mul32, core.Int32, core.Int32, false},
	lterm.Div32:     {core.Div32, core.Int32, core.Int32, false},
	lterm.Less:      {core.Less, core.Integer, core.Bool, false},
	lterm.LessEq:    {core.LessEq, core.Integer, core.Bool, false},
	lterm.Greater:   {core.Less, core.Integer, core.Bool, true},
	lterm.GreaterEq: {core.LessEq, core.Integer, core.Bool, true},
	lterm.Not:       {core.Not, core.Bool, core.Bool, false},
	lterm.Concat:    {core.Concat, core.Str, core.Str, false},
	lterm.Length:    {core.StrLen, core.Str, core.Int32, false},
}

var kindTests = map[lterm.Prim]core.Kinds{
	lterm.IsInteger: core.Integer, lterm.IsBoolean: core.Bool, lterm.IsString: core.Str,
	lterm.IsPair: core.Pair, lterm.IsLocation: core.Cell | core.Array,
}

func (e *evaluator) primitive(p lterm.Prim, args []value, site *lterm.Site) value {
	if d, ok := directs[p]; ok && (d.op == core.Less || d.op == core.LessEq) {
		return e.order(d, args, site)
	} else if ok {
		return e.perform(d, args, site)
	}
	a := args[0]
	if kinds, ok := kindTests[p]; ok {
		return e.is(a, kinds)
	}
	switch p {
	case lterm.Equal, lterm.NotEqual:
		return e.compare(a, args[1], p == lterm.Equal, site)
	case lterm.Fst, lterm.Snd:
		return e.project(p, a, site)
	case lterm.AsProc:
		if _, dynamic := a.(*core.Var); dynamic || a.Kinds() != core.Closure {
			a = e.expect(a, core.Closure, site)
		}
		return &procedure{a}
	case lterm.Error, lterm.Complain:
		return e.fail(site, a)
	case lterm.ErrorWith:
		return e.fail(site, a, core.StrConst(": "), args[1])
	case lterm.ErrorWith2:
		space := core.StrConst(" ")
		return e.fail(site, a, core.StrConst(": "), args[1], space, args[2], space, args[3])
	case lterm.NewAddr:
		return e.newAddress(a, site)
	case lterm.LabelOf:
		if known, ok := a.(*address); ok {
			return known.label
		} else if a.Kinds()&(core.Cell|core.Array) == core.None {
			return core.UnitConst
		}
		return e.emit(core.Label, site, core.Any, e.reify(a))
	case lterm.Note:
		return e.note(a, site)
	case lterm.Notes:
		return e.noted(site)
	case lterm.Read:
		return e.emit(core.Read, site, core.Integer)
	case lterm.Read32:
		return e.emit(core.Read32, site, core.Int32)
	case lterm.Write:
		return e.effect(core.Write, site, e.reify(a))
	case lterm.WriteQuoted:
		return e.effect(core.WriteQuoted, site, e.reify(a))
	case lterm.WriteByte:
		return e.effect(core.WriteByte, site, e.expect(a, core.Int32, site))
	case lterm.FreshLine:
		return e.effect(core.FreshLine, site)
	case lterm.Ord:
		return e.ord(a, site)
	case lterm.Chr:
		return e.chr(a, site)
	case lterm.Substring:
		return e.substring(args, site)
	case lterm.ToText:
		return e.compute(core.ToText, site, core.Str, e.reify(a))
	case lterm.ReadChar:
		return e.readChar(site)
	case lterm.AtEnd:
		return e.emit(core.AtEnd, site, core.Bool)
	case lterm.Arguments:
		return e.arguments(site)
	}
	panic("partial: unknown primitive " + p.String())
}

func (e *evaluator) perform(d direct, args []value, site *lterm.Site) value {
	operands := make([]core.Atom, len(args))
	for i, arg := range args {
		operands[i] = e.expect(arg, d.operand, site)
	}
	if d.swapped {
		operands[0], operands[1] = operands[1], operands[0]
	}
	return e.compute(d.op, site, d.result, operands...)
}

// expect gives v at run time, checked to be of the wanted kinds.
func (e *evaluator) expect(v value, want core.Kinds, site *lterm.Site) core.Atom {
	atom := e.reify(v)
	if atom.Kinds().Within(want) {
		return atom
	} else if e.builtin != nil && atom.Kinds()&want != core.None {
		return e.narrow(atom, want, site)
	}
	checked := e.put(&core.Instr{Op: core.Expect, Args: []core.Atom{atom}, Want: want, Text: wanted[want], Site: site}, atom.Kinds()&want)
	if checked == nil {
		e.exit(core.Exit{Kind: core.Unreachable})
		return e.newVar("", want)
	}
	return checked
}

// narrow gives a, which is known to be of the wanted kinds.
func (e *evaluator) narrow(a core.Atom, want core.Kinds, site *lterm.Site) core.Atom {
	return e.put(&core.Instr{Op: core.Move, Args: []core.Atom{a}, Want: want, Site: site}, want)
}

func (e *evaluator) is(v value, kinds core.Kinds) core.Atom {
	if known := e.facts.halves(v); known != nil {
		v = known
	}
	if v.Kinds().Within(kinds) || v.Kinds()&kinds == core.None {
		return core.BoolConst(v.Kinds().Within(kinds))
	}
	return e.put(&core.Instr{Op: core.Is, Args: []core.Atom{e.reify(v)}, Want: kinds}, core.Bool)
}

func (e *evaluator) equal(a, b value, site *lterm.Site) core.Atom {
	if x, ok := a.(core.Const); ok {
		if y, ok := b.(core.Const); ok {
			return core.BoolConst(x == y)
		}
	}
	_, aKnown := a.(*address)
	_, bKnown := b.(*address)
	if aKnown && bKnown {
		return core.BoolConst(a == b)
	}
	if equal, known := e.facts.equal(a, b); known {
		return core.BoolConst(equal)
	}
	if a.Kinds()&b.Kinds()&^core.Closure == core.None {
		return core.BoolConst(false)
	}
	return e.compute(core.Equal, site, core.Bool, e.reify(a), e.reify(b))
}

// compare is equal or its negation, and notes what a test of the result would show.
func (e *evaluator) compare(a, b value, equal bool, site *lterm.Site) core.Atom {
	result := e.equal(a, b, site)
	if !equal {
		result = e.compute(core.Not, site, core.Bool, result)
	}
	if _, constant := a.(core.Const); constant {
		a, b = b, a
	}
	_, undecided := result.(*core.Var)
	if tag, ok := b.(core.Const); ok && undecided {
		e.learn(fact{about: result, compares: &comparison{a, tag, equal}})
	}
	return result
}

func (e *evaluator) project(p lterm.Prim, v value, site *lterm.Site) value {
	known := e.facts.halves(v)
	if known == nil {
		known = e.takeApart(v, e.expect(v, core.Pair, site), site)
	}
	return known.half(p)
}

func (e *evaluator) takeApart(v value, checked core.Atom, site *lterm.Site) *pair {
	known := &pair{first: e.emit(core.Fst, site, core.Any, checked), second: e.emit(core.Snd, site, core.Any, checked)}
	e.learn(fact{about: v, pair: known})
	return known
}

func (e *evaluator) fail(site *lterm.Site, parts ...value) value {
	e.exit(core.Exit{Kind: core.Fail, Args: e.reifyAll(parts), Site: site})
	return nil
}

func (e *evaluator) newAddress(label value, site *lterm.Site) *address {
	share(label, shared)
	a := &address{cell: e.emit(core.NewCell, site, core.Cell, e.reify(label), core.UnsetConst), label: label}
	if name, ok := label.(core.Const); ok {
		a.cell.Name = name.Str
	}
	return a
}

func (e *evaluator) note(v value, site *lterm.Site) value {
	list := e.pairOf(v, e.noted(site))
	if e.DynamicNotes {
		return e.effect(core.Store, site, e.reify(e.notes), e.reify(list))
	}
	e.notes = list
	return core.UnitConst
}

// noted is the list of notes. It is static as long as it is only used by code that runs exactly once.
func (e *evaluator) noted(site *lterm.Site) value {
	if e.DynamicNotes {
		return e.emit(core.Load, site, core.Any, e.reify(e.notes))
	}
	if e.uncertain > 0 {
		panic(abort{ErrNotes})
	}
	return e.notes
}
