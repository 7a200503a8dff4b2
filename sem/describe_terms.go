package sem

import (
	"slices"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/written"
	"lsem/sem/internal/typing"
)

// describeInTerms is [Describe] for a file of terms. The checker takes each clause for a definition without a signature.
func describeInTerms(at source.Pos) (string, source.Pos) {
	f, err := written.ReadFile(at.File, isStandard)
	if err != nil {
		return "", source.Pos{}
	}
	i := slices.IndexFunc(f.Clauses, func(clause *written.Expr) bool { return nameAt(clause, at.Offset) != nil })
	if i < 0 {
		return "", source.Pos{}
	}
	used, name := nameAt(f.Clauses[i], at.Offset), notation.LeadingName(at.File.Text[at.Offset:])
	origin := binderOf(used, at.File)
	defining := slices.IndexFunc(f.Clauses, func(clause *written.Expr) bool {
		return clause.IsDefinition() && (clause.Parts[0] == used || clause.Parts[0] == used.Binder)
	})
	typed := typedTerms(f)
	if defining < 0 {
		typed.Definitions = typed.Definitions[i : i+1]
		return withDomain(name, typing.DomainAt(typed, at)), origin
	}
	typed.Definitions = typed.Definitions[defining : defining+1]
	return withDomain(name, typing.DomainOf(typed, typed.Definitions[0].Name)), origin
}

// typedTerms has a definition for each clause of f. It changes f, in which the names of definitions become free.
func typedTerms(f *written.File) *typing.Semantics {
	typed := &typing.Semantics{Sort: func(string) (typing.Leaf, bool) { return typing.Leaf{}, false }}
	defined := map[*written.Expr]*typing.Definition{}
	for _, clause := range f.Clauses {
		d := &typing.Definition{Clause: typing.Clause{Pos: source.Pos{File: f.File, Offset: clause.Start}, Written: clause, Names: map[int]typing.Meaning{}}}
		if clause.IsDefinition() {
			d.Name, d.Written, defined[clause.Parts[0]] = clause.Parts[0].Text, clause.Last(), d
		}
		typed.Definitions = append(typed.Definitions, d)
	}
	for _, d := range typed.Definitions {
		d.Written.Walk(func(e *written.Expr) {
			if own := defined[e.Binder]; own != nil {
				d.Names[e.Start], e.Binder = typing.Meaning{Definition: own}, nil
			} else if e.Kind == written.Name && e.Binder == nil && isStandard(e.Text) {
				d.Names[e.Start] = typing.Meaning{Standard: canonical(e.Text)}
			}
		})
	}
	return typed
}
