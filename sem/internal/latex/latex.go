// Package latex typesets the text of equations and derivations, for pdflatex with the packages of
// a small installation.
//
// It works from text that is already laid out. Each line becomes a paragraph with the same
// indentation, so a page may break after any line, and a line that is still too long folds.
package latex

import (
	_ "embed"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"
)

//go:embed preamble.tex
var preamble string

// End closes a document.
const End = "\\end{document}\n"

const (
	// longLine bounds a paragraph, in bytes, for TeX holds one in memory.
	longLine = 2000
	// The width of a column of indentation, in ems, and the most columns that leave room on a line.
	formulaColumn, codeColumn, deepest = 0.42, 0.525, 56
)

// Begin opens a document with a title.
func Begin(title string) string { return preamble + Section(title) }

// Section is a heading.
func Section(title string) string { return `\section*{` + escape(title, false) + "}\n" }

// Listing sets a program as it is.
func Listing(text string) string {
	return rows(text, codeColumn, func(line string) string { return `\code{` + escape(line, true) + `}\strut` })
}

// A Setter typesets the equations and the terms of one semantics.
type Setter struct {
	IsHole  func(word string) bool // within semantic brackets and forms, whether it is a metavariable
	Plain   map[string]bool        // the special words that are only names
	Domains bool                   // signatures are made of domains, and are no free text
}

// Start opens a calculation with its first term.
func (s Setter) Start(term string) string { return "\n\\start\n" + s.Term(term) + "\\nopagebreak\n" }

// Step says why the next term equals the one before: by the equation with this left side, or else in words.
func (s Setter) Step(equation, reason string) string {
	return `\step{` + s.formula(clip(equation)) + escape(reason, false) + "}\n"
}

// Term sets the lines of a term, in which semantic brackets hold pieces of a program.
// A page does not break within a short one.
func (s Setter) Term(text string) string {
	const shortTerm = 8
	s.IsHole = nil
	set := rows(text, formulaColumn, func(line string) string {
		if rest, ok := strings.CutPrefix(line, "where "); ok {
			return `\kw{where} ` + s.formula(rest)
		}
		return s.formula(line)
	})
	if count := strings.Count(set, "\n"); count <= shortTerm {
		return strings.Replace(set, "\n", "\\nopagebreak\n", count-1)
	}
	return set
}

func rows(text string, column float64, set func(line string) string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		words := strings.TrimLeft(line, " \t")
		indentation := min(len(line)-len(words), deepest)
		for piece := range pieces(strings.TrimSpace(words)) {
			fmt.Fprintf(&b, "\\row{%.3g}{%s}\n", float64(indentation)*column, set(piece))
		}
	}
	return b.String()
}

// pieces cuts a line into paragraphs that TeX can hold. There is at least one.
func pieces(line string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for piece := clip(line); yield(piece) && len(piece) < len(line); piece = clip(line) {
			line = line[len(piece):]
		}
	}
}

// clip gives the first paragraph of a line, which ends after a space if it can.
func clip(line string) string {
	if len(line) <= longLine {
		return line
	}
	end := longLine
	for end > longLine-utf8.UTFMax && !utf8.RuneStart(line[end]) {
		end--
	}
	if space := strings.LastIndexByte(line[:end], ' '); space > longLine/2 {
		end = space + 1
	}
	return line[:end]
}
