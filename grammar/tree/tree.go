// Package tree is the one syntax tree that every grammar yields.
//
// A node is an instance of a form: a construct's keywords and punctuation, with sorted holes
// for its parts, such as "If E S Else S". Equations are matched to nodes by their forms, and
// the same forms print a tree back.
package tree

import "lsem/grammar/source"

// A Sort is a syntactic category, such as statements or names.
type Sort struct {
	// Metavariables stand for the sort in patterns; the first is its usual name: "S", or "x", "f", "p".
	Metavariables []string
	// Noun names the sort in messages: "a statement".
	Noun  string
	Class Class
}

// A Class says how the nodes of a sort become terms.
type Class int

// The classes of sorts. Only phrases have equations; the others stand for themselves.
const (
	Phrase   Class = iota // has one of several forms; a sequence has two, "" and "S Ss"
	Name                  // Text, as a string
	Names                 // Parts, each a Name, as a list of strings
	Constant              // Literal
	Operator              // the primitive or definition that Meaning names
)

// A Form is the shape of a construct. A leaf's form has no items.
type Form struct {
	Sort  *Sort
	Items []Item
}

// An Item is a keyword or a punctuation mark, or else a hole.
type Item struct {
	Word string
	Hole *Sort
}

// A Node is a piece of a program.
type Node struct {
	Form  *Form
	Parts []*Node    // one for each hole of the form
	Pos   source.Pos // where messages about the construct point
	Start int        // the offsets of its text
	End   int

	Text    string  // a leaf's spelling
	Meaning string  // an operator's primitive or definition
	Literal Literal // a constant's value

	// Shown marks a declaration whose name, its first part, appears in the final memory.
	Shown bool
}

// A Literal is the value of a constant.
type Literal struct {
	Kind LiteralKind
	Text string // an integer in decimal, "true" or "false", or a string's characters
}

// A LiteralKind is the type of a constant.
type LiteralKind int

// The kinds of constants.
const (
	Integer LiteralKind = iota
	Boolean
	String
)

// A Syntax is a language's sorts and forms.
type Syntax struct {
	Program *Sort
	Sorts   []*Sort
	Forms   []*Form // of the phrases
}
