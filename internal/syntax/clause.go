package syntax

import (
	"cmp"
	"errors"
	resyntax "regexp/syntax"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/typeset"
)

// A Clause is one declaration of syntax, as it is written. Its words are told apart when it is declared.
type Clause struct {
	Pos        source.Pos
	End        int
	Extensions []string // of an extension clause: in lower case, with the dot
	Without    bool

	patterns []Pattern // of a without clause
	comment  *lex.Comment
	anyCase  bool

	metavariables []word
	name          string
	class         *lex.Class
	operators     []Operator
	extends       bool // its forms start with …
	groups        []group
}

// Text gives the clause as it is written.
func (c *Clause) Text() string { return c.Pos.File.Text[c.Pos.Offset:c.End] }

// Declares reports whether the clause brings a metavariable in.
func (c *Clause) Declares(metavariable string) bool {
	return !c.extends && slices.ContainsFunc(c.metavariables, func(w word) bool { return w.text == metavariable })
}

// A group is the forms that follow some marks.
type group struct {
	side   tree.Side
	marked bool   // by @left, @right or @none
	place  string // like, above, below or ""
	anchor Pattern
	forms  [][]word
}

// StartsClause reports whether a clause of syntax starts at a place.
func StartsClause(at source.Pos) bool {
	r := reader{scanner: scan(at), clause: &Clause{}}
	first := r.word
	if r.heading() {
		return true
	}
	r.skipTo(first.end)
	defines := func() bool { return r.is(",") || r.kind == sign && strings.IndexAny(r.text, "=:") == 0 }
	switch first.text {
	case "comment", "extension", "keywords":
		return first.kind == plain && !defines() && !r.startsPattern()
	case "without":
		if r.startsPattern() { // unless this is an equation for a function of that name
			if _, err := r.pattern(); err != nil {
				return true
			}
			for r.kind == plain && !r.margin {
				r.next()
			}
		}
		return first.kind == plain && !defines()
	}
	return false
}

// ReadClause reads the clause of syntax at a place. Its error is a source.Diagnostics.
func ReadClause(at source.Pos) (*Clause, error) {
	r := reader{scanner: scan(at), clause: &Clause{Pos: at}}
	first := r.word
	read := r.sort
	if !r.heading() {
		r.clause.metavariables, r.clause.name = nil, ""
		r.skipTo(first.end)
		read = map[string]func() error{"comment": r.comment, "extension": r.extension, "keywords": r.keywords, "without": r.without}[first.text]
	}
	if read == nil {
		return nil, refuse(at, "expected a clause of syntax", "")
	}
	if err := read(); err != nil {
		return nil, err
	}
	if !r.ended() {
		return nil, r.expected("the end of the clause", "the next clause starts at the margin, on a line of its own")
	}
	r.clause.End = r.before
	return r.clause, nil
}

type reader struct {
	*scanner
	clause *Clause
}

// ended reports whether the clause is over: it goes on over indented lines.
func (r *reader) ended() bool { return r.kind == noWord || r.margin }

func (r *reader) expected(what, hint string) error {
	switch {
	case r.ended():
		return refuse(r.at(r.before), "expected "+what+", found the end of the clause", cmp.Or(hint, "a line that goes on with the one above must be indented"))
	case r.kind == malformed:
		return r.problem
	}
	return refuse(r.at(r.start), "expected "+what+", found "+source.Quote(r.file.Text[r.start:r.end]), hint)
}

// heading reads E, F : Expression ::=, or reports that it is not there.
func (r *reader) heading() bool {
	for r.kind == plain {
		r.clause.metavariables = append(r.clause.metavariables, r.word)
		if r.next(); !r.is(",") || r.margin {
			break
		}
		r.next()
	}
	if r.is(":") || r.is("∈") || r.is("∶") {
		var name []string
		for r.next(); r.kind == plain && !r.margin; r.next() {
			name = append(name, r.text)
		}
		r.clause.name = strings.Join(name, " ")
	}
	_, size := typeset.LongestSpelling(r.rest(), []string{"::=", "∷=", "⩴"})
	if size == 0 || r.clause.metavariables == nil || r.margin {
		return false
	}
	r.skipTo(r.start + size)
	return true
}

// token reads a quoted text that can be a token.
func (r *reader) token(what, hint string) (string, error) {
	if r.ended() || r.kind != quoted {
		return "", r.expected(what+", in quotes", hint)
	}
	text := r.text
	if err := checkToken(r.at(r.start), text); err != nil {
		return "", err
	}
	r.next()
	return text, nil
}

func checkToken(pos source.Pos, text string) error {
	if text == "" || strings.TrimFunc(text, typeset.IsBlank) != text || strings.Contains(text, "\n") {
		return refuse(pos, "a token cannot be empty, start or end with white space, or hold a line end", "white space only separates tokens")
	}
	return nil
}

func (r *reader) comment() (err error) {
	const hint = `write comment "//", or comment "/*" "*/", with nested after it if comments nest`
	c := &lex.Comment{}
	r.clause.comment = c
	if c.Open, err = r.token("what opens a comment", hint); err != nil || r.ended() {
		return err
	}
	if c.Close, err = r.token("what closes the comment", hint); err != nil || r.ended() {
		return err
	}
	if c.Nested = r.kind == plain && r.text == "nested"; !c.Nested {
		return r.expected("`nested` or the end of the clause", hint)
	}
	r.next()
	return nil
}

func (r *reader) extension() error {
	for {
		pos := r.at(r.start)
		text, err := r.token("the extension of the language's files", `write extension ".tig"`)
		if err != nil {
			return err
		}
		if text = strings.TrimPrefix(text, "."); text == "" || strings.ContainsAny(text, `./\ `) {
			return refuse(pos, "an extension is a dot and one word", `write extension ".tig"`)
		}
		r.clause.Extensions = append(r.clause.Extensions, "."+strings.ToLower(text))
		if r.is(",") && !r.margin {
			r.next()
		} else if r.ended() {
			return nil
		}
	}
}

func (r *reader) keywords() error {
	if r.clause.anyCase = !r.ended() && r.kind == plain && r.text == "anycase"; !r.clause.anyCase {
		return r.expected("`anycase`", "keywords need no list: they are the words of the forms")
	}
	r.next()
	return nil
}

func (r *reader) without() error {
	for r.clause.Without = true; r.clause.patterns == nil || !r.ended(); {
		p, err := r.pattern()
		if err != nil {
			return err
		}
		r.clause.patterns = append(r.clause.patterns, p)
	}
	return nil
}

func (r *reader) startsPattern() bool {
	return !r.ended() && (strings.HasPrefix(r.rest(), "⟦") || strings.HasPrefix(r.rest(), "[["))
}

// pattern reads what stands between semantic brackets, in which [ and ] balance unless they are quoted.
func (r *reader) pattern() (Pattern, error) {
	if !r.startsPattern() {
		return Pattern{}, r.expected("a pattern between ⟦ and ⟧", "")
	}
	opening, closing := "⟦", "⟧"
	if !strings.HasPrefix(r.rest(), opening) {
		opening, closing = "[[", "]]"
	}
	start, depth := r.start+len(opening), 0
	inside := scanner{file: r.file, limit: r.limit, pattern: true}
	for inside.skipTo(start); inside.kind != noWord && inside.kind != malformed && !inside.margin && !inside.is("⟦"); inside.next() {
		switch {
		case strings.HasPrefix(inside.rest(), closing) && (depth == 0 || closing == "⟧"):
			r.skipTo(inside.start + len(closing))
			return Pattern{r.at(start), r.file.Text[start:inside.start]}, nil
		case inside.is("["):
			depth++
		case inside.is("]") && depth > 0:
			depth--
		}
	}
	return Pattern{}, refuse(r.at(r.start), "this "+opening+" is never closed", "close it with "+closing)
}

// tokens reads what follows @name, @integer, @string or @raw.
func (r *reader) tokens(class *lex.Class) error {
	r.clause.class = class
	if r.next(); r.ended() {
		return nil
	}
	if !strings.HasPrefix(r.rest(), "/") {
		return r.expected("a spelling between slashes, or the end of the clause", "a class of tokens is the whole of its sort")
	}
	line, _, _ := strings.Cut(r.rest(), "\n")
	problem := refuse(r.at(r.start), "this spelling is never closed", `end it with / on the same line; a slash inside it is written \/`)
	for i, first := 1, true; i < len(line); i++ {
		if line[i] == '\\' {
			i++
			continue
		} else if line[i] != '/' {
			continue
		}
		spelling, err := lex.Compile(line[1:i])
		if err == nil && i > 1 {
			class.Spelling = spelling
			r.skipTo(r.start + i + 1)
			return nil
		}
		if message := "a spelling cannot be empty"; first { // a later slash may end it yet, as in /[^/]*/
			if wrong, ok := errors.AsType[*resyntax.Error](err); ok {
				message = "this spelling is not a regular expression: " + string(wrong.Code) + " in " + source.Quote(wrong.Expr)
			}
			problem, first = refuse(r.at(r.start), message, ""), false
		}
	}
	return problem
}

// ReadAll reads the clauses of syntax that start at the margin of a file, and skips every other line.
func ReadAll(file *source.File) (clauses []*Clause, err error) {
	for at := 0; at < len(file.Text); {
		pos := source.Pos{File: file, Offset: at}
		if lex.IsKeyword(file.Text[at:]) && StartsClause(pos) {
			c, err := ReadClause(pos)
			if err != nil {
				return nil, err
			}
			clauses, at = append(clauses, c), c.End
		}
		line, _, _ := strings.Cut(file.Text[at:], "\n")
		at += len(line) + 1
	}
	return clauses, nil
}
