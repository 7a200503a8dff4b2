package sem

import (
	"strings"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// languageOf finds the language that a complete file names.
func languageOf(f *file) (*grammar.Language, error) {
	if language := grammar.Named(f.base); language != nil {
		return language, nil
	}
	var names []string
	for _, language := range grammar.Languages() {
		names = append(names, language.Name)
	}
	return nil, refusal(f.basePos, "unknown language "+source.Quote(f.base), "the languages are "+strings.Join(names, ", "))
}

// ParseProgram reads a program of s's language, with the constructs that s adds.
func (s *Semantics) ParseProgram(text *source.File, options grammar.Options) (*tree.Tree, error) {
	options.Extra = s.added
	return grammar.Parse(text, s.language, options)
}
