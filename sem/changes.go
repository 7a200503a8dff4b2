package sem

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/tree"
	"lsem/lterm"
)

// departures lists the equations and the names in which s differs from the shipped files.
// A complete file departs only where it is no copy of its language's own, such as [Equations] makes.
func (s *Semantics) departures() (equations []*equation, names []string) {
	for _, f := range s.files[1:] {
		if f.shipped || f.isShippedCopy() {
			continue
		}
		equations = slices.Concat(equations, f.equations, f.sugar)
		for _, d := range f.definitions {
			names = append(names, canonical(d.name))
		}
	}
	base := s.files[0]
	if base.shipped {
		return equations, names
	}
	own := s.shippedLanguage()
	for _, e := range base.equations {
		same := func(o *equation) bool {
			return o.function == e.function && sameForm(o.form, e.form) && fingerprint(o.template, o.slots) == fingerprint(e.template, e.slots)
		}
		if !slices.ContainsFunc(own.files[0].equations, same) {
			equations = append(equations, e)
		}
	}
	return equations, slices.Concat(names, definedOnlyBy(base, own.files[0]), definedOnlyBy(own.files[0], base))
}

func (s *Semantics) shippedLanguage() *Semantics {
	own, err := Load(s.Language(), nil)
	if err != nil {
		panic(err) // every built-in language is shipped
	}
	return own
}

// sameForm compares the forms of two grammars of one language.
func sameForm(a, b *tree.Form) bool {
	return a == b || a != nil && b != nil && a.Sort.Metavariables[0] == b.Sort.Metavariables[0] && a.String() == b.String()
}

// declaredForms lists those that the syntax clauses of s add to its built-in language.
func (s *Semantics) declaredForms() []*tree.Form {
	if !slices.ContainsFunc(s.files, func(f *file) bool { return !f.shipped && f.syntax != nil }) {
		return nil
	}
	own := s.shippedLanguage().syntax.Forms
	return slices.DeleteFunc(slices.Clone(s.syntax.Forms), func(form *tree.Form) bool {
		return slices.Contains(s.added, form) || slices.ContainsFunc(own, func(known *tree.Form) bool { return sameForm(known, form) })
	})
}

// isShippedCopy reports whether f says what a shipped file says, whatever its name, layout and comments.
func (f *file) isShippedCopy() bool {
	plain := plainDomain(f.Text)
	return slices.ContainsFunc(Shipped(), func(name string) bool {
		text := ShippedText(name)
		return strings.Contains(text, "\nextends ") && plainDomain(text) == plain
	})
}

// definedOnlyBy lists the names to which f gives a definition that the other file does not.
func definedOnlyBy(f, other *file) (names []string) {
	for _, d := range f.definitions {
		same := func(o *definition) bool {
			return canonical(o.name) == canonical(d.name) && fingerprint(o.body, nil) == fingerprint(d.body, nil)
		}
		if !slices.ContainsFunc(other.definitions, same) {
			names = append(names, canonical(d.name))
		}
	}
	return names
}

// fingerprint is the same for two right sides if they differ only in the names of variables and holes.
func fingerprint(t lterm.Term, slots map[*lterm.Free]reference) string {
	var b strings.Builder
	lterm.Walk(t, func(t lterm.Term) bool {
		switch t := t.(type) {
		case *lterm.Free:
			if r, ok := slots[t]; !ok || r.term != nil || r.here {
				b.WriteString(canonical(t.Name))
			} else if fmt.Fprint(&b, r.part); r.function != nil {
				b.WriteString(r.function.name)
			}
		case *lterm.Int:
			b.WriteString(t.Value.String())
		case lterm.Var, lterm.Str, lterm.Prim:
			fmt.Fprintf(&b, "%#v", t)
		}
		fmt.Fprintf(&b, "%T ", t)
		return true
	})
	return b.String()
}
