// Package prelude holds the definitions that every term may use: the semantic domains,
// environments, memories and the initial environment. They are lambda terms, in the .lam files of
// this folder.
//
// Prelude code has no sites, so its failures are reported at the place that called it.
package prelude

import (
	"embed"
	"io/fs"
	"iter"
	"slices"
	"strings"
	"sync"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/lterm"
)

//go:embed *.lam
var files embed.FS

// Lookup gives the definition with the given name, or nil. It gives the same pointer every time.
// A name with Greek letters also answers to its Latin spelling: k0, s0 and m0 are κ0, σ0 and μ0.
func Lookup(name string) *lterm.Def {
	l := standard()
	return l.among(len(l.defs), name)
}

// All lists the definitions, each after those that it needs.
func All() []*lterm.Def {
	var all []*lterm.Def
	for _, def := range standard().defs {
		all = append(all, def.read())
	}
	return all
}

// Texts yields the name and the source of each definition, in the order of All, and reads none.
func Texts() iter.Seq2[string, string] {
	return func(yield func(name, text string) bool) {
		for _, def := range standard().defs {
			if !yield(def.name, def.text) {
				return
			}
		}
	}
}

type definition struct {
	name, text string
	read       func() *lterm.Def
}

// A library reads each definition when it is first wanted, since a program needs few of them.
type library struct {
	defs   []definition
	places map[string]int // in defs
}

var standard = sync.OnceValue(func() *library {
	l := &library{places: map[string]int{}}
	for _, name := range readingOrder() {
		for _, text := range definitions(string(must(files.ReadFile(name)))) {
			l.add(name, text)
		}
	}
	return l
})

// among looks for a name among the first n definitions.
func (l *library) among(n int, name string) *lterm.Def {
	if i, ok := l.places[name]; ok && i < n {
		return l.defs[i].read()
	}
	return nil
}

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

// definitions cuts a file into them, and leaves out the comments between them. Each starts in column 1.
func definitions(file string) (texts []string) {
	for line := range strings.Lines(file) {
		if line[0] == ' ' {
			texts[len(texts)-1] += line
		} else if line[0] > ' ' && !strings.HasPrefix(line, "--") {
			texts = append(texts, line)
		}
	}
	return texts
}

// add lists the one definition that a text holds.
func (l *library) add(file, text string) {
	name, _, _ := strings.Cut(text, " ")
	place := len(l.defs)
	l.places[name], l.places[notation.Latin(name)] = place, place
	l.defs = append(l.defs, definition{name, text, sync.OnceValue(func() *lterm.Def {
		earlier := func(name string) *lterm.Def { return l.among(place, name) }
		def := must(lterm.Parse(&source.File{Name: "prelude/" + file, Text: text}, earlier)).Declared[0]
		lterm.Walk(def.Term, eraseSite)
		return def
	})})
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
