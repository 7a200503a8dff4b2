package grammar

import (
	"lsem/grammar/internal/src"
)

var languages = []*Language{
	{Name: "src", Extensions: []string{".src"}, Extensible: true, syntax: src.Syntax, parse: src.Parse},
}
