package written

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
)

// Slips warns where a .lam file has been read, but hardly as it was meant: at most once a line.
// Earlier lists the definitions that were made before it, in a session. An ordinary free name gets no warning.
func (f *File) Slips(earlier []string) source.Diagnostics {
	s := &sleuth{file: f.File, defines: f.predefined, definitions: map[string]*Expr{}, values: map[*Expr]*Expr{}}
	for _, name := range earlier {
		s.definitions[name] = &Expr{Start: -1}
	}
	for _, clause := range f.Clauses {
		if clause.IsDefinition() {
			s.definitions[clause.Parts[0].Text] = cmp.Or(s.definitions[clause.Parts[0].Text], clause)
		}
	}
	for _, s.clause = range f.Clauses {
		s.prefix = !f.infix[s.clause]
		if s.clause.IsDefinition() {
			s.values[s.clause.Parts[0]] = s.clause.Last()
			s.term(s.clause.Last())
		} else {
			s.redefinition(s.clause)
			s.term(s.clause)
		}
	}
	return s.onePerLine()
}

// InfixSlips warns of each operator that stands between its operands, in a resolved term of prefix notation.
// Value gives what a free name is defined as, or nil.
func InfixSlips(file *source.File, e *Expr, value func(name string) *Expr) source.Diagnostics {
	s := &sleuth{file: file, prefix: true, global: value, values: map[*Expr]*Expr{}}
	e.Walk(func(e *Expr) {
		if e.IsDefinition() {
			s.values[e.Parts[0]] = e.Last()
		} else if e.Kind == Apply {
			s.infixOperator(e)
		}
	})
	return s.onePerLine()
}

// A sleuth looks for slips.
type sleuth struct {
	file        *source.File
	defines     func(name string) bool  // of the predefined names
	global      func(name string) *Expr // may be nil
	definitions map[string]*Expr        // the first of each name
	values      map[*Expr]*Expr         // of the names that bindings bind
	clause      *Expr
	prefix      bool
	scope       []*Expr        // the names that the clause binds around the term in hand
	used        map[*Expr]bool // the binders that have a use
	usedIn      *Expr          // in this clause
	found       source.Diagnostics
}

func (s *sleuth) warn(at *Expr, message, hint string) {
	s.found = append(s.found, &source.Diagnostic{Pos: source.Pos{File: s.file, Offset: at.Start}, Warning: true, Message: message, Hint: hint})
}

func (s *sleuth) onePerLine() source.Diagnostics {
	slices.SortStableFunc(s.found, func(a, b *source.Diagnostic) int { return a.Pos.Offset - b.Pos.Offset })
	return slices.CompactFunc(s.found, func(a, b *source.Diagnostic) bool { return a.Pos.Line() == b.Pos.Line() })
}

func (s *sleuth) isFree(e *Expr) bool { return e.Kind == Name && e.Binder == nil && !s.defines(e.Text) }

func (s *sleuth) term(e *Expr) {
	outer := len(s.scope)
	for ; e.Kind == Let; e = e.Last() {
		for _, b := range e.Leading() {
			s.values[b.Parts[0]] = b.Last()
			s.term(b.Last())
			s.scope = append(s.scope, b.Parts[0].names()...)
		}
	}
	switch e.Kind {
	case Name:
		if s.isFree(e) {
			s.freeName(e, false)
		}
	case Lambda, Fix:
		for _, pattern := range e.Leading() {
			s.scope = append(s.scope, pattern.names()...)
		}
		s.term(e.Last())
	case Case:
		s.term(e.Parts[0])
		for arm := range slices.Chunk(e.Parts[1:], 2) {
			s.term(&Expr{Kind: Lambda, Parts: arm})
		}
	case Apply:
		if s.otherNotation(e); s.isFree(e.Parts[0]) {
			s.freeName(e.Parts[0], true)
		}
		s.infixOperator(e)
		fallthrough
	default:
		for _, part := range e.Parts {
			s.term(part)
		}
	}
	s.scope = s.scope[:outer]
}

func (s *sleuth) freeName(e *Expr, applied bool) {
	name := source.Quote(e.Text)
	switch definition := s.definitions[e.Text]; {
	case definition == s.clause:
		s.warn(e, name+" is free in its own definition",
			"recursion is written with !, as in "+e.Text+" = !"+e.Text+". λx. …, or with parameters, as in "+e.Text+" x = …")
	case definition != nil:
		s.warn(e, name+" is free here: it is defined only later", "move its definition above this line")
		s.found[len(s.found)-1].Notes = []source.Note{{Pos: source.Pos{File: s.file, Offset: definition.Start}, Message: "it is defined here"}}
	case s.packed(e, applied):
	case utf8.RuneCountInString(e.Text) > 1: // S and s are both usual
		if other := s.inOtherCase(e.Text); other != "" {
			s.warn(e, name+" is free, and differs from "+source.Quote(other)+" only by case", "did you mean "+source.Quote(other)+"?")
		}
	}
}

func (s *sleuth) inOtherCase(name string) (other string) {
	for known := range s.definitions {
		if strings.EqualFold(known, name) && (other == "" || known < other) {
			other = known
		}
	}
	for _, binder := range s.nearest() {
		if strings.EqualFold(binder.Text, name) {
			other = binder.Text
		}
	}
	return other
}

// nearest gives the innermost names of the scope, few enough to search for each free name.
func (s *sleuth) nearest() []*Expr { return s.scope[max(len(s.scope)-64, 0):] }
