// Package library holds the run-time routines, as assembly. A file is linked whole, when the
// program or another linked file mentions one of its labels.
//
// Routines take their arguments in $a0 to $a3 and give their result in $v0. They know by number
// the static words and the layout of objects, which package ir defines.
package library

import (
	"embed"
	"iter"
	"slices"
	"strings"
	"sync"

	"lsem/backend/internal/ir"
)

//go:embed routines/*.s
var folder embed.FS

type file struct {
	name, text string
	mentions   []string
	registers  ir.Set
}

// files finds the file that defines a label.
var files = sync.OnceValue(func() map[string]*file {
	registers := map[string]ir.Reg{}
	for r := range ir.Everything.All() {
		registers[r.String()] = r
	}
	index := map[string]*file{}
	entries, _ := folder.ReadDir("routines") // an embedded folder can always be read
	for _, entry := range entries {
		text, _ := folder.ReadFile("routines/" + entry.Name())
		f := &file{name: entry.Name(), text: strings.ReplaceAll(string(text), "\r", "")}
		for word := range words(f.text) {
			if label, ok := strings.CutSuffix(word, ":"); ok {
				index[label] = f
			} else if r, ok := registers[word]; ok {
				f.registers |= r.Bit()
			} else if strings.Contains(word, "_") {
				f.mentions = append(f.mentions, word)
			}
		}
	}
	return index
})

func words(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(text) {
			code, _, _ := strings.Cut(line, "#")
			for word := range strings.FieldsFuncSeq(code, func(r rune) bool { return r <= ' ' || strings.ContainsRune(",()", r) }) {
				if !yield(word) {
					return
				}
			}
		}
	}
}

// needed lists the files that the labels need, and the labels that they leave for the program to define.
func needed(labels []string) (linked []*file, undefined []string) {
	for work := slices.Clone(labels); len(work) > 0; work = work[1:] {
		switch f := files()[work[0]]; {
		case f == nil && !slices.Contains(undefined, work[0]):
			undefined = append(undefined, work[0])
		case f != nil && !slices.Contains(linked, f):
			linked = append(linked, f)
			work = append(work, f.mentions...)
		}
	}
	return linked, undefined
}

// Clobbers is the registers that a routine may overwrite.
func Clobbers(routine string) ir.Set {
	var set ir.Set
	linked, _ := needed([]string{routine})
	for _, f := range linked {
		set |= f.registers
	}
	return set
}

// Link gives the text of the routines and of all that they use, and the labels that it leaves for the program to define.
func Link(routines []string) (text string, undefined []string) {
	linked, undefined := needed(routines)
	slices.SortFunc(linked, func(f, g *file) int { return strings.Compare(f.name, g.name) })
	for _, f := range linked {
		text += "\n" + f.text
	}
	return text, undefined
}
