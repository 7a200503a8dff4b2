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
	// Declared lists those of Forms that a syntax clause adds. Each may bind the names among its parts.
	Declared []*tree.Form
	// Unscoped lists the forms whose equation keeps its own environment from its parts, as under dynamic scope.
	Unscoped []*tree.Form
}

// Program gives all the diagnostics of a program in the named language, in the order of the text.
func Program(language string, root *tree.Node, changes Changes) source.Diagnostics {
	if changes.hidesDeclarations(language, root) {
		return nil
	}
	var found source.Diagnostics
	switch language {
	case "src":
		found = checkSrc(root, changes)
	case "pascal":
		found = checkPascal(root, changes)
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

// hidesDeclarations reports whether the program has a declared form among those from which the
// check learns what its names are. Statements and expressions can be passed over, and these cannot.
func (c Changes) hidesDeclarations(language string, root *tree.Node) bool {
	for work := []*tree.Node{root}; len(work) > 0 && c.Declared != nil; {
		n := work[len(work)-1]
		if work = work[:len(work)-1]; !c.isDeclared(n) {
			work = append(work, n.Parts...)
		} else if n == root && language != "let" || !isCode(n.Form.Sort) && language != "src" {
			return true
		} else {
			work = append(work, phrases(n)...)
		}
	}
	return false
}

func (c Changes) isDeclared(n *tree.Node) bool { return slices.Contains(c.Declared, n.Form) }

// isCode reports whether a sort is that of the statements or the expressions of a built-in language.
func isCode(sort *tree.Sort) bool {
	return slices.Contains([]string{"S", "I", "C", "E"}, sort.Metavariables[0])
}

// phrases lists the statements and the expressions of a declared form, or none if it has parts that might declare something.
func phrases(n *tree.Node) (found []*tree.Node) {
	for _, part := range n.Parts {
		members, sort := []*tree.Node{part}, part.Form.Sort
		if sort.Element != nil {
			members, sort = part.Members(), sort.Element
		}
		if isCode(sort) {
			found = append(found, members...)
		} else if sort.Class == tree.Phrase {
			return nil
		}
	}
	return found
}

// names lists those among the parts of n.
func names(n *tree.Node) (found []string) {
	for _, part := range n.Parts {
		if class := part.Form.Sort.Class; class == tree.Name {
			found = append(found, part.Text)
		} else if class == tree.Names {
			found = append(found, names(part)...)
		}
	}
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
