package written

import (
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

func (r *reader) name() *Expr {
	if r.Kind != notation.Name {
		hint := ""
		if r.Kind == notation.Mark && notation.IsReserved(r.Text) || r.Is("=") && strings.HasSuffix(r.File.Text[:r.Before], "let") {
			hint = notation.ReservedHint
		}
		r.expected("a name", hint)
	}
	return r.leaf(Name)
}

func (r *reader) startsParameter() bool { return r.Kind == notation.Name || r.Is("(") }

// parameter reads a pattern that always matches: a name, or a tuple of such patterns.
func (r *reader) parameter() *Expr {
	opener := r.Token
	if !r.skip("(") {
		return r.name()
	}
	r.enter()
	e := r.tuple(opener, func() *Expr {
		r.refuseConstant()
		component := r.parameter()
		if r.refuseConstant(); r.startsParameter() && strings.HasPrefix(component.Text, "in") {
			r.refuseAt(component.Start, "a parameter is a name, `_` or a tuple, not an injection", caseHint)
		}
		return component
	})
	r.nesting--
	return e
}

const caseHint = "a definition has one clause: tell values apart with case t of p → u | q → v"

// refuseConstant catches a pattern that only a case may have.
func (r *reader) refuseConstant() {
	if !r.Margin && (r.Kind == notation.Integer || r.Kind == notation.String || r.Is("[") || r.Is("::")) {
		hint := caseHint
		if before, _ := utf8.DecodeLastRuneInString(r.File.Text[:r.Start]); r.Is("[") && notation.StartsName(before) {
			hint = "semantic brackets are doubled, as in S[[Break;]], or written ⟦ ⟧"
		}
		r.refuse("a parameter is a name, `_` or a tuple, so "+r.spelt(r.Token)+" cannot stand here", hint)
	}
}

// parameterRow moves a scanner past all that parameters are made of, and gives the names among that.
func parameterRow(s *notation.Scanner, oneLine bool) (names []string) {
	for depth, first := 0, true; ; s.Next() {
		switch {
		case !first && (s.Margin && depth == 0 || oneLine && strings.Contains(s.File.Text[s.Before:s.Start], "\n")):
			return names
		case s.Kind == notation.Name:
			names = append(names, s.Text)
		case s.Is("("):
			depth++
		case s.Is(")") && depth > 0:
			depth--
		case !s.Is(",") || depth == 0:
			if depth > 0 {
				return nil
			}
			return names
		}
		first = false
	}
}

// cases reads case t of p → u | …. A `|` may stand before the first arm too.
func (r *reader) cases() *Expr {
	const usage = "a case is written: case t of p → u | q → v"
	opener := r.Token
	r.Next()
	parts := []*Expr{r.within(context{pending: true, subject: true}, r.term)}
	if !r.isWord("of") {
		r.missing("`of`", opener, usage)
	}
	r.Next()
	r.skip("|")
	for more := true; more; more = r.skip("|") {
		pattern := r.pattern()
		if !r.skip("->") {
			r.missing("`→`", opener, usage)
		}
		parts = append(parts, pattern, r.under([]*Expr{pattern}, r.term))
	}
	return r.node(Case, opener.Start, parts...)
}

// pattern reads that of an arm.
func (r *reader) pattern() *Expr {
	r.enter()
	start := r.Start
	e := r.simplePattern()
	if e.Kind == Name && !e.Enclosed && r.startsPattern() {
		if len(e.Text) <= len("in") || !strings.HasPrefix(e.Text, "in") {
			r.refuseAt(start, source.Quote(e.Text)+" is no injection, so no pattern may follow it", "the injection of a summand D is inD, as in: inInt n → …")
		}
		e.Kind, e.Parts = Injection, []*Expr{r.simplePattern()}
		if e.End = r.Before; r.startsPattern() {
			r.expected("`→`", "an injection takes one pattern: write a tuple, as in "+e.Text+" (a, b), or add parentheses")
		}
	}
	if r.skip("::") {
		rest := r.pattern()
		e = r.node(Cons, start, e, rest)
	}
	r.nesting--
	return e
}

func (r *reader) startsPattern() bool {
	return r.startsParameter() || r.Kind == notation.Integer || r.Kind == notation.String || r.Is("[") || r.Is("-")
}

func (r *reader) simplePattern() *Expr {
	switch opener := r.Token; {
	case r.Kind == notation.Name, r.Kind == notation.Integer, r.Kind == notation.String:
		return r.atom()
	case r.Is("-") && r.Infix && r.Peek().Kind == notation.Integer:
		r.Next()
		e := r.leaf(Integer)
		e.Text, e.Start = "-"+e.Text, opener.Start
		return e
	case r.Is("["):
		return r.list(r.pattern)
	case r.skip("("):
		return r.tuple(opener, r.pattern)
	case r.Kind == notation.Denotation && r.Text == "":
		r.expected("a pattern", "`[[` always opens a phrase: start a list of lists with `[ [`")
	}
	r.expected("a pattern", "a pattern is a name, `_`, a constant, a tuple, a list, p :: q, or an injection such as inInt n")
	return nil
}
