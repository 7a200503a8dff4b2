// Package check finds, before a run, the mistakes that can be seen in a program's text.
//
// A warning foretells an error that the equations raise only if the run gets there; any other diagnostic
// refuses the program. The checks describe the shipped equations, so they say nothing of what a semantics may have changed.
package check

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Changes is how a semantics differs from the shipped one that it extends.
type Changes struct {
	Forms       []*tree.Form // those whose equation is added or replaced
	Definitions []string     // the names that are added to the prelude or replaced in it
	// SameScope lists those of Forms whose equation is known to bind no name. Their parts are checked as usual.
	SameScope []*tree.Form
	// Unscoped lists the forms whose equation keeps its own environment from its parts, as under dynamic scope.
	Unscoped []*tree.Form
}

// Program gives all the diagnostics of a program in the named language, in the order of the text.
func Program(language string, root *tree.Node, changes Changes) source.Diagnostics {
	var found source.Diagnostics
	switch language {
	case "src":
		found = checkSrc(root, changes)
	case "pascal":
		found = checkPascal(root)
	case "while":
		found = checkWhile(root, changes)
	case "imp":
		found = checkImp(root, changes)
	case "let":
		found = checkLet(root, changes)
	}
	slices.SortStableFunc(found, func(a, b *source.Diagnostic) int { return a.Pos.Offset - b.Pos.Offset })
	return found
}

// hinted is how many diagnostics get a near name: each costs a pass over the names in scope.
const hinted = 20

// replaces reports whether the equation of one of the forms, written as Form.String gives them, has changed.
func (c Changes) replaces(forms ...string) bool {
	return slices.ContainsFunc(c.Forms, func(f *tree.Form) bool { return slices.Contains(forms, f.String()) })
}

func (c Changes) redefines(names ...string) bool {
	return slices.ContainsFunc(c.Definitions, func(name string) bool { return slices.Contains(names, name) })
}
