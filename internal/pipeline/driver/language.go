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
	"lsem/internal/syntax"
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
	for _, l := range ShippedLanguages() {
		entries = append(entries, l.Language+" ("+strings.Join(l.Extensions, " ")+")")
	}
	return strings.Join(append(entries, Lambda+" ("+LambdaExtension+")", Elsa+" ("+ElsaExtension+")"), ", ")
}

// LanguageOf names the built-in or shipped language that a file's extension tells, or gives "".
func LanguageOf(path string) string {
	if l := grammar.ForFile(path); l != nil {
		return l.Name
	}
	if strings.EqualFold(filepath.Ext(path), LambdaExtension) {
		return Lambda
	}
	if strings.EqualFold(filepath.Ext(path), ElsaExtension) {
		return Elsa
	}
	for _, l := range ShippedLanguages() {
		if l.Tells(path) {
			return l.Language
		}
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
	if err := j.findLanguage(); err != nil {
		return err
	}
	switch {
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

// findLanguage goes by the language's name, or else the semantics, or else the program's extension.
func (j *job) findLanguage() (err error) {
	told, named, chosen := LanguageOf(j.Name), j.Language != "", j.Semantics != "" || j.Loaded != nil
	if told == Lambda && j.semanticsTellsName() {
		told = ""
	}
	switch {
	case j.Language == Lambda, j.Language == Elsa, named && isShipped(j.Language):
		return nil
	case !named && (told == Lambda || told != "" && !chosen):
		j.Language = told
		j.warnOfUnusedCopy()
		return nil
	case chosen, !named && j.Source == nil:
	case named:
		j.Semantics, err = j.findSemantics("the language "+j.Language, func(d Declaration) bool { return strings.EqualFold(d.Language, j.Language) })
		if err == nil && j.Semantics == "" {
			err = &usageError{"unknown language " + source.Quote(j.Language), knownLanguages()}
		}
		j.Language = "" // the file has the name's own spelling
	default:
		j.Semantics, err = j.findSemantics("the extension of "+j.Name, func(d Declaration) bool { return d.Tells(j.Name) })
		if err == nil && j.Semantics == "" {
			err = unknownExtension(j.Name, knownLanguages())
		}
	}
	if err != nil {
		return err
	}
	if err := j.loadSemantics(); err != nil || named || !j.contradicts(told) {
		return err
	}
	return j.mismatch(told)
}

// contradicts reports whether the language that the program's extension tells is at odds with the
// semantics. A semantics of a built-in language takes any extension that is not built in too.
func (j *job) contradicts(told string) bool {
	return told != "" && told != j.Language && !hasExtension(j.Name, j.semantics.Extensions()) &&
		(grammar.Named(told) != nil || grammar.Named(j.Language) == nil)
}

func (j *job) mismatch(language string) error {
	return &usageError{message: j.Semantics + " is a semantics of " + j.semantics.Language() + ", but the program is in " + language}
}

func knownLanguages() string {
	return "the languages are " + Languages() + "; any other needs its .sem file, beside the program or after --semantics"
}

// TraitsOf gives a language's traits. Lambda has none, and all declared languages have the same.
func TraitsOf(language string) syntax.Traits {
	if l := grammar.Named(language); l != nil {
		return l.Traits
	}
	return syntax.Traits{Arguments: isDeclared(language)}
}

// isDeclared reports whether a language is one that a .sem file starts from nothing.
func isDeclared(language string) bool {
	return language != "" && language != Lambda && language != Elsa && grammar.Named(language) == nil
}

func (j *job) traits() syntax.Traits { return TraitsOf(j.Language) }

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
		warnings, err := Warnings(j.host, j.semantics)
		if err != nil {
			return err
		}
		j.report(abridge(warnings))
	}
	language := j.semantics.Language()
	if language == Lambda || language == Elsa { // a teacher's own calculus, which has a grammar
		language += " (declared)"
	}
	if j.Language = cmp.Or(j.Language, language); j.Language != language {
		return j.mismatch(j.Language)
	}
	return nil
}

// LoadSemantics gives a shipped semantics, or that of a file, or of several of those with commas
// between them. If readFile is nil, only shipped names work.
func LoadSemantics(name string, readFile func(path string) ([]byte, error)) (*sem.Semantics, error) {
	var open sem.Opener
	if readFile != nil {
		open = opener(readFile)
	}
	semantics, err := sem.Load(name, open)
	if errors.Is(err, fs.ErrNotExist) {
		if onPath, ok := errors.AsType[*fs.PathError](err); ok {
			name = onPath.Path
		}
		return nil, &usageError{"no semantics and no file is named " + name, "the shipped ones are " + strings.Join(sem.Shipped(), ", ")}
	}
	return semantics, suspectLanguage(err, equations)
}

// Warnings gives those of a semantics, within the host's limits.
func Warnings(h *host.Host, s *sem.Semantics) (source.Diagnostics, error) {
	return host.Watch(h, "checking the equations", func(context.Context) (source.Diagnostics, error) { return s.Warnings(), nil })
}

func opener(readFile func(path string) ([]byte, error)) sem.Opener {
	return func(path string) (*source.File, error) {
		data, err := readFile(path)
		if err != nil {
			return nil, err
		}
		return source.Decode(path, data)
	}
}
