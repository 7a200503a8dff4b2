// Package pretty turns a stream of words, names and possible line breaks into indented text, in
// time and space that are linear in the stream.
//
// It knows nothing of terms. It settles two things that need the whole stream: how each name is
// spelt, so that none is captured, and where lines break, by Oppen's method (1980).
package pretty

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// maxIndent keeps the text of a deep nest linear in its size, and leaves it room on the line.
	maxIndent = 48

	// remarkColumn is where remarks line up, when the text leaves them room.
	remarkColumn = 52

	// Unlimited is a width at which only a Newline ends a line.
	Unlimited = math.MaxInt
)

// A Page is a stream under construction.
type Page struct {
	tokens []token
	marks  []int // the offset of each, once rendered
}

type token struct {
	kind   kind
	indent int8
	text   string
	name   *Name
}

type kind uint8

const (
	word kind = iota
	spelling
	scopeStart
	scopeEnd
	groupStart
	groupEnd
	remark
	mark
	line // this and the following are the breaks
	gap
	newline
)

// Reset empties the page, and keeps its room.
func (p *Page) Reset() { p.tokens = p.tokens[:0] }

// add doubles the room when it runs out: append would copy a long stream many times over.
func (p *Page) add(t token) {
	if len(p.tokens) == cap(p.tokens) {
		p.tokens = slices.Grow(p.tokens, len(p.tokens))
	}
	p.tokens = append(p.tokens, t)
}

// Text adds text that is never broken.
func (p *Page) Text(text string) { p.add(token{kind: word, text: text}) }

// Begin opens a group. Its breaks indent from the column at which it starts.
func (p *Page) Begin() { p.add(token{kind: groupStart}) }

// End closes a group.
func (p *Page) End() { p.add(token{kind: groupEnd}) }

// Line adds a space, or a line end if its group does not fit on one line.
func (p *Page) Line(indent int8) { p.add(token{kind: line, indent: indent}) }

// Gap adds a space, or a line end if what follows, up to the group's next break, does not fit.
func (p *Page) Gap(indent int8) { p.add(token{kind: gap, indent: indent}) }

// Newline ends the line. It has no bearing on whether a group fits.
func (p *Page) Newline(indent int8) { p.add(token{kind: newline, indent: indent}) }

// Remark sets text in the right margin of the current line. It counts as part of its group, which
// will break sooner than leave it no room.
func (p *Page) Remark(text string) { p.add(token{kind: remark, text: "  " + text}) }

// Mark notes the current place, and gives its number for Offset.
func (p *Page) Mark() int {
	p.add(token{kind: mark})
	p.marks = append(p.marks, 0)
	return len(p.marks) - 1
}

// Offset is where Render put a mark, in bytes.
func (p *Page) Offset(mark int) int { return p.marks[mark] }

// Render gives the text, in lines of at most width columns where the breaks allow it.
func (p *Page) Render(width int) string {
	p.settleNames()
	type group struct {
		column int
		broken bool
	}
	var out strings.Builder
	groups, column, margin, marks := []group{{}}, 0, "", p.marks
	for i, size := range p.measure() {
		t, inner, fits := p.tokens[i], groups[len(groups)-1], size <= width-column
		switch {
		case t.kind == groupStart:
			groups = append(groups, group{column, !fits})
		case t.kind == groupEnd:
			groups = groups[:len(groups)-1]
		case t.kind == remark:
			margin = t.text
		case t.kind == mark:
			marks[0], marks = out.Len(), marks[1:]
		case t.kind == newline, t.kind == line && inner.broken, t.kind == gap && !fits:
			if margin != "" {
				out.WriteString(strings.Repeat(" ", max(remarkColumn-column, 0)) + margin)
				margin = ""
			}
			column = min(inner.column+int(t.indent), maxIndent)
			out.WriteByte('\n')
			out.WriteString(strings.Repeat(" ", column))
		default:
			out.WriteString(t.flat())
			column += utf8.RuneCountInString(t.flat())
		}
	}
	return out.String()
}

// flat is the token's text when no line breaks.
func (t token) flat() string {
	switch t.kind {
	case spelling:
		return t.name.spelling
	case line, gap:
		return " "
	}
	return t.text
}

// measure gives each group and break the room that it needs: the width from it to the first break
// that is not inside it. So the parentheses that close after a group count as its own.
func (p *Page) measure() []int {
	sizes := make([]int, len(p.tokens))
	var open, closed []int // tokens whose size is unknown; the next break settles the closed ones
	closeLast := func() { open, closed = open[:len(open)-1], append(closed, open[len(open)-1]) }
	closeBreak := func() {
		if len(open) > 0 && p.tokens[open[len(open)-1]].kind >= line {
			closeLast()
		}
	}
	total := 0
	settle := func() {
		for _, i := range closed {
			sizes[i] += total
		}
		closed = closed[:0]
	}
	for i, t := range p.tokens {
		if t.kind >= line {
			closeBreak()
			settle()
		}
		if t.kind >= line || t.kind == groupStart {
			open, sizes[i] = append(open, i), -total
		} else if t.kind == groupEnd {
			closeBreak()
			closeLast()
		}
		total += utf8.RuneCountInString(t.flat())
	}
	closeBreak()
	settle()
	return sizes
}
