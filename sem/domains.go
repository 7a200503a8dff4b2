package sem

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/lterm"
	"lsem/sem/internal/domains"
)

// Warnings gives the likely slips in the files that are not shipped, such as an environment in the
// place of a memory. The semantics can be used all the same.
func (s *Semantics) Warnings() source.Diagnostics {
	if !slices.ContainsFunc(s.files, func(f *file) bool { return !f.shipped }) {
		return nil
	}
	in := domains.Semantics{
		Signatures:  map[string]string{},
		Definitions: map[*lterm.Def]domains.Clause{},
		Names:       map[*lterm.Free]domains.Meaning{},
	}
	// The term of a program comes first, as it tells what P has to be.
	program := &lterm.Free{Name: programFunction}
	in.Names[program] = domains.Meaning{Function: programFunction}
	whole := apply(nil, s.scope.lookup("report"), apply(nil, program, s.scope.lookup("σ0"), s.scope.lookup("μ0")))
	in.Equations = []domains.Clause{{Pos: s.files[0].basePos, Term: whole}}
	for _, f := range s.files {
		for _, signature := range f.signatures {
			for _, function := range signature.functions {
				in.Signatures[function] = signature.domain
			}
		}
		for _, d := range f.definitions {
			if d.linked == nil { // a later one has replaced it
				continue
			}
			in.Definitions[d.linked] = domains.Clause{Name: d.linked.Name, Pos: d.pos, Term: d.body, Custom: !f.shipped}
			for free, t := range d.slots {
				in.Names[free] = domains.Meaning{Term: t}
			}
		}
		for _, e := range f.equations {
			if s.inForce(e) {
				in.Equations = append(in.Equations,
					domains.Clause{Name: e.function, Pos: e.pos, Term: e.template, Parameters: len(e.parameters), Custom: e.custom})
				for free, r := range e.slots {
					in.Names[free] = e.meaning(r)
				}
			}
		}
	}
	found := slices.Concat(domains.EagerRecursion(in), s.misspeltDefinitions())
	if !s.declared() {
		found = slices.Concat(domains.Check(in), found, s.misspeltKeywords())
	}
	slices.SortStableFunc(found, func(a, b *source.Diagnostic) int {
		if a.Pos.File != b.Pos.File {
			return strings.Compare(a.Pos.File.Name, b.Pos.File.Name)
		}
		return a.Pos.Offset - b.Pos.Offset
	})
	return found
}

func (e *equation) meaning(r reference) domains.Meaning {
	switch {
	case r.term != nil:
		return domains.Meaning{Term: r.term}
	case r.here:
		return domains.Meaning{Term: apply(nil, lterm.NewAddr, lterm.Unit{})}
	case r.function != nil:
		return domains.Meaning{Function: r.function.name}
	}
	return domains.Meaning{Leaf: e.holes[r.part].sort.Class}
}
