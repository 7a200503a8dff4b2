package derivation

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/internal/text/notation"
	"lsem/internal/text/pretty"
)

// lineWidth suits both a terminal and a printed page.
const lineWidth = 92

// A printer lays terms out. It names each variable when it first meets it, unlike any other.
type printer struct {
	Notation
	taken  func(name string) bool
	counts map[string]int // the names given so far, by stem
	page   pretty.Page
}

// layout writes "name = t", or t alone if the name is nil.
func (p *printer) layout(name, t *term) string {
	p.page.Reset()
	if name == nil {
		p.whole(t)
	} else {
		p.binding(name, t)
	}
	return p.page.Render(lineWidth)
}

// where writes the lines that introduce some helpers, to follow a term.
func (p *printer) where(helpers []*helper) string {
	p.page.Reset()
	for _, h := range helpers {
		p.page.Newline(2)
		p.page.Text("where ")
		p.binding(h.name, h.value)
	}
	return p.page.Render(lineWidth)
}

// fresh makes a new name. The first of a stem needs no number, unless it is Greek, as σ0 is.
func (p *printer) fresh(hint string, numbered bool) string {
	stem := strings.TrimRightFunc(hint, func(r rune) bool { return r == '\'' || unicode.IsNumber(r) })
	numbered = numbered || stem != hint || stem != notation.Latin(stem)
	if p.ASCII {
		stem = notation.Latin(stem)
	}
	for {
		count, seen := p.counts[stem]
		name := stem
		if seen || numbered {
			count++
			name += strconv.Itoa(count)
		}
		if p.counts[stem] = count; !p.taken(name) {
			return name
		}
	}
}

// bracket writes function⟦syntax⟧ on one line. A bracket within the syntax is escaped.
func (d *deriver) bracket(function, syntax string) string {
	opening, closing := "⟦", "⟧"
	if d.ASCII {
		opening, closing, syntax = "[[", "]]", strings.ReplaceAll(syntax, "…", "...")
	}
	var b strings.Builder
	b.WriteString(d.Spell(function) + opening)
	for _, r := range syntax {
		if r == '⟦' || r == '⟧' || !unicode.IsPrint(r) || d.ASCII && r >= utf8.RuneSelf {
			fmt.Fprintf(&b, `\u{%x}`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String() + closing
}

func (p *printer) term(t *term) {
	switch t.kind {
	case word, phrase:
		p.page.Text(t.text)
	case operator:
		p.page.Text("(" + t.text + ")")
	case use:
		v := cmp.Or(t.variable.outer, t.variable)
		if v.name == "" {
			if v.name = v.hint; v.hint != "_" {
				v.name = p.fresh(v.hint, false)
			}
		}
		p.page.Text(v.name)
	case bottom:
		p.page.Text(p.sign("⊥"))
	default:
		p.page.Begin()
		p.compound(t)
		p.page.End()
	}
}

// compound writes t in the current group.
func (p *printer) compound(t *term) {
	switch t.kind {
	case lambda, fixedPoint:
		body := p.binders(t)
		p.page.Line(2)
		p.term(body)
	case application:
		p.application(t)
	case let:
		p.let(t)
	case conditional:
		p.conditional(t)
	case pair:
		p.page.Text("(")
		for ; t.body().kind == pair; t = t.body() {
			p.component(t.parts[0])
		}
		p.component(t.parts[0])
		p.term(t.body())
		p.page.Text(")")
	default:
		p.abbreviation(t)
	}
}

func (p *printer) component(t *term) {
	p.term(t)
	p.page.Text(",")
	p.page.Gap(1)
}

// binders writes "!f. λx y." and gives the body that is left.
func (p *printer) binders(t *term) (body *term) {
	if t.kind == fixedPoint {
		p.page.Text("!")
		p.term(t.parts[0])
		p.page.Text(".")
		if t = t.body(); t.kind != lambda {
			return t
		}
		p.page.Text(" ")
	}
	for lead := p.sign("λ"); t.kind == lambda; t, lead = t.body(), " " {
		p.page.Text(lead)
		p.term(t.parts[0])
	}
	p.page.Text(".")
	return t
}

// A last argument that is a function reads as what comes next, so its body is not indented.
func (p *printer) application(t *term) {
	head, args := t.spine()
	if head.kind == operator && !p.Infix {
		p.operation(head, args)
		return
	}
	if p.level(t) < applicationLevel {
		p.infix(head.text, args[0], args[1])
		return
	}
	p.operand(head)
	hangs := head.kind == word && t.body().kind == lambda
	if hangs {
		args = args[:len(args)-1]
	}
	for i, arg := range args {
		if i == 0 && head.kind <= use && head.width() <= 4 { // a break would gain no room
			p.page.Text(" ")
		} else {
			p.page.Gap(2)
		}
		p.operand(arg)
	}
	if hangs {
		p.page.Text(" (")
		body := p.binders(t.body())
		p.page.Line(0)
		p.term(body)
		p.page.Text(")")
	}
}

// operation is always enclosed, as the printer of terms has it.
func (p *printer) operation(op *term, args []*term) {
	p.page.Text("(" + op.text + " ")
	p.page.Begin()
	for i, arg := range args {
		if i > 0 {
			p.page.Line(0)
		}
		p.operand(arg)
	}
	p.page.End()
	p.page.Text(")")
}

func (p *printer) operand(t *term) { p.at(operandLevel, t) }

// binding writes "pattern = value". The binders of a function stay on the first line.
func (p *printer) binding(pattern, value *term) {
	p.page.Begin()
	p.term(pattern)
	clausal := pattern.kind == use && pattern.variable.clausal
	if clausal && value.kind == fixedPoint && value.parts[0].variable.outer == pattern.variable {
		value = value.body()
	}
	for ; clausal && value.kind == lambda; value = value.body() {
		p.page.Text(" ")
		p.term(value.parts[0])
	}
	p.page.Text(" =")
	if value.isAbstraction() {
		p.page.Text(" ")
		value = p.binders(value)
	}
	p.page.Line(2)
	p.term(value)
	p.page.End()
}

func (p *printer) let(t *term) {
	p.page.Begin()
	p.page.Text("let ")
	for p.binding(t.parts[0], t.parts[1]); t.body().kind == let; p.binding(t.parts[0], t.parts[1]) {
		p.page.Text(";")
		p.page.Line(4)
		t = t.body()
	}
	p.page.Text(" in")
	p.page.End()
	p.page.Line(0)
	p.term(t.body())
}

func (p *printer) conditional(t *term) {
	if t.text != "" {
		p.arrow(t)
		return
	}
	for ; t.isIf(); t = t.body() {
		p.page.Begin()
		p.page.Text("if ")
		p.at(lowestLevel, t.parts[0])
		p.page.Text(" then")
		p.page.Line(2)
		p.term(t.parts[1])
		p.page.End()
		p.page.Line(0)
		if t.body().isIf() {
			p.page.Text("else ")
		}
	}
	p.page.Begin()
	p.page.Text("else")
	p.page.Line(2)
	p.term(t)
	p.page.End()
}

func (t *term) isIf() bool { return t.kind == conditional && t.text == "" }
