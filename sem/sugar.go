package sem

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// sugarFor gives the function that holds the sugar of a sort, or nil.
func (s *Semantics) sugarFor(sort *tree.Sort) *function {
	for _, fn := range s.sugar {
		if fn.sort == sort {
			return fn
		}
	}
	return nil
}

// addSugar puts ⟦left⟧ = ⟦right⟧ in force.
func (s *Semantics) addSugar(e *equation, found *problems) {
	sort := s.sugarSort(e, found)
	if sort == nil {
		return
	}
	fn := s.sugarFor(sort)
	if fn == nil {
		fn = &function{sort: sort}
		s.sugar = append(s.sugar, fn)
	}
	if !s.readLeft(e, fn, found) {
		return
	}
	if e.left.form == nil {
		found.add(e.inside, "sugar is for a form, and "+source.Quote(trim(e.pattern))+" is none", "")
		return
	}
	n, err := s.grammar().Pattern(e.expansion, sort)
	if err != nil {
		s.reportMisfit(e.expansion, fn, err, found)
		return
	}
	e.right = patternOf(n, false, func(h hole) int {
		at := e.hole(h.name)
		if at < 0 {
			found.add(e.expansion.At, "the left side has no hole named "+source.Quote(h.name), e.holesHint())
		}
		return at
	})
	s.put(fn, e, found)
}

// sugarSort is the innermost sort that both sides fit, or else one at which to report a side.
func (s *Semantics) sugarSort(e *equation, found *problems) *tree.Sort {
	left, right := s.grammar().Fits(e.written()), s.grammar().Fits(e.expansion)
	sorts := slices.DeleteFunc(slices.Clone(left), func(sort *tree.Sort) bool { return !slices.Contains(right, sort) })
	switch {
	case len(sorts) > 0:
	case len(left) > 0:
		sorts = left
	case len(right) > 0: // the left side may add a form
		sorts = right
	default:
		s.reportUnreadable(e, found)
		return nil
	}
	return s.innermost(sorts, e, found)
}

// checkSugar sees that sugar can always be removed: it needs no form that is gone, and leads to no circle.
func (s *Semantics) checkSugar(found *problems) {
	var all []*equation
	for _, fn := range s.sugar {
		all = append(all, fn.equations...)
	}
	for _, e := range all {
		e.right.contains(func(p *pattern) bool {
			if s.isRemoved(p) {
				found.add(e.expansion.At, "this sugar needs ⟦"+s.spell(plainPattern(p.form))+"⟧, which a `without` takes out of the language",
					"take ⟦"+trim(e.pattern)+"⟧ out too, or give it other sugar")
			}
			return s.isRemoved(p)
		})
	}
	circle := findCircle(all, func(e, next *equation) bool {
		return e.right.contains(func(p *pattern) bool { return !p.isHole() && p.overlaps(next.left) })
	})
	if circle != nil {
		found.add(circle[0].pos, "the sugar for ⟦"+trim(circle[0].pattern)+"⟧ leads back to itself",
			"sugar is removed before the run, so it cannot recur: write an equation, with a fixed point if need be", wayRound(circle)...)
	}
}

// findCircle gives equations each of which leads to the next, and the last to the first, or nil.
func findCircle(equations []*equation, leads func(from, to *equation) bool) []*equation {
	var path []*equation
	seen := map[*equation]bool{}
	var visit func(*equation) []*equation
	visit = func(e *equation) []*equation {
		if at := slices.Index(path, e); at >= 0 {
			return path[at:]
		}
		if seen[e] {
			return nil
		}
		seen[e], path = true, append(path, e)
		for _, next := range equations {
			if leads(e, next) {
				if circle := visit(next); circle != nil {
					return circle
				}
			}
		}
		path = path[:len(path)-1]
		return nil
	}
	for _, e := range equations {
		if circle := visit(e); circle != nil {
			return circle
		}
	}
	return nil
}

func wayRound(circle []*equation) (notes []source.Note) {
	for _, e := range circle[1:] {
		notes = append(notes, source.Note{Pos: e.pos, Message: "by way of this one"})
	}
	return notes
}

// desugar gives what a node abbreviates, or nil if it is not sugar. It gives the same node every time.
func (b *builder) desugar(n *tree.Node) *tree.Node {
	fn := b.sugarFor(n.Form.Sort)
	if fn == nil {
		return nil
	}
	e := fn.match(n)
	if e != nil && b.expansions[n] == nil {
		b.expansions[n] = e.right.build(e.left.bind(n), n)
	}
	return b.expansions[n]
}

// build fills p's holes with nodes. Those that it makes have the place of the sugar in the text.
func (p *pattern) build(holes []*tree.Node, sugar *tree.Node) *tree.Node {
	if p.isHole() {
		return holes[p.hole]
	}
	n := &tree.Node{Form: p.form}
	if p.token != nil {
		*n = *p.token
	}
	n.Pos, n.Start, n.End = sugar.Pos, sugar.Start, sugar.End
	for _, part := range p.parts {
		n.Parts = append(n.Parts, part.build(holes, sugar))
	}
	return n
}
