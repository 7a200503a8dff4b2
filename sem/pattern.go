package sem

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// A pattern is a tree with holes: a hole, a token that is spelt out, or a form with a pattern for each part.
// A built-in list of names is a form with any number of parts.
type pattern struct {
	sort  *tree.Sort
	form  *tree.Form
	parts []*pattern
	token *tree.Node
	hole  int // its place among the holes of its equation's left side
}

// A hole is a metavariable of a pattern, such as E1.
type hole struct {
	name string
	sort *tree.Sort
	tail bool // it stands for the rest of a sequence
}

func (p *pattern) isHole() bool { return p.form == nil && p.token == nil }

// patternOf converts what the grammar has read. It asks place for the number of each hole.
func patternOf(n *tree.Node, tail bool, place func(hole) int) *pattern {
	p := &pattern{sort: n.Form.Sort}
	switch {
	case syntax.IsHole(n):
		p.hole = place(hole{n.Text, p.sort, tail})
	case p.sort.Class != tree.Phrase && p.sort.Class != tree.Names:
		p.token = n
	default:
		p.form = n.Form
		for i, part := range n.Parts {
			p.parts = append(p.parts, patternOf(part, p.sort.Element != nil && i == 1, place))
		}
	}
	return p
}

// plainPattern is a form with a hole for each part.
func plainPattern(form *tree.Form) *pattern {
	p := &pattern{sort: form.Sort, form: form}
	for _, item := range form.Items {
		if item.Hole != nil {
			p.parts = append(p.parts, &pattern{sort: item.Hole, hole: len(p.parts)})
		}
	}
	return p
}

// matches reports whether n is an instance of p.
func (p *pattern) matches(n *tree.Node) bool {
	if p.form == nil {
		return p.token == nil || sameToken(p.token, n)
	}
	return p.form == n.Form && slices.EqualFunc(p.parts, n.Parts, (*pattern).matches)
}

// bind lists what p's holes stand for in a node that matches it.
func (p *pattern) bind(n *tree.Node) []*tree.Node {
	if p.form != nil && !slices.ContainsFunc(p.parts, func(part *pattern) bool { return !part.isHole() }) {
		return n.Parts
	}
	if p.isHole() {
		return []*tree.Node{n}
	}
	var bound []*tree.Node
	for i, part := range p.parts {
		bound = append(bound, part.bind(n.Parts[i])...)
	}
	return bound
}

func sameToken(a, b *tree.Node) bool {
	switch a.Form.Sort.Class {
	case tree.Constant:
		return a.Literal == b.Literal ||
			a.Literal.Kind == tree.Integer && b.Literal.Kind == tree.Integer && integer(a).Cmp(integer(b)) == 0
	case tree.Operator:
		return a.Meaning == b.Meaning
	}
	return a.Text == b.Text
}

// sameHead reports whether two patterns that are not holes have one form, or are one token.
func sameHead(p, q *pattern) bool {
	return p.form == q.form && (p.form != nil || sameToken(p.token, q.token))
}

// subsumes reports whether p matches every phrase that q does.
func (p *pattern) subsumes(q *pattern) bool {
	return p.isHole() || !q.isHole() && sameHead(p, q) && slices.EqualFunc(p.parts, q.parts, (*pattern).subsumes)
}

// overlaps reports whether some phrase matches both p and q.
func (p *pattern) overlaps(q *pattern) bool {
	return p.isHole() || q.isHole() || sameHead(p, q) && slices.EqualFunc(p.parts, q.parts, (*pattern).overlaps)
}

// meet is the most general pattern that two overlapping ones both subsume.
func meet(p, q *pattern) *pattern {
	switch {
	case p.isHole():
		return q
	case q.isHole():
		return p
	}
	both := *p
	both.parts = nil
	for i := range p.parts {
		both.parts = append(both.parts, meet(p.parts[i], q.parts[i]))
	}
	return &both
}

// contains reports whether test holds of p or of a pattern within it.
func (p *pattern) contains(test func(*pattern) bool) bool {
	return test(p) || slices.ContainsFunc(p.parts, func(part *pattern) bool { return part.contains(test) })
}

// with gives p with another pattern in the place of one of its holes.
func (p *pattern) with(hole int, filling *pattern) *pattern {
	if p.isHole() && p.hole == hole {
		return filling
	}
	filled := *p
	filled.parts = nil
	for _, part := range p.parts {
		filled.parts = append(filled.parts, part.with(hole, filling))
	}
	return &filled
}

// spell writes p for a message, with each hole under the usual name of its sort.
func (s *Semantics) spell(p *pattern) string {
	switch {
	case p.token != nil:
		return p.token.Text
	case p.form == nil:
		return p.sort.Metavariables[0]
	case p.sort.Class == tree.Names:
		names := make([]string, len(p.parts))
		for i, part := range p.parts {
			names[i] = s.spell(part)
		}
		return strings.Join(names, ", ")
	case p.sort.Element != nil && len(p.parts) == 2 && s.declared():
		first, rest := s.spell(p.parts[0]), s.spell(p.parts[1])
		if rest == "" {
			return first
		}
		return first + p.sort.Separator + rest
	}
	var text strings.Builder
	parts := p.parts
	for i, item := range p.form.Items {
		word := item.Word
		if item.Hole != nil {
			word = s.spell(parts[0])
			if parts[0].sort == p.sort && p.sort.Element == nil && isOpen(parts[0].form) && (i == 0 || i == len(p.form.Items)-1) {
				word = "(" + word + ")"
			}
			parts = parts[1:]
		}
		if i > 0 && (!s.declared() || p.form.Layout.Spacing[i].Before != tree.Touch) {
			text.WriteByte(' ')
		}
		text.WriteString(word)
	}
	return tighten.Replace(text.String())
}

var tighten = strings.NewReplacer("( ", "(", " )", ")", " ;", ";", " ,", ",")

// isOpen reports whether a form starts or ends with a hole of its own sort.
func isOpen(form *tree.Form) bool {
	return form != nil && len(form.Items) > 0 && (form.Items[0].Hole == form.Sort || form.Items[len(form.Items)-1].Hole == form.Sort)
}
