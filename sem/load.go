package sem

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"lsem/grammar/source"
)

//go:embed *.sem
var shippedFiles embed.FS

// maxFiles bounds a chain of extends, which links can make endless without repeating a path.
const maxFiles = 100

// An Opener reads the file at a path. Where it is nil, only shipped semantics can be named.
type Opener func(path string) (*source.File, error)

// Shipped lists the names of the built-in semantics: the languages and their variants.
func Shipped() []string {
	entries, _ := shippedFiles.ReadDir(".") // an embedded folder can always be read
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".sem")
	}
	return names
}

// ShippedText is the file of a built-in semantics, or "" if none has that name.
func ShippedText(name string) string {
	data, _ := shippedFiles.ReadFile(name + ".sem")
	return string(data)
}

// Load gives the shipped semantics with the given name, or else the one in the file at that path.
// If open fails on that file, its error is returned. Faults in the files are [source.Diagnostics].
func Load(name string, open Opener) (*Semantics, error) {
	text, shipped, err := find(name, "", open)
	if err != nil {
		return nil, err
	}
	return load(text, shipped, open)
}

// Parse is [Load] for a file that has been read already.
func Parse(text *source.File, open Opener) (*Semantics, error) { return load(text, false, open) }

func find(name, dir string, open Opener) (text *source.File, shipped bool, err error) {
	if data, err := shippedFiles.ReadFile(name + ".sem"); err == nil {
		return &source.File{Name: name + ".sem", Text: string(data)}, true, nil
	}
	if open == nil {
		return nil, false, errors.New("no shipped semantics is named " + source.Quote(name))
	}
	if dir != "" && !filepath.IsAbs(name) {
		name = filepath.Join(dir, name)
	}
	text, err = open(name)
	return text, false, err
}

func load(text *source.File, shipped bool, open Opener) (*Semantics, error) {
	files, err := readChain(text, shipped, open)
	if err != nil {
		return nil, err
	}
	language, err := languageOf(files[0])
	if err != nil {
		return nil, err
	}
	s := &Semantics{language: language, syntax: language.Syntax(), files: files}
	var found problems
	for _, f := range files {
		s.addEquations(f, &found)
	}
	matched := found.err() == nil // if not, a missing equation may be one that was just refused
	defineSums(files)
	s.scope = newScope(files, &found)
	for _, f := range files {
		for _, e := range f.equations {
			if s.inForce(e) {
				s.resolve(e, &found)
			}
		}
	}
	if matched {
		s.checkComplete(&found)
	}
	if err := found.err(); err != nil {
		return nil, err
	}
	return s, nil
}

// readChain reads a file and all that it extends, and lists them with the base first.
func readChain(text *source.File, shipped bool, open Opener) ([]*file, error) {
	var files []*file
	for {
		f, err := readFile(text, shipped)
		if err != nil {
			return nil, err
		}
		if files = slices.Insert(files, 0, f); !f.extends {
			return files, nil
		}
		if text, shipped, err = find(f.base, filepath.Dir(f.Name), open); err != nil {
			return nil, noBase(f, err)
		}
		again := func(g *file) bool { return g.shipped == shipped && filepath.Clean(g.Name) == filepath.Clean(text.Name) }
		if slices.ContainsFunc(files, again) {
			return nil, refusal(f.basePos, source.Quote(f.base)+" extends itself", "the chain has to end in a language, as in: extends src")
		}
		if len(files) == maxFiles {
			return nil, refusal(f.basePos, fmt.Sprintf("the chain of extends is longer than the limit of %d files", maxFiles), "")
		}
	}
}

func noBase(f *file, err error) error {
	if inBase, ok := errors.AsType[source.Diagnostics](err); ok {
		return inBase
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return refusal(f.basePos, fmt.Sprintf("cannot extend %s: %v", source.Quote(f.base), err),
		cmp.Or(source.Suggest(f.base, Shipped()), "the shipped semantics are "+strings.Join(Shipped(), ", ")))
}

// checkComplete makes sure that no tree can hold a node without an equation.
func (s *Semantics) checkComplete(found *problems) {
	if s.function(programFunction) == nil {
		found.add(s.files[0].basePos, "no equation gives a program its meaning",
			"write one for "+programFunction+", or inherit the language's with: extends "+s.Language())
	}
	for _, fn := range s.functions {
		var missing []string
		for _, form := range s.allForms() {
			if form.Sort == fn.sort && fn.equations[form] == nil {
				missing = append(missing, fn.name+"⟦"+spell(form)+"⟧")
			}
		}
		if missing == nil {
			continue
		}
		hint := fn.name + " needs one for every form of " + fn.sort.Noun
		if usual := fn.sort.Metavariables[0]; fn.name != usual && s.function(usual) != nil {
			hint += "; or did you mean " + usual + "?"
		}
		found.add(s.lastEquation(fn).pos, "no equation for "+strings.Join(missing, ", "), hint)
	}
}

// lastEquation is where to complain that fn is incomplete: the latest equation for it, or for a
// form that was added to its sort.
func (s *Semantics) lastEquation(fn *function) (last *equation) {
	for _, f := range s.files {
		for _, e := range f.equations {
			if e.function == fn.name || slices.Contains(s.added, e.form) && e.form.Sort == fn.sort && fn.equations[e.form] == nil {
				last = e
			}
		}
	}
	return last
}
