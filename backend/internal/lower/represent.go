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

// singletons are the kinds that have one value, a static object.
var singletons = [...]struct {
	kind core.Kinds
	at   int32
}{{core.Nil, ir.NilAt}, {core.Unit, ir.UnitAt}, {core.Unset, ir.UnsetAt}}

// singleton is the value of kind k, if there is only one.
func (l *lowerer) singleton(k core.Kinds) (ir.Reg, bool) {
	for _, s := range singletons {
		if s.kind == k {
			return l.static(s.at), true
		}
	}
	return ir.Zero, false
}

// as gives a, represented as to.
func (l *lowerer) as(a core.Atom, to rep) ir.Reg {
	from := repOf(a.Kinds())
	if v, ok := a.(*core.Var); ok {
		if from == integer && to == mixed && l.facts.Of(l.source, v).Hi < ir.SmallLimit {
			return l.vars[v.Index]
		}
		return l.convert(l.vars[v.Index], from, to)
	}
	c := a.(core.Const)
	if from != mixed {
		return l.convert(l.number(c.Int), from, to)
	}
	if value, ok := l.singleton(c.Kind); ok {
		return value
	}
	return l.constant(ir.Constant{Kind: ir.String, Text: c.Str})
}

// convert changes the representation of a value whose kind both representations can hold.
func (l *lowerer) convert(value ir.Reg, from, to rep) ir.Reg {
	n, known := l.known(value)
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

func (l *lowerer) constant(c ir.Constant) ir.Reg {
	value, ok := l.constants[c]
	if !ok {
		value = l.f.NewValue(ir.Value{Constant: &c})
		l.constants[c] = value
	}
	return value
}

func (l *lowerer) number(n int32) ir.Reg {
	if n == 0 {
		return ir.Zero
	}
	return l.constant(ir.Constant{Kind: ir.Number, Int: n})
}

func (l *lowerer) static(at int32) ir.Reg {
	if at == 0 {
		return ir.GP
	}
	return l.constant(ir.Constant{Kind: ir.Static, Int: at})
}

// known reports whether value is a constant number, and which.
func (l *lowerer) known(value ir.Reg) (int32, bool) {
	if c := l.f.Values[value].Constant; c != nil && c.Kind == ir.Number {
		return c.Int, true
	}
	return 0, value == ir.Zero
}
