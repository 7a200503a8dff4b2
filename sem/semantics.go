// Package sem gives programs their meaning. A semantics is a .sem file of equations such as
//
//	S⟦Loop S⟧ κ σ μ = κ ((!k. λm. S⟦S⟧ k σ m) μ)
//
// and this package is the one engine that applies them, whatever the language.
//
// Loading takes the files with the bases first. It hands each one's syntax to the grammar, reads each
// equation's pattern as a tree with holes, and its right side as a template: a term whose free names
// are the pattern's holes, the denotations of those holes, and definitions. A file that extends
// another replaces equations by pattern and definitions by name, and names are resolved only when
// all the files are in. Loading also shows that each phrase has one most specific equation.
//
// [Denote] then fills one template for each phrase, and removes sugar as it goes. The denotation of a node is a closed
// term, so it goes into its parent's template as it is, with no renaming. One that is needed
// twice becomes a definition, and so the whole term is linear in the program.
package sem

import (
	"errors"
	"slices"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/text/written"
	"lsem/lterm"
	sig "lsem/sem/internal/signature"
)

// A Semantics is the equations and definitions in force for a language. Once loaded it never
// changes, and may be used by several goroutines.
type Semantics struct {
	language *grammar.Language
	syntax   *tree.Syntax
	added    []*tree.Form

	files     []*file     // each after its bases
	functions []*function // in order of first appearance
	sugar     []*function // one for each sort that has any
	scope     scope
	owing     func() map[*equation]int // owedArguments, worked out once
}

// inForce reports whether e has found its pattern, and no later file has replaced it or removed its form.
func (s *Semantics) inForce(e *equation) bool {
	fn := s.functionOf(e)
	return fn != nil && slices.Contains(fn.equations, e)
}

// functionOf gives the function of which e is an equation, or nil if its pattern was not read.
func (s *Semantics) functionOf(e *equation) *function {
	switch {
	case e.left == nil:
		return nil
	case e.isSugar():
		return s.sugarFor(e.left.sort)
	}
	return s.function(e.function)
}

// A file is a .sem file, cut into clauses.
type file struct {
	*source.File
	shipped bool

	extends bool       // the header is "extends base", and not "language base"
	base    string     // the rest of the header
	basePos source.Pos // where that stands

	bases     []*file
	ancestors []*file // all that it extends, by any way; the first starts the language

	notation  written.Notation // the one in force at the last clause that has been read
	notations []clause

	syntax      []*syntaxClause
	sugar       []*equation
	domains     []*domainClause
	signatures  []*signature
	equations   []*equation
	definitions []*definition
}

// A clause is the place of a signature, an equation or a definition in its file.
type clause struct {
	pos   source.Pos
	end   int    // the offset after its last token
	text  string // as written, with the comments that lead up to it
	infix bool   // it stands after `notation infix`
}

// A signature, such as "D, Ds : DEC → Env → Mem → Env", bears on no term: only the warnings heed it.
type signature struct {
	clause
	functions []string
	domain    string // the text after the colon
}

// A definition is name = body. Every name that body does not bind is Free.
type definition struct {
	clause
	name string
	expr *written.Expr // the body with its abbreviations; nil if a sum implies it
	body lterm.Term

	recursive bool // it is written with parameters, so its own name in body means itself

	summand *sig.Tag // if a sum implies it, as an injection, a test or a constant: it then has no text

	linked *lterm.Def
	slots  map[*lterm.Free]lterm.Term // what each free name of the body stands for
}

// An equation is function⟦pattern⟧ parameters = right side. Sugar is one with no function: ⟦pattern⟧ = ⟦expansion⟧.
type equation struct {
	clause
	custom     bool // it is not in a shipped file
	function   string
	pattern    string
	inside     source.Pos    // of the pattern
	parameters []string      // "" for a tuple
	expr       *written.Expr // λparameters. right side
	template   lterm.Term    // the same, without abbreviations
	expansion  syntax.Pattern

	left, right *pattern                  // the pattern and the expansion, once read
	form        *tree.Form                // at the top of left; nil for a default, and for a token
	first       *equation                 // the earliest of those that it replaces, or itself
	holes       []hole                    // from left to right
	slots       map[*lterm.Free]reference // what each free name of the template stands for
	parts       []reference               // the denotations among them, with repeats, from left to right
}

func (e *equation) isSugar() bool { return e.function == "" }

func (e *equation) kind() string {
	if e.isSugar() {
		return "sugar"
	}
	return "equation"
}

func (e *equation) written() syntax.Pattern { return syntax.Pattern{At: e.inside, Text: e.pattern} }

// side is the left side without its parameters.
func (e *equation) side() string { return e.function + "⟦" + trim(e.pattern) + "⟧" }

// A reference is what a free name of a template stands for.
type reference struct {
	term     lterm.Term // a definition, a primitive or a constant; or else
	here     bool       // the node's own address; or else
	part     int        // what this hole stands for: a token as it is,
	function *function  // and a phrase under this function,
	index    int        // which is then this one of the equation's parts
}

// problems gathers what is wrong with a semantics, so that one run reports it all.
type problems struct{ source.Diagnostics }

func (p *problems) add(pos source.Pos, message, hint string, notes ...source.Note) {
	p.Diagnostics = append(p.Diagnostics, &source.Diagnostic{Pos: pos, Message: message, Hint: hint, Notes: notes})
}

// addError takes the error of a reader, which is always Diagnostics.
func (p *problems) addError(err error) {
	more, _ := errors.AsType[source.Diagnostics](err)
	p.Diagnostics = append(p.Diagnostics, more...)
}

func (p *problems) err() error {
	if p.Diagnostics == nil {
		return nil
	}
	return p.Diagnostics
}

func refusal(pos source.Pos, message, hint string) error {
	return source.Diagnostics{{Pos: pos, Message: message, Hint: hint}}
}
