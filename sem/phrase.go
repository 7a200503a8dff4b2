package sem

import (
	"lsem/grammar/tree"
	"lsem/lterm"
)

// DenotePhrase gives the denotation of a piece of a program on its own, such as E⟦node⟧, under the
// semantic function that has the name of its sort. The site is the one at which to apply it.
func DenotePhrase(s *Semantics, node *tree.Node) (lterm.Term, *lterm.Site, error) {
	name := node.Form.Sort.Metavariables[0]
	p := phrase{s.function(name), node}
	if p.function == nil {
		return nil, nil, refusal(node.Pos, "the semantics has no function "+name+" for "+node.Form.Sort.Noun, "")
	}
	in, err := newBuilder(s, Options{}).build(p)
	if err != nil {
		return nil, nil, err
	}
	return in.term, in.site(), nil
}

// Lookup gives what a name stands for in the equations of s, or nil.
func (s *Semantics) Lookup(name string) lterm.Term { return s.scope.lookup(name) }
