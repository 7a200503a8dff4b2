package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// call emits a call to c's function. A stored closure takes each list of known length as its
// elements, if the lengths are those of its first such call.
func (e *evaluator) call(c *closure, args []value, site *lterm.Site) value {
	lengths := slices.Repeat([]int{-1}, len(args))
	var flat []value
	if c.sharing == stored && !c.light && e.Policy != Careful {
		for i, arg := range args {
			if elements, ok := elementsOf(arg); ok {
				lengths[i], flat = len(elements), append(flat, elements...)
			} else {
				flat = append(flat, arg)
			}
		}
	}
	spread := slices.Max(lengths) >= 0
	if spread && c.special == nil {
		c.special = &variant{lengths, e.function(c, lengths)}
	}
	callee := c.general
	if spread && slices.Equal(lengths, c.special.lengths) {
		callee, args = c.special.Func, flat
	} else if callee == nil {
		callee = e.function(c, slices.Repeat([]int{-1}, len(args)))
		c.general = callee
	}
	return e.put(&core.Instr{Op: core.Call, Func: callee, Args: e.reifyAll(args), Site: site}, core.Any)
}

// elementsOf gives the elements of a list whose whole spine is static.
func elementsOf(list value) (elements []value, ok bool) {
	if _, isEnvironment := firstName(list); isEnvironment {
		return nil, false
	}
	for p, isPair := list.(*pair); isPair; p, isPair = list.(*pair) {
		elements, list = append(elements, p.first), p.second
	}
	return elements, list == core.NilConst
}

// function makes a function for c, and leaves its body for later.
func (e *evaluator) function(c *closure, lengths []int) *core.Func {
	var params []*core.Var
	for i, lam := range parameters(c.lam) {
		if lengths[i] < 0 {
			params = append(params, e.newVar(lam.Name, core.Any))
		}
		for range lengths[i] {
			params = append(params, e.newVar("", core.Any))
		}
	}
	f := e.newFunc(c.name, params)
	e.pending = append(e.pending, e.job(f, func() value {
		args := make([]value, len(lengths))
		for i, n := range lengths {
			if n < 0 {
				args[i], params = params[0], params[1:]
				continue
			}
			args[i] = core.NilConst
			for _, element := range slices.Backward(params[:n]) {
				args[i] = e.pairOf(element, args[i])
			}
			params = params[n:]
		}
		return e.body(c, args, nil)
	}))
	return f
}

// job is the work of making f's body, which returns what evaluate gives.
func (e *evaluator) job(f *core.Func, evaluate func() value) func() {
	return func() {
		e.block = f.Blocks[0]
		if v := evaluate(); e.live() {
			e.exit(core.Exit{Kind: core.Return, Args: []core.Atom{e.reify(v)}})
		}
	}
}

// reify makes v exist at run time.
func (e *evaluator) reify(v value) core.Atom {
	switch v := v.(type) {
	case nil:
		return core.UnitConst
	case core.Const:
		return v
	case *core.Var:
		return v
	case *address:
		return v.cell
	case *pair:
		return e.reifyPair(v)
	}
	f := e.wrappers[v]
	if f == nil {
		share(v, shared)
		param := e.newVar("", core.Any)
		f = e.newFunc(nameOf(v), []*core.Var{param})
		_, f.Proc = v.(*procedure)
		f.Escapes = true
		e.wrappers[v] = f
		e.escaping = append(e.escaping, e.job(f, func() value { return e.apply(v, nil, param) }))
	}
	return e.put(&core.Instr{Op: core.MakeClosure, Func: f}, core.Closure)
}

func (e *evaluator) reifyPair(p *pair) core.Atom {
	build := func() *core.Var { return e.emit(core.MakePair, nil, core.Pair, e.reify(p.first), e.reify(p.second)) }
	if p.home.block == nil {
		if p.maker == nil {
			p.maker = e.newFunc("", nil)
			e.pending = append(e.pending, e.job(p.maker, func() value { return build() }))
		}
		return e.put(&core.Instr{Op: core.Call, Func: p.maker}, core.Pair)
	}
	if p.built == nil {
		e.at(p.home, func() { p.built = build() })
	}
	return p.built
}

func (e *evaluator) reifyAll(values []value) []core.Atom {
	atoms := make([]core.Atom, len(values))
	for i, v := range values {
		atoms[i] = e.reify(v)
	}
	return atoms
}

func nameOf(fun value) string {
	switch f := fun.(type) {
	case *closure:
		return f.name
	case *procedure:
		return nameOf(f.fun)
	case *unsaturated:
		return nameOf(f.fun)
	}
	return ""
}
