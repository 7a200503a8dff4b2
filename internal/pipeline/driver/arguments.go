package driver

import (
	"slices"
	"strings"

	"lsem/internal/text/decimal"
	"lsem/lterm"
)

// withArguments gives p with the primitive arguments defined as the list of args. They are then
// part of the term, which is printed, evaluated and compiled with them. With none, p stays as it is.
func withArguments(p *lterm.Program, args []string) *lterm.Program {
	if len(args) == 0 {
		return p
	}
	var list lterm.Term = lterm.Nil{}
	for _, arg := range slices.Backward(args) {
		list = &lterm.Pair{First: argument(arg), Second: list}
	}
	s := substitution{lterm.Arguments: &lterm.Def{Name: lterm.Arguments.String(), Term: &lterm.Lam{Name: "_", Body: list}}}
	for _, def := range p.Definitions() {
		if t := s.in(def.Term); t != def.Term {
			s[def] = &lterm.Def{Name: def.Name, Term: t}
		}
	}
	bound := &lterm.Program{}
	for _, t := range p.Terms {
		bound.Terms = append(bound.Terms, s.in(t))
	}
	return bound
}

// argument is an integer if its text is an optional sign and digits, and else a string.
func argument(text string) lterm.Term {
	digits := text
	if strings.HasPrefix(text, "+") || strings.HasPrefix(text, "-") {
		digits = text[1:]
	}
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return lterm.Str(strings.ToValidUTF8(text, "\uFFFD"))
	}
	return &lterm.Int{Value: decimal.Value(strings.TrimPrefix(text, "+"))}
}

// A substitution replaces primitives and definitions by closed terms.
type substitution map[lterm.Term]lterm.Term

// in copies only the parts of t that change.
func (s substitution) in(t lterm.Term) lterm.Term {
	switch t := t.(type) {
	case lterm.Prim, *lterm.Def:
		if replacement, ok := s[t]; ok {
			return replacement
		}
	case *lterm.Lam:
		return changed(t, lterm.Lam{Name: t.Name, Body: s.in(t.Body), Part: t.Part})
	case *lterm.App:
		return changed(t, lterm.App{Fun: s.in(t.Fun), Arg: s.in(t.Arg), Site: t.Site})
	case *lterm.Fix:
		return changed(t, lterm.Fix{Name: t.Name, Body: s.in(t.Body), Site: t.Site})
	case *lterm.Let:
		return changed(t, lterm.Let{Name: t.Name, Value: s.in(t.Value), Body: s.in(t.Body)})
	case *lterm.If:
		return changed(t, lterm.If{Cond: s.in(t.Cond), Then: s.in(t.Then), Else: s.in(t.Else), Site: t.Site})
	case *lterm.Pair:
		return changed(t, lterm.Pair{First: s.in(t.First), Second: s.in(t.Second)})
	}
	return t
}

func changed[T comparable](old *T, now T) *T {
	if now == *old {
		return old
	}
	return new(now)
}
