package partial

import (
	"strings"
	"sync"

	"lsem/lterm"
	"lsem/prelude"
)

// originalOf gives the definition of the prelude that def is, or is a copy of, whatever it and its
// variables are called. The originals of those that it needs have been found.
func originalOf(def *lterm.Def, found map[*lterm.Def]*lterm.Def) *lterm.Def {
	if prelude.Lookup(def.Name) == def {
		return def
	}
	if _, isNil := def.Term.(lterm.Nil); isNil {
		return nil // not every empty list is a memory
	}
	for _, name := range preludeByOutline()[outlineOf(def.Term)] {
		if original := prelude.Lookup(name); isCopy(def.Term, original.Term, found) {
			return original
		}
	}
	return nil
}

// An outline is what a copy has in common with its original, and the text of that shows without being read.
type outline struct {
	recursive       bool
	parameters, ifs int
}

func outlineOf(t lterm.Term) (o outline) {
	if fix, ok := t.(*lterm.Fix); ok {
		t, o.recursive = fix.Body, true
	}
	if lam, ok := t.(*lterm.Lam); ok {
		o.parameters = arity(lam)
	}
	lterm.Walk(t, func(t lterm.Term) bool {
		if _, ok := t.(*lterm.If); ok {
			o.ifs++
		}
		lam, ok := t.(*lterm.Lam)
		return !ok || lam.Part == nil // the prelude has no denotation
	})
	return o
}

// preludeByOutline counts on the prelude's way of writing: f = !f. λx y. …, and no test but by if.
var preludeByOutline = sync.OnceValue(func() map[outline][]string {
	names := map[outline][]string{}
	for name, text := range prelude.Texts() {
		o := outline{ifs: strings.Count(text, "if ")}
		_, body, _ := strings.Cut(text, "= ")
		body, o.recursive = strings.CutPrefix(body, "!"+name+". ")
		if parameters, _, _ := strings.Cut(body, "."); strings.HasPrefix(body, "λ") {
			o.parameters = 1 + strings.Count(parameters, " ")
		}
		names[o] = append(names[o], name)
	}
	return names
})

// isCopy compares t with a term of the prelude, which has no sites.
func isCopy(t, original lterm.Term, found map[*lterm.Def]*lterm.Def) bool {
	same := func(t, original lterm.Term) bool { return isCopy(t, original, found) }
	switch t := t.(type) {
	case *lterm.Lam:
		o, ok := original.(*lterm.Lam)
		return ok && same(t.Body, o.Body)
	case *lterm.Fix:
		o, ok := original.(*lterm.Fix)
		return ok && t.Site == nil && same(t.Body, o.Body)
	case *lterm.App:
		o, ok := original.(*lterm.App)
		return ok && t.Site == nil && same(t.Fun, o.Fun) && same(t.Arg, o.Arg)
	case *lterm.Let:
		o, ok := original.(*lterm.Let)
		return ok && same(t.Value, o.Value) && same(t.Body, o.Body)
	case *lterm.If:
		o, ok := original.(*lterm.If)
		return ok && t.Site == nil && same(t.Cond, o.Cond) && same(t.Then, o.Then) && same(t.Else, o.Else)
	case *lterm.Pair:
		o, ok := original.(*lterm.Pair)
		return ok && same(t.First, o.First) && same(t.Second, o.Second)
	case *lterm.Int:
		o, ok := original.(*lterm.Int)
		return ok && t.Value.Cmp(o.Value) == 0
	case *lterm.Def:
		return found[t] != nil && found[t] == original
	}
	return t == original
}
