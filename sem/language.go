package sem

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/typeset"
)

// The functions that give a whole program its meaning.
const (
	programFunction = "P"     // in a built-in language
	mainFunction    = "main"  // in a declared one,
	checkFunction   = "check" // where this one holds the static rules
)

// newSemantics opens the language that the first file names. It has no equations yet.
func newSemantics(files []*file) (*Semantics, error) {
	root := files[0]
	if strings.ContainsFunc(root.base, func(r rune) bool { return typeset.IsBlank(r) || r == ',' }) {
		return nil, unknownLanguage(root)
	}
	language := grammar.Open(root.base)
	s := &Semantics{language: language, syntax: language.Syntax(), files: files}
	s.owing = sync.OnceValue(s.owedArguments)
	return s, nil
}

// unknownLanguage is for a complete file that names no built-in language, and declares none.
func unknownLanguage(f *file) error {
	var names []string
	for _, language := range grammar.Languages() {
		names = append(names, language.Name)
	}
	hint := "the built-in languages are " + strings.Join(names, ", ") + "; a new one has a name of one word, and declares its sorts, as in: E ::= n | (E)"
	if ShippedText(f.base) != "" {
		hint = "to start from the shipped one, write: extends " + f.base
	}
	return refusal(f.basePos, "unknown language "+source.Quote(f.base), cmp.Or(source.Suggest(f.base, names), hint))
}

// declared reports whether the language starts from nothing, and is not one of the five built-in ones.
func (s *Semantics) declared() bool { return grammar.Named(s.language.Name) == nil }

func (s *Semantics) grammar() *syntax.Grammar { return s.language.Grammar() }

// declare gives the grammar f's `without` clauses, or its other syntax, or both.
func (s *Semantics) declare(f *file, withouts, others bool) error {
	var clauses []*syntax.Clause
	for _, c := range f.syntax {
		if c.Without && withouts || !c.Without && others {
			clauses = append(clauses, c.Clause)
		}
	}
	if clauses == nil {
		return nil
	}
	if err := s.language.Declare(clauses); err != nil {
		return err
	}
	s.dropRemoved()
	return nil
}

// start is the function that gives a program its meaning, or nil.
func (s *Semantics) start() *function {
	if s.declared() {
		return s.function(mainFunction)
	}
	return s.function(programFunction)
}

// checkProgram sees that a program has a meaning, and tells the grammar what a program is.
func (s *Semantics) checkProgram(found *problems) {
	const message = "no equation gives a program its meaning"
	switch start := s.start(); {
	case start != nil:
		if s.declared() {
			s.syntax.Program = start.sort
		}
	case s.declared():
		usual := s.syntax.Sorts[len(s.syntax.Sorts)-1].Metavariables[0]
		found.add(s.files[0].basePos, message, "write one for "+mainFunction+", on the sort of programs, as in: main⟦"+usual+"⟧ = …")
	default:
		found.add(s.files[0].basePos, message, "write one for "+programFunction+", or inherit the language's with: extends "+s.Language())
	}
}

// Language is the name of the language to which s gives a meaning.
func (s *Semantics) Language() string { return s.language.Name }

// Extensions lists those of the language's files, in lower case and with the dot.
func (s *Semantics) Extensions() []string { return slices.Clone(s.language.Extensions) }

// Lexicon describes the tokens of the language, for lsem's own editors.
func (s *Semantics) Lexicon() lex.Lexicon { return s.grammar().Lexer().Lexicon }

// Forms lists the constructs that s adds to a built-in language by patterns that start with a new keyword.
func (s *Semantics) Forms() []*tree.Form { return slices.Clone(s.added) }

func (s *Semantics) allForms() []*tree.Form { return slices.Concat(s.syntax.Forms, s.added) }

func (s *Semantics) formsOf(sort *tree.Sort) (forms []*tree.Form) {
	for _, list := range [][]*tree.Form{s.syntax.Forms, s.added} {
		for _, form := range list {
			if form.Sort == sort {
				forms = append(forms, form)
			}
		}
	}
	return forms
}

// ParseProgram reads a program of s's language, with the constructs that s adds.
func (s *Semantics) ParseProgram(text *source.File, options grammar.Options) (*tree.Tree, error) {
	options.Extra = s.added
	return grammar.Parse(text, s.language, options)
}
