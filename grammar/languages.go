package grammar

import (
	"lsem/grammar/internal/imp"
	"lsem/grammar/internal/let"
	"lsem/grammar/internal/pascal"
	"lsem/grammar/internal/src"
	"lsem/grammar/internal/while"
)

var languages = []*Language{
	{Name: "src", Extensions: []string{".src"}, Extensible: true, syntax: src.Syntax, parse: src.Parse,
		Traits: Traits{Memory: true, StrictWarnings: true, Session: true, Traced: "S"}},
	{Name: "pascal", Extensions: []string{".p", ".pp", ".pas"}, syntax: pascal.Syntax, parse: pascal.Parse,
		Traits: Traits{Traced: "S", ShowNil: true}},
	{Name: "imp", Extensions: []string{".imp"}, syntax: imp.Syntax, parse: imp.Parse,
		Traits: Traits{Arguments: true, Traced: "I"}},
	{Name: "let", Extensions: []string{".let"}, syntax: let.Syntax, parse: let.Parse,
		Traits: Traits{StackCode: true, Traced: "E", TraceResults: true}},
	{Name: "while", Extensions: []string{".wh", ".while"}, syntax: while.Syntax, parse: while.Parse,
		Traits: Traits{Arguments: true, Main: true, Traced: "C", ShowNil: true, ShowTrees: true}},
}
