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
	equations, names := s.departures()
	changes := check.Changes{Definitions: names}
	changes.DynamicScope = slices.ContainsFunc(s.files, func(f *file) bool { return f.shipped && f.Name == "dynamic-scope.sem" })
	for _, e := range equations {
		changes.Forms = append(changes.Forms, e.form)
		if s.inForce(e) && !s.mayBind(e) {
			changes.SameScope = append(changes.SameScope, e.form)
		}
	}
	return check.Program(s.Language(), program, changes)
}

// mayBind reports whether e could give its parts another environment than its own. It cannot if
// it applies each part to its own environment, in the place where the language's equations do.
func (s *Semantics) mayBind(e *equation) bool {
	own, ok := s.environmentPlace(s.function(e.function))
	if !ok || slices.ContainsFunc(e.parts, func(r reference) bool { _, ok := s.environmentPlace(r.function); return !ok }) {
		return true
	}
	plain := 0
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
				if t.Arg == (lterm.Var{Index: depth - 1 - own}) && s.awaitsEnvironment(e, t.Fun) {
					plain++
				}
				return true
			default:
				return true
			}
			return false
		})
	}
	visit(e.template, 0)
	return own >= len(e.parameters) || plain < len(e.parts)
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
