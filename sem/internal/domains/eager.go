package domains

import (
	"cmp"
	"slices"

	"lsem/grammar/source"
	"lsem/lterm"
)

// The books evaluate an argument when it is needed, and the machines before the call. Two of the
// books' habits then never end: a conditional that is a function, and the combinator Y.

// EagerRecursion gives at most one warning for each custom clause that recurses before it can stop.
func EagerRecursion(s Semantics) source.Diagnostics {
	defer giveUp()
	e := &eagerSearch{Semantics: s, arities: map[string]int{}, budget: maxWork}
	for _, equation := range s.Equations {
		arity, _ := e.parameters(equation.Term)
		e.arities[equation.Name] = max(e.arities[equation.Name], arity)
	}
	var warnings source.Diagnostics
	blamed := map[source.Pos]bool{}
	search := func(c Clause, def *lterm.Def) {
		if !c.Custom {
			return
		}
		e.found = nil
		if def != nil {
			e.enterLoop(c.Term, nil, def)
		} else {
			e.visit(c.Term, nil, nil)
		}
		if e.found != nil && !blamed[e.found.Pos] {
			blamed[e.found.Pos], warnings = true, append(warnings, e.found)
		}
	}
	for _, equation := range s.Equations {
		search(equation, nil)
	}
	for def, d := range s.Definitions {
		search(d, def)
	}
	return warnings
}

type eagerSearch struct {
	Semantics
	budget
	arities map[string]int // of the semantic functions
	found   *source.Diagnostic
}

// A binding is a variable, and the scope around it.
type binding struct {
	value lterm.Term // if a let binds it
	outer *binding
	depth int
}

func (b *binding) bind(value lterm.Term) *binding { return &binding{value, b, b.size() + 1} }

func (b *binding) size() int {
	if b == nil {
		return 0
	}
	return b.depth
}

// A loop is a recursive function that has tested nothing since it was entered.
type loop struct {
	def    *lterm.Def // that is being defined; or else
	self   int        // the depth of the variable by which it calls itself
	arity  int
	newest int  // the depth past which variables belong to the innermost λ
	direct bool // that λ is the loop's own
}

// parameters counts the λs with which t starts, and gives their body.
func (e *eagerSearch) parameters(t lterm.Term) (count int, body lterm.Term) {
	for lam, ok := t.(*lterm.Lam); ok; lam, ok = t.(*lterm.Lam) {
		t, count = lam.Body, count+1
	}
	e.spendMany(count)
	return count, t
}

// enterLoop visits a function that calls itself as def, or else by the innermost variable of the scope.
func (e *eagerSearch) enterLoop(t lterm.Term, scope *binding, def *lterm.Def) {
	arity, _ := e.parameters(t)
	if arity == 0 {
		e.visit(t, scope, nil)
		return
	}
	e.function(t, scope, &loop{def: def, self: scope.size(), arity: arity, direct: true})
}

func (e *eagerSearch) function(t lterm.Term, scope *binding, in *loop) {
	arity, body := e.parameters(t)
	if in != nil {
		in.newest = scope.size()
	}
	for range arity {
		scope = scope.bind(nil)
	}
	if in != nil && in.direct { // Y f = f (Y f)
		e.endless(e.repeats(t, func(head lterm.Term, _ int) bool { return e.isSelf(head, scope, in) }))
	}
	e.visit(body, scope, in)
}

func (e *eagerSearch) visit(t lterm.Term, scope *binding, in *loop) {
	if e.spend(); e.found != nil {
		return
	}
	switch t := t.(type) {
	case *lterm.Lam:
		if in != nil {
			in = &loop{def: in.def, self: in.self, arity: in.arity}
		}
		e.function(t, scope, in)
	case *lterm.Fix:
		e.enterLoop(t.Body, scope.bind(nil), nil)
	case *lterm.Let:
		e.visit(t.Value, scope, in)
		e.visit(t.Body, scope.bind(t.Value), in)
	case *lterm.If:
		e.visit(t.Cond, scope, in)
		e.visit(t.Then, scope, nil)
		e.visit(t.Else, scope, nil)
	case *lterm.Pair:
		e.visit(t.First, scope, in)
		e.visit(t.Second, scope, in)
	case *lterm.App:
		e.call(t, scope, in)
	}
}

func (e *eagerSearch) call(t *lterm.App, scope *binding, in *loop) {
	head, arguments := spine(t)
	callee, _ := e.value(head, scope)
	first, its := e.value(arguments[0], scope)
	if def := e.definition(head); def != nil && def.Name == "fix" && first != nil {
		e.enterLoop(first.Body, its.bind(nil), nil)
	}
	if callee != nil && first != nil {
		e.selfApplication(callee, first)
	}
	if callee != nil && in != nil {
		for _, arm := range e.chosen(callee, arguments) {
			e.strictArm(head, arm, scope, in)
		}
	}
	e.visit(head, scope, in)
	for _, argument := range arguments {
		e.visit(argument, scope, in)
	}
}

func (e *eagerSearch) definition(t lterm.Term) *lterm.Def {
	free, _ := t.(*lterm.Free)
	def, _ := e.Names[free].Term.(*lterm.Def)
	return def
}

// value gives the λ that t is or names, and the scope of that; or nil.
func (e *eagerSearch) value(t lterm.Term, scope *binding) (*lterm.Lam, *binding) {
	if v, ok := t.(lterm.Var); ok {
		for range v.Index {
			scope = scope.outer
		}
		e.spendMany(v.Index)
		t, scope = scope.value, scope.outer
	} else if def := e.definition(t); def != nil {
		t, scope = cmp.Or(e.Definitions[def].Term, def.Term), nil
	}
	if fix, ok := t.(*lterm.Fix); ok {
		t, scope = fix.Body, scope.bind(nil)
	}
	lam, _ := t.(*lterm.Lam)
	return lam, scope
}

// chosen gives the arguments, or their components, between which a function does nothing but choose.
func (e *eagerSearch) chosen(callee lterm.Term, arguments []lterm.Term) []lterm.Term {
	var values []lterm.Term // of the variables, where they are known
	var value func(t lterm.Term) lterm.Term
	value = func(t lterm.Term) lterm.Term {
		e.spend()
		if v, ok := t.(lterm.Var); ok && v.Index < len(values) {
			return values[len(values)-1-v.Index]
		}
		if app, ok := t.(*lterm.App); ok {
			if pair, ok := value(app.Arg).(*lterm.Pair); ok && app.Fun == lterm.Fst {
				return pair.First
			} else if ok && app.Fun == lterm.Snd {
				return pair.Second
			}
		}
		return nil
	}
	for {
		switch t := callee.(type) {
		case *lterm.Lam:
			if len(arguments) == 0 {
				return nil
			}
			callee, values, arguments = t.Body, append(values, arguments[0]), arguments[1:]
		case *lterm.Let:
			callee, values = t.Body, append(values, value(t.Value))
		case *lterm.If:
			return []lterm.Term{value(t.Then), value(t.Else)}
		default:
			return nil
		}
	}
}

// eachCall visits the calls that are made whenever t is evaluated, outside the scope of its own variables.
func (e *eagerSearch) eachCall(t lterm.Term, visit func(call *lterm.App, head lterm.Term, arguments []lterm.Term)) {
	e.spend()
	switch t := t.(type) {
	case *lterm.Let:
		e.eachCall(t.Value, visit)
	case *lterm.Pair:
		e.eachCall(t.First, visit)
		e.eachCall(t.Second, visit)
	case *lterm.App:
		head, arguments := spine(t)
		visit(t, head, arguments)
		for _, argument := range arguments {
			e.eachCall(argument, visit)
		}
	}
}

func (e *eagerSearch) isSelf(t lterm.Term, scope *binding, in *loop) bool {
	if in.def != nil {
		return e.definition(t) == in.def
	}
	return t == lterm.Var{Index: scope.size() - in.self}
}

// strictArm warns if an arm takes the loop's next turn: by calling it, or by running a part that goes on with it.
func (e *eagerSearch) strictArm(chooser, arm lterm.Term, scope *binding, in *loop) {
	isSelf := func(t lterm.Term) bool { return e.isSelf(t, scope, in) }
	e.eachCall(arm, func(call *lterm.App, head lterm.Term, arguments []lterm.Term) {
		free, _ := head.(*lterm.Free)
		part := e.Names[free].Function
		calls := isSelf(head) && len(arguments) >= in.arity
		goesOn := part != "" && len(arguments) >= e.arities[part] && slices.ContainsFunc(arguments, isSelf)
		if (calls && in.direct || (calls || goesOn) && e.mentions(arguments[len(arguments)-1], scope.size()-in.newest)) && call.Site != nil {
			name := "this function"
			if free, ok := chooser.(*lterm.Free); ok {
				name = source.Quote(free.Name)
			}
			e.found = &source.Diagnostic{Pos: call.Site.Pos, Warning: true,
				Message: "both arms are evaluated before " + name + " chooses one, this turn of the loop among them, so the loop never ends",
				Hint:    "arguments are evaluated first; `if b then t else u` and `b → t, u` evaluate only one arm"}
		}
	})
}

// mentions reports whether t, outside its own binders, uses one of so many innermost variables.
func (e *eagerSearch) mentions(t lterm.Term, innermost int) (found bool) {
	lterm.Walk(t, func(t lterm.Term) bool {
		e.spend()
		switch t := t.(type) {
		case lterm.Var:
			found = found || t.Index < innermost
		case *lterm.Lam, *lterm.Fix, *lterm.Let:
			return false
		}
		return !found
	})
	return found
}

// repeats finds, in the body of a function, a call of the callee with the function's own parameters.
func (e *eagerSearch) repeats(function lterm.Term, isCallee func(head lterm.Term, arity int) bool) (found *lterm.App, last bool) {
	arity, body := e.parameters(function)
	e.eachCall(body, func(call *lterm.App, head lterm.Term, arguments []lterm.Term) {
		again := isCallee(head, arity) && len(arguments) >= arity
		for i := 0; again && i < arity; i++ {
			again = arguments[i] == lterm.Var{Index: arity - 1 - i}
		}
		if again {
			found, last = call, lterm.Term(call) == body
		}
	})
	return found, last
}

func isFirstParameter(head lterm.Term, arity int) bool { return head == lterm.Var{Index: arity - 1} }

// selfApplication warns of (λs. g (s s)) (λs. g (s s)), and of its kin.
func (e *eagerSearch) selfApplication(callee, argument *lterm.Lam) {
	if applies, _ := e.repeats(callee, isFirstParameter); applies != nil {
		e.endless(e.repeats(argument, isFirstParameter))
	}
}

// endless warns of a call that is made again while it is under way, unless as the last: that is a loop, and may be meant.
func (e *eagerSearch) endless(call *lterm.App, last bool) {
	if call != nil && !last && call.Site != nil {
		e.found = &source.Diagnostic{Pos: call.Site.Pos, Warning: true,
			Message: "this argument is evaluated first, and makes again the call that is under way, so the recursion never ends",
			Hint:    "evaluation is by value: write a fixed point as `fix F`, or as `!f. λx. …`"}
	}
}
