// Package printer prints the trees of every language from their forms.
//
// A form's layout gives the gap before each of its items, and a precedence. A part is put in parentheses when it binds
// less tightly than its hole asks. Comments are merged in by their offsets: each goes before the first
// node or keyword that followed it in the text.
package printer

import (
	"slices"
	"strings"

	"lsem/grammar/tree"
)

// Format lays a whole file out.
func Format(t *tree.Tree) string {
	p := &printer{writer: writer{comments: t.Comments}}
	if file := t.Root.Pos.File; file != nil {
		p.source = file.Text
	}
	p.node(t.Root, place{})
	for len(p.comments) > 0 {
		p.comment()
	}
	return p.out.String() + "\n"
}

// Line prints a node on one line, without its sugar.
func Line(n *tree.Node) string {
	p := &printer{writer: writer{oneLine: true}}
	p.node(n, place{})
	return p.out.String()
}

type printer struct {
	writer
	defaults map[*tree.Form]*tree.Layout
}

// A place is what a hole asks of its part.
type place struct {
	level     int    // the least that needs no parentheses
	followed  bool   // an operator comes next
	separator string // for a sequence, if not its sort's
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
	return len(n.Parts) == 0 && len(n.Form.Items) == 0 && (n.Form.Sort.Class == tree.Phrase || isSequence(n))
}

func (p *printer) node(n *tree.Node, at place) {
	if p.isEmpty(n) {
		return
	}
	n = p.shown(n)
	p.commentsBefore(n.Start)
	switch {
	case isSequence(n):
		p.sequence(n, at)
	case n.Form.Sort.Class != tree.Phrase:
		p.text(n.Text)
	case needsParentheses(p.precedence(n), at):
		if len(p.comments) > 0 { // they go before a whole row of parentheses, where the next formatting leaves them
			p.commentsBefore(p.leftmost(n).Start)
		}
		p.text("(")
		p.phrase(n, false)
		p.text(")")
	default:
		p.phrase(n, at.followed)
	}
}

// leftmost is the node that holds the first word of n, parentheses aside.
func (p *printer) leftmost(n *tree.Node) *tree.Node {
	for len(n.Form.Items) > 0 && n.Form.Items[0].Hole != nil {
		n = p.shown(n.Parts[0])
	}
	return n
}

func needsParentheses(own tree.Precedence, at place) bool {
	if own.Side == tree.Reaches {
		return at.followed
	}
	return own.Level != 0 && own.Level < at.level
}

func (p *printer) precedence(n *tree.Node) tree.Precedence {
	layout := p.layout(n.Form)
	for _, part := range n.Parts {
		if part.Form.Sort.Class == tree.Operator {
			if precedence, ok := layout.Operators[part.Text]; ok {
				return precedence
			}
		}
	}
	return layout.Precedence
}

func (p *printer) sequence(n *tree.Node, at place) {
	separator := at.separator
	if separator == "" {
		separator = n.Form.Sort.Separator
	}
	mark := strings.TrimRight(separator, " \n")
	first := true
	for _, member := range n.Members() {
		if p.isEmpty(member) {
			continue
		}
		if !first {
			if mark != "" {
				p.space = false
				p.text(mark)
			}
			p.space = p.space || len(mark) < len(separator)
			p.newlines(strings.Count(separator, "\n"))
		}
		first = false
		p.node(member, place{level: at.level})
	}
}

func (p *printer) phrase(n *tree.Node, followed bool) {
	layout, own, parts := p.layout(n.Form), p.precedence(n), n.Parts
	for i, item := range n.Form.Items {
		spacing := layout.Spacing[i]
		if item.Hole == nil {
			if i > 0 {
				p.commentsBeforeWord(item.Word, p.nextOffset(n, parts))
			}
			p.gap(spacing.Before)
			p.text(item.Word + spacing.Extra)
			continue
		}
		part, at := parts[0], place{level: layout.Inner, separator: spacing.Extra}
		parts = parts[1:]
		switch last := len(n.Form.Items) - 1; {
		case last == 0:
			at.followed = followed
		case own.Level == 0 && own.Side != tree.Reaches:
		case i == 0:
			at.level, at.followed = operandLevel(own, tree.Left), true
		case i == last:
			at.level, at.followed = operandLevel(own, tree.Right), followed
		}
		p.hole(part, spacing.Before, at)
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

// operandLevel is what a form asks of its operand on one side.
func operandLevel(own tree.Precedence, side tree.Side) int {
	if own.Side == side || own.Side == tree.Reaches {
		return own.Level
	}
	return own.Level + 1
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
