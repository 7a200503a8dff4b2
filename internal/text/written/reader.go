package written

import (
	"cmp"
	"fmt"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// A Notation is what the reading of a clause depends on, apart from its own text.
type Notation struct {
	Infix bool
	Plain Words // those that are names in this file, and not special
}

// A Clause is the part of an equation or a definition that follows its name.
type Clause struct {
	Parameters []*Expr
	Term       *Expr // λparameters. right side
	End        int   // the offset after its last token
}

// Equation reads the parameters, the = and the right side of an equation.
func (n Notation) Equation(at source.Pos) (c Clause, err error) {
	defer recoverRefusal(&err)
	return n.reader(at).definition(true), nil
}

// Definition is Equation for a definition, whose parameters stand before the next line in column 1.
func (n Notation) Definition(at source.Pos) (c Clause, err error) {
	defer recoverRefusal(&err)
	return n.reader(at).definition(false), nil
}

// RightSide reads a term that may hold F⟦…⟧, as a function of the parameters.
func (n Notation) RightSide(at source.Pos, parameters ...string) (c Clause, err error) {
	defer recoverRefusal(&err)
	r := n.reader(at)
	for _, name := range parameters {
		c.Parameters = append(c.Parameters, &Expr{Kind: Name, Text: name, Start: at.Offset, End: at.Offset})
	}
	c.Term = r.abstract(c.Parameters, r.clause)
	c.End = r.Before
	return c, nil
}

// A reader stops at the first error, by panicking with a refusal.
type reader struct {
	notation.Scanner
	plain       Words
	denotations bool // F⟦…⟧ is allowed
	hidesIf     bool // a binder or a definition of `if` is in scope
	nesting     int
	context
}

// A context is what ends the term that is being read, besides a token that cannot go on with it.
type context struct {
	pending bool       // a construct awaits its closing word, so that column 1 starts nothing new
	subject bool       // a case awaits its `of`
	first   source.Pos // of a row of bindings: a line that starts one in its column starts the next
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

func (n Notation) reader(at source.Pos) *reader {
	return &reader{Scanner: notation.Dialect{Infix: n.Infix}.Scan(at), plain: n.Plain, denotations: true}
}

func (r *reader) refuse(message, hint string) { r.refuseAt(r.Start, message, hint) }

func (r *reader) refuseAt(offset int, message, hint string) {
	panic(refusal{&source.Diagnostic{Pos: r.At(offset), Message: message, Hint: hint}})
}

// expected refuses the token, with a hint unless the scanner has a better one.
func (r *reader) expected(what, hint string) {
	problem := r.Expected(what)
	if r.Kind != notation.Invalid && problem.Hint == "" {
		problem.Hint = hint
	}
	panic(refusal{problem})
}

func (r *reader) spelt(t notation.Token) string { return source.Quote(r.File.Text[t.Start:t.End]) }

func (r *reader) isWord(word string) bool { return r.Kind == notation.Name && r.Text == word }

func (r *reader) skip(mark string) bool {
	found := r.Is(mark)
	if found {
		r.Next()
	}
	return found
}

// expect takes a mark that belongs to the construct which began with opener.
func (r *reader) expect(mark string, opener notation.Token) {
	if !r.skip(mark) {
		r.missing(source.Quote(mark), opener, "")
	}
}

func (r *reader) missing(what string, opener notation.Token, hint string) {
	problem := r.Expected(what)
	if r.Kind != notation.Invalid {
		problem.Notes = []source.Note{{Pos: r.At(opener.Start), Message: "it belongs to this " + r.spelt(opener)}}
		problem.Hint = cmp.Or(r.stray(), problem.Hint, hint)
	}
	panic(refusal{problem})
}

// stray explains a token that belongs to some construct, but to none that is open.
func (r *reader) stray() string {
	switch {
	case r.Is("."):
		return "a dot follows the names that λ or ! binds, as in λx. … and !k. …"
	case r.Is("|"):
		return "`|` parts the arms of a case, as in: case t of p → u | q → v"
	case r.Is("↦"):
		return "an update is written s[x ↦ v], with no space before `[`"
	case r.atWhere():
		return "`where` covers the whole right side of its clause; for a part of it, write let … in"
	}
	return ""
}

// enter bounds the reader's recursion. Rows of bindings, operands and components are loops.
func (r *reader) enter() {
	if r.nesting++; r.nesting > source.MaxDepth+1 { // the outermost term is nested in nothing
		r.refuse(fmt.Sprintf("nesting is deeper than the limit of %d levels", source.MaxDepth), "")
	}
}

// node makes the expression that starts at an offset and has just been read.
func (r *reader) node(kind Kind, start int, parts ...*Expr) *Expr {
	return &Expr{Kind: kind, Parts: parts, Start: start, End: r.Before}
}

// leaf takes the token.
func (r *reader) leaf(kind Kind) *Expr {
	e := &Expr{Kind: kind, Text: r.Text, Start: r.Start, End: r.End}
	r.Next()
	return e
}

// within reads something in a context of its own.
func (r *reader) within(c context, read func() *Expr) *Expr {
	outer := r.context
	r.context = c
	e := read()
	r.context = outer
	return e
}

// enclosed reads a term that a closing word has to follow.
func (r *reader) enclosed() *Expr { return r.within(context{pending: true}, r.term) }

// goesOn reports whether the layout lets the token go on with the term before it.
func (r *reader) goesOn() bool { return !r.Margin || r.pending }

func (r *reader) startsLine() bool { return strings.Contains(r.File.Text[r.Before:r.Start], "\n") }

func (r *reader) definition(acrossLines bool) (c Clause) {
	for r.startsParameter() && (acrossLines || !r.Margin) {
		c.Parameters = append(c.Parameters, r.parameter())
	}
	switch {
	case r.Is(","):
		r.expected("a parameter or `=`", "parameters are separated by spaces, as in: S⟦Break;⟧ κ σ μ = …")
	case !r.Is("="):
		r.refuseConstant()
		r.expected("a parameter or `=`", "a line that goes on with the one above must be indented")
	}
	r.Next()
	c.Term = r.abstract(c.Parameters, r.clause)
	c.End = r.Before
	return c
}

// clause reads a term that is followed by the end of the file or by a line that starts in column 1.
func (r *reader) clause() *Expr {
	e := r.rightSide()
	hint := r.stray()
	switch {
	case r.Kind == notation.End || r.Margin:
		return e
	case r.Is(")"), r.Is("]"):
		r.refuse("this "+r.spelt(r.Token)+" closes nothing", "")
	case r.Is(";"):
		hint = "no `;` ends a definition, an equation or a term"
	case r.Is("then"):
		hint = "a line that starts with `if =` defines if; for a comparison, write if (= a b) then …"
	}
	r.expected("the end of the term", hint)
	return nil
}
