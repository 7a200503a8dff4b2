package sem

import (
	"slices"
	"strings"
	"sync"

	"lsem/grammar/source"
	"lsem/lterm"
	"lsem/prelude"
)

// affectedBy lists the definitions of the prelude that the files replace, or that may use one of those.
// The others need not be read.
func affectedBy(files []*file) (names []string) {
	replaced := map[string]bool{}
	for _, f := range files {
		for _, d := range f.definitions {
			replaced[canonical(d.name)] = true
		}
	}
	for name, text := range prelude.Texts() {
		mentions := func(earlier string) bool { return strings.Contains(text, earlier) }
		if replaced[name] || name == "mnew" && replaced["mset"] || slices.ContainsFunc(names, mentions) {
			names = append(names, name)
		}
	}
	return names
}

// preludeBody gives the term from which a definition of the prelude is linked with the files.
//
// The prelude's mnew puts its cell straight on the list, since mset would first search the whole
// memory for the fresh address. That short cut holds for the prelude's own mset alone.
func preludeBody(def *lterm.Def, files []*file) lterm.Term {
	if def.Name == "mnew" && slices.ContainsFunc(files, func(f *file) bool { return f.defines("mset") }) {
		return generalMnew()
	}
	return def.Term
}

var generalMnew = sync.OnceValue(func() lterm.Term {
	program, err := lterm.Parse(&source.File{Text: "λx d μ. let a = newAddr x in (a, mset a d μ)"}, prelude.Lookup)
	if err != nil {
		panic(err)
	}
	return program.Terms[0]
})
