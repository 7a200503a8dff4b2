// Package prelude holds the definitions that every term may use: the semantic domains,
// environments, memories and the initial environment. They are lambda terms, in the .lam files of
// this folder.
//
// Prelude code has no sites, so its failures are reported at the place that called it.
package prelude

import (
	"embed"
	"io/fs"
	"slices"
	"sync"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

//go:embed *.lam
var files embed.FS

// Lookup gives the definition with the given name, or nil. It gives the same pointer every time.
// A name with Greek letters also answers to its Latin spelling: k0, s0 and m0 are κ0, σ0 and μ0.
func Lookup(name string) *lterm.Def { return standard().byName[name] }

// All lists the definitions, each after those that it needs.
func All() []*lterm.Def { return slices.Clone(standard().defs) }

type library struct {
	defs   []*lterm.Def
	byName map[string]*lterm.Def
}

var standard = sync.OnceValue(func() *library {
	l := &library{byName: map[string]*lterm.Def{}}
	for _, name := range readingOrder() {
		l.read(name)
	}
	return l
})

// readingOrder lists the files. Each may use those before it: first the foundations, then the
// others in alphabetical order.
func readingOrder() []string {
	order := []string{"domains.lam", "data.lam", "routines.lam", "report.lam"}
	for _, name := range must(fs.Glob(files, "*.lam")) {
		if !slices.Contains(order, name) {
			order = append(order, name)
		}
	}
	return order
}

func (l *library) read(name string) {
	file := &source.File{Name: "prelude/" + name, Text: string(must(files.ReadFile(name)))}
	program := must(lterm.Parse(file, func(name string) *lterm.Def { return l.byName[name] }))
	for _, def := range program.Declared {
		lterm.Walk(def.Term, eraseSite)
		l.defs = append(l.defs, def)
		l.byName[def.Name], l.byName[notation.Latin(def.Name)] = def, def
	}
}

// must is for what can fail only if the embedded files are wrong, which the tests rule out.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eraseSite(t lterm.Term) bool {
	switch t := t.(type) {
	case *lterm.App:
		t.Site = nil
	case *lterm.Fix:
		t.Site = nil
	case *lterm.If:
		t.Site = nil
	case *lterm.Int:
		t.Site = nil
	}
	return true
}
