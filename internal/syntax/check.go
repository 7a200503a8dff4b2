package syntax

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// maxOptional bounds the holes of one form that may be empty: the parser has a rule for each choice of them.
const maxOptional = 10

// check refuses a sort that derives nothing, or itself alone. The clauses are those that were just declared.
func (g *Grammar) check(clauses []*Clause) error {
	blame := func(sort *tree.Sort) source.Pos {
		for _, c := range slices.Backward(clauses) {
			if c.metavariables != nil && g.metavariables[c.metavariables[0].text] == sort {
				return c.Pos
			}
		}
		return clauses[max(0, slices.IndexFunc(clauses, func(c *Clause) bool { return c.Without }))].Pos
	}
	if sort := g.barren(); sort != nil {
		return refuse(blame(sort), "the sort "+source.Quote(sort.Metavariables[0])+" derives nothing: no text is one of its phrases",
			"it needs a form that ends the recursion")
	}
	return g.checkParsable(blame)
}

// barren finds a sort without phrases, and if it can, one that is not so only because of another.
func (g *Grammar) barren() *tree.Sort {
	fertile := g.derive(true)
	var sort *tree.Sort
	if i := slices.IndexFunc(g.order, func(s *tree.Sort) bool { return !fertile[s] }); i >= 0 {
		sort = g.order[i]
	}
	for seen := map[*tree.Sort]bool{nil: true}; !seen[sort]; {
		seen[sort] = true
		for _, items := range g.shapes(sort) {
			if i := slices.IndexFunc(items, func(item tree.Item) bool { return item.Hole != nil && !fertile[item.Hole] && !seen[item.Hole] }); i >= 0 {
				sort = items[i].Hole
				break
			}
		}
	}
	return sort
}

// checkParsable refuses what would keep the parser from ending.
func (g *Grammar) checkParsable(blame func(*tree.Sort) source.Pos) error {
	nullable := g.derive(false)
	for _, sort := range g.order {
		name, info := source.Quote(sort.Metavariables[0]), g.sorts[sort]
		if info.element != nil && info.separator == "" && nullable[info.element] {
			return refuse(blame(sort), "the sequence "+name+" derives itself alone: it has no separator, and its members may be empty", "")
		}
		if path := g.consists(sort, sort, nullable, map[*tree.Sort]bool{}); path != nil {
			return refuse(blame(sort), "the sort "+name+" derives itself alone, so each of its phrases has endless readings",
				"the circle is "+strings.Join(append(path, sort.Metavariables[0]), " → ")+", where every other part may be empty")
		}
		for form := range g.formsOf(sort) {
			if len(slices.DeleteFunc(slices.Clone(form.Items), func(item tree.Item) bool { return !nullable[item.Hole] })) > maxOptional {
				return refuse(blame(sort), fmt.Sprintf("%s passes the limit of %d parts that may be empty", source.Quote(g.Spell(form)), maxOptional),
					"gather some of them in a sort of their own")
			}
		}
	}
	return nil
}

// shapes lists the items of a sort's forms. A sequence counts as its shortest ones.
func (g *Grammar) shapes(sort *tree.Sort) (shapes [][]tree.Item) {
	switch info := g.sorts[sort]; {
	case info.class != nil, info.operators != nil:
		return [][]tree.Item{{{Word: "a token"}}}
	case info.element != nil && info.mayBeEmpty:
		return [][]tree.Item{{}, {{Hole: info.element}}}
	case info.element != nil:
		return [][]tree.Item{{{Hole: info.element}}}
	}
	for form := range g.formsOf(sort) {
		shapes = append(shapes, form.Items)
	}
	return shapes
}

// derive finds the sorts that have a phrase: any at all, or one without tokens.
func (g *Grammar) derive(tokens bool) map[*tree.Sort]bool {
	found := map[*tree.Sort]bool{}
	lacking := func(item tree.Item) bool { return item.Hole == nil && !tokens || item.Hole != nil && !found[item.Hole] }
	for grew := true; grew; {
		grew = false
		for _, sort := range g.order {
			if !found[sort] && slices.ContainsFunc(g.shapes(sort), func(items []tree.Item) bool { return !slices.ContainsFunc(items, lacking) }) {
				found[sort], grew = true, true
			}
		}
	}
	return found
}

// consists finds how a phrase of the outer sort can be just one of the inner, and lists the sorts on the way.
func (g *Grammar) consists(outer, inner *tree.Sort, nullable, seen map[*tree.Sort]bool) []string {
	seen[outer] = true
	for _, items := range g.shapes(outer) {
		if solid := slices.DeleteFunc(slices.Clone(items), func(item tree.Item) bool { return nullable[item.Hole] }); len(solid) > 1 {
			continue
		} else if len(solid) == 1 {
			items = solid
		}
		for _, item := range items {
			if item.Hole == inner {
				return []string{outer.Metavariables[0]}
			}
			if item.Hole != nil && !seen[item.Hole] {
				if path := g.consists(item.Hole, inner, nullable, seen); path != nil {
					return slices.Insert(path, 0, outer.Metavariables[0])
				}
			}
		}
	}
	return nil
}

// Innermost gives, of some sorts, the one of which each of the others can consist, or nil.
func (g *Grammar) Innermost(sorts []*tree.Sort) *tree.Sort {
	if len(sorts) == 1 {
		return sorts[0]
	}
	nullable := g.derive(false)
	for _, inner := range sorts {
		apart := func(outer *tree.Sort) bool {
			return outer != inner && g.consists(outer, inner, nullable, map[*tree.Sort]bool{}) == nil
		}
		if !slices.ContainsFunc(sorts, apart) {
			return inner
		}
	}
	return nil
}
