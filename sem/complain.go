package sem

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/lterm"
)

// DenoteCheck gives check⟦program⟧, whose evaluation complains of the program's static errors.
// It gives nil if s is not a declared language with such a function.
func DenoteCheck(s *Semantics, program *tree.Node) (lterm.Term, error) {
	check := s.function(checkFunction)
	if check == nil || !s.declared() {
		return nil, nil
	}
	b := newBuilder(s, Options{})
	b.owed = s.owing()
	whole, err := b.build(phrase{check, program})
	if err != nil {
		return nil, err
	}
	return whole.term, nil
}

// A definition complains at the application that gives it its last argument. In T⟦E1 + E2⟧ = both T⟦E1⟧ T⟦E2⟧,
// that is in the equation of some enclosing phrase. So such a right side is η-expanded.

// owedArguments counts, for each right side that is a partial application of something that may
// complain, the arguments that it lacks.
func (s *Semantics) owedArguments() map[*equation]int {
	written := map[lterm.Term]*definition{}
	for _, f := range s.files {
		for _, d := range f.definitions {
			if d.linked != nil {
				written[d.linked] = d
			}
		}
	}
	var arity func(t lterm.Term) int
	arity = func(t lterm.Term) int {
		d := written[t]
		if d == nil {
			if t == lterm.Term(lterm.Complain) {
				return 1
			}
			return 0
		}
		head, given := spine(d.body)
		if free, ok := head.(*lterm.Free); ok {
			return arity(d.slots[free]) - given
		}
		return countLambdas(head) - given
	}
	owed := map[*equation]int{}
	for _, fn := range s.functions {
		for _, e := range fn.equations {
			head, given := spine(e.template)
			if free, ok := head.(*lterm.Free); ok {
				if callee := e.slots[free].term; arity(callee) > given && mayComplain(callee) {
					owed[e] = arity(callee) - given
				}
			}
		}
	}
	return owed
}

func spine(t lterm.Term) (head lterm.Term, arguments int) {
	for app, ok := t.(*lterm.App); ok; app, ok = t.(*lterm.App) {
		t, arguments = app.Fun, arguments+1
	}
	return t, arguments
}

func countLambdas(t lterm.Term) (count int) {
	if fix, ok := t.(*lterm.Fix); ok {
		t = fix.Body
	}
	for lam, ok := t.(*lterm.Lam); ok; lam, ok = lam.Body.(*lterm.Lam) {
		count++
	}
	return count
}

func mayComplain(t lterm.Term) bool {
	holds := func(t lterm.Term) (found bool) {
		lterm.Walk(t, func(t lterm.Term) bool {
			found = found || t == lterm.Term(lterm.Complain)
			return !found
		})
		return found
	}
	needed := (&lterm.Program{Terms: []lterm.Term{t}}).Definitions()
	return holds(t) || slices.ContainsFunc(needed, func(def *lterm.Def) bool { return holds(def.Term) })
}

// etaExpand gives let f = t in λx1 … xn. f x1 … xn, with the applications at a site.
func etaExpand(t lterm.Term, n int, site *lterm.Site) lterm.Term {
	var body lterm.Term = lterm.Var{Index: n}
	for i := range n {
		body = apply(site, body, lterm.Var{Index: n - 1 - i})
	}
	for range n {
		body = &lterm.Lam{Name: "x", Body: body}
	}
	return &lterm.Let{Name: "f", Value: t, Body: body}
}
