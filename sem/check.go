package sem

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
	"lsem/sem/internal/check"
)

// Check gives the mistakes that can be seen in a program's text. A warning foretells an error that
// the equations raise if the run gets there; any other diagnostic refuses the program. It says
// nothing where s departs from the shipped equations.
func Check(s *Semantics, program *tree.Node) source.Diagnostics {
	if s.declared() {
		return nil
	}
	equations, names := s.departures()
	changes := check.Changes{Definitions: names}
	for _, f := range s.files[1:] {
		for _, e := range f.equations {
			if s.inForce(e) && e.parts != nil && s.timesGiven(e, mentions) == 0 {
				changes.Unscoped = append(changes.Unscoped, e.form)
			}
		}
	}
	for _, e := range equations {
		if e.form == nil { // a default, which stands only where no shipped equation does
			continue
		}
		changes.Forms = append(changes.Forms, e.form)
		if s.inForce(e) && !e.isSugar() && !s.mayBind(e) {
			changes.SameScope = append(changes.SameScope, e.form)
		}
	}
	changes.Declared = s.declaredForms()
	changes.Forms = append(changes.Forms, changes.Declared...)
	return check.Program(s.Language(), program, changes)
}

// mayBind reports whether e could give its parts another environment than its own. It cannot if
// it applies each part to its own environment, in the place where the language's equations do.
func (s *Semantics) mayBind(e *equation) bool {
	given := s.timesGiven(e, func(argument lterm.Term, own lterm.Var) bool { return argument == own })
	return given < len(e.parts)
}

// mentions reports whether t, outside its binders, uses the variable.
func mentions(t lterm.Term, v lterm.Var) bool {
	app, ok := t.(*lterm.App)
	return t == v || ok && (mentions(app.Fun, v) || mentions(app.Arg, v))
}

// timesGiven counts the parts of e that get an environment which is so related to e's own, or gives -1 if it cannot tell.
func (s *Semantics) timesGiven(e *equation, related func(argument lterm.Term, own lterm.Var) bool) (times int) {
	own, ok := s.environmentPlace(s.function(e.function))
	if !ok || own >= len(e.parameters) || slices.ContainsFunc(e.parts, func(r reference) bool { _, ok := s.environmentPlace(r.function); return !ok }) {
		return -1
	}
	var visit func(t lterm.Term, depth int)
	visit = func(t lterm.Term, depth int) {
		lterm.Walk(t, func(t lterm.Term) bool {
			switch t := t.(type) {
			case *lterm.Lam:
				visit(t.Body, depth+1)
			case *lterm.Fix:
				visit(t.Body, depth+1)
			case *lterm.Let:
				visit(t.Value, depth)
				visit(t.Body, depth+1)
			case *lterm.App:
				if s.awaitsEnvironment(e, t.Fun) && related(t.Arg, lterm.Var{Index: depth - 1 - own}) {
					times++
				}
				return true
			default:
				return true
			}
			return false
		})
	}
	visit(e.template, 0)
	return times
}

// environmentPlace is the place of σ among the parameters of fn in the language's own equations.
func (s *Semantics) environmentPlace(fn *function) (int, bool) {
	for _, e := range s.files[0].equations {
		if e.function == fn.name {
			place := slices.Index(e.parameters, "σ")
			return place, place >= 0
		}
	}
	return 0, false
}

// awaitsEnvironment reports whether t is the denotation of a part of e, applied to all that comes before σ.
func (s *Semantics) awaitsEnvironment(e *equation, t lterm.Term) bool {
	given := 0
	for app, ok := t.(*lterm.App); ok; app, ok = t.(*lterm.App) {
		t, given = app.Fun, given+1
	}
	free, ok := t.(*lterm.Free)
	if !ok || e.slots[free].function == nil {
		return false
	}
	place, _ := s.environmentPlace(e.slots[free].function)
	return given == place
}
