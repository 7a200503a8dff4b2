package printer

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// A declared form says where its spaces go, but not where its lines end. This file decides that.
//
// A phrase stays on one line if it fits and holds no row of statements. Otherwise its sequences and its bodies
// go on indented lines, and a row of operators goes on where the line is full.

// width is that of a line, and narrowest the room that is left however deep the indentation.
const width, narrowest = 100, 40

func (p *printer) room() int {
	if p.grammar.Dialect() != "" {
		return 1 << 30 // the first languages have never wrapped a line
	}
	return max(width, 2*p.depth+narrowest) - p.column()
}

// spare gives what is left of some room after a node on one line. It is negative if the node needs more, or several lines.
func (p *printer) spare(n *tree.Node, room int) int {
	n = p.shown(n)
	switch {
	case n.Form.Sort.Class == tree.Names:
		room -= len(n.Parts) * len(n.Form.Sort.Separator)
	case n.Form.Sort.Element != nil:
		if len(n.Parts) > 0 && p.isLines(n.Form.Sort) {
			return -1
		}
		for ; len(n.Parts) == 2 && room >= 0; n = n.Parts[1] {
			room = p.spare(n.Parts[0], room-len(n.Form.Sort.Separator))
		}
		return room
	case n.Form.Sort.Class != tree.Phrase:
		return room - utf8.RuneCountInString(n.Text)
	case isSequencing(n.Form) && !p.isValued(n.Form.Sort):
		return -1
	case p.grammar.Dialect() != "" && p.isValued(n.Form.Sort):
		return room
	}
	for i, spacing := range p.layout(n.Form).Spacing {
		if spacing.Before > tree.Space {
			return -1
		}
		room -= utf8.RuneCountInString(n.Form.Items[i].Word) + int(spacing.Before)
	}
	for _, part := range n.Parts {
		if room >= 0 {
			room = p.spare(part, room)
		}
	}
	return room
}

// isSequencing recognises S; S.
func isSequencing(form *tree.Form) bool {
	starts, ends := syntax.EndHoles(form)
	return starts && ends && (len(form.Items) == 3 && form.Items[1].Word == ";")
}

// isValued tells expressions from statements and declarations: a token alone can be one.
func (p *printer) isValued(sort *tree.Sort) bool {
	valued, known := p.valued[sort]
	if known {
		return valued
	}
	if p.valued == nil {
		p.valued = map[*tree.Sort]bool{}
	}
	p.valued[sort], valued = false, sort.Class != tree.Phrase
	for _, level := range p.grammar.Levels(sort) {
		for _, form := range level.Forms {
			valued = valued || len(form.Items) == 1 && form.Items[0].Hole != nil && p.isValued(form.Items[0].Hole)
		}
	}
	p.valued[sort] = valued
	return valued
}

// isLines reports whether a sequence has a line for each member, however short they are.
func (p *printer) isLines(sort *tree.Sort) bool {
	if sort.Element == nil || strings.Contains(sort.Separator, "\n") || !p.grammar.Declared(sort).IsValid() {
		return strings.Contains(sort.Separator, "\n")
	}
	lines, known := p.lines[sort]
	if known {
		return lines
	}
	separator := p.grammar.Separator(sort)
	lines = (separator == "" || separator == ";" || separator == ".") && !p.isValued(sort.Element)
	for _, form := range p.grammar.Syntax.Forms { // parameters are not statements
		for i, item := range form.Items {
			lines = lines && (item.Hole != sort || i == 0 || form.Items[i-1].Word != "(")
		}
	}
	if p.lines == nil {
		p.lines = map[*tree.Sort]bool{}
	}
	p.lines[sort] = lines
	return lines
}

// A breaker chooses the gaps of one phrase that takes several lines.
type breaker struct {
	*printer
	form     *tree.Form
	indented bool // by this phrase
	ownLines bool // the last part had lines of its own
	bodies   int  // how many had
}

// breaks gives the breaker of a node, or nil if its layout stands as it is.
func (p *printer) breaks(n *tree.Node) *breaker {
	switch {
	case p.grammar == nil || !p.grammar.Written(n.Form).IsValid():
		return nil
	case p.oneLine && p.grammar.Dialect() == "", p.spare(n, p.room()) >= 0 && !p.hasEmptyBlock(n):
		return nil
	}
	return &breaker{printer: p, form: n.Form}
}

// hasEmptyBlock recognises { Is } with nothing in it, which closes up.
func (p *printer) hasEmptyBlock(n *tree.Node) bool {
	return slices.ContainsFunc(n.Parts, func(part *tree.Node) bool { return p.isLines(part.Form.Sort) })
}

func (b *breaker) written(index int) tree.Gap { return b.form.Layout.Spacing[index].Before }

func (b *breaker) isOperation() bool {
	starts, ends := syntax.EndHoles(b.form)
	return starts && ends && len(b.form.Items) <= 3
}

// beforeWord gives the gap before a token. The parts are those still to come.
func (b *breaker) beforeWord(index int, parts []*tree.Node) tree.Gap {
	word, ownLines := b.form.Items[index].Word, b.ownLines
	b.ownLines = false
	switch {
	case b.isOperation() && !isSequencing(b.form) && b.written(index) == tree.Space:
		b.wrapBefore(parts[0], len(word)+2)
	case !ownLines || word == ";" || word == "," || word == "." || word == ")" && b.bodies > 0:
	case b.indented:
		b.indented = false
		return tree.Dedent
	default:
		return tree.Newline
	}
	return b.written(index)
}

// wrapBefore goes on on a new line if an operand would fit there, and does not here.
func (b *breaker) wrapBefore(operand *tree.Node, extra int) {
	if b.spare(operand, b.room()-extra) < 0 && b.column() > 2*b.depth+narrowest {
		b.wrap()
	}
}

// beforePart gives the gap before a part, and whether a sequence there has a line for each member.
func (b *breaker) beforePart(index int, part *tree.Node, enclosed bool) (gap tree.Gap, lines bool) {
	items := b.form.Items
	switch {
	case isSequencing(b.form) && index > 0:
		return tree.Newline, false
	case b.isOperation():
		if index == 1 && len(items) == 2 {
			b.wrapBefore(part, 1)
		}
		return b.written(index), false
	case isSequence(part):
		between := index > 0 && index+1 < len(items) && lex.IsKeyword(items[index-1].Word) && lex.IsKeyword(items[index+1].Word)
		lines = b.isLines(part.Form.Sort) || !b.isEmpty(part) && (between || b.spare(part, b.room()-1) < 0 && !b.isShort(part))
		b.ownLines = lines
	case b.ownLines && !b.indented: // after the declarations with which the form starts
		return tree.Newline, false
	case b.isEmpty(part) || !b.isBody(index, part) || enclosed || b.isBlock(part):
		b.ownLines = false
	case b.isChained(index, part):
		if b.ownLines = false; items[index-1].Word == "in" {
			return tree.Newline, false
		}
	default:
		b.ownLines = true
		b.bodies++
	}
	switch {
	case !b.ownLines || index == 0:
		return b.written(index), lines
	case b.indented || !slices.ContainsFunc(items[:index], func(item tree.Item) bool { return item.Hole == nil }):
		return tree.Newline, lines
	}
	b.indented = true
	return tree.Indent, lines
}

// isShort recognises a sequence of one phrase that brackets its own lines, as in f({ … }).
func (b *breaker) isShort(sequence *tree.Node) bool {
	return sequence.Form.Sort.Element != nil && len(sequence.Parts[1].Parts) == 0 && b.isBlock(sequence.Parts[0])
}

// isBody tells the branches of an if from its test, and the body of a loop from its bounds.
func (b *breaker) isBody(index int, part *tree.Node) bool {
	items := b.form.Items
	if index == 0 || part.Form.Sort.Class != tree.Phrase {
		return false
	}
	last := len(items) - 1
	if items[last].Word == ";" {
		last--
	}
	before, inner := items[index-1].Word, b.innermost(part)
	startsWithKeyword := len(inner.Form.Items) > 1 && lex.IsKeyword(inner.Form.Items[0].Word)
	switch {
	case items[index-1].Hole != nil && items[index-1].Hole.Class == tree.Phrase:
		return index >= last-1 || b.ownLines || items[0].Word == "("
	case !b.isValued(part.Form.Sort):
		return before != "(" && (index >= last-1 || lex.IsKeyword(items[index+1].Word)) && (index > 1 || part.Form.Sort == b.form.Sort)
	case !lex.IsKeyword(before):
		return index == last && before != "" && index > 1 && (startsWithKeyword || before == ")")
	}
	return index > 1 && (before == "then" || before == "do" || index >= last-1 && part.Form.Sort == b.form.Sort)
}

// innermost sees through the forms that are one hole.
func (p *printer) innermost(n *tree.Node) *tree.Node {
	for n = p.shown(n); len(n.Form.Items) == 1 && len(n.Parts) == 1; {
		n = p.shown(n.Parts[0])
	}
	return n
}

// isBlock reports whether a phrase brackets its own lines, and so may start on the line of the construct that holds it.
func (b *breaker) isBlock(n *tree.Node) bool {
	form := b.innermost(n).Form
	if len(form.Items) < 3 || form.Sort.Element != nil {
		return false
	}
	closer := b.grammar.Lexer().Brackets[form.Items[0].Word]
	holdsWord := slices.ContainsFunc(form.Items[1:len(form.Items)-1], func(item tree.Item) bool { return item.Hole == nil })
	return form.Layout != nil && form.Layout.Block || closer != "" && closer == form.Items[len(form.Items)-1].Word && !holdsWord && (closer != ")" || len(form.Items) == 3)
}

// isChained recognises else if, and a let that is the body of a let, which need no deeper line.
func (b *breaker) isChained(index int, part *tree.Node) bool {
	items, before := b.innermost(part).Form.Items, strings.ToLower(b.form.Items[index-1].Word)
	return index == len(b.form.Items)-1 && len(items) > 0 && items[0] == b.form.Items[0] && (before == "else" || before == "in")
}
