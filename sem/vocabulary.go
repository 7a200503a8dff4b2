package sem

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/lterm"
)

// Vocabulary serves lsem's own generator of programs. It gives the language's grammar, and what the files
// say as terms: the right sides of the equations and definitions, and the tokens that patterns spell out.
func (s *Semantics) Vocabulary() (g *syntax.Grammar, terms []lterm.Term) {
	for _, fn := range slices.Concat(s.functions, s.sugar) {
		for _, e := range fn.equations {
			if !e.isSugar() {
				terms = append(terms, e.template)
			}
			e.left.contains(func(p *pattern) bool {
				switch {
				case p.token == nil:
				case p.sort.Class == tree.Constant && p.token.Literal.Kind == tree.Integer:
					terms = append(terms, &lterm.Int{Value: integer(p.token)})
				default:
					terms = append(terms, lterm.Str(p.token.Text))
				}
				return false
			})
		}
	}
	for _, f := range s.files {
		for _, d := range f.definitions {
			if d.linked != nil && d.summand == nil {
				terms = append(terms, d.linked.Term)
			}
		}
	}
	return s.grammar(), terms
}
