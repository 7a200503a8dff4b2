package sem

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/notation"
)

// settleSort declares the function to which f gives some equations, or sees whether they change its sort.
func (s *Semantics) settleSort(f *file, equations []*equation, found *problems) {
	name := equations[0].function
	fn := s.function(name)
	if fn == nil {
		if sort := s.sortOf(f, equations, found); sort != nil {
			s.functions = append(s.functions, &function{name: name, sort: sort})
		}
		return
	}
	if !s.declared() || name == checkFunction {
		return
	}
	sort := s.statedSort(f, name)
	if sort == nil {
		sort = s.widerSort(fn, equations)
	}
	s.moveTo(sort, fn, found)
	if check := s.function(checkFunction); name == mainFunction && check != nil {
		s.moveTo(sort, check, found)
	}
}

// widerSort is the sort of an inherited function, now that it has more patterns to fit. An
// extension may also give main a sort of programs that has nothing in common with the old one.
func (s *Semantics) widerSort(fn *function, added []*equation) *tree.Sort {
	own := s.fitting(added)
	if slices.Contains(own, fn.sort) {
		return fn.sort
	}
	if sort := s.grammar().Innermost(s.fitting(slices.Concat(fn.equations, added))); sort != nil {
		return sort
	}
	if sort := s.grammar().Innermost(own); sort != nil && fn.name == mainFunction {
		return sort
	}
	return fn.sort
}

// moveTo gives fn a sort, and keeps those of its equations that can be read there.
func (s *Semantics) moveTo(sort *tree.Sort, fn *function, found *problems) {
	if sort == fn.sort {
		return
	}
	inherited := fn.equations
	fn.sort, fn.equations = sort, nil
	for _, e := range inherited {
		if s.readLeft(e, fn, &problems{}) {
			s.put(fn, e, found)
		}
	}
}

// sortOf finds the sort of a new function from its equations in f. Failing that, it reports why and gives nil.
func (s *Semantics) sortOf(f *file, equations []*equation, found *problems) *tree.Sort {
	first := equations[0]
	if !s.declared() {
		return s.builtInSortOf(f, equations, found)
	}
	if main := s.function(mainFunction); first.function == checkFunction && main != nil {
		return main.sort
	}
	if sort := s.statedSort(f, first.function); sort != nil {
		return sort
	}
	sorts := s.fitting(equations)
	if len(sorts) == 0 {
		return s.likeliestSort(equations, found)
	}
	return s.innermost(sorts, first, found)
}

// builtInSortOf tries the function's name and then the shape of its first pattern, before the general rules.
func (s *Semantics) builtInSortOf(f *file, equations []*equation, found *problems) *tree.Sort {
	first := equations[0]
	if first.function == programFunction {
		return s.syntax.Program
	}
	if sort := s.syntax.SortOf(first.function); sort != nil && sort.Class == tree.Phrase {
		return sort
	}
	byShape, sure := s.sortByShape(equations)
	if sure {
		return byShape
	}
	sorts := s.fitting(equations)
	switch stated := s.statedSort(f, first.function); {
	case slices.Contains(sorts, stated):
		return stated
	case len(sorts) > 0:
		return s.innermost(sorts, first, found)
	case byShape == nil:
		found.add(first.pos, "unknown semantic function "+source.Quote(first.function),
			s.functionsHint()+"; a new one starts with an equation for a construct of just one sort")
	}
	return byShape
}

// statedSort is the sort that starts a function's last signature as far as f, or else that of
// the metavariable that it is named like, or nil.
func (s *Semantics) statedSort(f *file, name string) *tree.Sort {
	for _, f := range slices.Backward(s.files[:slices.Index(s.files, f)+1]) {
		for _, signature := range f.signatures {
			if !slices.Contains(signature.functions, name) {
				continue
			}
			if sort := s.sortNamed(notation.LeadingName(trim(signature.domain))); sort != nil {
				return sort
			}
		}
	}
	return s.grammar().SortOf(name)
}

// sortNamed finds a sort by its name or by a metavariable, or gives nil.
func (s *Semantics) sortNamed(word string) *tree.Sort {
	if word == "" {
		return nil
	}
	if sort := s.grammar().SortNamed(word); sort != nil {
		return sort
	}
	return s.grammar().SortOf(word)
}

// fitting lists the sorts that the patterns of all the equations fit.
func (s *Semantics) fitting(equations []*equation) []*tree.Sort {
	sorts := slices.Clone(s.syntax.Sorts)
	for _, e := range equations {
		fits := s.grammar().Fits(e.written())
		sorts = slices.DeleteFunc(sorts, func(sort *tree.Sort) bool { return !slices.Contains(fits, sort) })
	}
	return sorts
}

func (s *Semantics) innermost(sorts []*tree.Sort, e *equation, found *problems) *tree.Sort {
	if sort := s.grammar().Innermost(sorts); sort != nil {
		return sort
	}
	nouns := make([]string, len(sorts))
	for i, sort := range sorts {
		nouns[i] = sort.Noun
	}
	choice := strings.Join(nouns, " or ")
	if e.isSugar() {
		found.add(e.pos, "this sugar could be for "+choice, "let one of these sorts consist of the other, or give them different forms")
	} else {
		found.add(e.pos, e.function+" could apply to "+choice,
			"say which in a signature, as in "+e.function+" : "+sorts[0].Metavariables[0]+" → …")
	}
	return nil
}

// likeliestSort is the one that most of the patterns fit, so that the others can be reported.
func (s *Semantics) likeliestSort(equations []*equation, found *problems) *tree.Sort {
	votes, most := map[*tree.Sort]int{}, 0
	for _, e := range equations {
		for _, sort := range s.grammar().Fits(e.written()) {
			votes[sort]++
			most = max(most, votes[sort])
		}
	}
	if most == 0 {
		s.reportUnreadable(equations[0], found)
		return nil
	}
	sorts := slices.DeleteFunc(slices.Clone(s.syntax.Sorts), func(sort *tree.Sort) bool { return votes[sort] < most })
	if sort := s.grammar().Innermost(sorts); sort != nil {
		return sort
	}
	return sorts[0]
}

// reportUnreadable is for a pattern that fits no sort. It is blamed where it can be read the furthest.
func (s *Semantics) reportUnreadable(e *equation, found *problems) {
	if err := s.grammar().Unknown(e.written()); err != nil {
		found.addError(err)
		return
	}
	var tried problems
	for _, sort := range s.syntax.Sorts {
		_, err := s.grammar().Pattern(e.written(), sort)
		tried.addError(err)
	}
	furthest := slices.MaxFunc(tried.Diagnostics, func(a, b *source.Diagnostic) int { return a.Pos.Offset - b.Pos.Offset })
	found.add(furthest.Pos, "no form has the shape `⟦"+trim(e.pattern)+"⟧`", "")
}
