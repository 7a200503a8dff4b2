package partial

import (
	"math"
	"slices"

	"lsem/internal/run/core"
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

// An operand waits for the function that is to be applied to it, as in Krivine's machine. So the
// code that gives a function can see what will become of it.
type operand struct {
	term  lterm.Term // nil once it is evaluated
	scope scope
	value value
	site  *lterm.Site // of the application
}

func (e *evaluator) eval(term lterm.Term, s scope) value {
	return e.settle(e.run(term, s, len(e.operands)))
}

// run evaluates term and applies it to the operands above base. It loops on terms in tail
// position, so a long row of statements takes no stack.
func (e *evaluator) run(term lterm.Term, s scope, base int) value {
	var v value
	for term != nil && e.live() {
		e.spend(s.light)
		switch t := term.(type) {
		case *lterm.App:
			e.operands = append(e.operands, operand{term: t.Arg, scope: s, site: s.siteOf(t.Site)})
			term = t.Fun
			continue
		case *lterm.Let:
			ready := e.ready(base)
			v = e.run(t.Value, s, len(e.operands))
			if f, ok := v.(*fork); ok {
				if v, ok = e.dispatch(f, t, s, ready); ok {
					break
				}
				v = e.settle(f)
			}
			s.env, term = e.bind(t, v, s.env), t.Body
			continue
		case *lterm.Lam:
			if t.Part != nil {
				s.env = nil // it is closed
			}
			if len(e.operands) > base {
				arg, site := e.pop()
				s.env, s.site, term = e.bind(t, arg, s.env), site, t.Body
				continue
			}
			v = e.lambda(t, s)
		case *lterm.If:
			cond := e.expect(e.eval(t.Cond, s), core.Bool, s.siteOf(t.Site))
			if known, ok := cond.(core.Const); ok {
				if term = t.Else; known.Int != 0 {
					term = t.Then
				}
				continue
			}
			v = e.evalArms(cond, t, s, base)
		case lterm.Prim:
			v = e.saturatePrimitive(t, base)
		case lterm.Var:
			v = e.untie(s.env.at(t.Index), s)
		case *lterm.Fix:
			v = e.fix(t, s)
		case *lterm.Pair:
			v = e.pairOf(e.eval(t.First, s), e.eval(t.Second, s))
		default:
			v = e.leaf(term, s)
		}
		term, s, v = e.resume(v, base)
	}
	if e.operands = e.operands[:base]; !e.live() {
		return nil
	}
	return v
}

// resume applies v to the operands above base. It gives the result, or the body of a closure to go on with.
func (e *evaluator) resume(v value, base int) (lterm.Term, scope, value) {
	for e.live() && len(e.operands) > base {
		v = e.settle(v)
		arg, site := e.pop()
		if c := enterable(v); c != nil {
			return c.lam.Body, e.enter(c, arg, site), nil
		}
		v = e.applyOpaque(v, arg, site, base)
	}
	return nil, scope{}, v
}

// pop evaluates the next operand.
func (e *evaluator) pop() (value, *lterm.Site) {
	top := e.operands[len(e.operands)-1]
	e.operands = e.operands[:len(e.operands)-1]
	if top.term != nil {
		return e.eval(top.term, top.scope), top.site
	}
	return top.value, top.site
}

// push makes values the next operands.
func (e *evaluator) push(values []value, site *lterm.Site) {
	for _, v := range slices.Backward(values) {
		e.operands = append(e.operands, operand{value: v, site: site})
	}
}

// ready evaluates the next operands early, for as long as that has no effect, and counts them.
func (e *evaluator) ready(base int) int {
	if e.Policy == Careful {
		return 0
	}
	for i := len(e.operands) - 1; i >= base; i-- {
		o := &e.operands[i]
		if lam, ok := o.term.(*lterm.Lam); ok {
			o.value = e.lambda(lam, o.scope)
		} else if o.term != nil {
			o.value, _ = e.atomic(o.term, o.scope.env)
		}
		if o.value == nil {
			return len(e.operands) - 1 - i
		}
		o.term = nil
	}
	return len(e.operands) - base
}

// atomic gives the value of a variable, a constant, or a pair or a half of such terms, and nil for
// any other. If it lacks only the knowledge that some variable is a pair, it gives that variable.
func (e *evaluator) atomic(term lterm.Term, env *binding) (v value, unchecked *core.Var) {
	switch t := term.(type) {
	case lterm.Var:
		if k, ok := env.at(t.Index).(*knot); ok {
			return k.value, nil
		}
		return env.at(t.Index), nil
	case *lterm.Pair:
		var second value
		if v, unchecked = e.atomic(t.First, env); v != nil {
			if second, unchecked = e.atomic(t.Second, env); second != nil {
				return e.pairOf(v, second), nil
			}
		}
		return nil, unchecked
	case *lterm.App:
		p, ok := t.Fun.(lterm.Prim)
		if !ok || p != lterm.Fst && p != lterm.Snd {
			return nil, nil
		}
		if v, unchecked = e.atomic(t.Arg, env); v == nil {
			return nil, unchecked
		}
		if known := e.facts.halves(v); known != nil {
			return known.half(p), nil
		}
		unchecked, _ = v.(*core.Var)
		return nil, unchecked
	}
	return e.constant(term), nil
}

// take removes some operands that are ready, for several arms to use, and gives the height that is left.
func (e *evaluator) take(ready int) (taken []operand, rest int) {
	rest = len(e.operands) - ready
	taken, e.operands = slices.Clone(e.operands[rest:]), e.operands[:rest]
	for _, o := range taken {
		share(o.value, shared)
	}
	return taken, rest
}

// evalArms takes the waiting operands into both arms, so that (if b then f else g) s makes no closure.
func (e *evaluator) evalArms(cond core.Atom, t *lterm.If, s scope, base int) value {
	taken, rest := e.take(e.ready(base))
	arm := func(term lterm.Term) func() value {
		return func() value {
			e.operands = append(e.operands, taken...)
			return e.run(term, s, rest)
		}
	}
	return e.fork(&core.Instr{Op: core.Move, Args: []core.Atom{cond}, Site: s.siteOf(t.Site)}, arm(t.Then), arm(t.Else))
}

func (e *evaluator) saturatePrimitive(p lterm.Prim, base int) value {
	if len(e.operands)-base < p.Arity() {
		return e.constant(p)
	}
	args := make([]value, p.Arity())
	var site *lterm.Site
	for i := range args {
		args[i], site = e.pop()
	}
	if !e.live() {
		return nil
	}
	return e.primitive(p, args, site)
}

func (e *evaluator) leaf(term lterm.Term, s scope) value {
	if v := e.constant(term); v != nil {
		return v
	}
	switch t := term.(type) {
	case *lterm.Int:
		return e.put(&core.Instr{Op: core.BigConst, Big: t.Value, Site: s.siteOf(t.Site)}, core.Wide)
	case *lterm.Free:
		if e.builtin != nil {
			return e.builtin(t.Name)
		}
		return e.fail(&lterm.Site{Pos: t.Pos}, core.StrConst("unbound name: "+t.Name))
	}
	panic("partial: not a term that can be evaluated")
}

// constant gives the value of a term that needs no evaluation, and nil for any other.
func (e *evaluator) constant(term lterm.Term) value {
	switch t := term.(type) {
	case *lterm.Def:
		return e.defs[t]
	case *lterm.Int:
		if n := t.Value.Int64(); t.Value.IsInt64() && math.MinInt32 <= n && n <= math.MaxInt32 {
			return core.IntConst(int32(n))
		}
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
	}
	return nil
}

// bind extends env with the variable of a λ or a let.
func (e *evaluator) bind(binder lterm.Term, v value, env *binding) *binding {
	if v != nil && v.Kinds() == core.Closure && e.usage.isRepeated(binder) {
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
	p := &pair{first: first, second: second, length: 1}
	if rest, ok := second.(*pair); ok {
		p.length += rest.length
		// An entry of an environment, (name, (tag, v)), says what v is called.
		if name, ok := first.(core.Const); ok && name.Kind == core.Str {
			christen(rest.second, name.Str)
		}
	}
	e.postpone(&p.structure)
	return p
}

// postpone keeps the present place for the instruction that builds s, in case it is needed.
func (e *evaluator) postpone(s *structure) {
	if s.home = e.here(); e.fresh != nil {
		*e.fresh = append(*e.fresh, s)
	}
}
