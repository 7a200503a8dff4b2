package views

import (
	"cmp"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"lsem/examples"
	"lsem/grammar"
	"lsem/internal/pipeline/driver"
	"lsem/sem"
)

func languages() (list []Language) {
	add := func(name, extension string) {
		l := Language{Name: name, Extension: extension, Arguments: driver.TraitsOf(name).Arguments}
		for _, r := range recipes {
			if r.actionsFor(name) != nil {
				l.Views = append(l.Views, r.view)
			}
		}
		list = append(list, l)
	}
	for _, l := range grammar.Languages() {
		add(l.Name, l.Extensions[0])
	}
	add(driver.Lambda, driver.LambdaExtension)
	return list
}

func languageNamed(name string) (Language, bool) {
	for _, l := range languages() {
		if l.Name == name {
			return l, true
		}
	}
	return Language{}, false
}

// ReadCatalog lists what is shipped, and then what a course's folder adds, unless that is nil.
func ReadCatalog(course fs.FS) (*Catalog, error) {
	c := &Catalog{Languages: languages()}
	for _, name := range sem.Shipped() {
		s, err := driver.LoadSemantics(name, nil)
		if err != nil {
			return nil, err
		}
		c.Semantics = append(c.Semantics, Semantics{name, s.Language(), sem.Equations(s, sem.Unicode), sem.ShippedText(name)})
	}
	err := fs.WalkDir(examples.Files, ".", func(name string, _ fs.DirEntry, err error) error {
		if language := driver.LanguageOf(name); language != "" {
			c.Examples = append(c.Examples, readExample(name, language))
		}
		return err
	})
	rank := func(e Example) int {
		return slices.IndexFunc(c.Languages, func(l Language) bool { return l.Name == e.Language })
	}
	slices.SortStableFunc(c.Examples, func(a, b Example) int {
		return cmp.Or(rank(a)-rank(b), strings.Count(a.Name, "/")-strings.Count(b.Name, "/"), strings.Compare(b.Group, a.Group))
	})
	return c, err
}

// readExample reads a program and the files beside it, which are laid out as for --test.
func readExample(name, language string) Example {
	beside := func(extension string) string {
		data, _ := examples.Files.ReadFile(strings.TrimSuffix(name, path.Ext(name)) + extension) // most are absent
		return string(data)
	}
	e := Example{Name: name, Group: path.Dir(name), Language: language, Program: beside(path.Ext(name)), Input: beside(".in"), Arguments: []string{}}
	if e.Group == "." {
		e.Group = language
	}
	for line := range strings.Lines(beside(".args")) {
		e.Arguments = append(e.Arguments, strings.TrimSpace(line))
	}
	if language != driver.Lambda {
		e.Semantics, e.Equations = language, beside(".sem")
	}
	if header := regexp.MustCompile(`(?m)^extends (\S+)`).FindStringSubmatch(e.Equations); header != nil {
		if e.Semantics = header[1]; strings.TrimSpace(e.Equations) == header[0] {
			e.Equations = ""
		}
	}
	return e
}
