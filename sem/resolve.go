package sem

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/lterm"
)

// resolve settles what each free name of e's template stands for. Unless all patterns have been
// matched, a function may be missing for a reason that has been reported.
func (s *Semantics) resolve(e *equation, matched bool, found *problems) {
	e.slots = map[*lterm.Free]reference{}
	lterm.Walk(e.template, func(t lterm.Term) bool {
		if free, ok := t.(*lterm.Free); ok {
			if token := notation.Scan(free.Pos); token.Kind == notation.Denotation {
				e.slots[free] = s.resolvePart(e, &token, matched, found)
				e.parts = append(e.parts, e.slots[free])
			} else {
				e.slots[free] = s.resolveName(e, free, found)
			}
		}
		return true
	})
}

// hole finds the one with a name, or else with another spelling of it: S₁ is S1.
func (e *equation) hole(name string) int {
	if at := slices.IndexFunc(e.holes, func(h hole) bool { return h.name == name }); at >= 0 {
		return at
	}
	return slices.IndexFunc(e.holes, func(h hole) bool { return notation.PlainDigits(h.name) == notation.PlainDigits(name) })
}

// resolvePart settles F⟦hole⟧.
func (s *Semantics) resolvePart(e *equation, token *notation.Scanner, matched bool, found *problems) reference {
	name, inside := typeset.NormalName(trim(token.Inside)), token.At(token.InsideAt)
	part, fn := e.hole(name), s.functionSpelt(token.Text)
	switch {
	case part < 0 && s.syntax.SortOf(name) != nil:
		found.add(inside, "the left side has no hole named "+source.Quote(name), e.holesHint())
	case part < 0 && e.hasKeyword(name) && name != leadingKeyword(e.form.Items):
		found.add(inside, "the left side has no hole named "+source.Quote(name), s.keywordHint())
	case part < 0:
		found.add(inside, "only a hole of the left side may stand in ⟦ ⟧ here, not "+source.Quote(name),
			"equations are compositional: a construct's meaning is made of the meanings of its parts, and recursion is written with !")
	case fn == nil && !matched && s.hasEquations(token.Text):
	case fn == nil:
		found.add(token.Pos(), "no equation defines the semantic function "+source.Quote(token.Text), s.functionsHint())
	case fn.sort != e.holes[part].sort:
		found.add(inside, fn.misapplied(source.Quote(name), e.holes[part].sort), s.usage(e.holes[part]))
	}
	return reference{part: part, function: fn, index: len(e.parts)}
}

func (s *Semantics) hasEquations(function string) bool {
	return slices.ContainsFunc(s.files, func(f *file) bool {
		return slices.ContainsFunc(f.equations, func(e *equation) bool { return e.function == function })
	})
}

// standsForItself reports whether a hole of a sort is a term: a token, or a sequence of tokens.
func standsForItself(sort *tree.Sort) bool {
	return sort.Class != tree.Phrase || sort.Element != nil && sort.Element.Class != tree.Phrase
}

func (s *Semantics) resolveName(e *equation, free *lterm.Free, found *problems) reference {
	if part := e.hole(free.Name); part >= 0 {
		if h := e.holes[part]; !standsForItself(h.sort) {
			found.add(free.Pos, source.Quote(h.name)+" is "+h.sort.Noun+", not a term", s.usage(h))
		}
		return reference{part: part}
	}
	if free.Name == "here" {
		return reference{here: true}
	}
	t := s.scope.lookup(free.Name)
	if t == nil {
		found.Diagnostics = append(found.Diagnostics, s.undefinedIn(e, free))
	}
	return reference{term: t}
}

func (s *Semantics) undefinedIn(e *equation, free *lterm.Free) *source.Diagnostic {
	problem := s.scope.undefined(free)
	switch {
	case e.hasKeyword(free.Name):
		problem.Hint = s.keywordHint()
	case s.syntax.SortOf(free.Name) != nil:
		problem.Hint = e.holesHint()
	case inOwnLet(e.template, free):
		problem.Hint = "a let does not see its own name: " + recursionHint(free.Name)
	case len([]rune(free.Name)) == 1:
		problem.Hint = "is it missing from the parameters on the left?"
	}
	return problem
}

func (e *equation) hasKeyword(word string) bool {
	return e.form != nil && slices.ContainsFunc(e.form.Items, func(item tree.Item) bool { return isKeyword(item) && item.Word == word })
}

// keywordHint is for a word of a pattern that was meant as a hole.
func (s *Semantics) keywordHint() string {
	var metavariables []string
	for _, sort := range s.syntax.Sorts {
		metavariables = append(metavariables, sort.Metavariables...)
	}
	return "on the left it is a keyword; a hole is one of " + strings.Join(metavariables, " ") + ", with digits or primes if need be"
}

// inOwnLet reports whether free stands in the value that a let within t binds to its name.
func inOwnLet(t lterm.Term, free *lterm.Free) (found bool) {
	lterm.Walk(t, func(t lterm.Term) bool {
		let, ok := t.(*lterm.Let)
		if !ok || let.Name != free.Name {
			return !found
		}
		lterm.Walk(let.Value, func(t lterm.Term) bool {
			found = found || t == lterm.Term(free)
			return !found
		})
		return !found
	})
	return found
}

// usage says how a hole is written on a right side.
func (s *Semantics) usage(h hole) string {
	if standsForItself(h.sort) {
		return h.name + " stands for itself: write it without brackets"
	}
	for _, fn := range s.functions {
		if fn.sort == h.sort && (!s.declared() || fn.name != mainFunction && fn.name != checkFunction) {
			return "its denotation is " + fn.name + "⟦" + h.name + "⟧"
		}
	}
	return ""
}

func (e *equation) holesHint() string {
	if len(e.holes) == 0 {
		return "the left side has no holes"
	}
	hint := "the holes are:"
	for _, h := range e.holes {
		hint += " " + h.name
	}
	return hint
}
