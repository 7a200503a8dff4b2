package partial

import (
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// fix evaluates a fixed point. The bodies of its functions are made later, when the knot is tied.
func (e *evaluator) fix(t *lterm.Fix, s scope) value {
	k := &knot{site: s.siteOf(t.Site)}
	start, emitted, outer := e.here(), e.emitted, e.fresh
	var fresh []*structure
	e.fresh, s.env = &fresh, s.env.with(k)
	v := e.eval(t.Body, s)
	e.fresh, k.tied = outer, true
	c, isClosure := v.(*closure)
	if isClosure && c.own && !s.light {
		c.light = false // a loop that combinators have put together is a piece of the program
	}
	if share(v, shared); isClosure && (s.light || !c.light) {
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
	site := s.siteOf(k.site)
	return e.assigned(e.emit(core.Load, site, core.Any|core.Unset, k.cell), host.TooEarly, site)
}

// assigned gives contents, and fails with the given message if they are Unset.
func (e *evaluator) assigned(contents *core.Var, message string, site *lterm.Site) value {
	return e.put(&core.Instr{Op: core.Expect, Args: []core.Atom{contents}, Want: core.Any, Text: message, Site: site}, core.Any)
}
