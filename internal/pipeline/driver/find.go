package driver

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/syntax"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/sem"
)

// A Declaration is what a .sem file says, by its own clauses, of the programs that it is for.
type Declaration struct {
	Semantics  string   // the file's path, or its shipped name
	Language   string   // "" if the file extends another
	Extensions []string // in lower case, with the dot
}

// Tells reports whether the file declares the extension of a path.
func (d Declaration) Tells(path string) bool { return hasExtension(path, d.Extensions) }

func hasExtension(path string, extensions []string) bool {
	return slices.ContainsFunc(extensions, func(extension string) bool { return strings.HasSuffix(strings.ToLower(path), extension) })
}

// declarationOf reads only the clauses that it needs, so it is quick, and it also finds a file that has faults.
func declarationOf(semantics string, text *source.File) Declaration {
	d := Declaration{Semantics: semantics}
	offset := 0
	for line := range strings.Lines(text.Text) {
		at := source.Pos{File: text, Offset: offset + len(line) - len(strings.TrimLeftFunc(line, typeset.IsBlank))}
		if offset += len(line); strings.HasPrefix(text.Text[at.Offset:offset], "extension") && syntax.StartsClause(at) {
			if c, err := syntax.ReadClause(at); err == nil {
				d.Extensions = append(d.Extensions, c.Extensions...)
			}
		}
	}
	if header := notation.Scan(source.Pos{File: text}); header.Kind == notation.Name && header.Text == "language" {
		rest, _, _ := strings.Cut(text.Text[header.End:], "\n")
		rest, _ = notation.CutComment(rest)
		d.Language = strings.TrimFunc(rest, func(c rune) bool { return typeset.IsBlank(c) || unicode.Is(unicode.Quotation_Mark, c) })
	}
	if d.Extensions == nil && d.Language != "" && grammar.Named(d.Language) == nil {
		d.Extensions = []string{"." + strings.ToLower(d.Language)}
	}
	return d
}

// ShippedLanguages lists the languages that a shipped file declares from nothing.
var ShippedLanguages = sync.OnceValue(func() (languages []Declaration) {
	for _, name := range sem.Shipped() {
		if grammar.Named(name) != nil {
			continue
		}
		if d := declarationOf(name, &source.File{Text: sem.ShippedText(name)}); d.Language != "" {
			languages = append(languages, d)
		}
	}
	return languages
})

func isShipped(language string) bool {
	return grammar.Named(language) != nil || slices.ContainsFunc(ShippedLanguages(), func(d Declaration) bool { return d.Language == language })
}

// Declarations lists those of the .sem files in a folder. What cannot be read declares nothing.
func Declarations(folder string, readDir func(string) ([]fs.DirEntry, error), readFile func(string) ([]byte, error)) (found []Declaration) {
	entries, _ := readDir(folder)
	for _, entry := range entries {
		name, isFile := entry.Name(), entry.Type()&^fs.ModeSymlink == 0
		if !isFile || strings.HasPrefix(name, ".") || !strings.EqualFold(filepath.Ext(name), ".sem") {
			continue
		}
		path := filepath.Join(folder, name)
		if text, err := opener(readFile)(path); err == nil {
			found = append(found, declarationOf(path, text))
		}
	}
	return found
}

// findSemantics looks beside the program, and then in the current folder, for the one file that
// declares what is wanted. It gives "" if none does.
func (j *job) findSemantics(wanted string, declares func(Declaration) bool) (string, error) {
	if j.ReadDir == nil || j.ReadFile == nil {
		return "", nil
	}
	for _, folder := range slices.Compact([]string{filepath.Dir(j.Name), "."}) {
		var paths []string
		for _, d := range Declarations(folder, j.ReadDir, j.ReadFile) {
			if declares(d) {
				paths = append(paths, d.Semantics)
			}
		}
		if len(paths) > 1 {
			return "", &usageError{"several files declare " + wanted + ": choose one with --semantics", "they are " + strings.Join(paths, ", ")}
		}
		if len(paths) == 1 {
			return paths[0], nil
		}
	}
	return "", nil
}

// semanticsTellsName reports whether the chosen file declares the program's extension, without loading it.
func (j *job) semanticsTellsName() bool {
	if j.Semantics == "" || j.ReadFile == nil {
		return false
	}
	text, err := opener(j.ReadFile)(j.Semantics)
	return err == nil && declarationOf(j.Semantics, text).Tells(j.Name)
}

// warnOfUnusedCopy is for someone who edits a copy of a shipped language, and expects it to be found.
func (j *job) warnOfUnusedCopy() {
	if !j.Attended || !isDeclared(j.Language) {
		return
	}
	path, _ := j.findSemantics("", func(d Declaration) bool { return d.Tells(j.Name) })
	if path == "" {
		return
	}
	if text, err := opener(j.ReadFile)(path); err == nil && text.Text != sem.ShippedText(j.Language) {
		j.report(source.Diagnostics{{Warning: true, Message: "this runs under the shipped " + j.Language + ", and not under " + path,
			Hint: "choose with --semantics " + path + ", or --semantics " + j.Language}})
	}
}
