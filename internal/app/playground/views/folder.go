package views

import (
	"cmp"
	"io/fs"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/sem"
)

// A folder holds programs and .sem files, which are laid out as for --test.
type folder struct {
	*Catalog
	files  fs.FS
	prefix string // of the names that it gives
	loaded []ownSemantics
}

// An ownSemantics is a .sem file of a folder.
type ownSemantics struct {
	*sem.Semantics
	path, text string
	base       string // what it extends, or "" if it is complete
	name       string // in the catalog, once it is there
}

var extendsClause = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?m)^extends[ \t]+(.*?)[ \t]*(--.*)?$`) })

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// readFolder gives the programs of a folder, and adds its languages and semantics to c.
func (c *Catalog) readFolder(files fs.FS, prefix string) (list []Example, err error) {
	f := &folder{Catalog: c, files: files, prefix: prefix}
	var others []string
	err = fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != "." && strings.HasPrefix(path.Base(name), "."); {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden, entry.IsDir():
		case strings.EqualFold(path.Ext(name), ".sem"):
			return f.load(name)
		default:
			others = append(others, name)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(f.loaded, func(a, b ownSemantics) int { return min(len(a.base), 1) - min(len(b.base), 1) })
	for i := range f.loaded {
		// A short file that serves one program is shown as it is, and stays out of the menus. So do the manual's other files.
		s := &f.loaded[i]
		ownsProgram := slices.ContainsFunc(others, func(name string) bool { return stem(name) == stem(s.path) })
		if ownsProgram && sem.ShippedText(s.base) == "" || !ownsProgram && prefix != "" {
			f.offer(s)
		}
	}
	for _, name := range others {
		if e, ok := f.example(name); ok {
			list = append(list, e)
		}
	}
	return list, nil
}

func (f *folder) readFile(name string) ([]byte, error) {
	return fs.ReadFile(f.files, filepath.ToSlash(name))
}

// text gives that of a file, in whichever encoding it was saved, or "". Most of those that are asked for are absent.
func (f *folder) text(name string) string {
	data, _ := f.readFile(name)
	if file, err := source.Decode(name, data); err == nil {
		return file.Text
	}
	return ""
}

func (f *folder) load(name string) error {
	s, err := driver.LoadSemantics(name, f.readFile)
	own := ownSemantics{Semantics: s, path: name, text: f.text(name)}
	if clause := extendsClause().FindStringSubmatch(own.text); clause != nil {
		own.base = clause[1]
	}
	f.loaded = append(f.loaded, own)
	return err
}

// offer puts s in the menus. The first semantics of a new language takes the name of that.
func (f *folder) offer(s *ownSemantics) {
	if s.name = path.Join(f.prefix, stem(s.path)); languageIn(f.Languages, s.Language()) < 0 {
		f.Languages = append(f.Languages, newLanguage(s.Language(), s.Extensions()[0]))
		if !f.hasSemantics(s.Language()) {
			s.name = s.Language()
		}
	}
	f.Semantics = append(f.Semantics, Semantics{s.name, s.Language(), sem.Equations(s.Semantics, sem.Unicode), s.text, lexiconOf(s.Semantics)})
}

// semanticsOf finds a program's own file, or else one that declares its extension, beside it if possible.
func (f *folder) semanticsOf(program string) (found *ownSemantics) {
	shipped, best := driver.LanguageOf(program), 0
	for i, s := range f.loaded {
		declaration := driver.Declaration{Extensions: s.Extensions()}
		beside, rank := path.Dir(s.path) == path.Dir(program), 0
		switch {
		case !declaration.Tells(program) && !(driver.IsCalculation(program) && stem(s.path) == stem(program)):
		case stem(s.path) == stem(program):
			rank = 3
		case shipped != "", s.name == "":
		case beside:
			rank = 2
		default:
			rank = 1
		}
		if rank > best {
			found, best = &f.loaded[i], rank
		}
	}
	return found
}

// example reads a program and the files beside it, if it is one.
func (f *folder) example(name string) (Example, bool) {
	e := Example{Name: path.Join(f.prefix, name), Language: driver.LanguageOf(name), Arguments: []string{}}
	s := f.semanticsOf(name)
	if driver.IsCalculation(name) && (s == nil || !(driver.Declaration{Extensions: s.Extensions()}).Tells(name)) {
		e.Language, e.Calculation = driver.DefaultLanguage, true
	}
	switch {
	case s != nil:
		e.Language, e.Semantics = s.Language(), cmp.Or(s.name, s.base)
		if s.name == "" && strings.TrimSpace(s.text) != "extends "+s.base {
			e.Equations = s.text
		}
	case e.Language == "":
		return e, false
	case f.hasSemantics(e.Language):
		e.Semantics = e.Language
	}
	if e.Group = path.Dir(e.Name); e.Group == "." {
		e.Group = e.Language
	}
	e.Program, e.Input = f.text(name), f.text(stem(name)+".in")
	for line := range strings.Lines(f.text(stem(name) + ".args")) {
		e.Arguments = append(e.Arguments, strings.TrimSpace(line))
	}
	return e, true
}
