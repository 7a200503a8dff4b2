package sem

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// checkOverlaps refuses two equations that match one phrase, if neither is the more specific.
func (s *Semantics) checkOverlaps(found *problems) {
	for _, fn := range slices.Concat(s.functions, s.sugar) {
		for i, e := range fn.equations {
			for _, earlier := range fn.equations[:i] {
				if e.left.overlaps(earlier.left) && !e.left.subsumes(earlier.left) {
					found.add(e.pos, e.side()+" and "+earlier.side()+" both match ⟦"+s.spell(meet(e.left, earlier.left))+"⟧, and neither is more specific",
						"make one pattern a special case of the other, or keep them apart", source.Note{Pos: earlier.pos, Message: "the other is here"})
					break
				}
			}
		}
	}
}

// checkDefaults refuses defaults that hand a phrase round for ever.
func (s *Semantics) checkDefaults(found *problems) {
	var defaults []*equation
	for _, fn := range s.functions {
		if e := fn.fallback(); e != nil {
			defaults = append(defaults, e)
		}
	}
	circle := findCircle(defaults, func(e, next *equation) bool {
		return slices.ContainsFunc(e.parts, func(r reference) bool { return r.function == s.function(next.function) })
	})
	if circle != nil {
		found.add(circle[0].pos, "the default "+circle[0].side()+" hands its phrase round in a circle",
			"a default may hand its phrase only to functions whose own defaults do not hand it back", wayRound(circle)...)
	}
}

// checkComplete makes sure that no tree can hold a node without an equation.
func (s *Semantics) checkComplete(found *problems) {
	atEnd := s.reachingEnds()
	for _, fn := range s.functions {
		missing := s.missing(fn, atEnd[fn])
		if missing == nil {
			continue
		}
		sides := make([]string, len(missing))
		for i, p := range missing {
			sides[i] = s.applied(fn, p)
		}
		hint := fn.name + " needs one for every form of " + fn.sort.Noun
		switch usual := fn.sort.Metavariables[0]; {
		case fn.name != usual && s.function(usual) != nil && !s.declared():
			hint += "; or did you mean " + usual + "?"
		case len(missing) == 1 && missing[0].form != nil && len(missing[0].form.Items) == 0 && fn.sort.Element != nil:
			hint = "the rest of a sequence is empty after its last member"
		case fn.sort.Class != tree.Phrase:
			hint = "tokens that are spelt out cannot cover their class"
		case s.declared():
			hint += ", or sugar, or the default " + fn.name + "⟦" + usual + "⟧"
		}
		found.add(s.blame(fn, missing), "no equation for "+strings.Join(sides, ", "), hint)
	}
}

// missing gives, for each form, a pattern of phrases that neither fn's equations nor sugar match, if there are any.
func (s *Semantics) missing(fn *function, mayBeEmpty bool) (missing []*pattern) {
	if fn.fallback() != nil {
		return nil
	}
	if fn.sort.Class != tree.Phrase {
		return []*pattern{{sort: fn.sort}}
	}
	equations := fn.equations
	if sugar := s.sugarFor(fn.sort); sugar != nil {
		equations = slices.Concat(equations, sugar.equations)
	}
	var rows [][]*pattern
	for _, e := range equations {
		rows = append(rows, []*pattern{e.left})
	}
	for _, form := range s.possibleForms(column{fn.sort, mayBeEmpty}) {
		if example, ok := s.unmatchedWith(form, rows, nil); ok {
			missing = append(missing, example[0])
		}
	}
	return missing
}

// A column is a place in a phrase. The rest of a sequence may be empty even where the whole may not.
type column struct {
	sort       *tree.Sort
	mayBeEmpty bool
}

func (s *Semantics) possibleForms(c column) []*tree.Form {
	forms := s.formsOf(c.sort)
	if c.sort.Element != nil && !c.mayBeEmpty && s.declared() && !s.grammar().MayBeEmpty(c.sort) {
		return slices.DeleteFunc(forms, func(form *tree.Form) bool { return len(form.Items) == 0 })
	}
	return forms
}

// unmatched looks for phrases, one for each column, that no row of patterns matches. This is
// Maranget's algorithm, from "Warnings for pattern matching".
func (s *Semantics) unmatched(rows [][]*pattern, columns []column) (example []*pattern, ok bool) {
	isGeneral := func(row []*pattern) bool {
		return !slices.ContainsFunc(row, func(p *pattern) bool { return !p.isHole() })
	}
	if slices.ContainsFunc(rows, isGeneral) {
		return nil, false
	}
	if len(columns) == 0 {
		return nil, true
	}
	if columns[0].sort.Class == tree.Phrase && slices.ContainsFunc(rows, func(row []*pattern) bool { return !row[0].isHole() }) {
		for _, form := range s.possibleForms(columns[0]) {
			if example, ok := s.unmatchedWith(form, rows, columns[1:]); ok {
				return example, true
			}
		}
		return nil, false
	}
	var rest [][]*pattern // tokens that are spelt out never exhaust their class
	for _, row := range rows {
		if row[0].isHole() {
			rest = append(rest, row[1:])
		}
	}
	example, ok = s.unmatched(rest, columns[1:])
	return slices.Insert(example, 0, &pattern{sort: columns[0].sort}), ok
}

// unmatchedWith is unmatched for a first phrase of the given form, which the other columns follow.
func (s *Semantics) unmatchedWith(form *tree.Form, rows [][]*pattern, others []column) (example []*pattern, ok bool) {
	head := plainPattern(form)
	var columns []column
	for i, part := range head.parts {
		columns = append(columns, column{part.sort, form.Sort.Element != nil && i == 1})
	}
	var opened [][]*pattern
	for _, row := range rows {
		if row[0].isHole() {
			opened = append(opened, slices.Concat(head.parts, row[1:]))
		} else if row[0].form == form {
			opened = append(opened, slices.Concat(row[0].parts, row[1:]))
		}
	}
	if example, ok = s.unmatched(opened, append(columns, others...)); !ok {
		return nil, false
	}
	head.parts = example[:len(columns)]
	return slices.Concat([]*pattern{head}, example[len(columns):]), true
}

// reachingEnds finds the functions that may be handed the empty rest of a sequence.
func (s *Semantics) reachingEnds() map[*function]bool {
	reaching := map[*function]bool{}
	var hand func(*function)
	hand = func(fn *function) {
		if fn == nil || reaching[fn] {
			return
		}
		reaching[fn] = true
		if e := fn.fallback(); e != nil && fn.equationFor(s.emptyOf(fn.sort)) == nil {
			for _, r := range e.parts {
				hand(r.function)
			}
		}
	}
	for _, fn := range s.functions {
		for i, e := range fn.equations {
			for _, r := range e.parts {
				if r.part < 0 || !e.holes[r.part].tail {
					continue
				}
				last := e.left.with(r.part, s.emptyOf(e.holes[r.part].sort))
				if !slices.ContainsFunc(fn.equations[:i], func(other *equation) bool { return other.left.subsumes(last) }) {
					hand(r.function)
				}
			}
		}
	}
	return reaching
}

// emptyOf is the pattern ⟦⟧ of a sequence.
func (s *Semantics) emptyOf(sort *tree.Sort) *pattern {
	for _, form := range s.formsOf(sort) {
		if len(form.Items) == 0 {
			return plainPattern(form)
		}
	}
	return &pattern{sort: sort}
}

// blame is where to complain that fn is incomplete: at its latest equation, or where a missing form is added after that.
func (s *Semantics) blame(fn *function, missing []*pattern) (at source.Pos) {
	var forms []*tree.Form
	for _, p := range missing {
		p.contains(func(p *pattern) bool {
			forms = append(forms, p.form)
			return false
		})
	}
	for _, f := range s.files {
		for _, e := range f.equations {
			if e.function == fn.name || slices.Contains(s.added, e.form) && slices.Contains(forms, e.form) {
				at = e.pos
			}
		}
		for _, form := range forms {
			if declared := s.grammar().Written(form); declared.File == f.File && (at.File != f.File || declared.Offset > at.Offset) {
				at = declared
			}
		}
	}
	return at
}
