// Package printer prints the trees of every language from their forms.
//
// A form's layout gives the gap before each of its items; lines.go breaks the lines of a form that a semantics declares.
// A part is put in parentheses when it binds less tightly than its hole asks. Comments are merged in by their offsets:
// each goes before the first node or keyword that followed it in the text.
package printer

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// Format lays a whole file out.
func Format(t *tree.Tree) string {
	g := grammarOf(t.Root)
	text := format(g, t, nil)
	if g != nil && g.Dialect() == "" {
		return faithful(g, t, text)
	}
	return text
}

func format(g *syntax.Grammar, t *tree.Tree, grouped map[*tree.Node]bool) string {
	p := newPrinter(g, writer{comments: t.Comments})
	if file := t.Root.Pos.File; file != nil {
		p.source = file.Text
	}
	p.grouped = grouped
	p.node(t.Root, place{})
	for len(p.comments) > 0 {
		p.comment()
	}
	return p.out.String() + "\n"
}

// Line prints a node on one line, without its sugar.
func Line(n *tree.Node) string {
	p := newPrinter(grammarOf(n), writer{oneLine: true})
	p.node(n, place{})
	return p.out.String()
}

type printer struct {
	writer
	grammar *syntax.Grammar     // if it declares any of the forms
	grouped map[*tree.Node]bool // if set, just these have parentheses

	// What has been worked out already.
	defaults      map[*tree.Form]*tree.Layout
	fits          map[fit]bool
	valued, lines map[*tree.Sort]bool
}

func newPrinter(g *syntax.Grammar, w writer) *printer {
	if g != nil {
		w.lexer = g.Lexer()
	}
	return &printer{writer: w, grammar: g}
}

// shown is the node that is printed for n.
func (p *printer) shown(n *tree.Node) *tree.Node {
	if n.Written != nil && !p.oneLine {
		return n.Written
	}
	return n
}

func isSequence(n *tree.Node) bool {
	return n.Form.Sort.Element != nil || n.Form.Sort.Class == tree.Names
}

func (p *printer) isEmpty(n *tree.Node) bool {
	n = p.shown(n)
	switch sort := n.Form.Sort; {
	case sort.Element != nil && len(n.Parts) == 2:
		return len(n.Parts[1].Parts) == 0 && n.Parts[1].Text == "" && n.Parts[0].Written == nil && p.isEmpty(n.Parts[0])
	case sort.Class != tree.Phrase || n.Text != "":
		return sort.Class == tree.Names && len(n.Parts) == 0 && n.Text == ""
	}
	return !slices.ContainsFunc(n.Form.Items, func(item tree.Item) bool { return item.Hole == nil || item.Hole == n.Form.Sort }) &&
		!slices.ContainsFunc(n.Parts, func(part *tree.Node) bool { return !p.isEmpty(part) })
}

func (p *printer) node(n *tree.Node, at place) {
	if p.isEmpty(n) {
		return
	}
	n = p.shown(n)
	if p.grammar != nil && !p.oneLine && isSequencing(n.Form) && p.needsParentheses(n, at) && p.spare(n, p.room()) < 0 {
		p.block(n)
		return
	}
	p.commentsBefore(n.Start)
	switch {
	case n.Text != "":
		p.text(n.Text)
	case isSequence(n):
		p.sequence(n, at)
	case p.needsParentheses(n, at):
		if len(p.comments) > 0 { // they go before a whole row of parentheses, where the next formatting leaves them
			p.commentsBefore(p.leftmost(n).Start)
		}
		p.text("(")
		p.phrase(n, hole{})
		p.text(")")
	default:
		p.phrase(n, at.follower)
	}
}

// block puts S; S on lines of its own, between parentheses.
func (p *printer) block(n *tree.Node) {
	p.text("(")
	p.gap(tree.Indent)
	p.phrase(n, hole{})
	p.gap(tree.Dedent)
	p.text(")")
}

// leftmost is the node that holds the first word of n, parentheses aside.
func (p *printer) leftmost(n *tree.Node) *tree.Node {
	for len(n.Form.Items) > 0 && n.Form.Items[0].Hole != nil {
		n = p.shown(n.Parts[0])
	}
	return n
}

func (p *printer) sequence(n *tree.Node, at place) {
	separator := at.separator
	if separator == "" {
		separator = n.Form.Sort.Separator
	}
	if at.form == nil && p.grammar != nil && !p.oneLine && (p.isLines(n.Form.Sort) || p.spare(n, p.room()) < 0) {
		separator = onLines(separator)
	}
	mark := strings.TrimSpace(separator)
	before, after, _ := strings.Cut(separator, mark)
	members := slices.DeleteFunc(slices.Clone(n.Members()), func(member *tree.Node) bool { return member.Written != nil && p.isEmpty(member) })
	for i, member := range members {
		if i > 0 {
			p.space = p.space && mark == ""
			if p.blank(before); mark != "" {
				p.text(mark)
			}
			p.blank(after)
		}
		inner := place{hole: at.hole, level: at.level}
		if i == len(members)-1 && p.grammar != nil {
			inner.follower = at.follower
		}
		p.node(member, inner)
	}
}

// onLines gives the separator that puts each member on a line. One that is spaced on both sides starts the line.
func onLines(separator string) string {
	switch mark := strings.TrimSpace(separator); {
	case strings.Contains(separator, "\n"):
		return separator
	case mark != "" && separator[0] == ' ':
		return "\n" + mark + " "
	default:
		return mark + "\n"
	}
}

func (p *printer) phrase(n *tree.Node, follower hole) {
	layout, parts, breaker := p.layout(n.Form), n.Parts, p.breaks(n)
	for i, item := range n.Form.Items {
		spacing := layout.Spacing[i]
		if item.Hole == nil {
			if i > 0 {
				p.commentsBeforeWord(item.Word, p.nextOffset(n, parts))
			}
			if breaker != nil {
				spacing.Before = breaker.beforeWord(i, parts)
			}
			p.gap(spacing.Before)
			p.text(item.Word + spacing.Extra)
			continue
		}
		part, at := parts[0], p.placeOf(n, i, follower)
		if parts = parts[1:]; breaker != nil {
			var lines bool
			enclosed := isSequencing(part.Form) && p.needsParentheses(part, at)
			if spacing.Before, lines = breaker.beforePart(i, part, enclosed); lines {
				at.separator = onLines(part.Form.Sort.Separator)
			}
		}
		p.hole(part, spacing.Before, at)
	}
	if breaker != nil && breaker.indented {
		p.depth--
	}
	// A form may indent its last lines and have no keyword to close them.
	for _, spacing := range layout.Spacing {
		switch spacing.Before {
		case tree.Indent:
			p.depth--
		case tree.Dedent:
			p.depth++
		}
	}
}

// nextOffset is where the first of the remaining parts starts, or else where n ends.
func (p *printer) nextOffset(n *tree.Node, parts []*tree.Node) int {
	for _, part := range parts {
		if !p.isEmpty(part) {
			return part.Start
		}
	}
	return n.End
}

func (p *printer) hole(part *tree.Node, gap tree.Gap, at place) {
	switch {
	case p.isEmpty(part) && gap != tree.Indent && gap != tree.Dedent:
		return
	case gap == tree.Body && p.takesLines(p.shown(part)):
		p.gap(tree.Indent)
		p.node(part, at)
		p.depth--
		return
	}
	p.gap(gap)
	p.node(part, at)
}

// takesLines reports whether a body is better off on lines of its own.
func (p *printer) takesLines(n *tree.Node) bool {
	if isSequence(n) || n.Form.Sort.Class != tree.Phrase {
		return false
	}
	layout := p.layout(n.Form)
	return !layout.Block && slices.ContainsFunc(layout.Spacing, func(s tree.Spacing) bool { return s.Before > tree.Space })
}
