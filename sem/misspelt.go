package sem

import (
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
	"lsem/prelude"
)

// A clause replaces an inherited one by its name or its shape. So a misspelt one is no error:
// it adds something that nothing uses, and the inherited one stays in force.

func warning(pos source.Pos, message, hint string) *source.Diagnostic {
	return &source.Diagnostic{Pos: pos, Warning: true, Message: message, Hint: hint}
}

// misspeltDefinitions warns of those that nothing uses, and that are named almost like an inherited one that is in use.
func (s *Semantics) misspeltDefinitions() (found source.Diagnostics) {
	var inherited []string
	for name := range prelude.Texts() {
		inherited = append(inherited, name)
	}
	used := s.usedDefinitions()
	for _, f := range s.files {
		before := inherited
		for _, d := range f.definitions {
			inherited = append(inherited, d.name)
			if f.shipped || d.summand != nil || d.linked == nil || used[d.linked] || slices.Contains(before, canonical(d.name)) {
				continue
			}
			if i := slices.IndexFunc(before, func(known string) bool { return isMisspelling(d.name, known) && used[s.scope.lookup(known)] }); i >= 0 {
				found = append(found, warning(d.pos, "nothing uses "+source.Quote(d.name)+", and the inherited "+source.Quote(before[i])+" stays in force",
					"did you mean "+source.Quote(before[i])+"?"))
			}
		}
	}
	return found
}

// usedDefinitions gives those that a clause other than their own names, those with which the term of a program is built, and all that they need.
func (s *Semantics) usedDefinitions() map[lterm.Term]bool {
	var uses lterm.Program
	for _, name := range []string{"σ0", "μ0", "report", "discard", "shown"} {
		if !s.declared() {
			uses.Terms = append(uses.Terms, s.scope.lookup(name))
		}
	}
	for _, f := range s.files {
		for _, e := range f.equations {
			for _, r := range e.slots {
				uses.Terms = append(uses.Terms, r.term)
			}
		}
		for _, d := range f.definitions {
			for _, t := range d.slots {
				if t != lterm.Term(d.linked) {
					uses.Terms = append(uses.Terms, t)
				}
			}
		}
	}
	used := map[lterm.Term]bool{}
	for _, def := range uses.Definitions() {
		used[def] = true
	}
	return used
}

// misspeltKeywords warns of the added constructs that are an inherited one but for a letter.
func (s *Semantics) misspeltKeywords() (found source.Diagnostics) {
	inherited := slices.Clone(s.syntax.Forms)
	for _, f := range s.files {
		before := inherited
		for _, e := range f.equations {
			if s.declared() || e.form == nil || slices.Contains(inherited, e.form) {
				continue
			}
			inherited = append(inherited, e.form)
			if i := slices.IndexFunc(before, func(known *tree.Form) bool { return isMisspeltForm(e.form, known) }); i >= 0 && !f.shipped {
				typed, known := source.Quote(leadingKeyword(e.form.Items)), source.Quote(leadingKeyword(before[i].Items))
				found = append(found, warning(e.inside, typed+" is a new keyword, so this adds a construct, and the equation for "+known+" stays in force",
					"did you mean "+known+"?"))
			}
		}
	}
	return found
}

// isMisspeltForm lets pass a keyword that differs only at its end, as ProcRef does from ProcRec.
func isMisspeltForm(form, known *tree.Form) bool {
	holes := func(f *tree.Form) (sorts []*tree.Sort) {
		for _, item := range f.Items {
			if item.Hole != nil {
				sorts = append(sorts, item.Hole)
			}
		}
		return sorts
	}
	typed, meant := strings.ToLower(leadingKeyword(form.Items)), strings.ToLower(leadingKeyword(known.Items))
	if form.Sort != known.Sort || !slices.Equal(holes(form), holes(known)) || !isMisspelling(typed, meant) {
		return false
	}
	stem := typed[:len(typed)-1]
	return stem != meant[:len(meant)-1] && (stem != meant || strings.HasSuffix(meant, typed[len(stem):]))
}

// isMisspelling reports whether two words start alike and differ in their case, in the order of their
// letters, or by one letter. A digit or a prime is taken to be meant.
func isMisspelling(typed, known string) bool {
	a, b := []rune(strings.ToLower(typed)), []rune(strings.ToLower(known))
	if typed == known || len(a) < 3 || len(b) < 3 || a[0] != b[0] {
		return false
	}
	if len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b))) {
		return true
	}
	long := len(b) > 3
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return long && len(a) <= 1 && len(b) <= 1 && !slices.ContainsFunc(slices.Concat(a, b), func(r rune) bool { return !unicode.IsLetter(r) })
}
