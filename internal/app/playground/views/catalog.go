package views

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"

	"lsem/examples"
	"lsem/grammar"
	"lsem/internal/pipeline/driver"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/notation"
	"lsem/sem"
)

func newLanguage(name, extension string) Language {
	l := Language{Name: name, Extension: extension, Arguments: driver.TraitsOf(name).Arguments}
	for _, r := range recipes {
		if r.actionsFor(name) != nil {
			l.Views = append(l.Views, r.view)
		}
	}
	return l
}

// languages lists the shipped ones.
func languages() (list []Language) {
	for _, l := range grammar.Languages() {
		list = append(list, newLanguage(l.Name, l.Extensions[0]))
	}
	for _, l := range driver.ShippedLanguages() {
		list = append(list, newLanguage(l.Language, l.Extensions[0]))
	}
	return append(list, newLanguage(driver.Lambda, driver.LambdaExtension), newLanguage(driver.Elsa, driver.ElsaExtension))
}

func languageIn(list []Language, name string) int {
	return slices.IndexFunc(list, func(l Language) bool { return l.Name == name })
}

func (c *Catalog) hasSemantics(name string) bool {
	return slices.ContainsFunc(c.Semantics, func(s Semantics) bool { return s.Name == name })
}

// courseGroup starts the names of a course's examples.
const courseGroup = "course"

// ReadCatalog lists what is shipped, and what a course's folder adds, unless that is nil.
func ReadCatalog(course fs.FS) (*Catalog, error) {
	c := &Catalog{Languages: languages(), Signs: notation.Signs}
	for _, name := range sem.Shipped() {
		s, err := driver.LoadSemantics(name, nil)
		if err != nil {
			return nil, err
		}
		c.Semantics = append(c.Semantics, Semantics{name, s.Language(), sem.Equations(s, sem.Unicode), sem.ShippedText(name), lexiconOf(s)})
	}
	shipped, err := c.readFolder(examples.Files, "")
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(shipped, func(a, b Example) int {
		return cmp.Or(languageIn(c.Languages, a.Language)-languageIn(c.Languages, b.Language),
			strings.Count(a.Name, "/")-strings.Count(b.Name, "/"), strings.Compare(b.Group, a.Group))
	})
	if course != nil {
		c.Examples, err = c.readFolder(course, courseGroup)
	}
	c.Examples = append(c.Examples, shipped...)
	return c, err
}

func lexiconOf(s *sem.Semantics) *Lexicon {
	words := s.Lexicon()
	l := &Lexicon{Language: s.Language(), Keywords: words.Keywords(), AnyCase: words.AnyCase}
	for _, form := range s.Forms() {
		for _, item := range form.Items {
			if lex.IsKeyword(item.Word) {
				l.Keywords = append(l.Keywords, item.Word)
			}
		}
	}
	for _, c := range words.Comments {
		l.Comments = append(l.Comments, Comment(c))
	}
	return l
}
