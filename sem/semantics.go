// Package sem gives programs their meaning. A semantics is a .sem file of equations such as
//
//	S⟦Loop S⟧ κ σ μ = κ ((!k. λm. S⟦S⟧ k σ m) μ)
//
// and this package is the one engine that applies them, whatever the language.
//
// Loading matches each equation's pattern to a form of the grammar by its shape, and reads its
// right side as a template: a term whose free names are the pattern's holes, the denotations of
// those holes, and definitions. A file that extends another replaces equations by shape and
// definitions by name, and names are resolved only when all the files are in.
//
// [Denote] then fills one template for each node of a tree. The denotation of a node is a closed
// term, so it goes into its parent's template as it is, with no renaming. One that is needed
// twice becomes a definition, and so the whole term is linear in the program.
package sem

import (
	"slices"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
	sig "lsem/sem/internal/signature"
)

// A Semantics is the equations and definitions in force for a language. Once loaded it never
// changes, and may be used by several goroutines.
type Semantics struct {
	language *grammar.Language
	syntax   *tree.Syntax
	added    []*tree.Form

	files     []*file     // the base first
	functions []*function // in order of first appearance
	scope     scope
}

// A function is a semantic function: one equation for each form of a sort.
type function struct {
	name      string
	sort      *tree.Sort
	equations map[*tree.Form]*equation
}

// programFunction is the function that gives a whole program its meaning.
const programFunction = "P"

// Language is the name of the language to which s gives a meaning.
func (s *Semantics) Language() string { return s.language.Name }

// Forms lists the constructs that s adds to its language.
func (s *Semantics) Forms() []*tree.Form { return slices.Clone(s.added) }

func (s *Semantics) function(name string) *function {
	for _, f := range s.functions {
		if f.name == name {
			return f
		}
	}
	return nil
}

// inForce reports whether e has found its form, and no later equation has replaced it.
func (s *Semantics) inForce(e *equation) bool {
	return e.form != nil && s.function(e.function).equations[e.form] == e
}

func (s *Semantics) allForms() []*tree.Form { return slices.Concat(s.syntax.Forms, s.added) }

// A file is a .sem file, cut into clauses.
type file struct {
	*source.File
	shipped bool

	extends bool       // the header is "extends base", and not "language base"
	base    string     // the rest of the header
	basePos source.Pos // where that stands

	domains     []*domainClause
	signatures  []*signature
	equations   []*equation
	definitions []*definition
}

// A clause is the place of a signature, an equation or a definition in its file.
type clause struct {
	pos  source.Pos
	end  int    // the offset after its last token
	text string // as written, with the comments that lead up to it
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
	body lterm.Term

	summand *sig.Tag // if a sum implies it, as an injection, a test or a constant: it then has no text

	linked *lterm.Def
	slots  map[*lterm.Free]lterm.Term // what each free name of the body stands for
}

// An equation is function⟦pattern⟧ parameters = right side.
type equation struct {
	clause
	custom     bool // it is not in a shipped file
	function   string
	pattern    string
	inside     source.Pos // of the pattern
	parameters []string
	template   lterm.Term // λparameters. right side

	form  *tree.Form
	holes []hole                    // one for each part of a node
	slots map[*lterm.Free]reference // what each free name of the template stands for
	parts []reference               // the denotations among them, with repeats, from left to right
}

// A reference is what a free name of a template stands for.
type reference struct {
	term     lterm.Term // a definition, a primitive or a constant; or else
	here     bool       // the node's own address; or else
	part     int        // this part of the node: a leaf as it is,
	function *function  // and a phrase under this function
}

// problems gathers what is wrong with a semantics, so that one run reports it all.
type problems struct{ source.Diagnostics }

func (p *problems) add(pos source.Pos, message, hint string, notes ...source.Note) {
	p.Diagnostics = append(p.Diagnostics, &source.Diagnostic{Pos: pos, Message: message, Hint: hint, Notes: notes})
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
