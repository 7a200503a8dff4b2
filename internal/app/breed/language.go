package breed

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/sem"
)

// far is the height of a sort that has no phrase, and the distance to a sort that cannot be reached.
const far = 1 << 20

// A language is what can be known of programs before any has run.
type language struct {
	grammar *syntax.Grammar
	sorts   []*tree.Sort
	all     []*tree.Form // that can be drawn
	forms   map[*tree.Sort][]*tree.Form
	holes   map[*tree.Form][]*tree.Sort
	tokens  map[*tree.Sort]tokens
	known   map[string]bool // the tokens that the equations mention

	height   map[*tree.Sort]int    // of the lowest phrase
	distance map[[2]*tree.Sort]int // the fewest items that put a phrase of the second sort within one of the first

	conditionals map[*lterm.If]bool // those of definitions, which every program's term shares
}

// survey reads the first semantics' forms, and the constants of all.
func survey(semantics []*sem.Semantics, allowed func(*tree.Form) bool) *language {
	l := &language{
		forms: map[*tree.Sort][]*tree.Form{}, holes: map[*tree.Form][]*tree.Sort{}, tokens: map[*tree.Sort]tokens{}, known: map[string]bool{},
		height: map[*tree.Sort]int{}, distance: map[[2]*tree.Sort]int{}, conditionals: map[*lterm.If]bool{},
	}
	var terms []lterm.Term
	var reserved []string
	for _, s := range slices.Backward(semantics) {
		var its []lterm.Term
		l.grammar, its = s.Vocabulary()
		terms, reserved = append(terms, its...), append(reserved, s.Lexicon().Words...)
	}
	for _, form := range Forms(semantics[0]) {
		if allowed == nil || allowed(form) {
			l.addForm(form)
		}
	}
	constants := constantsOf(terms)
	for _, sort := range l.sorts {
		if isToken(sort) {
			l.tokens[sort] = l.tokensOf(sort, constants, reserved)
			for _, text := range l.tokens[sort].known {
				l.known[text] = true
			}
		}
	}
	l.measureHeights()
	l.measureDistances()
	for _, def := range prelude.All() {
		terms = append(terms, def.Term)
	}
	for _, t := range terms {
		lterm.Walk(t, func(t lterm.Term) bool {
			if conditional, ok := t.(*lterm.If); ok {
				l.conditionals[conditional] = true
			}
			return true
		})
	}
	return l
}

// Forms lists those that the programs of a semantics may have, sequences and grouping aside.
func Forms(s *sem.Semantics) (forms []*tree.Form) {
	g, _ := s.Vocabulary()
	for _, form := range slices.Concat(g.AllForms(), s.Forms()) {
		if form.Sort.Element == nil && form.Sort.Class == tree.Phrase && !g.Removed(form) && g.Grouping(form.Sort) != form && !slices.Contains(forms, form) {
			forms = append(forms, form)
		}
	}
	return forms
}

func isToken(sort *tree.Sort) bool { return sort.Class != tree.Phrase && sort.Class != tree.Names }

// element gives the sort of a sequence's members, or nil.
func (l *language) element(sort *tree.Sort) *tree.Sort {
	if sort.Class == tree.Names {
		return l.grammar.Element(sort)
	}
	return sort.Element
}

func (l *language) addForm(form *tree.Form) {
	l.addSort(form.Sort)
	l.all = append(l.all, form)
	for _, item := range form.Items {
		if item.Hole != nil {
			l.holes[form] = append(l.holes[form], item.Hole)
			l.addSort(item.Hole)
		}
	}
}

func (l *language) addSort(sort *tree.Sort) {
	for ; sort != nil && !slices.Contains(l.sorts, sort); sort = l.element(sort) {
		l.sorts = append(l.sorts, sort)
	}
}

// measureHeights also drops the forms that have a hole with nothing to fill it.
func (l *language) measureHeights() {
	l.addSort(l.grammar.Syntax.Program)
	for _, sort := range l.sorts {
		if l.height[sort] = far; len(l.tokens[sort].usual) > 0 || l.element(sort) != nil && l.grammar.MayBeEmpty(sort) {
			l.height[sort] = 0
		}
	}
	for range l.sorts {
		for _, sort := range l.sorts {
			if element := l.element(sort); element != nil {
				l.height[sort] = min(l.height[sort], l.height[element])
			}
		}
		for _, form := range l.all {
			l.height[form.Sort] = min(l.height[form.Sort], l.heightOf(form))
		}
	}
	l.all = slices.DeleteFunc(l.all, func(form *tree.Form) bool { return l.heightOf(form) >= far })
	for _, form := range l.all {
		l.forms[form.Sort] = append(l.forms[form.Sort], form)
	}
}

func (l *language) heightOf(form *tree.Form) (height int) {
	for _, hole := range l.holes[form] {
		height = max(height, l.height[hole])
	}
	return height + 1
}

// canDraw reports whether a sort has any phrase.
func (l *language) canDraw(sort *tree.Sort) bool {
	height, ok := l.height[sort]
	return ok && height < far
}

// measureDistances is Floyd and Warshall's algorithm.
func (l *language) measureDistances() {
	join := func(from, to *tree.Sort, cost int) {
		if cost < l.within(from, to) {
			l.distance[[2]*tree.Sort{from, to}] = cost
		}
	}
	for _, sort := range l.sorts {
		if element := l.element(sort); element != nil && l.canDraw(element) {
			join(sort, element, 0)
		}
	}
	for _, form := range l.all {
		for _, hole := range l.holes[form] {
			join(form.Sort, hole, len(form.Items))
		}
	}
	for _, by := range l.sorts {
		for _, from := range l.sorts {
			for _, to := range l.sorts {
				join(from, to, l.within(from, by)+l.within(by, to))
			}
		}
	}
}

func (l *language) within(outer, inner *tree.Sort) int {
	if distance, ok := l.distance[[2]*tree.Sort{outer, inner}]; ok || outer == inner {
		return distance
	}
	return far
}
