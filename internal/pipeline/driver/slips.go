package driver

import (
	"slices"

	"lsem/grammar/source"
	"lsem/internal/text/written"
	"lsem/lterm"
	"lsem/prelude"
)

// TermSlips warns where a text of terms that has been read hardly means what its writer meant.
// Earlier holds the definitions of a session.
func TermSlips(text *source.File, earlier []*lterm.Def) source.Diagnostics {
	names := make([]string, len(earlier))
	for i, def := range earlier {
		names[i] = def.Name
	}
	read, err := written.ReadFile(text, func(name string) bool {
		return prelude.Lookup(name) != nil || lterm.Builtin(name) != nil || slices.Contains(names, name)
	})
	if err != nil {
		return nil
	}
	return abridge(read.Slips(names))
}
