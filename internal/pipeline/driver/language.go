package driver

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"strings"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/run/host"
	"lsem/sem"
)

// Lambda is the language whose programs are terms already. It has no grammar, tree or equations.
const (
	Lambda          = "lambda"
	LambdaExtension = ".lam"
)

// DefaultLanguage is that of a request that has no file name to tell one.
const DefaultLanguage = "src"

// Languages lists the languages with their extensions, for people to read.
func Languages() string {
	var entries []string
	for _, l := range grammar.Languages() {
		entries = append(entries, l.Name+" ("+strings.Join(l.Extensions, " ")+")")
	}
	return strings.Join(append(entries, Lambda+" ("+LambdaExtension+")"), ", ")
}

// LanguageOf names the language that a file's extension tells, or gives "".
func LanguageOf(path string) string {
	if l := grammar.ForFile(path); l != nil {
		return l.Name
	}
	if strings.EqualFold(filepath.Ext(path), LambdaExtension) {
		return Lambda
	}
	return ""
}

// Settle fills in the request's language, and gives its semantics, which is nil for Lambda.
// It writes any warnings about that to errors.
func (r *Request) Settle(errors io.Writer) (*sem.Semantics, error) {
	j := &job{Request: *r, errors: errors, host: host.New(context.Background(), nil, io.Discard, r.Limits)}
	if err := j.settleLanguage(); err != nil {
		return nil, err
	}
	err := j.loadSemantics()
	r.Language = j.Language
	return j.semantics, err
}

// settleLanguage fills in the job's language, and checks that the request suits it.
func (j *job) settleLanguage() error {
	known := "the languages are " + Languages()
	if j.Language == "" {
		j.Language = LanguageOf(j.Name)
	}
	if j.Language == "" && (j.Source == nil || j.Semantics != "") {
		if err := j.loadSemantics(); err != nil { // which tells the language
			return err
		}
	}
	switch {
	case j.Language == "":
		return unknownExtension(j.Name, known)
	case j.Language != Lambda && grammar.Named(j.Language) == nil:
		return &usageError{"unknown language " + source.Quote(j.Language), known}
	case len(j.Args) > 0 && isTypesetFlag(j.Args[0]):
		return &usageError{"unexpected argument " + source.Quote(j.Args[0]), "its dash is a typeset one: type the flag again, with plain hyphens"}
	case len(j.Args) > 0 && !j.traits().Arguments:
		return &usageError{"unexpected argument " + source.Quote(j.Args[0]) + ": a program in " + j.Language + " takes none",
			"lsem takes one file at a time, and a program reads its data from standard input"}
	case j.Main != "" && !j.traits().Main:
		return &usageError{message: "--main does not apply to the language " + j.Language}
	case j.Language == Lambda && j.Semantics != "":
		return &usageError{message: "a lambda term has no equations for --semantics to change"}
	}
	return nil
}

// TraitsOf gives a language's traits. Lambda has none.
func TraitsOf(language string) grammar.Traits {
	if l := grammar.Named(language); l != nil {
		return l.Traits
	}
	return grammar.Traits{}
}

func (j *job) traits() grammar.Traits { return TraitsOf(j.Language) }

// loadSemantics finds the equations in force.
func (j *job) loadSemantics() (err error) {
	if j.Language == Lambda || j.semantics != nil {
		return nil
	}
	defer j.timing("load the equations")()
	if j.semantics = j.Loaded; j.semantics == nil {
		name := cmp.Or(j.Semantics, j.Language, DefaultLanguage)
		j.semantics, err = host.Watch(j.host, "loading the equations", func(context.Context) (*sem.Semantics, error) {
			return LoadSemantics(name, j.ReadFile)
		})
		if err != nil {
			return err
		}
		j.report(abridge(j.semantics.Warnings()))
	}
	switch {
	case j.Language == "":
		j.Language = j.semantics.Language()
	case j.semantics.Language() != j.Language:
		return &usageError{message: j.Semantics + " is a semantics of " + j.semantics.Language() + ", but the program is in " + j.Language}
	}
	return nil
}

// LoadSemantics gives a shipped semantics, or that of a file. If readFile is nil, only shipped names work.
func LoadSemantics(name string, readFile func(path string) ([]byte, error)) (*sem.Semantics, error) {
	var open sem.Opener
	if readFile != nil {
		open = func(path string) (*source.File, error) {
			data, err := readFile(path)
			if err != nil {
				return nil, err
			}
			return source.Decode(path, data)
		}
	}
	semantics, err := sem.Load(name, open)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &usageError{"no semantics and no file is named " + name, "the shipped ones are " + strings.Join(sem.Shipped(), ", ")}
	}
	return semantics, suspectLanguage(err, equations)
}
