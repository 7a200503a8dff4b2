// Package written holds a term as its author wrote it: with its abbreviations, and with the place
// of each piece.
//
// Reading has three steps. A recursive descent builds the tree. [Scope.Resolve] then ties each name
// to its binder, which has to wait because `where` binds after the use, and because a file may
// declare a constant after the patterns that hold it. Last, package lterm expands the tree to a
// plain term.
package written

import (
	"slices"
	"strings"
)

// A Kind is the outermost form of an expression or a pattern. Its comment lists the parts.
type Kind uint8

// The kinds. Patterns are made of those up to Injection.
const (
	Name      Kind = iota // Text: a name, or F⟦…⟧
	Integer               // Text
	String                // Text
	Unit                  //
	Constant              // Text: in a pattern, a name that is compared and not bound
	Tuple                 // the components
	List                  // the elements
	Cons                  // the first element and the rest
	Injection             // Text, and a pattern
	Operator              // Text: a primitive that is written with signs
	Bottom                //
	Apply                 // the function and its arguments, also for an infix operator
	Negate                // the operand
	And                   // the operands
	Or                    // the operands
	Compose               // the outer function and the inner
	Update                // the function, then each point and its value
	Lambda                // the patterns, then the body
	Fix                   // the name and the body
	Let                   // the bindings, then the body; also for where
	Binding               // a pattern and its value
	Function              // a name and a λ, which may call itself and the functions beside it
	If                    // the condition and the arms; Text is -> if it is written b → t, u
	Case                  // the subject, then each pattern and its arm
)

// An Expr is a piece of a term, with the offsets of its text.
type Expr struct {
	Kind       Kind
	Enclosed   bool // it stands in parentheses of its own, which its offsets leave out
	Text       string
	Parts      []*Expr
	Start, End int

	// Once resolved, a Name in a term has the spelling of what it means.
	Binder *Expr // of a Name: the one in a pattern that binds it, or nil
	Test   *Expr // of an Injection or a sum's Constant: the Integer that tags it, or else the Name of its test
}

// Last is the last part: the body of a Lambda, a Fix or a Let, and the value of a Binding or a Function.
func (e *Expr) Last() *Expr { return e.Parts[len(e.Parts)-1] }

// Leading is all the parts but the last: the patterns of a Lambda, and the bindings of a Let.
func (e *Expr) Leading() []*Expr { return e.Parts[:len(e.Parts)-1] }

// IsDenotation reports whether e is F⟦…⟧.
func (e *Expr) IsDenotation() bool {
	return e.Kind == Name && (strings.HasSuffix(e.Text, "⟧") || strings.HasSuffix(e.Text, "]]"))
}

// Walk calls visit on e and on all its parts, from left to right.
func (e *Expr) Walk(visit func(*Expr)) {
	for stack := []*Expr{e}; len(stack) > 0; {
		e, stack = stack[len(stack)-1], stack[:len(stack)-1]
		visit(e)
		for _, part := range slices.Backward(e.Parts) {
			stack = append(stack, part)
		}
	}
}

// names lists the names that a pattern binds.
func (e *Expr) names() (names []*Expr) {
	if e.Kind == Name {
		return []*Expr{e}
	}
	for _, part := range e.Parts {
		names = append(names, part.names()...)
	}
	return names
}
