package sem

import (
	"maps"
	"slices"

	"lsem/grammar/source"
	"lsem/lterm"
	"lsem/prelude"
)

// A scope holds the definitions that differ from the prelude's: those of the files, and the
// prelude's own that depend on them. The others keep their identity, by which later stages know them.
type scope map[string]*lterm.Def

// canonical is the name under which a definition is filed: m0 is μ0.
func canonical(name string) string {
	if def := prelude.Lookup(name); def != nil {
		return def.Name
	}
	return name
}

// lookup gives the definition, primitive or constant that a name stands for, or nil.
func (s scope) lookup(name string) lterm.Term {
	if def := s[canonical(name)]; def != nil {
		return def
	}
	if def := prelude.Lookup(name); def != nil {
		return def
	}
	return lterm.Builtin(name)
}

func (s scope) undefined(free *lterm.Free) *source.Diagnostic {
	known := slices.Sorted(maps.Keys(s))
	for name := range prelude.Texts() {
		known = append(known, name)
	}
	for prim := lterm.Add; prim <= lterm.Complain; prim++ {
		known = append(known, prim.String())
	}
	return &source.Diagnostic{Pos: free.Pos, Message: "nothing defines " + source.Quote(free.Name), Hint: source.Suggest(free.Name, known)}
}
