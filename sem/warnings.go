package sem

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/lterm"
	"lsem/sem/internal/domains"
	sig "lsem/sem/internal/signature"
	"lsem/sem/internal/typing"
)

// Warnings gives the likely slips in the files that are not shipped, such as an environment in the
// place of a memory. The semantics can be used all the same.
func (s *Semantics) Warnings() source.Diagnostics {
	if !s.isCustom() {
		return nil
	}
	terms, found := s.terms(), s.Mismatches()
	if found == nil && s.keepsPreludeDomains() {
		found = domains.Check(terms)
	}
	if !s.keepsPreludeDomains() { // else the checker above has found them
		found = slices.Concat(found, slices.DeleteFunc(s.infixSlips(), func(slip *source.Diagnostic) bool {
			return slices.ContainsFunc(found, func(d *source.Diagnostic) bool { return d.Pos.File == slip.Pos.File && d.Pos.Line() == slip.Pos.Line() })
		}))
	}
	if !s.hasDomains() {
		found = slices.Concat(found, s.misusedReplacements())
	}
	return inOrder(slices.Concat(found, domains.EagerRecursion(terms), s.misspeltDefinitions(), s.misspeltKeywords(), s.unshownVariables()))
}

// Mismatches gives those of the [Semantics.Warnings] that contradict the declared domains. There
// are none unless a file has a domain clause.
func (s *Semantics) Mismatches() source.Diagnostics {
	if !s.isCustom() || !s.hasDomains() {
		return nil
	}
	return inOrder(typing.Check(s.typed()))
}

func (s *Semantics) isCustom() bool {
	return slices.ContainsFunc(s.files, func(f *file) bool { return !f.shipped })
}

// keepsPreludeDomains reports whether s is of a built-in language, and declares nothing that belies the prelude's domains.
func (s *Semantics) keepsPreludeDomains() bool {
	for _, f := range s.files {
		for _, d := range f.domains {
			retags := slices.ContainsFunc(d.Summands, func(summand sig.Summand) bool { return slices.Contains(sig.PreludeTags, summand.Tag) })
			if retags || !s.files[0].shipped || slices.Contains([]string{"Env", "Mem", "Cont", "Val", "Data"}, d.Name) {
				return false
			}
		}
	}
	return !s.declared()
}

func (s *Semantics) misusedReplacements() source.Diagnostics {
	if !slices.ContainsFunc(s.files, func(f *file) bool { return !f.shipped && f.definitions != nil }) {
		return nil
	}
	return typing.CheckReplacements(s.typed())
}

// unshownVariables warns of a declaration of a variable that the prelude's shown cannot wrap, as it
// takes more than an environment and a memory, or a continuation.
func (s *Semantics) unshownVariables() source.Diagnostics {
	fn := s.function("D")
	replacesShown := func(f *file) bool {
		return slices.ContainsFunc(f.definitions, func(d *definition) bool { return d.name == "shown" && (!f.shipped || f.base != "pascal") })
	}
	if s.declared() || fn == nil || slices.ContainsFunc(s.files, replacesShown) {
		return nil
	}
	for _, e := range fn.equations {
		if e.custom && e.form != nil && strings.EqualFold(leadingKeyword(e.form.Items), "var") && !givesEnvironment(e) {
			return source.Diagnostics{warning(e.pos, "`shown`, which notes a variable for the final memory, needs this to take an environment and a memory, and to give an environment",
				"replace `shown` to suit; with `shown = λx d. d` no variable is shown")}
		}
	}
	return nil
}

func givesEnvironment(e *equation) bool {
	t, lambdas, binders := e.template, 0, 0
	for applied := false; ; {
		switch now := t.(type) {
		case *lterm.Lam:
			t, lambdas, binders = now.Body, lambdas+1, binders+1
		case *lterm.Let:
			t, binders = now.Body, binders+1
		case *lterm.App:
			t, applied = now.Fun, true
		case lterm.Var: // the second parameter is no memory if it is called
			return len(e.parameters) <= 2 && !(applied && lambdas >= 2 && now.Index == binders-2)
		case *lterm.Free:
			return len(e.parameters) <= 2 && (now.Name != "eset" || lambdas >= 2)
		default:
			return len(e.parameters) <= 2
		}
	}
}

func inOrder(found source.Diagnostics) source.Diagnostics {
	slices.SortStableFunc(found, func(a, b *source.Diagnostic) int {
		return cmp.Or(strings.Compare(a.Pos.File.Name, b.Pos.File.Name), a.Pos.Offset-b.Pos.Offset)
	})
	return found
}

// terms gives the clauses in force with their abbreviations expanded.
func (s *Semantics) terms() domains.Semantics {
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
	return in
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
