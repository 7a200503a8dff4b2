package driver

import (
	"path/filepath"
	"strings"

	"lsem/grammar"
	"lsem/grammar/source"
)

// Lambda is the language whose programs are terms already. It has no grammar, tree or equations.
const (
	Lambda          = "lambda"
	lambdaExtension = ".lam"
)

// Languages lists the languages with their extensions, for people to read.
func Languages() string {
	var entries []string
	for _, l := range grammar.Languages() {
		entries = append(entries, l.Name+" ("+strings.Join(l.Extensions, " ")+")")
	}
	return strings.Join(append(entries, Lambda+" ("+lambdaExtension+")"), ", ")
}

// LanguageOf names the language that a file's extension tells, or gives "".
func LanguageOf(path string) string {
	if l := grammar.ForFile(path); l != nil {
		return l.Name
	}
	if strings.EqualFold(filepath.Ext(path), lambdaExtension) {
		return Lambda
	}
	return ""
}

// settleLanguage fills in the job's language, and checks that the request suits it.
func (j *job) settleLanguage() error {
	known := "the languages are " + Languages()
	if j.Language == "" {
		j.Language = LanguageOf(j.Name)
	}
	switch {
	case j.Language == "":
		return &usageError{"the extension of " + j.Name + " does not tell its language: give it with --lang", known}
	case j.Language != Lambda && grammar.Named(j.Language) == nil:
		return &usageError{"unknown language " + source.Quote(j.Language), known}
	case j.Language == Lambda && (len(j.Args) > 0 || j.Main != ""):
		return &usageError{message: "a lambda term takes no arguments and no --main"}
	case j.Language == Lambda && j.Semantics != "":
		return &usageError{message: "a lambda term has no equations for --semantics to change"}
	}
	return nil
}
