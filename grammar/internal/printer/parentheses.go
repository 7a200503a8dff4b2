package printer

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// A hole is an index among a form's items. The zero hole is none.
type hole struct {
	form  *tree.Form
	index int
}

// A place is where a part stands.
type place struct {
	hole
	follower  hole   // the hole that the part ends, whose form then goes on
	level     int    // the least precedence that needs no parentheses
	separator string // for a sequence, if not its sort's
}

// grammarOf finds the grammar that declares some form of a tree. An extension counts before the language that it extends.
func grammarOf(root *tree.Node) (found *syntax.Grammar) {
	for pending := []*tree.Node{root}; len(pending) > 0; {
		n := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], n.Parts...)
		if n.Form != nil && n.Form.Layout != nil && n.Form.Layout.Grammar != nil {
			if found, _ = n.Form.Layout.Grammar.(*syntax.Grammar); found != nil && found.Extended() {
				break
			}
		}
	}
	return found
}

func (p *printer) needsParentheses(n *tree.Node, at place) bool {
	own := p.precedence(n)
	switch {
	case p.grouped != nil:
		return p.grouped[n]
	case p.grammar == nil && own.Side == tree.Reaches:
		return at.follower.form != nil
	case p.grammar == nil:
		return own.Level != 0 && own.Level < at.level
	case at.form == nil || len(n.Form.Items) == 0:
		return false
	}
	starts, ends := syntax.EndHoles(n.Form)
	if (starts || ends) && p.layout(at.form).Inner > 0 || !p.takes(at.hole, p.grammar.Surface(n)) {
		return true
	}
	return at.follower.form != nil && p.captures(n, at.follower) && p.grammar.Grouping(n.Form.Sort) != nil
}

type fit struct {
	hole
	part *tree.Form
}

func (p *printer) takes(h hole, part *tree.Form) bool {
	takes, known := p.fits[fit{h, part}]
	if !known {
		if p.fits == nil {
			p.fits = map[fit]bool{}
		}
		takes = p.grammar.Takes(h.form, h.index, part)
		p.fits[fit{h, part}] = takes
	}
	return takes
}

// captures reports whether a phrase would take in what follows it: an operator, as the body of a let does, or an else.
// It answers too for the phrases that it ends with, down to one that can have parentheses of its own.
func (p *printer) captures(n *tree.Node, follower hole) bool {
	for len(n.Form.Items) > 0 && n.Form.Items[len(n.Form.Items)-1].Hole != nil {
		form := p.grammar.Surface(n)
		last := hole{form, len(form.Items) - 1}
		switch sort := form.Items[last.index].Hole; {
		case follower.index == 0 && sort == follower.form.Sort && follower.form.Items[0].Hole == sort && last.index > 0 && p.takes(last, follower.form):
			return true
		case form.Sort == follower.form.Sort && last.index > 0 && slices.Equal(form.Items, follower.form.Items[:follower.index+1]):
			return true
		}
		if n = p.shown(n.Parts[len(n.Parts)-1]); isSequence(n) && len(n.Parts) > 0 {
			members := n.Members()
			n = p.shown(members[len(members)-1])
		}
		if p.grammar.Grouping(n.Form.Sort) != nil {
			break
		}
	}
	return false
}

func (p *printer) precedence(n *tree.Node) tree.Precedence {
	layout := n.Form.Layout
	if layout == nil {
		return tree.Precedence{}
	}
	for _, part := range n.Parts {
		if part.Form.Sort.Class == tree.Operator {
			if precedence, ok := layout.Operators[part.Text]; ok {
				return precedence
			}
		}
	}
	return layout.Precedence
}

// placeOf gives the place of the hole at an index of a node, which has a follower of its own.
func (p *printer) placeOf(n *tree.Node, index int, follower hole) place {
	layout, own, last := p.layout(n.Form), p.precedence(n), len(n.Form.Items)-1
	at := place{hole: hole{n.Form, index}, level: layout.Inner, separator: layout.Spacing[index].Extra}
	if p.grammar != nil {
		if at.form, at.follower = p.grammar.Surface(n), follower; index < last {
			at.follower = at.hole
		}
		return at
	}
	switch {
	case last == 0:
		at.follower = follower
	case own.Level == 0 && own.Side != tree.Reaches:
	case index == 0:
		at.level, at.follower = operandLevel(own, tree.Left), at.hole
	case index == last:
		at.level, at.follower = operandLevel(own, tree.Right), follower
	}
	return at
}

// operandLevel is what a form asks of its operand on one side.
func operandLevel(own tree.Precedence, side tree.Side) int {
	if own.Side == side || own.Side == tree.Reaches {
		return own.Level
	}
	return own.Level + 1
}

// rereading bounds the bytes that are parsed again in order to drop parentheses.
const rereading = 2 << 20

// faithful makes sure that the text of a tree reads back to it. Levels tell where most parentheses are needed, but
// in an ambiguous grammar they may also keep two phrases apart. Then it starts from the author's, and drops those that it can.
func faithful(g *syntax.Grammar, t *tree.Tree, text string) string {
	sort, file := t.Root.Form.Sort, t.Root.Pos.File
	readsBack := func(text string) bool {
		again, err := g.Parse(&source.File{Text: text}, sort)
		return err == nil && same(t.Root, again.Root)
	}
	if file == nil || readsBack(text) {
		return text
	}
	original, groups, err := g.Groups(file, sort)
	if err != nil || !same(t.Root, original.Root) {
		return text // the tree is no longer that of its file
	}
	grouped := map[*tree.Node]bool{}
	for _, n := range groups {
		grouped[n] = true
	}
	if text = format(g, original, grouped); !readsBack(text) {
		return file.Text
	}
	for _, n := range groups[:min(len(groups), rereading/len(text))] {
		if grouped[n] {
			grouped[n] = false
			if fewer := format(g, original, grouped); readsBack(fewer) {
				text = fewer
			} else {
				grouped[n] = true
			}
		}
	}
	return text
}

func same(a, b *tree.Node) bool {
	for pending := [][2]*tree.Node{{a, b}}; len(pending) > 0; {
		a, b := pending[len(pending)-1][0], pending[len(pending)-1][1]
		if pending = pending[:len(pending)-1]; a.Form != b.Form || a.Text != b.Text {
			return false
		}
		for i := range a.Parts {
			pending = append(pending, [2]*tree.Node{a.Parts[i], b.Parts[i]})
		}
	}
	return true
}
