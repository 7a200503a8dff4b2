package lterm

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/decimal"
	"lsem/internal/text/notation"
)

// A parser reads terms by recursive descent, and resolves names as it goes.
// It stops at the first error, by panicking with a refusal.
type parser struct {
	notation.Scanner
	global      func(name string) Term // nil for a Free name
	denotations bool                   // F⟦…⟧ is allowed

	binders []string         // those in scope, the outermost first
	levels  map[string][]int // for each name, its places in binders
	nesting int
	pending int // constructs that await a closing word, so that column 1 starts nothing new
}

type refusal struct{ *source.Diagnostic }

func recoverRefusal(err *error) {
	switch r := recover().(type) {
	case nil:
	case refusal:
		*err = source.Diagnostics{r.Diagnostic}
	default:
		panic(r)
	}
}

func newParser(at source.Pos, global func(string) Term) *parser {
	return &parser{Scanner: notation.Scan(at), global: global, levels: map[string][]int{}}
}

func (p *parser) refuse(message, hint string) {
	panic(refusal{&source.Diagnostic{Pos: p.Pos(), Message: message, Hint: hint}})
}

func (p *parser) skip(mark string) bool {
	found := p.Is(mark)
	if found {
		p.Next()
	}
	return found
}

// expect takes a mark that belongs to the construct which began with opener.
func (p *parser) expect(mark string, opener notation.Token) {
	if p.skip(mark) {
		return
	}
	problem := p.Expected(source.Quote(mark))
	if p.Kind != notation.Invalid {
		problem.Notes = []source.Note{{Pos: p.At(opener.Start), Message: "it belongs to this " + source.Quote(opener.Text)}}
	}
	if p.Is(".") {
		problem.Hint = "a dot follows the names that λ or ! binds, as in λx. … and !k. …"
	}
	panic(refusal{problem})
}

func (p *parser) bind(name string) {
	p.levels[name] = append(p.levels[name], len(p.binders))
	p.binders = append(p.binders, name)
}

func (p *parser) unbind() string {
	name := p.binders[len(p.binders)-1]
	p.binders = p.binders[:len(p.binders)-1]
	p.levels[name] = p.levels[name][:len(p.levels[name])-1]
	return name
}

func (p *parser) variable(level int) Term { return Var{len(p.binders) - 1 - level} }

// abstract closes with a λ each binder from the given level on.
func (p *parser) abstract(level int, body Term) Term {
	for len(p.binders) > level {
		body = &Lam{Name: p.unbind(), Body: body}
	}
	return body
}

// enter bounds the parser's recursion. Rows of bindings, operands and components are loops.
func (p *parser) enter() {
	if p.nesting++; p.nesting > source.MaxDepth+1 { // the outermost term is nested in nothing
		p.refuse(fmt.Sprintf("nesting is deeper than the limit of %d levels", source.MaxDepth), "")
	}
}

// clause reads a term that is followed by the end of the file or by a line that starts in column 1.
func (p *parser) clause() Term {
	t := p.term()
	if p.Kind != notation.End && !p.Margin {
		if p.Is(")") {
			p.refuse("this `)` closes nothing", "")
		}
		problem := p.Expected("the end of the term")
		if p.Is(";") {
			problem.Hint = "no `;` ends a definition, an equation or a term"
		}
		if p.Is("then") {
			problem.Hint = "a line that starts with `if =` defines if; for a comparison, write if (= a b) then …"
		}
		panic(refusal{problem})
	}
	return t
}

func (p *parser) term() Term {
	p.enter()
	site := &Site{Pos: p.Pos()}
	t := applied(p.operands(), site)
	p.nesting--
	return t
}

// enclosed reads a term that a closing word has to follow.
func (p *parser) enclosed() Term {
	p.pending++
	t := p.term()
	p.pending--
	return t
}

func applied(row []Term, site *Site) Term {
	t := row[0]
	for _, arg := range row[1:] {
		t = &App{t, arg, site}
	}
	return t
}

// operands reads a function and its arguments.
func (p *parser) operands() []Term {
	row := []Term{p.operand()}
	for p.startsOperand() && (!p.Margin || p.pending > 0) {
		row = append(row, p.operand())
	}
	return row
}

func (p *parser) startsOperand() bool {
	if p.Kind == notation.Mark {
		return p.Is("(") || p.Is("λ") || p.Is("!") || p.Is("let")
	}
	return p.Kind != notation.End
}

func (p *parser) operand() Term {
	token, pos := p.Token, p.Pos()
	if !p.startsOperand() || p.Kind == notation.Invalid {
		panic(refusal{p.Expected("a term")})
	}
	if p.Kind == notation.Denotation && !p.denotations {
		p.refuse("semantic brackets belong in the equations of a .sem file", "")
	}
	p.Next()
	switch token.Kind {
	case notation.Integer:
		return &Int{decimal.Value(token.Text), &Site{Pos: pos}}
	case notation.String:
		return Str(token.Text)
	case notation.Operator:
		return Builtin(token.Text)
	case notation.Denotation:
		return &Free{p.File.Text[token.Start:token.End], pos}
	case notation.Name:
		return p.named(token)
	}
	switch token.Text {
	case "(":
		return p.parenthesized(token)
	case "λ":
		return p.lambda(token)
	case "!":
		p.bind(p.binder())
		p.expect(".", token)
		body := p.term()
		return &Fix{p.unbind(), body, &Site{Pos: pos}}
	}
	return p.let(token)
}

func (p *parser) named(name notation.Token) Term {
	if levels := p.levels[name.Text]; len(levels) > 0 {
		return p.variable(levels[len(levels)-1])
	}
	if t := p.global(name.Text); t != nil {
		return t
	}
	if name.Text == "if" {
		return p.conditional(name)
	}
	return &Free{name.Text, p.At(name.Start)}
}

func (p *parser) binder() string {
	name := p.Text
	if p.Kind != notation.Name {
		problem := p.Expected("a name")
		if p.Kind == notation.Mark && notation.IsReserved(name) || p.Is("=") && strings.HasSuffix(p.File.Text[:p.Before], "let") {
			problem.Hint = notation.ReservedHint
		}
		panic(refusal{problem})
	}
	p.Next()
	return name
}

func (p *parser) lambda(opener notation.Token) Term {
	level := len(p.binders)
	for p.bind(p.binder()); p.Kind == notation.Name; {
		p.bind(p.binder())
	}
	if !p.skip("->") {
		p.expect(".", opener)
	}
	return p.abstract(level, p.term())
}

// parenthesized reads (), (t), (t, u), and (t, u, v) for (t, (u, v)).
func (p *parser) parenthesized(opener notation.Token) Term {
	if p.skip(")") {
		return Unit{}
	}
	row := []Term{p.enclosed()}
	for p.skip(",") {
		row = append(row, p.enclosed())
	}
	p.expect(")", opener)
	t := row[len(row)-1]
	for _, first := range slices.Backward(row[:len(row)-1]) {
		t = &Pair{first, t}
	}
	return t
}

// conditional reads what follows if: c then t else u, or just c t u.
func (p *parser) conditional(opener notation.Token) Term {
	site, condSite := &Site{Pos: p.At(opener.Start)}, &Site{Pos: p.Pos()}
	p.enter()
	row := []Term{p.operand()}
	for p.startsOperand() && (!p.Margin || p.pending > 0 || len(row) != 3) {
		row = append(row, p.operand())
	}
	p.nesting--
	if len(row) == 3 && !p.Is("then") && !p.Is("else") {
		return &If{row[0], row[1], row[2], site}
	}
	p.expect("then", opener)
	then := p.enclosed()
	p.expect("else", opener)
	return &If{applied(row, condSite), then, p.term(), site}
}

func (p *parser) let(opener notation.Token) Term {
	var values []Term
	for more := true; more; {
		pattern := p.pattern()
		if p.Kind == notation.Name {
			p.refuse("expected `=`, found "+source.Quote(p.Text), "a function is bound as in let f = λx. …")
		}
		p.expect("=", opener)
		values = p.destructure(pattern, p.enclosed(), values)
		if more = p.skip(";") && !p.Is("in"); !more {
			p.expect("in", opener)
			more, opener = p.Is("let"), p.Token
			p.skip("let")
		}
	}
	t := p.term()
	for _, value := range slices.Backward(values) {
		t = &Let{p.unbind(), value, t}
	}
	return t
}

// A pattern is what let binds: a name, or a pair of patterns.
type pattern struct {
	name          string
	first, second *pattern
	site          *Site
}

func (p *parser) pattern() *pattern {
	opener := p.Token
	if !p.skip("(") {
		return &pattern{name: p.binder()}
	}
	whole := p.components(&Site{Pos: p.At(opener.Start)})
	p.expect(")", opener)
	return whole
}

func (p *parser) components(site *Site) *pattern {
	p.enter()
	whole := p.pattern()
	if p.skip(",") {
		whole = &pattern{first: whole, second: p.components(site), site: site}
	}
	p.nesting--
	return whole
}

// destructure binds a pattern's names, and appends their values to values.
func (p *parser) destructure(pattern *pattern, value Term, values []Term) []Term {
	level := len(p.binders)
	p.bind(pattern.name) // a pair has no name, so no variable of the text can mean it
	values = append(values, value)
	if pattern.first == nil {
		return values
	}
	values = p.destructure(pattern.first, &App{Fst, p.variable(level), pattern.site}, values)
	return p.destructure(pattern.second, &App{Snd, p.variable(level), pattern.site}, values)
}
