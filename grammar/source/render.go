package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"lsem/internal/text/typeset"
)

// How many characters are shown: of a source line on each side of the caret, of a quotation, and of a message.
const (
	excerptReach = 60
	quoteLength  = 40
	lineLength   = 400
)

// Render gives the diagnostic in full: its first line, the source line with a caret, its notes and its hint.
// With colour, it holds terminal escapes of its own; those of the input never pass.
func (d *Diagnostic) Render(colour bool) string {
	var out strings.Builder
	paint := func(code, text string) string {
		if !colour {
			return text
		}
		return "\x1b[" + code + "m" + text + "\x1b[0m"
	}
	entry := func(pos Pos, code, label, message string) {
		fmt.Fprintf(&out, "%s %s %s\n", paint("1", pos.String()+":"), paint(code, label+":"), Show(message, lineLength))
		if !pos.IsValid() {
			return
		}
		if line, column := excerpt(pos); strings.TrimSpace(line) != "" {
			fmt.Fprintf(&out, "  %s\n  %s%s\n", line, strings.Repeat(" ", column), paint(code, "^"))
		}
	}
	if d.Warning {
		entry(d.Pos, "1;35", "warning", d.Message)
	} else {
		entry(d.Pos, "1;31", "error", d.Message)
	}
	for _, note := range d.Notes {
		entry(note.Pos, "1;36", "note", note.Message)
	}
	if d.Hint != "" {
		fmt.Fprintf(&out, "%s %s\n", paint("1;32", "hint:"), Show(d.Hint, lineLength))
	}
	return out.String()
}

// Render gives each diagnostic in full.
func (ds Diagnostics) Render(colour bool) string {
	var out strings.Builder
	for _, d := range ds {
		out.WriteString(d.Render(colour))
	}
	return out.String()
}

// Quote puts a piece of input between backquotes for a message, shortened and made safe to show.
func Quote(text string) string { return "`" + Show(text, quoteLength) + "`" }

// Show shortens a line of input to so many characters, and makes it safe for a terminal.
func Show(text string, length int) string { return visible(clip(text, length)) }

// excerpt gives the part of the line around pos, and the display column of pos in it.
func excerpt(pos Pos) (line string, column int) {
	text := pos.File.Text
	start := pos.Offset
	for n := 0; n < excerptReach && start > 0 && text[start-1] != '\n'; n++ {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		start -= size
	}
	before := legible(text[start:pos.Offset])
	if start > 0 && text[start-1] != '\n' {
		before = "…" + before
	}
	after, _, _ := strings.Cut(clip(text[pos.Offset:], excerptReach+1), "\n")
	for _, r := range before {
		column += displayWidth(r)
	}
	return before + legible(after), column
}

// legible shows the space that parts two words unseen, and drops the soft hyphen, on whose width terminals differ.
func legible(text string) string {
	return strings.NewReplacer(string(typeset.ZeroWidthSpace), "␣", "\u00ad", "").Replace(visible(text))
}

func clip(text string, length int) string {
	for i := range text {
		if length == 0 {
			return text[:i] + "…"
		}
		length--
	}
	return text
}

// visible replaces whatever could move a terminal's cursor or reorder its line. Compiled code does
// the same to its messages, in the routine rt_fail.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r < ' ':
			return '␀' + r
		case unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			return utf8.RuneError
		}
		return r
	}, strings.ReplaceAll(text, "\t", "    "))
}

func displayWidth(r rune) int {
	if unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
		return 0
	}
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
