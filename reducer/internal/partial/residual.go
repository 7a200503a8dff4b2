package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// A variant is a function of the core that is made from a closure, for arguments of some shapes.
type variant struct {
	*core.Func
	unfolding
	shapes []shape
	within *variant // the one whose body first called it
}

// A shape says how an argument is passed: not at all if it is fixed, as its elements if it is a list
// of known length, and else whole.
type shape struct {
	fixed  value
	length int // -1 if it is not known
}

var whole = shape{length: -1}

// A family holds the variants of a closure whose first fixed argument is the same.
type family struct {
	*closure
	fixed value
}

// call emits a call to the most specific variant of c that it may have.
func (e *evaluator) call(c *closure, args []value, site *lterm.Site) value {
	shapes := slices.Repeat([]shape{whole}, len(args))
	general := slices.Clone(shapes)
	var callee *variant
	if e.Policy != Careful {
		for i, arg := range args {
			if elements, ok := elementsOf(arg); ok && c.sharing == stored && !c.light {
				shapes[i].length = len(elements)
			}
		}
		if callee = e.specialised(c, args, shapes); callee == nil {
			// The lengths of the first call are likely to be those of all.
			callee = e.variant(c, args, shapes, !slices.ContainsFunc(e.variants[family{c, nil}], func(v *variant) bool {
				return len(v.shapes) == len(args) && !slices.Equal(v.shapes, general)
			}))
		}
	}
	if callee == nil {
		callee = e.variant(c, args, general, true)
	}
	var passed []value
	for i, s := range callee.shapes {
		if s == whole {
			passed = append(passed, args[i])
		} else if s.fixed == nil {
			elements, _ := elementsOf(args[i])
			passed = append(passed, elements...)
		}
	}
	return e.put(&core.Instr{Op: core.Call, Func: callee.Func, Args: e.reifyAll(passed), Site: site}, core.Any)
}

// specialised gives a variant of c for the very environments among args, or nil. A small definition
// gets one for its functions too, as a map does, or else for its names, as a search through scopes
// does. Since a recursion may make ever new ones, a piece of the program gets only one such variant,
// and a definition none inside one for the same code.
func (e *evaluator) specialised(c *closure, args []value, shapes []shape) *variant {
	fixes := func(arg value) bool { return isEnvironment(arg) || c.light && closureOf(arg) != nil }
	if c.light && c.own && !slices.ContainsFunc(args, fixes) {
		fixes = func(arg value) bool { name, _ := arg.(core.Const); return name.Kind == core.Str }
	}
	if !slices.ContainsFunc(args, fixes) || e.Policy > Guarded || c.light && !c.own && !c.tiesProgram() {
		return nil
	}
	shapes = slices.Clone(shapes)
	for i, arg := range args {
		if fixes(arg) {
			shapes[i] = shape{fixed: arg}
		}
	}
	allowed := c.light || !c.specialised
	for v, key := e.within, unfoldingOf(c, args); v != nil && allowed && c.light; v = v.within {
		allowed = v.unfolding != key
	}
	v := e.variant(c, args, shapes, allowed)
	c.specialised = c.specialised || v != nil
	return v
}

// variant finds the variant of c for some shapes. If there is none and it may, it makes one, and
// leaves its body for later.
func (e *evaluator) variant(c *closure, args []value, shapes []shape, mayMake bool) *variant {
	key := family{closure: c}
	if i := slices.IndexFunc(shapes, func(s shape) bool { return s.fixed != nil }); i >= 0 {
		key.fixed = shapes[i].fixed
	}
	for _, v := range e.variants[key] {
		if slices.Equal(v.shapes, shapes) {
			return v
		}
	}
	if !mayMake {
		return nil
	}
	var params []*core.Var
	lam := c.lam
	for _, s := range shapes {
		name := ""
		if lam != nil {
			name = lam.Name
			lam, _ = lam.Body.(*lterm.Lam)
		}
		if share(s.fixed, shared); s == whole {
			params = append(params, e.newVar(name, core.Any))
		}
		for range s.length {
			params = append(params, e.newVar("", core.Any))
		}
	}
	v := &variant{e.newFunc(c.name, params), unfoldingOf(c, args), shapes, e.within}
	e.variants[key] = append(e.variants[key], v)
	e.pending = append(e.pending, e.job(v.Func, func() value {
		if key.fixed != nil {
			e.within = v
		}
		return e.body(c, e.received(shapes, params), nil, 0)
	}))
	return v
}

// received puts arguments together again out of a variant's parameters.
func (e *evaluator) received(shapes []shape, params []*core.Var) []value {
	args := make([]value, len(shapes))
	for i, s := range shapes {
		switch {
		case s.fixed != nil:
			args[i] = s.fixed
		case s == whole:
			args[i], params = params[0], params[1:]
		default:
			args[i] = core.NilConst
			for _, element := range slices.Backward(params[:s.length]) {
				args[i] = e.pairOf(element, args[i])
			}
			params = params[s.length:]
		}
	}
	return args
}

// elementsOf gives the elements of a list whose whole spine is static.
func elementsOf(list value) (elements []value, ok bool) {
	if isEnvironment(list) {
		return nil, false
	}
	for p, isPair := list.(*pair); isPair; p, isPair = list.(*pair) {
		elements, list = append(elements, p.first), p.second
	}
	return elements, list == core.NilConst
}

// job is the work of making f's body, which returns what evaluate gives.
func (e *evaluator) job(f *core.Func, evaluate func() value) func() {
	within := e.within
	return func() {
		e.block, e.within, e.facts = f.Blocks[0], within, nil
		if v := e.settle(evaluate()); e.live() {
			e.exit(core.Exit{Kind: core.Return, Args: []core.Atom{e.reify(v)}})
		}
	}
}

// reify makes v exist at run time.
func (e *evaluator) reify(v value) core.Atom {
	switch v.(type) {
	case nil:
		return core.UnitConst
	case core.Const, *core.Var:
		return v
	}
	switch v := v.(type) {
	case *address:
		return v.cell
	case *remainder:
		return e.emit(core.Label, nil, core.Any, e.reify(v.list)) // any inspection will do, to have the map refused
	case *pair:
		return e.build(&v.structure, core.Pair, func() *core.Var {
			return e.emit(core.MakePair, nil, core.Pair, e.reify(v.first), e.reify(v.second))
		})
	case *update:
		return e.build(&v.structure, v.kind, func() *core.Var {
			in := &core.Instr{Op: core.Update, Args: e.reifyAll([]value{v.base, v.key, v.value}), Want: v.kind, Site: v.site}
			e.open.Sources[in] = v.source
			return e.put(in, v.kind)
		})
	}
	f := e.wrappers[v]
	if f == nil {
		share(v, shared)
		param := e.newVar("", core.Any)
		f = e.newFunc("", []*core.Var{param})
		if c := closureOf(v); c != nil {
			f.Name = c.name
		}
		_, f.Proc = v.(*procedure)
		f.Escapes = true
		e.wrappers[v] = f
		e.escaping = append(e.escaping, e.job(f, func() value { return e.apply(v, nil, param) }))
	}
	return e.put(&core.Instr{Op: core.MakeClosure, Func: f}, core.Closure)
}

// build emits what makes s: once, at its home, or in a function if it has none.
func (e *evaluator) build(s *structure, kind core.Kinds, emit func() *core.Var) core.Atom {
	if s.home.block == nil {
		if s.maker == nil {
			s.maker = e.newFunc("", nil)
			e.pending = append(e.pending, e.job(s.maker, func() value { return emit() }))
		}
		return e.put(&core.Instr{Op: core.Call, Func: s.maker}, kind)
	}
	if s.built == nil {
		e.at(s.home, func() { s.built = emit() })
	}
	return s.built
}

func (e *evaluator) reifyAll(values []value) []core.Atom {
	atoms := make([]core.Atom, len(values))
	for i, v := range values {
		atoms[i] = e.reify(v)
	}
	return atoms
}
