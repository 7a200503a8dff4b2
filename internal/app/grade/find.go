package grade

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lsem/internal/pipeline/driver"
)

// The files that stand beside a program NAME.ext.
const (
	inputFile       = ".in"
	argumentsFile   = ".args"
	semanticsFile   = ".sem"
	outputFile      = ".out"
	errorFile       = ".err"
	normalFormsFile = ".nf.lam"
)

// A Case is a program, or an expected result that has none.
type Case struct {
	path     string
	language string // "" if there is no program
	refused  bool   // it is under a folder of that name

	isCalculation bool     // it is verified, and not run
	declaredBy    []string // the files that declare its extension, unless that is known without them
}

// Path names the case's file.
func (c Case) Path() string { return c.path }

func stem(path string) string {
	if name, ok := strings.CutSuffix(path, normalFormsFile); ok {
		return name
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

// Find lists the cases at or under some paths, by name. With a language, it lists only those in it.
// Programs may be in the language of the given semantics, or in one that a .sem file declares in their
// folder, in one above it as far as the path, or in the current one. Calculations are taken to be in the language.
// They are known by their extension, unless verifying says that every file is one.
func Find(paths []string, language string, given driver.Declaration, verifying bool) ([]Case, error) {
	var all []Case
	known := languages{given: given, verifying: verifying}.within(".")
	for _, path := range paths {
		cases, err := findAt(path, known)
		if err != nil {
			return nil, err
		}
		all = append(all, cases...)
	}
	if language != "" {
		all = slices.DeleteFunc(all, func(c Case) bool { return c.language != language && !c.isCalculation })
		for i := range all {
			all[i].language = language
		}
		language = " in " + language
	}
	if !slices.ContainsFunc(all, func(c Case) bool { return c.language != "" }) {
		return nil, fmt.Errorf("no program%s to test in %s", language, strings.Join(paths, ", "))
	}
	return all, nil
}

func findAt(path string, known languages) ([]Case, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	folder, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return findUnder(path, filepath.Base(folder) == "refused", known)
	}
	if c := known.within(filepath.Dir(path)).identify(path, filepath.Base(filepath.Dir(folder)) == "refused"); c.language != "" {
		return []Case{c}, nil
	}
	return nil, nil
}

// findUnder leaves out hidden files, and follows no link to a folder, which could lead back here.
func findUnder(folder string, refused bool, known languages) ([]Case, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, unreadable(folder, err)
	}
	entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") })
	known = known.within(folder)
	listed := map[string]bool{}
	for _, entry := range entries {
		if known.identify(entry.Name(), refused).language != "" {
			listed[stem(entry.Name())] = true
		}
	}
	var cases []Case
	for _, entry := range entries {
		name, path := entry.Name(), filepath.Join(folder, entry.Name())
		switch c := known.identify(path, refused); {
		case entry.IsDir():
			under, err := findUnder(path, refused || name == "refused", known)
			if err != nil {
				return nil, err
			}
			cases = append(cases, under...)
		case c.language != "":
			cases = append(cases, c)
		case !listed[stem(name)] && slices.Contains([]string{outputFile, errorFile, normalFormsFile}, name[len(stem(name)):]):
			listed[stem(name)] = true
			cases = append(cases, Case{path: path})
		}
	}
	return cases, nil
}

func unreadable(path string, err error) error {
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return &fs.PathError{Op: "read", Path: path, Err: err}
}

// beside reads the case's file with an extension. One that is absent gives nil.
func (c Case) beside(extension string) (*string, error) {
	path := stem(c.path) + extension
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, unreadable(path, err)
	case !info.Mode().IsRegular(): // a pipe would never end
		return nil, unreadable(path, errors.New("it is not an ordinary file"))
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return new(string(data)), nil
}

// plain undoes what Windows does to a text file: a byte-order mark, UTF-16 after one, and CRLF.
func plain(text string) string {
	if decoded, _, err := transform.String(unicode.BOMOverride(transform.Nop), text); err == nil {
		text = decoded
	}
	return strings.ReplaceAll(text, "\r\n", "\n")
}
