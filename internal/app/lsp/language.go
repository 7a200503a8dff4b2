package lsp

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/syntax/lex"
	"lsem/sem"
)

// A kind is what a document holds.
type kind int

const (
	foreign     kind = iota // nothing of lsem's, so the server keeps silent
	program                 // of a language with equations
	equations               // a .sem file
	terms                   // a .lam file
	reductions              // a .lc file
	calculation             // a .steps file
)

// A language is what a document's name tells, with the equations that go with it. Those of a .sem file are its own.
type language struct {
	kind      kind
	semantics *sem.Semantics     // nil if there is none, or it has faults
	faults    source.Diagnostics // what loading it has shown, warnings included
	lexer     *lex.Lexer         // of the last semantics that did load, so that colours outlast a slip; or nil
	reading   *reading
	limited   *document // if loading reached a limit, the version that it was for: the next one tries again
}

// languageOf gives the same pointer for as long as no file that bears on it changes.
func (s *server) languageOf(d *document) *language {
	d.finding.Lock()
	defer d.finding.Unlock()
	if d.found != nil && cmp.Or(d.found.limited, d) == d && d.found.reading.holds() {
		return d.found
	}
	l := &language{reading: &reading{from: &s.workspace}}
	if err := s.find(l, d); err != nil {
		_, l.faults = driver.Explain(err)
	}
	if l.semantics != nil {
		l.lexer = lex.New(l.semantics.Lexicon())
	} else if d.found != nil {
		l.lexer = d.found.lexer
	}
	d.found = l
	return l
}

// find goes as --test does: by --semantics, then by NAME.sem, then by the extension.
func (s *server) find(l *language, d *document) (err error) {
	defer driver.Recover(&err)
	path := d.file.Name
	told := driver.LanguageOf(path)
	switch {
	case isSemantics(path):
		l.kind = equations
		s.load(l, d, driver.Request{Semantics: path})
		return nil
	case driver.IsCalculation(path):
		l.kind = calculation
		s.load(l, d, driver.Request{Semantics: cmp.Or(append(s.chosenFor(l, path), driver.DefaultLanguage)...)})
		return nil
	case told == driver.Lambda:
		l.kind = terms
		return nil
	case told == driver.Elsa:
		l.kind = reductions
		return nil
	case told != "" || l.isDeclared(path):
		l.kind = program
	}
	for _, name := range s.chosenFor(l, path) {
		s.load(l, d, driver.Request{Semantics: name})
		if l.semantics == nil && l.kind == program || l.semantics != nil && (driver.Declaration{Extensions: l.semantics.Extensions()}).Tells(path) {
			l.kind = program
			return nil
		}
	}
	if l.semantics, l.faults = nil, nil; l.kind == program {
		s.load(l, d, driver.Request{Name: path, Source: strings.NewReader(""), Attended: true})
	}
	return nil
}

func (l *language) isDeclared(path string) bool {
	return slices.ContainsFunc([]string{filepath.Dir(path), "."}, func(folder string) bool {
		return slices.ContainsFunc(driver.Declarations(folder, l.reading.folder, l.reading.file), func(d driver.Declaration) bool { return d.Tells(path) })
	})
}

// chosenFor lists the semantics that come before a program's usual one, if they are of its language.
func (s *server) chosenFor(l *language, path string) (names []string) {
	if s.Semantics != "" {
		names = append(names, s.Semantics)
	}
	namesake := strings.TrimSuffix(path, filepath.Ext(path)) + ".sem"
	if _, err := l.reading.file(namesake); err == nil {
		names = append(names, namesake)
	}
	return names
}

// load asks for the equations, since that action needs no program.
func (s *server) load(l *language, d *document, r driver.Request) {
	r.Actions, r.ReadFile, r.ReadDir = []string{"equations"}, l.reading.file, l.reading.folder
	r.Limits, r.Timeout = s.Limits, s.Timeout
	result := driver.Run(context.Background(), r, driver.Streams{})
	l.semantics, l.faults = result.Links.Semantics, result.Diagnostics
	if result.Status == driver.Limited {
		l.limited = d
	}
}

// request is for an action on a document that is not a .sem file.
func (s *server) request(action string, d *document, l *language) driver.Request {
	return driver.Request{
		Name: d.file.Name, Source: strings.NewReader(d.file.Text), Loaded: l.semantics,
		Actions: []string{action}, Limits: s.Limits, Timeout: s.Timeout,
	}
}
