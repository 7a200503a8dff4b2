package elsa

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/run/alpha"
	"lsem/lterm"
)

// A File is a series of definitions and reductions. In its terms, a defined name is still a free one.
type File struct {
	definitions []definition
	reductions  []reduction
}

type definition struct {
	name string
	term *alpha.Term
	free []*lterm.Free
}

// A reduction is an eval, or a conf.
type reduction struct {
	label    string
	complete bool // it must end in a normal form
	first    *alpha.Term
	steps    []step
	last     source.Pos // of the last term
}

// A step is an arrow and the term after it.
type step struct {
	pos      source.Pos
	arrow    string
	relation *relation
	backward bool
	form     *form // that the term must be in, or nil
	term     *alpha.Term
}

type parser struct {
	scanner
	binders []string
	free    []*lterm.Free // those of the term being read
	nesting int
}

// Parse reads a .lc file. The error is a [source.Diagnostics].
func Parse(text *source.File) (_ *File, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case refusal:
			err = source.Diagnostics{r.Diagnostic}
		default:
			panic(r)
		}
	}()
	p, f := &parser{scanner: scanner{file: text}}, &File{}
	names, labels := map[string]source.Pos{}, map[string]source.Pos{}
	for p.next(); p.kind != end; {
		switch complete := p.is("eval"); {
		case p.skip("let"):
			d := definition{name: p.newName(names, "definition of")}
			p.expect("=", `a definition has no parameters: write let f = \x -> …`)
			p.free = nil
			d.term = p.term()
			d.free = p.free
			f.definitions = append(f.definitions, d)
		case p.skip("eval") || p.skip("conf"):
			f.reductions = append(f.reductions, p.reduction(p.newName(labels, "reduction named"), complete))
		case p.is(")"):
			p.refuse(p.start, "this `)` closes nothing", "")
		case p.is("="):
			p.expected("`let`, `eval`, `conf` or a step", "a definition starts with `let`; "+arrowsHint())
		default:
			p.expected("`let`, `eval` or `conf`", "a reduction is written as in: eval name : term =b> term")
		}
	}
	return f, nil
}

func (p *parser) is(text string) bool { return p.kind == mark && p.text == text }

func (p *parser) skip(text string) bool {
	found := p.is(text)
	if found {
		p.next()
	}
	return found
}

func (p *parser) expect(text, hint string) {
	if !p.skip(text) {
		p.expected(source.Quote(text), hint)
	}
}

func (p *parser) expected(what, hint string) {
	if p.kind == end {
		p.refuse(p.before, "expected "+what+", found the end of the file", "")
	}
	p.refuse(p.start, "expected "+what+", found "+source.Quote(p.file.Text[p.start:p.end]), hint)
}

func (p *parser) name() string {
	if p.kind != name {
		p.expected("a name", "")
	}
	text := p.text
	p.next()
	return text
}

// newName reads a name that is not yet in a table, and enters it.
func (p *parser) newName(table map[string]source.Pos, what string) string {
	pos, name := p.at(p.start), p.name()
	if first, twice := table[name]; twice {
		panic(refusal{&source.Diagnostic{Pos: pos, Message: "a second " + what + " " + source.Quote(name),
			Notes: []source.Note{{Pos: first, Message: "the first is here"}}}})
	}
	table[name] = pos
	return name
}

func (p *parser) reduction(label string, complete bool) reduction {
	p.expect(":", "")
	r := reduction{label: label, complete: complete, last: p.at(p.start)}
	for r.first = p.term(); p.kind == arrow; {
		s := step{pos: p.at(p.start), arrow: p.text, backward: p.text[0] == '<'}
		letters, check, checked := strings.Cut(p.text[1:len(p.text)-1], ":")
		s.relation, s.form = relationNamed(letters), formNamed(check)
		if s.relation == nil || checked && s.form == nil {
			p.refuse(p.start, "unknown step "+source.Quote(p.text), arrowsHint())
		}
		p.next()
		r.last = p.at(p.start)
		s.term = p.term()
		r.steps = append(r.steps, s)
	}
	return r
}

func (p *parser) term() *alpha.Term {
	if p.nesting++; p.nesting > source.MaxDepth+1 {
		p.refuse(p.start, fmt.Sprintf("nesting is deeper than the limit of %d levels", source.MaxDepth), "")
	}
	t := p.operand()
	for p.kind == name || p.is("(") || p.is(`\`) {
		t = alpha.Apply(t, p.operand())
	}
	p.nesting--
	return t
}

func (p *parser) operand() *alpha.Term {
	start := p.start
	switch {
	case p.skip("("):
		t := p.term()
		if !p.skip(")") {
			p.expected("`)`", fmt.Sprintf("the `(` at %d:%d is still open", p.at(start).Line(), p.at(start).Column()))
		}
		return t
	case p.skip(`\`):
		return p.lambda()
	case p.kind != name:
		p.expected("a term", "")
	}
	free := &lterm.Free{Name: p.name(), Pos: p.at(start)}
	for level, binder := range slices.Backward(p.binders) {
		if binder == free.Name {
			return alpha.NewVar(len(p.binders) - 1 - level)
		}
	}
	p.free = append(p.free, free)
	return atomOf(free)
}

func atomOf(free lterm.Term) *alpha.Term {
	return alpha.NewAtom(free, alpha.ClassOf(free.(*lterm.Free).Name), 0)
}

func (p *parser) lambda() *alpha.Term {
	outer := len(p.binders)
	for more := true; more; more = p.kind == name {
		p.binders = append(p.binders, p.name())
	}
	if !p.skip(".") {
		p.expect("->", `a function is written \x y -> body`)
	}
	t := p.term()
	for _, binder := range slices.Backward(p.binders[outer:]) {
		t = alpha.New(alpha.Lam, binder, t)
	}
	p.binders = p.binders[:outer]
	return t
}
