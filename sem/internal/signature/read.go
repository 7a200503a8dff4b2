package signature

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// maxDepth keeps shallow the recursion of the reader, and of whatever walks a domain.
const maxDepth = 500

// A reader stops at its first fault: it then stands at the end, so that every loop ends.
type reader struct {
	notation.Token
	file    *source.File
	before  int // where the previous token ended
	depth   int
	open    int // parentheses, inside which column 1 starts nothing new
	problem *source.Diagnostic
}

// ReadDeclaration reads what follows the word domain, and gives the offset of its end.
func ReadDeclaration(at source.Pos) (d *Declaration, end int, problem *source.Diagnostic) {
	r := newReader(at)
	d = &Declaration{Pos: r.pos()}
	d.Name = r.name("the name of a domain")
	for r.atName() {
		if slices.Contains(d.Parameters, r.Text) {
			r.refuse(r.pos(), "a second parameter named "+source.Quote(r.Text), "")
		}
		d.Parameters = append(d.Parameters, r.name(""))
	}
	r.expect("=", "a declaration is written as in: domain Store = Loc → Val")
	if !r.Is("{") {
		d.Body = r.function()
	}
	if d.Body == nil || r.Is("+") {
		r.sum(d)
	}
	r.finish()
	return d, r.before, r.problem
}

// Read reads the domain that follows the colon of a signature.
func Read(at source.Pos) (*Domain, *source.Diagnostic) {
	r := newReader(at)
	d := r.function()
	r.finish()
	return d, r.problem
}

func newReader(at source.Pos) *reader {
	r := &reader{file: at.File, Token: notation.Token{End: at.Offset}}
	r.next()
	return r
}

func (r *reader) pos() source.Pos { return source.Pos{File: r.file, Offset: r.Start} }

// next takes the tokens of terms, and the signs that only domains have.
func (r *reader) next() {
	if r.problem != nil {
		return
	}
	r.before = r.End
	r.Token = notation.Scan(source.Pos{File: r.file, Offset: r.End}).Token
	for _, sign := range []string{"{", "}", "×"} {
		if strings.HasPrefix(r.file.Text[r.Start:], sign) {
			r.Kind, r.Text, r.End = notation.Mark, sign, r.Start+len(sign)
		}
	}
}

func (r *reader) skip(sign string) bool {
	found := r.Is(sign)
	if found {
		r.next()
	}
	return found
}

func (r *reader) refuse(at source.Pos, message, hint string) {
	if r.problem == nil {
		r.problem = &source.Diagnostic{Pos: at, Message: message, Hint: hint}
	}
	r.Kind = notation.End
}

func (r *reader) expected(what, hint string) {
	at, found := r.pos(), ""
	switch {
	case r.Kind == notation.End || r.Margin:
		at.Offset, found = r.before, "the end of the line"
	case r.Kind == notation.Invalid:
		sign, _ := notation.LeadingSign(r.file.Text[r.Start:])
		found = source.Quote(sign)
	default:
		found = source.Quote(r.file.Text[r.Start:r.End])
	}
	if r.Is("+") || r.Is("{") {
		hint = "a sum is the whole right side of a declaration, as in: domain Val = Int + Bool + {nothing}"
	}
	r.refuse(at, "expected "+what+", found "+found, hint)
}

func (r *reader) expect(sign, hint string) {
	if !r.skip(sign) {
		r.expected(source.Quote(sign), hint)
	}
}

func (r *reader) finish() {
	if r.Kind != notation.End && !r.Margin {
		r.expected("the end of the domain", "a domain is built with ×, → and list")
	}
}

// goesOn reports whether the token may belong to a domain that is complete without it.
func (r *reader) goesOn() bool { return !r.Margin || r.open > 0 }

func (r *reader) atName() bool { return r.Kind == notation.Name && r.goesOn() }

// startsClause reports whether the token is a name in column 1 that begins the next clause.
func (r *reader) startsClause() bool {
	next := notation.Scan(source.Pos{File: r.file, Offset: r.End})
	return r.Margin && (r.Text == "domain" || next.Is("=") || next.Is(":"))
}

func (r *reader) name(what string) string {
	if r.Kind != notation.Name || r.startsClause() {
		r.expected(what, "")
	}
	name := r.Text
	r.next()
	return name
}

func (r *reader) enter() {
	if r.depth++; r.depth > maxDepth {
		r.refuse(r.pos(), fmt.Sprintf("the domain is nested deeper than the limit of %d levels", maxDepth), "")
	}
}

func (r *reader) function() *Domain {
	r.enter()
	d := r.product()
	if r.skip("->") {
		d = &Domain{Form: Function, Pos: d.Pos, Parts: []*Domain{d, r.function()}}
	}
	r.depth--
	return d
}

func (r *reader) product() *Domain {
	outer := r.depth
	d := r.applied()
	for r.enter(); r.atName() && r.Text == "list"; r.enter() {
		d = &Domain{Form: List, Pos: d.Pos, Parts: []*Domain{d}}
		r.next()
	}
	if r.skip("×") || r.skip("*") {
		if r.Kind != notation.Name && !r.Is("(") || r.startsClause() {
			r.expected("a domain", "the lists of Val are written Val list")
		}
		d = &Domain{Form: Product, Pos: d.Pos, Parts: []*Domain{d, r.product()}}
	}
	r.depth = outer
	return d
}

func (r *reader) applied() *Domain {
	d := r.operand()
	for !d.Grouped && (r.atName() && r.Text != "list" || r.Is("(") && r.goesOn()) {
		d.Parts = append(d.Parts, r.operand())
	}
	return d
}

func (r *reader) operand() *Domain {
	d := &Domain{Pos: r.pos(), Name: "Unit"}
	if !r.skip("(") {
		d.Name = r.name("a domain")
		return d
	}
	if r.open++; !r.Is(")") {
		d = r.function()
	}
	r.open--
	if r.Is(",") {
		r.expected("`)`", "pairs are written A × B")
	}
	r.expect(")", "")
	d.Grouped = true
	return d
}

// sum reads the summands of d. The first has been read as its body, unless it is in braces.
func (r *reader) sum(d *Declaration) {
	first := d.Body
	for more := true; more; more = r.skip("+") {
		switch {
		case first != nil:
			r.summand(d, first)
			first, d.Body = nil, nil
		case r.skip("{"):
			r.constants(d)
		default:
			r.summand(d, r.function())
		}
	}
}

func (r *reader) summand(d *Declaration, written *Domain) {
	if written.Form != Named || written.Parts != nil {
		r.refuse(written.Pos, "a summand must be one name, from which its injection and its test are named",
			"declare it first: after domain Pair = Val × Val, the summand Pair gives inPair and isPair")
	}
	r.add(d, Summand{Tag{Name: written.Name}, written.Pos})
}

func (r *reader) constants(d *Declaration) {
	for more := true; more; more = r.skip(",") {
		at := r.pos()
		name := r.name("the name of a constant")
		if name == "if" || name == "here" || name == "_" {
			r.refuse(at, source.Quote(name)+" cannot be a constant", "")
		}
		r.add(d, Summand{Tag{Name: name, Constant: true}, at})
	}
	r.expect("}", "")
}

func (r *reader) add(d *Declaration, s Summand) {
	if slices.ContainsFunc(d.Summands, func(other Summand) bool { return other.Tag == s.Tag }) {
		r.refuse(s.Pos, source.Quote(s.Name)+" is in this sum twice", "a summand is known by its name, so each needs one of its own")
	}
	d.Summands = append(d.Summands, s)
}
