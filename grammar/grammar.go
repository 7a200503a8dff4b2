// Package grammar reads the programs of every language into the one tree of package tree, and prints trees back.
//
// A semantics file may declare a language, which internal/syntax then parses. The five built-in ones are under internal/.
// Nothing of a language is built until it is used.
package grammar

import (
	"path/filepath"
	"slices"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// A Language is a grammar, with the names by which it is chosen.
type Language struct {
	Name       string   // as --lang takes it
	Extensions []string // in lower case, with the dot
	Extensible bool     // it obeys the options Extra, Sort, Declared and Entry
	Traits     syntax.Traits

	grammar func() *syntax.Grammar
	parse   func(*syntax.Grammar, *source.File, Options) (*tree.Tree, error)
	// shipped is the semantics file that declares its syntax, if one does, and declare completes that.
	shipped func() []*syntax.Clause
	declare func(*syntax.Grammar, []*syntax.Clause) error
	unnamed bool // its extension is the default one
}

// Options are what a parse depends on besides the text: added forms, the program's arguments, the sort to read.
type Options = kit.Options

// A UsageError says that Options.Args or Options.Main do not suit the program.
type UsageError = kit.UsageError

// Syntax gives the language's sorts and forms, the same at every call.
func (l *Language) Syntax() *tree.Syntax { return &l.grammar().Syntax }

// Languages lists the languages.
func Languages() []*Language { return slices.Clone(languages) }

// Named finds a language by its name, or gives nil.
func Named(name string) *Language {
	return find(func(l *Language) bool { return l.Name == name })
}

// ForFile finds a language by a file's extension, in any case, or gives nil.
func ForFile(path string) *Language {
	extension := strings.ToLower(filepath.Ext(path))
	return find(func(l *Language) bool { return slices.Contains(l.Extensions, extension) })
}

func find(matches func(*Language) bool) *Language {
	if i := slices.IndexFunc(languages, matches); i >= 0 {
		return languages[i]
	}
	return nil
}

// Parse reads a program. Its error is a source.Diagnostics or a *UsageError.
func Parse(file *source.File, language *Language, options Options) (*tree.Tree, error) {
	g := language.grammar()
	t, err := language.parse(g, file, options)
	if err == nil {
		err = g.CheckRemoved(t.Root)
	}
	if err != nil {
		return nil, err
	}
	return t, nil
}
