package grammar

import (
	"sync"

	"lsem"
	"lsem/grammar/internal/imp"
	"lsem/grammar/internal/let"
	"lsem/grammar/internal/pascal"
	"lsem/grammar/internal/src"
	"lsem/grammar/internal/while"
	"lsem/internal/syntax"
)

var languages = []*Language{
	{Name: "src", Extensions: []string{".src"}, Extensible: true, grammar: sync.OnceValue(src.Grammar), parse: src.Parse,
		Traits: syntax.Traits{Memory: true, StrictWarnings: true, Session: true, Traced: "S"}},
	{Name: "pascal", Extensions: []string{".p", ".pp", ".pas"}, grammar: sync.OnceValue(pascal.Grammar), parse: pascal.Parse,
		Traits: syntax.Traits{Traced: "S", ShowNil: true}},
	declaredIn(imp.Declare, &Language{Name: "imp", Extensions: []string{".imp"}, parse: imp.Parse,
		Traits: syntax.Traits{Arguments: true, Traced: "I"}}),
	declaredIn(let.Declare, &Language{Name: "let", Extensions: []string{".let"}, parse: let.Parse,
		Traits: syntax.Traits{StackCode: true, Traced: "E", TraceResults: true}}),
	{Name: "while", Extensions: []string{".wh", ".while"}, grammar: sync.OnceValue(while.Grammar), parse: while.Parse,
		Traits: syntax.Traits{Arguments: true, Main: true, Traced: "C", ShowNil: true, ShowTrees: true}},
}

// declaredIn gives a language the syntax that its shipped semantics file declares.
func declaredIn(declare func(*syntax.Grammar, []*syntax.Clause) error, l *Language) *Language {
	l.declare = declare
	l.shipped = sync.OnceValue(func() []*syntax.Clause { return lsem.SyntaxOf(l.Name) })
	l.grammar = sync.OnceValue(func() *syntax.Grammar {
		g := syntax.New()
		if err := declare(g, l.shipped()); err != nil {
			panic(err)
		}
		return g
	})
	return l
}
