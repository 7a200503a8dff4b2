package sem

import (
	"slices"
	"sync"

	"lsem/grammar/source"
	"lsem/lterm"
	"lsem/prelude"
)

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
