package views

import (
	"cmp"
	"slices"
	"sort"

	"lsem/internal/pipeline/driver"
	"lsem/lterm"
)

// none is the index of no phrase.
const none = -1

// A phrase is a piece of the program, with its offsets in bytes.
type phrase struct {
	lterm.Part
	kind   string
	parent int
}

// phrases are in the order of Answer.Phrases.
type phrases struct {
	list  []phrase
	index map[lterm.Part]int
}

// findPhrases leaves out those with no text, which the grammar put there.
func findPhrases(links driver.Links) phrases {
	p := phrases{index: map[lterm.Part]int{}}
	for _, f := range slices.Backward(links.Phrases) { // of two with one text, the outer comes first
		if _, seen := p.index[f.Part]; !seen && f.End > f.Start.Offset {
			p.index[f.Part] = none
			p.list = append(p.list, phrase{Part: f.Part, kind: kindOf(f)})
		}
	}
	slices.SortStableFunc(p.list, func(a, b phrase) int { return cmp.Or(a.Start.Offset-b.Start.Offset, b.End-a.End) })
	for i, inner := range p.list {
		p.index[inner.Part], p.list[i].parent = i, p.around(i-1, inner.Start.Offset, inner.End)
	}
	return p
}

func kindOf(f driver.Phrase) string {
	switch {
	case f.Traced:
		return "statement"
	case f.Sort.Element != nil:
		return "sequence"
	}
	return "other"
}

func (p phrases) holds(i, start, end int) bool {
	return p.list[i].Start.Offset <= start && end <= p.list[i].End
}

// around gives the first phrase that holds some bytes, from i outwards.
func (p phrases) around(i, start, end int) int {
	for i != none && !p.holds(i, start, end) {
		i = p.list[i].parent
	}
	return i
}

// innermost gives the smallest phrase that holds some bytes and that suits, or else the smallest that holds them.
func (p phrases) innermost(start, end int, suits func(phrase) bool) int {
	last := sort.Search(len(p.list), func(i int) bool { return p.list[i].Start.Offset > start }) - 1
	smallest := p.around(last, start, end)
	for i := smallest; i != none; i = p.list[i].parent {
		if suits(p.list[i]) {
			return i
		}
	}
	return smallest
}

func (p phrases) describe(t texts) []Phrase {
	list := make([]Phrase, len(p.list))
	for i, f := range p.list {
		list[i] = Phrase{t.program.span(f.Start.Offset, f.End), f.Function, f.kind, f.parent, t.place(f.Equation, f.EquationEnd)}
	}
	return list
}
