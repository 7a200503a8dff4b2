package written

import (
	"errors"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// A File is a .lam file, with its names resolved.
type File struct {
	*source.File
	Clauses []*Expr   // each a term, or the Binding or the Function that is a definition
	Groups  [][]*Expr // the definitions: each group after those that it needs

	predefined func(name string) bool
	infix      map[*Expr]bool // the clauses under `notation infix`
}

// IsDefinition reports whether a clause of a file is one.
func (e *Expr) IsDefinition() bool { return e.Kind == Binding || e.Kind == Function }

// A fileReader reads a .lam file.
type fileReader struct {
	reader
	predefined func(name string) bool
	defined    map[string]bool
	unclosed   []int // the offset of each let that has no in; nil until needed
}

// ReadFile reads a series of definitions and terms, which may use the predefined names.
// The error is a [source.Diagnostics].
func ReadFile(text *source.File, predefined func(name string) bool) (f *File, err error) {
	defer func() {
		if problems, ok := errors.AsType[source.Diagnostics](err); ok {
			hintOtherNotation(problems[0])
		}
	}()
	defer recoverRefusal(&err)
	r := &fileReader{predefined: predefined, defined: map[string]bool{}}
	r.Scanner, r.hidesIf = notation.Dialect{Terms: true}.Scan(source.Pos{File: text}), predefined("if")
	r.findPlainWords()
	f = &File{File: text, predefined: predefined, infix: map[*Expr]bool{}}
	for r.Kind != notation.End {
		if !r.notation() {
			clause := r.topClause()
			f.Clauses, f.infix[clause] = append(f.Clauses, clause), r.Infix
		}
	}
	f.Groups = newResolver(&Scope{File: text, Defines: predefined, Plain: r.plain}).file(f.Clauses)
	return f, nil
}

// findPlainWords also takes for names the words that cannot start their construct, since a .lam file may have free names.
func (r *fileReader) findPlainWords() {
	r.plain = boundWords(r.File, r.Dialect)
	for _, word := range specialWords {
		r.plain[word] = r.plain[word] || r.predefined(word)
	}
	hasOf, hasWhere := false, false
	if strings.Contains(r.File.Text, "case") || strings.Contains(r.File.Text, "where") {
		for s := r.Scanner; s.Kind != notation.End; advance(&s) {
			if ahead := s; s.Kind == notation.Name && s.Text == "where" {
				ahead.Next()
				hasWhere = hasWhere || leftOfEquals(ahead) != nil
			}
			hasOf = hasOf || s.Kind == notation.Name && s.Text == "of"
		}
	}
	r.plain["case"] = r.plain["case"] || !hasOf
	r.plain["where"] = r.plain["where"] || !hasWhere
}

// notation reads the clause of that name, if one stands here.
func (r *fileReader) notation() bool {
	if r.defined["notation"] {
		return false
	}
	infix, end, found := ReadNotation(r.Scanner)
	if found {
		r.Scanner = notation.Dialect{Terms: true, Infix: infix}.Scan(r.At(end))
	}
	return found
}

// ReadNotation reads `notation infix` or `notation prefix`, if that is the clause on which s stands.
func ReadNotation(s notation.Scanner) (infix bool, end int, found bool) {
	if s.Kind != notation.Name || s.Text != "notation" {
		return false, 0, false
	}
	s.Next()
	next := s.Peek()
	found = s.Kind == notation.Name && !s.Margin && (s.Text == "infix" || s.Text == "prefix") && (next.Margin || next.Kind == notation.End)
	return s.Text == "infix", s.End, found
}

func (r *fileReader) topClause() *Expr {
	start := r.Start
	switch {
	case r.Is("let") && r.isUnclosed():
		r.Next()
	case r.Kind == notation.Integer && r.Peek().Is("=") && (!r.Infix || r.definesNumeral()):
		r.refuse("a number cannot be defined", "give it a name that starts with a letter, such as n"+strings.TrimPrefix(r.Text, "-"))
	case !r.startsDefinition():
		return r.clause()
	}
	name, kind := r.name(), Binding
	if !r.Is("=") {
		kind, r.hidesIf = Function, r.hidesIf || bindsIf(name)
	}
	value := r.definition(false).Term
	r.defined[name.Text], r.hidesIf = true, r.hidesIf || bindsIf(name)
	return r.node(kind, start, name, value)
}

func (r *fileReader) definesNumeral() bool {
	ahead := r.Scanner
	ahead.Next()
	return ahead.Peek().Is("λ")
}

// startsDefinition tells `f x = t` from a term. It is one if the file has defined f; or if f is
// predefined and the line makes sense as it stands, because x is defined too.
func (r *fileReader) startsDefinition() bool {
	if r.Kind != notation.Name {
		return false
	}
	if r.Peek().Is("=") {
		return true
	}
	names := headNames(r.Scanner)
	isOwn := func(name string) bool {
		return slices.ContainsFunc(spellings(name), func(s string) bool { return r.defined[s] })
	}
	isFree := func(name string) bool { return !isOwn(name) && !r.predefined(name) }
	return len(names) > 0 && !isOwn(names[0]) && slices.ContainsFunc(names, isFree) && (r.plain["where"] || !slices.Contains(names, "where"))
}

// isUnclosed reports whether this let has no `in`, and so is a definition as ML writes one.
func (r *fileReader) isUnclosed() bool {
	if r.unclosed == nil {
		r.unclosed = []int{}
		for s := r.Scanner; s.Kind != notation.End; advance(&s) {
			if s.Is("let") {
				r.unclosed = append(r.unclosed, s.Start)
			} else if s.Is("in") && len(r.unclosed) > 0 {
				r.unclosed = r.unclosed[:len(r.unclosed)-1]
			}
		}
	}
	if _, found := slices.BinarySearch(r.unclosed, r.Start); !found {
		return false
	}
	ahead := r.Scanner
	ahead.Next()
	named := ahead.Kind == notation.Name
	for depth := 0; ahead.Kind != notation.End && ahead.Kind != notation.Invalid && !ahead.Margin; ahead.Next() {
		switch {
		case ahead.Is("let"), ahead.Kind == notation.Name && ahead.Text == "where":
			depth++
		case ahead.Is("in"):
			depth--
		case ahead.Is(";") && depth == 0: // several bindings: the `in` is yet to come
			return false
		}
	}
	return named
}
