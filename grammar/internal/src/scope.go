package src

import (
	"strings"

	"lsem/grammar/tree"
)

// A scope holds the names that the program has declared at one point.
type scope struct {
	bindings map[string][]*binding // the innermost last
	order    []string
	open     bool // more text may follow, as in an interactive session
}

// A binding is a declaration. It tracks its occurrences only if it hides a name of σ0.
type binding struct {
	occurrences []*tree.Node
	renamed     bool
}

// predefined gives σ0's spelling of a name in any case, or "".
func predefined(name string) string {
	for _, spelling := range [...]string{"NIL", "CONS", "CAR", "CDR", "NULL", "READ", "Print", "Write"} {
		if strings.EqualFold(name, spelling) {
			return spelling
		}
	}
	return ""
}

func (s *scope) declares(name string) bool { return len(s.bindings[name]) > 0 }

func (s *scope) declare(name *tree.Node) {
	// Once this text has run, it will be too late to rename what it declares.
	s.bindings[name.Text] = append(s.bindings[name.Text], &binding{renamed: s.open})
	s.order = append(s.order, name.Text)
	s.resolve(name)
}

// enter opens a nested scope, and gives the function that leaves it.
func (s *scope) enter() (leave func()) {
	mark := len(s.order)
	return func() {
		for _, name := range s.order[mark:] {
			s.bindings[name] = s.bindings[name][:len(s.bindings[name])-1]
		}
		s.order = s.order[:mark]
	}
}

// resolve gives a name the spelling under which the equations will find it.
//
// Where the program declares Print and still uses print, both would be spelt Print.
// The program's then gets a mark that no name can hold, as in the renaming of a bound variable.
func (s *scope) resolve(name *tree.Node) *tree.Node {
	spelling := predefined(name.Text)
	switch stack := s.bindings[name.Text]; {
	case spelling == "":
	case len(stack) == 0:
		// Only the outermost bindings can have been renamed already.
		hiding := s.bindings[spelling]
		for i := len(hiding) - 1; i >= 0 && !hiding[i].renamed; i-- {
			hiding[i].renamed = true
			for _, occurrence := range hiding[i].occurrences {
				respell(occurrence, spelling+"′")
			}
		}
		respell(name, spelling)
	case spelling != name.Text:
	case stack[len(stack)-1].renamed:
		respell(name, spelling+"′")
	default:
		stack[len(stack)-1].occurrences = append(stack[len(stack)-1].occurrences, name)
	}
	return name
}

func respell(name *tree.Node, spelling string) {
	if name.Text != spelling {
		written := *name
		name.Text, name.Written = spelling, &written
	}
}
