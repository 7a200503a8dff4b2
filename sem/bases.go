package sem

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

// maxFiles bounds a chain of extends, which links can make endless without repeating a path.
const maxFiles = 100

// A family is a file and all that it extends.
type family struct {
	open    Opener
	files   []*file // each once, and after its bases
	reading []*file // those whose bases are being read
}

// A baseName is one of the names after extends.
type baseName struct {
	name string
	pos  source.Pos
}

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

// read adds a file to the family, after its bases.
func (fam *family) read(text *source.File, shipped bool) (*file, error) {
	r, err := readHeader(text, shipped)
	if err != nil {
		return nil, err
	}
	f := r.file
	if fam.reading = append(fam.reading, f); f.extends {
		err = fam.readBases(f)
	}
	if err == nil {
		err = r.clauses()
	}
	fam.reading, fam.files = fam.reading[:len(fam.reading)-1], append(fam.files, f)
	return f, err
}

// readBases takes f's header as one name if it can, since the name of a file may hold a comma.
func (fam *family) readBases(f *file) error {
	dir, whole := filepath.Dir(f.Name), baseName{f.base, f.basePos}
	text, shipped, err := find(whole.name, dir, fam.open)
	if err == nil {
		return fam.readBase(f, whole, text, shipped)
	}
	names := splitBases(f.base, f.basePos)
	if !strings.Contains(f.base, ",") || len(names) == 0 {
		return noBase(whole, err)
	}
	for _, base := range names {
		if text, shipped, err = find(base.name, dir, fam.open); err != nil {
			return noBase(base, err)
		}
		if err := fam.readBase(f, base, text, shipped); err != nil {
			return err
		}
	}
	return nil
}

func splitBases(list string, at source.Pos) (names []baseName) {
	for item := range strings.SplitSeq(list, ",") {
		name := strings.TrimFunc(item, func(c rune) bool { return typeset.IsBlank(c) || unicode.Is(unicode.Quotation_Mark, c) })
		if name != "" {
			names = append(names, baseName{name, source.Pos{File: at.File, Offset: at.Offset + strings.Index(item, name)}})
		}
		at.Offset += len(item) + 1
	}
	return names
}

// readBase makes a text one of f's bases.
func (fam *family) readBase(f *file, name baseName, text *source.File, shipped bool) (err error) {
	isText := func(g *file) bool {
		return g.shipped == shipped && (g.Name == text.Name || !shipped && absolute(g.Name) == absolute(text.Name))
	}
	if slices.ContainsFunc(fam.reading, isText) {
		return refusal(name.pos, source.Quote(name.name)+" extends itself", "the chain has to end in a language, as in: extends src")
	}
	if len(fam.reading) == maxFiles {
		return refusal(name.pos, fmt.Sprintf("the chain of extends is longer than the limit of %d files", maxFiles), "")
	}
	var base *file
	isSame := func(g *file) bool { return isText(g) || !g.extends && g.Text == text.Text } // a copy of a language is that language
	if at := slices.IndexFunc(fam.files, isSame); at >= 0 {
		base = fam.files[at]
	} else if base, err = fam.read(text, shipped); err != nil {
		return err
	}
	if len(f.bases) > 0 && base.root() != f.root() {
		return unrelated(name, base.root(), f.root())
	}
	f.bases = append(f.bases, base)
	for _, g := range append(slices.Clip(base.ancestors), base) {
		if !f.builtOn(g) {
			f.ancestors = append(f.ancestors, g)
		}
	}
	return nil
}

func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return filepath.Clean(path)
}

// builtOn reports whether f is g, or extends it by any way.
func (f *file) builtOn(g *file) bool { return f == g || slices.Contains(f.ancestors, g) }

// root is the file that starts f's language.
func (f *file) root() *file {
	if len(f.ancestors) == 0 {
		return f
	}
	return f.ancestors[0]
}

func unrelated(name baseName, its, others *file) error {
	message := source.Quote(name.name) + " is a semantics of " + its.base + ", but the base before it is one of " + others.base
	if its.base == others.base {
		message = source.Quote(name.name) + " starts from " + its.Name + ", but the base before it starts from " + others.Name
	}
	return refusal(name.pos, message, "the bases must share a language")
}

func noBase(base baseName, err error) error {
	if inBase, ok := errors.AsType[source.Diagnostics](err); ok {
		return inBase
	}
	if onPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = onPath.Err
	}
	return refusal(base.pos, fmt.Sprintf("cannot extend %s: %v", source.Quote(base.name), err),
		cmp.Or(source.Suggest(base.name, Shipped()), "the shipped semantics are "+strings.Join(Shipped(), ", ")))
}
