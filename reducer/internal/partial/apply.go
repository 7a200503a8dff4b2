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
		if f.sharing == unique || f.light && !f.recursive || isTrivial(f.lam.Body) {
			return f
		}
	}
	return nil
}

func isTrivial(t lterm.Term) bool {
	switch t.(type) {
	case lterm.Var, *lterm.Int, lterm.Str, lterm.Bool, lterm.Nil, lterm.Unit:
		return true
	}
	return false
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
	base := len(e.operands)
	e.push(args, site)
	term, s, v := e.resume(fun, base)
	if term != nil {
		return e.settle(e.run(term, s, base))
	}
	if e.operands = e.operands[:base]; !e.live() {
		return nil
	}
	return e.settle(v)
}

// applyOpaque applies a value that is not enterable. A known function acts once it has all its
// arguments, and may take more from the operands above base.
func (e *evaluator) applyOpaque(fun, arg value, site *lterm.Site, base int) value {
	if !e.live() {
		return nil
	}
	var args []value
	switch f := fun.(type) {
	case *procedure:
		return e.applyOpaque(f.fun, arg, site, base)
	case *update:
		if f.kind == core.Closure {
			return e.consult(f, arg, site)
		}
	case *unsaturated:
		fun, args = f.fun, slices.Clip(f.args)
	}
	switch f := fun.(type) {
	case *native:
		for args = append(slices.Grow(args, f.arity), arg); len(args) < f.arity && len(e.operands) > base; {
			arg, site = e.pop()
			args = append(args, arg)
		}
		if len(args) == f.arity && e.live() {
			return f.run(args, site)
		}
	case *closure:
		if args = append(args, arg); len(args) == arity(f.lam) {
			return e.saturate(f, args, site, base)
		}
	default:
		return e.applyUnknown(fun, arg, site)
	}
	return &unsaturated{fun, args}
}

func (e *evaluator) applyUnknown(fun, arg value, site *lterm.Site) value {
	callee := e.expect(fun, core.Closure, site)
	if !e.live() {
		return nil
	}
	e.applies = true
	return e.emit(core.Apply, site, core.Any, callee, e.reify(arg))
}

// mostParameters bounds how many nested λs make one function.
const mostParameters = 16

// arity counts lam and the λs that directly follow it.
func arity(lam *lterm.Lam) int {
	n := 0
	for ok := true; ok && n < mostParameters; lam, ok = lam.Body.(*lterm.Lam) {
		n++
	}
	return n
}

// innermost is the body of the last λ that arity counts.
func innermost(lam *lterm.Lam) lterm.Term {
	var body lterm.Term = lam
	for range arity(lam) {
		body = body.(*lterm.Lam).Body
	}
	return body
}

// An unfolding is a closure, with the code of the first function that it is given. One map over a
// list may be unfolded inside another, since their functions differ.
type unfolding struct {
	*closure
	given *lterm.Lam
}

func unfoldingOf(c *closure, args []value) unfolding {
	for _, arg := range args {
		if given := closureOf(arg); given != nil && c.light {
			return unfolding{c, given.lam}
		}
	}
	return unfolding{closure: c}
}

// saturate applies a shared closure to all its arguments.
func (e *evaluator) saturate(c *closure, args []value, site *lterm.Site, base int) value {
	key, measure := unfoldingOf(c, args), 0
	outer := e.entered[key]
	switch {
	case c.light && e.Policy != Careful:
		if walk := e.walkOf(c); walk != nil && outer == 0 {
			e.entered[key] = 1
			defer delete(e.entered, key)
			return e.takeWalk(c, walk, args, site)
		}
		measure = decidingLength(c, args) + 1
	case e.Policy == Bold && !c.recursive && c.sharing != stored && slices.ContainsFunc(args, isHigherOrder):
		measure = 1
	}
	if measure == 0 || outer != 0 && outer <= measure {
		args, site = e.raise(c, args, site, base)
		return e.call(c, args, site)
	}
	e.entered[key] = measure
	result := e.body(c, args, site, base)
	if e.entered[key] = outer; outer == 0 {
		delete(e.entered, key)
	}
	return result
}

// raise adds to the arguments of a call the operands that wait for its result, which makes a loop
// of a fixed point in a monad. A function has one site in force, so theirs must do for all of it.
func (e *evaluator) raise(c *closure, args []value, site *lterm.Site, base int) ([]value, *lterm.Site) {
	for i := range min(e.ready(base), mostParameters-len(args)) {
		next := e.operands[len(e.operands)-1]
		if !SameSite(site, next.site) && (i > 0 || e.usage.borrowsSite(c.lam)) {
			break
		}
		e.pop()
		args, site = append(slices.Clip(args), next.value), next.site
	}
	return args, site
}

// SameSite reports whether failures at a and at b read the same.
func SameSite(a, b *lterm.Site) bool { return a == b || a != nil && b != nil && *a == *b }

// body evaluates c's body, and applies it to the arguments that are left and the operands above base.
func (e *evaluator) body(c *closure, args []value, site *lterm.Site, base int) value {
	e.push(args, site)
	return e.run(c.lam, scope{env: c.env, origin: c.origin}, base)
}

// decidingLength is the static length of the list that c's body starts by testing, or -1.
func decidingLength(c *closure, args []value) int {
	body := innermost(c.lam)
	for let, ok := body.(*lterm.Let); ok; let, ok = body.(*lterm.Let) {
		body, args = let.Body, append(slices.Clip(args), subject(let.Value, args))
	}
	if _, ok := body.(*lterm.If); !ok {
		return -1
	}
	for test, ok := body.(*lterm.If); ok; test, ok = body.(*lterm.If) {
		body = test.Cond
	}
	for app, ok := body.(*lterm.App); ok; app, ok = app.Fun.(*lterm.App) {
		tested := subject(app.Arg, args)
		if list, isPair := tested.(*pair); isPair {
			return list.length
		} else if tested == core.NilConst {
			return 0
		}
	}
	return -1
}

// subject gives the argument that t is, or is a part of, or starts with if t is a tuple.
func subject(t lterm.Term, args []value) value {
	switch t := t.(type) {
	case lterm.Var:
		if t.Index < len(args) {
			return args[len(args)-1-t.Index]
		}
	case *lterm.Pair:
		return subject(t.First, args)
	case *lterm.App:
		if t.Fun == lterm.Fst || t.Fun == lterm.Snd {
			return subject(t.Arg, args)
		}
	}
	return nil
}

// isHigherOrder reports whether v is a known function or an environment, which a call would make dynamic.
func isHigherOrder(v value) bool {
	switch v.(type) {
	case *closure, *procedure, *unsaturated, *native:
		return true
	}
	return isEnvironment(v)
}

// closureOf gives the closure that a known function runs, or nil.
func closureOf(fun value) *closure {
	switch f := fun.(type) {
	case *closure:
		return f
	case *procedure:
		return closureOf(f.fun)
	case *unsaturated:
		return closureOf(f.fun)
	}
	return nil
}
