package sem

import (
	"embed"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"lsem/grammar/source"
)

//go:embed *.sem
var shippedFiles embed.FS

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

// Load gives the shipped semantics with the given name, or else the one in the file at that path, or
// else the one that extends several of those, named with commas between them. If open fails on such
// a file, its error is returned. Faults in the files are [source.Diagnostics].
func Load(name string, open Opener) (*Semantics, error) {
	text, shipped, err := find(name, "", open)
	if err != nil && strings.Contains(name, ",") && (open == nil || errors.Is(err, fs.ErrNotExist)) {
		return loadTogether(name, open)
	}
	if err != nil {
		return nil, err
	}
	return load(text, shipped, open)
}

// Parse is [Load] for a file that has been read already.
func Parse(text *source.File, open Opener) (*Semantics, error) { return load(text, false, open) }

func load(text *source.File, shipped bool, open Opener) (*Semantics, error) {
	family := &family{open: open}
	top, err := family.read(text, shipped)
	if err != nil {
		return nil, err
	}
	return assemble(family.files, top)
}

// loadTogether reads the files of a list as the bases of one that holds nothing else.
func loadTogether(list string, open Opener) (*Semantics, error) {
	family := &family{open: open}
	top := &file{File: &source.File{}, extends: true}
	for _, base := range splitBases(list, source.Pos{}) {
		text, shipped, err := find(base.name, "", open)
		if err != nil {
			return nil, err
		}
		if err := family.readBase(top, base, text, shipped); err != nil {
			return nil, err
		}
	}
	if len(top.bases) == 0 {
		return nil, fs.ErrNotExist
	}
	return assemble(family.files, top)
}

// assemble makes one semantics of a file and all that it extends, each of which comes after its own bases.
func assemble(files []*file, top *file) (*Semantics, error) {
	defineSums(files)
	if err := expandFiles(files); err != nil {
		return nil, err
	}
	s, err := newSemantics(files)
	if err != nil {
		return nil, err
	}
	var found problems
	if err := s.addFiles(&found); err != nil {
		return nil, err
	}
	matched := found.err() == nil // if not, a missing equation may be one that was just refused
	if matched {
		s.checkOverlaps(&found)
		s.checkSugar(&found)
	}
	s.scope = newScope(files, &found)
	for _, f := range files {
		for _, e := range f.equations {
			if s.inForce(e) {
				s.resolve(e, matched, &found)
			}
		}
	}
	if matched {
		s.checkClashes(top, &found)
		s.checkDefaults(&found)
		s.checkProgram(&found)
		s.checkComplete(&found)
	}
	if err := found.err(); err != nil {
		return nil, err
	}
	return s, nil
}

// addFiles goes through the files in order, so that no later file changes how a pattern is read.
func (s *Semantics) addFiles(found *problems) error {
	var waiting []*file // their `without` would take forms from under a later file that does not extend them
	for i, f := range s.files {
		isDue := func(w *file) bool {
			return !slices.ContainsFunc(s.files[i:], func(later *file) bool { return !later.builtOn(w) })
		}
		for _, w := range waiting {
			if isDue(w) {
				if err := s.declare(w, true, false); err != nil {
					return err
				}
			}
		}
		if waiting = slices.DeleteFunc(waiting, isDue); !isDue(f) {
			waiting = append(waiting, f)
		}
		if err := s.declare(f, isDue(f), true); err != nil {
			return err
		}
		if len(s.syntax.Sorts) == 0 {
			return unknownLanguage(f)
		}
		for _, e := range slices.Concat(f.equations, f.sugar) {
			s.grammar().Keep(e.written())
		}
		s.addEquations(f, found)
		for _, e := range f.sugar {
			s.addSugar(e, found)
		}
	}
	for _, w := range waiting {
		if err := s.declare(w, true, false); err != nil {
			return err
		}
	}
	return nil
}
