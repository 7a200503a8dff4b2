package grammar

import (
	"sync"

	"lsem"
	"lsem/grammar/internal/imp"
	"lsem/grammar/internal/let"
	"lsem/grammar/internal/pascal"
	"lsem/grammar/internal/src"
	"lsem/grammar/internal/while"
	"lsem/grammar/source"
	"lsem/internal/syntax"
)

var languages = []*Language{
	{Name: "src", Extensions: []string{".src"}, Extensible: true, grammar: sync.OnceValue(src.Grammar), parse: src.Parse,
		Traits: Traits{Memory: true, StrictWarnings: true, Session: true, Traced: "S"}},
	{Name: "pascal", Extensions: []string{".p", ".pp", ".pas"}, grammar: sync.OnceValue(pascal.Grammar), parse: pascal.Parse,
		Traits: Traits{Traced: "S", ShowNil: true}},
	declaredIn(lsem.IMP, imp.Declare, &Language{Name: "imp", Extensions: []string{".imp"}, parse: imp.Parse,
		Traits: Traits{Arguments: true, Traced: "I"}}),
	declaredIn(lsem.Let, let.Declare, &Language{Name: "let", Extensions: []string{".let"}, parse: let.Parse,
		Traits: Traits{StackCode: true, Traced: "E", TraceResults: true}}),
	{Name: "while", Extensions: []string{".wh", ".while"}, grammar: sync.OnceValue(while.Grammar), parse: while.Parse,
		Traits: Traits{Arguments: true, Main: true, Traced: "C", ShowNil: true, ShowTrees: true}},
}

// declaredIn gives a language the syntax that its shipped semantics file declares.
func declaredIn(text string, declare func(*syntax.Grammar, []*syntax.Clause) error, l *Language) *Language {
	must := func(err error) {
		if err != nil {
			panic(err)
		}
	}
	l.declare = declare
	l.shipped = sync.OnceValue(func() []*syntax.Clause {
		clauses, err := syntax.ReadAll(&source.File{Name: l.Name + ".sem", Text: text})
		must(err)
		return clauses
	})
	l.grammar = sync.OnceValue(func() *syntax.Grammar {
		g := syntax.New()
		must(declare(g, l.shipped()))
		return g
	})
	return l
}
