package lower

import (
	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// A rep is a way to hold a value in a word.
type rep uint8

const (
	integer rep = iota
	boolean
	mixed
	nothing // the result of an instruction that is run for its effect
)

func repOf(k core.Kinds) rep {
	switch {
	case k.Within(core.Integer):
		return integer
	case k == core.Bool:
		return boolean
	}
	return mixed
}

// kindsOf is the kinds that a may have here, where no integer is wide.
func kindsOf(a core.Atom) core.Kinds {
	k := a.Kinds()
	if k&core.Wide != 0 {
		return k&^core.Wide | core.Int32
	}
	return k
}

// statics are the kinds whose values are all static objects, each with the last of them.
var statics = [...]struct {
	kind core.Kinds
	at   int32
}{{core.Nil, ir.NilAt}, {core.Bool, ir.TrueAt}, {core.Unit, ir.UnitAt}, {core.Unset, ir.UnsetAt}}

// isSmall reports whether a is never an integer so large that it is boxed, nor a string that the run has made.
func (l *lowerer) isSmall(a core.Atom) bool {
	if v, ok := a.(*core.Var); ok {
		return l.facts.Of(l.source, v).Hi < ir.SmallLimit
	}
	return a.(core.Const).Int < ir.SmallLimit
}

// singleton is the value of kind k, if there is only one.
func (l *lowerer) singleton(k core.Kinds) (ir.Reg, bool) {
	for _, s := range statics {
		if s.kind == k && k != core.Bool {
			return l.static(s.at), true
		}
	}
	return ir.Zero, false
}

// as gives a, represented as to.
func (l *lowerer) as(a core.Atom, to rep) ir.Reg {
	from := repOf(a.Kinds())
	if v, ok := a.(*core.Var); ok {
		if from != boolean && to != boolean && l.isSmall(v) {
			return l.vars[v.Index]
		}
		return l.convert(l.vars[v.Index], from, to)
	}
	c := a.(core.Const)
	if from != mixed {
		return l.convert(l.f.Number(c.Int), from, to)
	}
	if value, ok := l.singleton(c.Kind); ok {
		return value
	}
	return l.f.Constant(ir.Constant{Kind: ir.String, Text: c.Str})
}

// convert changes the representation of a value whose kind both representations can hold.
func (l *lowerer) convert(value ir.Reg, from, to rep) ir.Reg {
	n, known := l.f.Known(value)
	switch {
	case from == nothing:
		return l.static(ir.UnitAt)
	case from == integer && to == mixed && (!known || n >= ir.SmallLimit):
		return l.emit(ir.Instr{Op: ir.Box, Dst: l.value(mixed), Args: []ir.Reg{value}})
	case from == boolean && to == mixed && known:
		return l.static(ir.FalseAt + 4*n)
	case from == boolean && to == mixed:
		// The address is static, so the collector need not see it.
		return l.op(ir.Addu, l.opImm(ir.Sll, value, 2), l.static(ir.FalseAt))
	case from == mixed && to == integer && !known:
		return l.opImm(ir.Unbox, value, 0)
	case from == mixed && to == boolean:
		return l.op(ir.Sltu, l.static(ir.FalseAt), value)
	}
	return value
}

func (l *lowerer) static(at int32) ir.Reg {
	if at == 0 {
		return ir.GP
	}
	return l.f.Constant(ir.Constant{Kind: ir.Static, Int: at})
}
