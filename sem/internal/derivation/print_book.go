package derivation

import (
	"slices"
	"strings"

	"lsem/internal/text/notation"
	"lsem/internal/text/written"
)

// The levels around those of the infix operators. A term below the lowest reaches as far right as it can.
const (
	lowestLevel   = 1
	negationLevel = written.TightestLevel + iota
	applicationLevel
	operandLevel
)

// level tells how tightly t holds together as it is printed.
func (p *printer) level(t *term) int {
	head, args := t.spine()
	switch {
	case t.kind == infix:
		return written.Level(t.text)
	case t.kind == negation, p.Infix && t.kind == word && strings.HasPrefix(t.text, "-"):
		return negationLevel
	case t.kind == conditional, t.kind >= cases:
		return 0
	case t.kind != application, head.kind == operator && !p.Infix:
		return operandLevel
	case head.kind == operator && len(args) == 2:
		return written.Level(head.text)
	}
	return applicationLevel
}

// at writes t where a term of some level is wanted.
func (p *printer) at(level int, t *term) {
	if p.level(t) >= level {
		p.term(t)
		return
	}
	p.page.Text("(")
	p.term(t)
	p.page.Text(")")
}

// whole encloses a comparison that would look like a definition.
func (p *printer) whole(t *term) {
	if head, args := t.spine(); head.kind == operator && head.text == "=" && len(args) == 2 && args[0].kind <= use {
		p.operand(t)
	} else {
		p.term(t)
	}
}

func (p *printer) sign(sign string) string {
	if p.ASCII {
		return notation.ASCII(sign)
	}
	return notation.Typeset(sign)
}

// abbreviation writes, in the current group, a form that plain terms lack.
func (p *printer) abbreviation(t *term) {
	switch t.kind {
	case infix:
		p.infix(t.text, t.parts[0], t.body())
	case negation:
		p.page.Text("-")
		p.at(applicationLevel, t.body())
	case list:
		p.openBracket(t.parts[0])
		for _, element := range t.parts[:len(t.parts)-1] {
			p.component(element)
		}
		p.term(t.body())
		p.page.Text("]")
	case update:
		p.operand(t.parts[0])
		p.openBracket(t.parts[1])
		for change := range slices.Chunk(t.parts[1:], 2) {
			p.at(lowestLevel, change[0])
			p.page.Text(" " + p.sign("↦") + " ")
			if change[1] == t.body() {
				p.term(change[1])
			} else {
				p.component(change[1])
			}
		}
		p.page.Text("]")
	case cases:
		p.cases(t)
	}
}

// openBracket keeps two brackets apart, since together they would open a phrase.
func (p *printer) openBracket(first *term) {
	p.page.Text("[")
	for first.kind > bottom && first.kind != list && first.kind != pair && first.kind < cases {
		if head, args := first.spine(); head.kind == operator && len(args) > 0 {
			first = args[0]
		} else {
			first = first.parts[0]
		}
	}
	if first.kind == list || first.text == "[]" {
		p.page.Text(" ")
	}
}

// infix breaks its line after the operator, so that none starts with =.
func (p *printer) infix(sign string, left, right *term) {
	level := written.Level(sign)
	leftLevel, rightLevel := level+1, level+1
	switch {
	case written.GroupsRight(sign):
		rightLevel = level
	case level != written.Level("="):
		leftLevel = level
	}
	p.at(leftLevel, left)
	p.page.Text(" " + p.sign(sign))
	p.page.Line(0)
	if right.kind == infix && right.text == sign { // a row is one group
		p.infix(sign, right.parts[0], right.body())
	} else {
		p.at(rightLevel, right)
	}
}

func (p *printer) arrow(t *term) {
	for ; t.kind == conditional && !t.isIf(); t = t.body() {
		p.page.Begin()
		p.at(lowestLevel, t.parts[0])
		p.page.Text(" " + p.sign("->"))
		p.page.Line(2)
		p.at(lowestLevel, t.parts[1])
		p.page.Text(",")
		p.page.End()
		p.page.Line(0)
	}
	p.term(t)
}

func (p *printer) cases(t *term) {
	p.page.Text("case ")
	p.at(lowestLevel, t.parts[0])
	p.page.Text(" of")
	for _, a := range t.parts[1:] {
		if a == t.parts[1] {
			p.page.Line(2)
		} else {
			p.page.Line(0)
			p.page.Text("| ")
		}
		p.page.Begin()
		p.term(a.parts[0])
		p.page.Text(" " + p.sign("->"))
		p.page.Line(2)
		if a != t.body() && p.endsInCase(a.body()) {
			p.operand(a.body())
		} else {
			p.term(a.body())
		}
		p.page.End()
	}
}

// endsInCase reports whether t would take the arms that follow it for its own.
func (p *printer) endsInCase(t *term) bool {
	for t.kind != cases && p.level(t) == 0 {
		t = t.body()
	}
	return t.kind == cases
}
