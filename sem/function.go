package sem

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/text/notation"
)

// A function is a semantic function on a sort. The sugar of a sort is kept as a function with no name.
type function struct {
	name      string
	sort      *tree.Sort
	equations []*equation // those in force; of two that overlap, the more specific comes first
}

func (s *Semantics) function(name string) *function {
	for _, f := range s.functions {
		if f.name == name {
			return f
		}
	}
	return nil
}

// functionSpelt is function, but takes another spelling of the name if it must: F₁ is F1.
func (s *Semantics) functionSpelt(name string) *function {
	if fn := s.function(name); fn != nil {
		return fn
	}
	for _, f := range s.functions {
		if notation.PlainDigits(f.name) == notation.PlainDigits(name) {
			return f
		}
	}
	return nil
}

// match gives the most specific equation that a node matches, or nil.
func (f *function) match(n *tree.Node) *equation {
	for _, e := range f.equations {
		if (e.form == n.Form || e.form == nil) && e.left.matches(n) {
			return e
		}
	}
	return nil
}

// equationFor gives the equation that has the pattern p, whatever its holes are named, or nil.
func (f *function) equationFor(p *pattern) *equation {
	for _, e := range f.equations {
		if e.left.subsumes(p) && p.subsumes(e.left) {
			return e
		}
	}
	return nil
}

// fallback gives f's default, or nil.
func (f *function) fallback() *equation { return f.equationFor(&pattern{}) }

// put brings e into force, in the place of any equation that it inherits for its pattern.
func (s *Semantics) put(f *function, e *equation, found *problems) {
	e.form, e.first = e.left.form, e
	if before := f.equationFor(e.left); before != nil {
		if before.pos.File == e.pos.File {
			found.add(e.pos, "a second "+e.kind()+" for "+s.applied(f, e.left), "", source.Note{Pos: before.pos, Message: "the first is here"})
		}
		e.first, f.equations[slices.Index(f.equations, before)] = before.first, e
		return
	}
	at := slices.IndexFunc(f.equations, func(other *equation) bool { return other.left.subsumes(e.left) })
	if at < 0 {
		at = len(f.equations)
	}
	f.equations = slices.Insert(f.equations, at, e)
}

func (s *Semantics) applied(f *function, p *pattern) string {
	return f.name + "⟦" + s.spell(p) + "⟧"
}

// misapplied says that what is written is of another sort than f's.
func (f *function) misapplied(written string, sort *tree.Sort) string {
	if f.name == "" {
		return written + " is " + sort.Noun + ", but the other side is " + f.sort.Noun
	}
	return written + " is " + sort.Noun + ", but " + f.name + " applies to " + f.sort.Noun
}

func (s *Semantics) functionsHint() string {
	names := make([]string, len(s.functions))
	for i, fn := range s.functions {
		names[i] = fn.name
	}
	return "the functions are: " + strings.Join(names, " ")
}

// addEquations puts the equations of f in force. The grammar is the one that f leaves.
func (s *Semantics) addEquations(f *file, found *problems) {
	byFunction := map[string][]*equation{}
	for _, e := range f.equations {
		byFunction[e.function] = append(byFunction[e.function], e)
	}
	settle := func(name string) {
		if equations, pending := byFunction[name]; pending {
			delete(byFunction, name)
			s.settleSort(f, equations, found)
		}
	}
	if s.declared() {
		settle(mainFunction) // which tells the sort of check
	}
	for _, e := range f.equations {
		settle(e.function)
		if fn := s.function(e.function); fn != nil && s.readLeft(e, fn, found) {
			s.put(fn, e, found)
		}
	}
}

// readLeft reads e's pattern as a phrase of fn's sort, and reports whether it is one.
func (s *Semantics) readLeft(e *equation, fn *function, found *problems) bool {
	e.left, e.holes = nil, nil
	var byShape *source.Diagnostic
	if !s.declared() {
		byShape = s.readByShape(e, fn)
	}
	if e.left == nil {
		n, err := s.grammar().Pattern(e.written(), fn.sort)
		switch {
		case err != nil && byShape != nil:
			e.checkHoles(found)
			found.Diagnostics = append(found.Diagnostics, byShape)
			return false
		case err != nil:
			s.reportMisfit(e.written(), fn, err, found)
			return false
		}
		e.holes = nil
		e.left = patternOf(n, false, func(h hole) int {
			e.holes = append(e.holes, h)
			return len(e.holes) - 1
		})
	}
	e.checkHoles(found)
	return true
}

func (e *equation) checkHoles(found *problems) {
	for i, h := range e.holes {
		if e.hole(h.name) < i {
			stem := h.sort.Metavariables[0]
			found.add(e.pos, "two holes are named "+source.Quote(h.name), "number them: "+stem+"1, "+stem+"2")
		}
	}
}

// reportMisfit explains the grammar's error about a pattern that is not of fn's sort.
func (s *Semantics) reportMisfit(p syntax.Pattern, fn *function, err error, found *problems) {
	sorts := s.grammar().Fits(p)
	if len(sorts) == 0 {
		found.addError(err)
		return
	}
	sort, hint := s.grammar().Innermost(sorts), ""
	if sort == nil {
		sort = sorts[0]
	}
	if s.syntax.SortOf(fn.name) == fn.sort {
		hint = "a function that is named like a metavariable applies to its sort, unless a signature names another: " +
			fn.name + " : " + sort.Metavariables[0] + " → …"
	}
	found.add(p.At, fn.misapplied("`⟦"+trim(p.Text)+"⟧`", sort), hint)
}

// dropRemoved takes out of force what speaks of a form that a `without` has removed.
func (s *Semantics) dropRemoved() {
	for _, fn := range slices.Concat(s.functions, s.sugar) {
		fn.equations = slices.DeleteFunc(fn.equations, func(e *equation) bool { return e.left.contains(s.isRemoved) })
	}
	s.added = slices.DeleteFunc(s.added, s.grammar().Removed)
}

func (s *Semantics) isRemoved(p *pattern) bool { return p.form != nil && s.grammar().Removed(p.form) }
