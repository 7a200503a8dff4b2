// Package tree is the one syntax tree that every grammar yields.
//
// A node is an instance of a form: a construct's keywords and punctuation, with sorted holes
// for its parts, such as "If E S Else S". Equations are matched to nodes by their forms, and
// the same forms print a tree back.
package tree

import (
	"slices"
	"strings"

	"lsem/grammar/source"
)

// A Sort is a syntactic category, such as statements or names.
type Sort struct {
	// Metavariables stand for the sort in patterns; the first is its usual name: "S", or "x", "f", "p".
	Metavariables []string
	// Noun names the sort in messages: "a statement".
	Noun  string
	Class Class
	// Element is the sort of a sequence's members, and nil for any other sort.
	Element *Sort
	// Separator is printed between the members of a sequence, or between names.
	Separator string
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
	// Layout says how the form is printed. Without one, a default is derived from the items.
	Layout *Layout
}

// String gives the items with a space between them: "If E S Else S".
func (f *Form) String() string {
	words := make([]string, len(f.Items))
	for i, item := range f.Items {
		words[i] = item.Word
		if item.Hole != nil {
			words[i] = item.Hole.Metavariables[0]
		}
	}
	return strings.Join(words, " ")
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
	Meaning string  // a primitive or definition: an operator's, or one that another leaf stands for, applied to its Parts
	Literal Literal // a constant's value

	// Shown marks a declaration whose name, its first part, appears in the final memory.
	Shown bool

	// Written is the construct as the program has it, where the grammar removed sugar or settled a
	// spelling. It shares the node's parts and serves for printing alone, so whoever replaces a part must drop it.
	Written *Node
}

// Members lists the members of a sequence, or the names of a list of names.
func (n *Node) Members() []*Node {
	if n.Form.Sort.Class == Names {
		return n.Parts
	}
	var members []*Node
	for ; len(n.Parts) == 2; n = n.Parts[1] {
		members = append(members, n.Parts[0])
	}
	return members
}

// A Tree is a parsed file.
type Tree struct {
	Root     *Node
	Comments []Comment // in the order of the text
	// Unrunnable says that the arguments do not suit the program, which can still be checked and printed.
	Unrunnable error
	// AtLaunch, if no arguments were given to a program that takes some, is a root that reads them when the run starts.
	AtLaunch *Node
}

// A Comment is kept beside the tree, for printing.
type Comment struct {
	Text       string // with its delimiters
	Start      int
	Trailing   bool   // something precedes it on its line
	EndsLine   bool   // it reaches to the end of its line
	Next       string // the token that follows it
	NextOffset int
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

// SortOf finds the sort that a metavariable stands for. Digits and primes at its end do not count.
func (s *Syntax) SortOf(metavariable string) *Sort {
	stem := strings.TrimRight(metavariable, "0123456789'")
	for _, sort := range s.Sorts {
		if slices.Contains(sort.Metavariables, stem) {
			return sort
		}
	}
	return nil
}
