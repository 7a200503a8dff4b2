package partial

import (
	"math"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// A scope is what a term is evaluated in.
type scope struct {
	env  *binding
	site *lterm.Site // in force
	origin
}

// An origin says what kind of definition some code is in.
type origin struct {
	light bool
	own   bool // the definition is the program's, and not the prelude's
}

func (s scope) siteOf(own *lterm.Site) *lterm.Site {
	if own != nil {
		return own
	}
	return s.site
}

// eval loops on terms in tail position, so a long row of statements takes no stack.
func (e *evaluator) eval(term lterm.Term, s scope) value {
	for e.live() {
		e.spend(s.light)
		switch t := term.(type) {
		case lterm.Var:
			return e.untie(s.env.at(t.Index), s)
		case *lterm.Def:
			return e.defs[t]
		case *lterm.Lam:
			return &closure{lam: t, env: s.env, origin: s.origin}
		case *lterm.Fix:
			return e.fix(t, s)
		case *lterm.Let:
			s.env = e.bind(t, e.eval(t.Value, s), s.env)
			term = t.Body
		case *lterm.App:
			fun, arg := e.eval(t.Fun, s), e.eval(t.Arg, s)
			site := s.siteOf(t.Site)
			c := enterable(fun)
			if c == nil {
				return e.applyOpaque(fun, arg, site)
			}
			term, s = c.lam.Body, e.enter(c, arg, site)
		case *lterm.If:
			cond := e.expect(e.eval(t.Cond, s), core.Bool, s.siteOf(t.Site))
			if known, ok := cond.(core.Const); !ok {
				return e.evalArms(cond, t, s)
			} else if known.Int != 0 {
				term = t.Then
			} else {
				term = t.Else
			}
		case *lterm.Pair:
			return e.pairOf(e.eval(t.First, s), e.eval(t.Second, s))
		default:
			return e.leaf(term, s)
		}
	}
	return nil
}

func (e *evaluator) evalArms(cond core.Atom, t *lterm.If, s scope) value {
	test := &core.Instr{Op: core.Move, Args: []core.Atom{cond}, Site: s.siteOf(t.Site)}
	return e.branch(test, func() value { return e.eval(t.Then, s) }, func() value { return e.eval(t.Else, s) })
}

func (e *evaluator) leaf(term lterm.Term, s scope) value {
	switch t := term.(type) {
	case *lterm.Int:
		if n := t.Value.Int64(); t.Value.IsInt64() && math.MinInt32 <= n && n <= math.MaxInt32 {
			return core.IntConst(int32(n))
		}
		return e.put(&core.Instr{Op: core.BigConst, Big: t.Value, Site: s.siteOf(t.Site)}, core.Wide)
	case lterm.Str:
		return core.StrConst(string(t))
	case lterm.Bool:
		return core.BoolConst(bool(t))
	case lterm.Nil:
		return core.NilConst
	case lterm.Unit:
		return core.UnitConst
	case lterm.Prim:
		return &native{t.Arity(), func(args []value, site *lterm.Site) value { return e.primitive(t, args, site) }}
	case *lterm.Free:
		return e.fail(&lterm.Site{Pos: t.Pos}, core.StrConst("unbound name: "+t.Name))
	}
	panic("partial: not a term that can be evaluated")
}

// bind extends env with the variable of a λ or a let.
func (e *evaluator) bind(binder lterm.Term, v value, env *binding) *binding {
	if v != nil && v.Kinds() == core.Closure && e.usage.repeated[binder] {
		share(v, shared)
	}
	return env.with(v)
}

func (e *evaluator) pairOf(first, second value) value {
	if !e.live() {
		return nil
	}
	share(first, stored)
	share(second, stored)
	p := &pair{first: first, second: second, length: 1, home: e.here()}
	if rest, ok := second.(*pair); ok {
		p.length += rest.length
		// An entry of an environment, (name, (tag, v)), says what v is called.
		if name, ok := first.(core.Const); ok && name.Kind == core.Str {
			christen(rest.second, name.Str)
		}
	}
	if e.fresh != nil {
		*e.fresh = append(*e.fresh, p)
	}
	return p
}

// fix evaluates a fixed point. The bodies of its functions are made later, when the knot is tied.
func (e *evaluator) fix(t *lterm.Fix, s scope) value {
	k := &knot{site: s.siteOf(t.Site)}
	start, emitted, outer := e.here(), e.emitted, e.fresh
	var fresh []*pair
	e.fresh, s.env = &fresh, s.env.with(k)
	v := e.eval(t.Body, s)
	e.fresh, k.tied = outer, true
	share(v, shared)
	if c, ok := v.(*closure); ok && (s.light || !c.light) {
		c.recursive = true
	}
	if e.emitted == emitted {
		// Its pairs hold closures whose code may need those pairs: they are built wherever needed.
		for _, p := range fresh {
			p.home = place{}
		}
		k.value = v
		return v
	}
	e.at(start, func() { k.cell = e.emit(core.NewCell, k.site, core.Cell, core.UnitConst, core.UnsetConst) })
	if e.live() {
		e.effect(core.Store, k.site, k.cell, e.reify(v))
	}
	return v
}

// untie gives the value that a variable stands for.
func (e *evaluator) untie(v value, s scope) value {
	k, ok := v.(*knot)
	switch {
	case !ok:
		return v
	case !k.tied:
		return e.fail(s.siteOf(k.site), core.StrConst(host.TooEarly))
	case k.value != nil:
		return k.value
	}
	return e.load(k.cell, host.TooEarly, s.siteOf(k.site))
}

// load reads a cell, and fails with the given message if it is not assigned.
func (e *evaluator) load(cell *core.Var, message string, site *lterm.Site) value {
	contents := e.emit(core.Load, site, core.Any|core.Unset, cell)
	return e.put(&core.Instr{Op: core.Expect, Args: []core.Atom{contents}, Want: core.Any, Text: message, Site: site}, core.Any)
}
