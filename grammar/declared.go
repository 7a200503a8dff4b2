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
	l := Language{Name: name, Extensions: []string{"." + strings.ToLower(name)}, parse: parseDeclared, unnamed: true}
	g := syntax.New()
	if first := Named(name); first != nil {
		l, g = *first, first.grammar().Clone()
	}
	l.grammar = func() *syntax.Grammar { return g }
	return &l
}

func parseDeclared(g *syntax.Grammar, file *source.File, options Options) (*tree.Tree, error) {
	sort := cmp.Or(options.Sort, g.Syntax.Program)
	if sort == nil {
		return nil, source.Diagnostics{{Message: "the language does not say what a program is"}}
	}
	return g.Parse(file, sort)
}

// Grammar gives the language's sorts, forms and tokens. Only that of an opened language may be changed.
func (l *Language) Grammar() *syntax.Grammar { return l.grammar() }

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
	// The file of a built-in language says again what the language has, unless it is a copy that someone has changed.
	if shipped := l.shipped; shipped != nil && slices.ContainsFunc(clauses, func(c *syntax.Clause) bool { return c.Declares("P") }) {
		l.shipped = nil
		if slices.EqualFunc(clauses, shipped(), func(a, b *syntax.Clause) bool { return a.Text() == b.Text() }) {
			return nil
		}
		return l.declare(l.grammar(), clauses)
	}
	return l.grammar().Declare(clauses)
}
