package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// enterable gives the closure that fun is, if applying it means entering it whatever the argument.
func enterable(fun value) *closure {
	switch f := fun.(type) {
	case *procedure:
		return enterable(f.fun)
	case *closure:
		_, trivial := f.lam.Body.(lterm.Var)
		if f.sharing == unique || trivial || f.light && !f.recursive {
			return f
		}
	}
	return nil
}

// enter gives the scope of c's body.
func (e *evaluator) enter(c *closure, arg value, site *lterm.Site) scope {
	// A unique closure is met again only where the code that holds it is copied.
	if !c.light {
		share(c, shared)
	}
	return scope{env: e.bind(c.lam, arg, c.env), site: site, origin: c.origin}
}

func (e *evaluator) apply(fun value, site *lterm.Site, args ...value) value {
	for _, arg := range args {
		if c := enterable(fun); c != nil {
			fun = e.eval(c.lam.Body, e.enter(c, arg, site))
		} else {
			fun = e.applyOpaque(fun, arg, site)
		}
	}
	return fun
}

// applyOpaque applies a value that is not enterable. A known function acts once it has all its arguments.
func (e *evaluator) applyOpaque(fun, arg value, site *lterm.Site) value {
	if !e.live() {
		return nil
	}
	args := []value{arg}
	switch f := fun.(type) {
	case *procedure:
		return e.applyOpaque(f.fun, arg, site)
	case *unsaturated:
		fun, args = f.fun, append(slices.Clip(f.args), arg)
	}
	switch f := fun.(type) {
	case *native:
		if len(args) == f.arity {
			return f.run(args, site)
		}
	case *closure:
		if len(args) == len(parameters(f.lam)) {
			return e.saturate(f, args, site)
		}
	default:
		callee := e.expect(fun, core.Closure, site)
		if !e.live() {
			return nil
		}
		e.applies = true
		return e.emit(core.Apply, site, core.Any, callee, e.reify(arg))
	}
	return &unsaturated{fun, args}
}

// mostParameters bounds how many nested λs make one function.
const mostParameters = 16

// parameters lists lam and the λs that directly follow it.
func parameters(lam *lterm.Lam) []*lterm.Lam {
	var lams []*lterm.Lam
	for ok := true; ok && len(lams) < mostParameters; lam, ok = lam.Body.(*lterm.Lam) {
		lams = append(lams, lam)
	}
	return lams
}

// saturate applies a shared closure to all its arguments.
func (e *evaluator) saturate(c *closure, args []value, site *lterm.Site) value {
	measure := 0
	switch {
	case c.light && e.Policy != Careful:
		measure = decidingLength(c, args) + 1
	case e.Policy == Bold && !c.recursive && c.sharing != stored && slices.ContainsFunc(args, isHigherOrder):
		measure = 1
	}
	if measure == 0 || c.entered != 0 && c.entered <= measure {
		return e.call(c, args, site)
	}
	outer := c.entered
	c.entered = measure
	result := e.body(c, args, site)
	c.entered = outer
	return result
}

func (e *evaluator) body(c *closure, args []value, site *lterm.Site) value {
	s := scope{env: c.env, site: site, origin: c.origin}
	lams := parameters(c.lam)
	for i, lam := range lams {
		s.env = e.bind(lam, args[i], s.env)
	}
	return e.eval(lams[len(lams)-1].Body, s)
}

// decidingLength is the static length of the list that c's body starts by testing, or -1.
func decidingLength(c *closure, args []value) int {
	lams := parameters(c.lam)
	test, ok := lams[len(lams)-1].Body.(*lterm.If)
	if !ok {
		return -1
	}
	app, ok := test.Cond.(*lterm.App)
	for ok {
		if v, isVar := app.Arg.(lterm.Var); isVar && v.Index < len(args) {
			arg := args[len(args)-1-v.Index]
			if list, isPair := arg.(*pair); isPair {
				return list.length
			} else if arg == core.NilConst {
				return 0
			}
		}
		app, ok = app.Fun.(*lterm.App)
	}
	return -1
}

// isHigherOrder reports whether v is a known function or an environment, which a call would make dynamic.
func isHigherOrder(v value) bool {
	if _, dynamic := v.(*core.Var); dynamic {
		return false
	}
	_, isEnvironment := firstName(v)
	return isEnvironment || v.Kinds() == core.Closure
}
