package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// A probe evaluates a term on symbols, and emits nothing. It gives nil if it cannot tell the result.
// It tries whether a closure is a walk, or else, with no walk, where some tests lead.
type probe struct {
	*evaluator
	*walk
	self              *closure
	other, tail, rest *core.Var // the first entry's key, the entries after it, and the result for those
	equal             bool      // whether that key is the one sought
	fuel              int
}

const probeFuel = 300

func (p *probe) try(list value, equal bool) value {
	p.equal, p.fuel = equal, probeFuel
	env, lam := p.self.env, p.self.lam
	for i, arg := range p.symbols {
		if i == p.list {
			arg = list
		}
		env = env.with(arg)
	}
	return p.eval(innermost(lam), env)
}

// isNew reports whether v may be of the probe's making, and so mean nothing outside it.
func (p *probe) isNew(v value) bool {
	switch v := v.(type) {
	case core.Const, *address:
		return false
	case *core.Var:
		return !slices.Contains(p.symbols, value(v)) && !p.self.env.holds(v)
	}
	return true
}

func (p *probe) eval(term lterm.Term, env *binding) value {
	if p.fuel--; p.fuel < 0 {
		return nil
	}
	switch t := term.(type) {
	case lterm.Var:
		v, _ := p.atomic(t, env)
		return v
	case *lterm.Lam:
		return &closure{lam: t, env: env, origin: origin{light: true}}
	case *lterm.Let:
		if v := p.eval(t.Value, env); v != nil {
			return p.eval(t.Body, env.with(v))
		}
	case *lterm.If:
		switch p.eval(t.Cond, env) {
		case core.BoolConst(true):
			return p.eval(t.Then, env)
		case core.BoolConst(false):
			return p.eval(t.Else, env)
		}
	case *lterm.Pair:
		if first, second := p.eval(t.First, env), p.eval(t.Second, env); first != nil && second != nil {
			return &pair{first: first, second: second}
		}
	case *lterm.App:
		var args []value
		for ok := true; ok; t, ok = term.(*lterm.App) {
			args, term = slices.Insert(args, 0, p.eval(t.Arg, env)), t.Fun
		}
		if slices.Contains(args, nil) {
			return nil
		} else if prim, ok := term.(lterm.Prim); ok {
			return p.primitive(prim, args)
		}
		return p.apply(p.eval(term, env), args)
	default:
		return p.constant(term)
	}
	return nil
}

func (p *probe) apply(fun value, args []value) value {
	if p.walk != nil && fun == value(p.self) {
		want := slices.Clone(p.symbols)
		if want[p.list] = p.tail; slices.Equal(args, want) {
			return p.rest
		}
		return nil
	}
	for _, arg := range args {
		c, ok := fun.(*closure)
		if !ok || p.walk == nil && !c.light {
			return nil
		}
		fun = p.eval(c.lam.Body, c.env.with(arg))
	}
	return fun
}

func (p *probe) primitive(prim lterm.Prim, args []value) value {
	if len(args) != prim.Arity() {
		return nil
	}
	a, b := args[0], args[len(args)-1]
	if known := p.facts.halves(a); known != nil && p.walk == nil {
		a = known
	}
	if kinds, ok := kindTests[prim]; ok && (a.Kinds().Within(kinds) || a.Kinds()&kinds == core.None) {
		return core.BoolConst(a.Kinds().Within(kinds))
	}
	switch prim {
	case lterm.Fst, lterm.Snd:
		if known, ok := a.(*pair); ok {
			return known.half(prim)
		} else if p.walk == nil {
			return symbol()
		}
	case lterm.Not:
		if a == core.BoolConst(true) || a == core.BoolConst(false) {
			return core.BoolConst(a == core.BoolConst(false))
		}
	case lterm.Equal, lterm.NotEqual:
		if equal, known := p.facts.equal(a, b); known && p.walk == nil {
			return core.BoolConst(equal == (prim == lterm.Equal))
		} else if b == value(p.other) {
			a, b = b, a
		}
		switch {
		case a == value(p.other) && (p.key == b || p.key == nil && !p.isNew(b)):
			p.key = b
			return core.BoolConst(p.equal == (prim == lterm.Equal))
		case isKey(a) && isKey(b) || a.Kinds()&b.Kinds() == core.None:
			return core.BoolConst(a == b == (prim == lterm.Equal))
		}
	}
	return nil
}
