package grammar

import (
	"lsem/grammar/internal/imp"
	"lsem/grammar/internal/let"
	"lsem/grammar/internal/pascal"
	"lsem/grammar/internal/src"
	"lsem/grammar/internal/while"
)

var languages = []*Language{
	{Name: "src", Extensions: []string{".src"}, Extensible: true, syntax: src.Syntax, parse: src.Parse},
	{Name: "pascal", Extensions: []string{".p", ".pp", ".pas"}, syntax: pascal.Syntax, parse: pascal.Parse},
	{Name: "imp", Extensions: []string{".imp"}, syntax: imp.Syntax, parse: imp.Parse},
	{Name: "let", Extensions: []string{".let"}, syntax: let.Syntax, parse: let.Parse},
	{Name: "while", Extensions: []string{".wh", ".while"}, syntax: while.Syntax, parse: while.Parse},
}
