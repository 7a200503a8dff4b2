// Package source holds decoded text, places in it, and the diagnostics that point at them.
package source

import (
	"fmt"
	"sort"
	"strings"
	"sync"

	"lsem/internal/text/typeset"
)

// A File is named text: valid UTF-8 whose lines end in "\n".
type File struct {
	Name string
	Text string

	index  sync.Once
	starts []int // the offset of each line
}

// A Pos is a byte offset in a file. The zero Pos is no place at all.
type Pos struct {
	File   *File
	Offset int
}

// IsValid reports whether p is a place in a file.
func (p Pos) IsValid() bool { return p.File != nil }

// Line is p's line, counted from 1.
func (p Pos) Line() int { return sort.SearchInts(p.File.lineStarts(), p.Offset+1) }

// Column is p's column, counted in characters from 1. Combining accents and invisible marks do not count.
func (p Pos) Column() int {
	start := p.File.lineStarts()[p.Line()-1]
	return typeset.Columns(p.File.Text[start:p.Offset]) + 1
}

// String gives FILE:LINE:COLUMN, safe for a terminal whatever the file is called.
func (p Pos) String() string {
	if !p.IsValid() {
		return "lsem"
	}
	return fmt.Sprintf("%s:%d:%d", visible(p.File.Name), p.Line(), p.Column())
}

// Line is the text of line n, counted from 1, without its line end.
func (f *File) Line(n int) string {
	line, _, _ := strings.Cut(f.Text[f.lineStarts()[n-1]:], "\n")
	return line
}

func (f *File) lineStarts() []int {
	f.index.Do(func() {
		f.starts = []int{0}
		for i := range len(f.Text) {
			if f.Text[i] == '\n' {
				f.starts = append(f.starts, i+1)
			}
		}
	})
	return f.starts
}
