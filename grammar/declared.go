package grammar

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// Open gives a language for semantics files to declare or to extend: a copy of the one with that name,
// or else a new one that has no syntax yet. It serves package sem, as do Grammar and Declare.
func Open(name string) *Language {
	if first := Named(name); first != nil {
		opened := *first
		opened.grammar = syntax.New()
		return &opened
	}
	g := syntax.New()
	return &Language{
		Name: name, Extensions: []string{"." + strings.ToLower(name)}, grammar: g, unnamed: true,
		syntax: func() *tree.Syntax { return &g.Syntax },
		parse: func(file *source.File, options Options) (*tree.Tree, error) {
			sort := cmp.Or(options.Sort, g.Syntax.Program)
			if sort == nil {
				return nil, source.Diagnostics{{Message: "the language " + source.Quote(name) + " does not say what a program is"}}
			}
			return g.Parse(file, sort)
		},
	}
}

// Grammar gives the declared grammar of an opened language.
func (l *Language) Grammar() *syntax.Grammar { return l.grammar }

// Declare adds the clauses of one file to an opened language. Its error is a source.Diagnostics.
func (l *Language) Declare(clauses []*syntax.Clause) error {
	for _, c := range clauses {
		if c.Extensions != nil && l.unnamed {
			l.Extensions, l.unnamed = nil, false
		}
		for _, extension := range c.Extensions {
			if !slices.Contains(l.Extensions, extension) {
				l.Extensions = append(slices.Clip(l.Extensions), extension)
			}
		}
	}
	return l.grammar.Declare(clauses)
}
