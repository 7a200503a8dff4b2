// Package lsem holds the semantics files that declare the syntax of a built-in language.
// Package grammar reads that syntax without package sem, and only a folder above theirs can embed them.
package lsem

import (
	"embed"

	"lsem/grammar/source"
	"lsem/internal/syntax"
)

//go:embed sem/let.sem sem/imp.sem
var files embed.FS

// SyntaxOf serves package grammar. It gives the clauses of syntax in the file of let or of imp.
func SyntaxOf(language string) []*syntax.Clause {
	text, err := files.ReadFile("sem/" + language + ".sem")
	if err != nil {
		panic(err)
	}
	clauses, err := syntax.ReadAll(&source.File{Name: language + ".sem", Text: string(text)})
	if err != nil {
		panic(err)
	}
	return clauses
}
