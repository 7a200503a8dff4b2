package typing

import "slices"

// DomainOf gives the domain of a semantic function's denotations, or of the last definition with that name, or "".
func DomainOf(s *Semantics, name string) string {
	c := newChecker(s)
	p := printer{in: c.scope}
	for _, f := range s.Functions {
		if f.Name == name {
			return p.show(c.function(f))
		}
	}
	for _, d := range slices.Backward(s.Definitions) {
		if d.Name == name {
			return p.show(c.definition(d))
		}
	}
	return ""
}
