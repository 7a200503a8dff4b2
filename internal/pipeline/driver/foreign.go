package driver

import (
	"errors"
	"path/filepath"
	"strings"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/lterm"
	"lsem/sem"
)

const (
	// sampleSize bounds the start of a refused text that the other languages are tried on.
	sampleSize = 8 << 10
	// clearLead is the number of words by which a language must read further than another to be the better guess.
	clearLead = 12
	// equations stands for the notation of .sem files, among the names of languages.
	equations = "equations"
)

// suspectLanguage passes on the error with which a language refused a text. If the text is rather
// in another language, the first diagnostic comes to say so.
func suspectLanguage(err error, refusing string) error {
	refusal, ok := errors.AsType[source.Diagnostics](err)
	if !ok || !refusal[0].Pos.IsValid() || refusal[0].Pos.Offset > sampleSize {
		return err
	}
	first, text := refusal[0], refusal[0].Pos.File.Text
	sample := &source.File{Text: text}
	if len(text) > sampleSize {
		sample.Text = strings.ToValidUTF8(text[:sampleSize], "")
	}
	if hasHeader(sample) {
		if refusing != equations {
			first.Hint = "this is a semantics, not a program: give it with --semantics"
		}
		return err
	}

	other, reach := "", first.Pos.Offset-1
	for _, language := range languageNames() {
		if language == refusing {
			continue
		}
		if r := reachOf(language, sample); r > reach {
			other, reach = language, r
		}
	}
	if other == "" {
		return err
	}
	whole := reach > len(text)
	ahead := len(strings.Fields(text[min(first.Pos.Offset, reach):min(reach, len(text))])) >= clearLead
	switch {
	case !ahead && isDeclared(refusing): // a short text is a program of many languages
	case whole && (ahead || first.Hint == ""):
		first.Hint = "this is " + programIn(other, refusing)
	case whole, ahead:
		first.Hint = strings.TrimPrefix(first.Hint+"; or else ", "; or else ") + "this may be " + programIn(other, refusing)
	}
	return err
}

func languageNames() (names []string) {
	for _, l := range grammar.Languages() {
		names = append(names, l.Name)
	}
	return append(names, Lambda)
}

func programIn(language, refusing string) string {
	program, extension := "a program in the language "+language, LambdaExtension
	if refusing == equations {
		return program + ": --semantics takes a file of equations"
	}
	if language != Lambda {
		extension = grammar.Named(language).Extensions[0]
	}
	return program + ": use --lang " + language + ", or the extension " + extension
}

// hasHeader reports whether a text starts as a semantics does.
func hasHeader(text *source.File) bool {
	s := notation.Scan(source.Pos{File: text})
	next := s.Peek()
	return s.Kind == notation.Name && (s.Text == "extends" || s.Text == "language") && !next.Margin &&
		(next.Kind == notation.Name || next.Kind == notation.String || next.Text == "let")
}

// reachOf is the offset of the first fault that a language finds in a text, static ones included.
// It is past the end if there is none, and negative if the text has nothing of the language.
func reachOf(language string, text *source.File) int {
	if language == Lambda {
		return reachOfTerms(text)
	}
	parsed, err := grammar.Parse(text, grammar.Named(language), grammar.Options{})
	if err != nil {
		return placeOf(err)
	}
	semantics, err := sem.Load(language, nil)
	if err != nil || parsed.Root.End == parsed.Root.Start { // comments alone
		return -1
	}
	for _, d := range sem.Check(semantics, parsed.Root) {
		if !d.Warning || TraitsOf(language).StrictWarnings {
			return d.Pos.Offset
		}
	}
	return len(text.Text) + 1
}

// reachOfTerms asks for a λ, since nearly any row of words is an application.
func reachOfTerms(text *source.File) int {
	reach := len(text.Text) + 1
	if _, err := lterm.Parse(text, nil); err != nil {
		reach = placeOf(err)
	}
	for s := notation.Scan(source.Pos{File: text}); s.Kind != notation.End && s.Kind != notation.Invalid && s.Start < reach; s.Next() {
		if s.Is("λ") {
			return reach
		}
	}
	return -1
}

func placeOf(err error) int {
	if refusal, ok := errors.AsType[source.Diagnostics](err); ok {
		return refusal[0].Pos.Offset
	}
	return -1
}

// unknownExtension explains a file's name that tells no language.
func unknownExtension(name, known string) error {
	switch extension := filepath.Ext(name); strings.ToLower(extension) {
	case ".sem":
		return &usageError{name + " is a semantics, not a program", "run a program under it with: lsem PROGRAM --semantics " + name}
	case ".doc", ".docx", ".odt", ".pages", ".pdf", ".rtf":
		return &usageError{name + " is a word-processor or PDF document, not plain text", "save the program as plain text; " + known}
	case ".txt":
		if language := LanguageOf(strings.TrimSuffix(name, extension)); language != "" {
			known = "an editor has added " + extension + " to the name: remove it, or use --lang " + language
		}
	}
	return &usageError{"the extension of " + name + " does not tell its language: give it with --lang", known}
}

// isTypesetFlag recognises a flag that was pasted from a document, such as –eval.
func isTypesetFlag(word string) bool {
	dash := typeset.Spelling(word, "-")
	return dash > 1 && strings.IndexAny(word[dash:], "0123456789") != 0
}
