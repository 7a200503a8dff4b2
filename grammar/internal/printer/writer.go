package printer

import (
	"strings"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// deepest bounds indentation, so that the text stays linear in the program.
const deepest = 40

// A writer holds white space back until text follows, so that gaps merge and no line ends in a blank.
type writer struct {
	out      strings.Builder
	oneLine  bool
	source   string
	lexer    *lex.Lexer     // if set, tokens that would run together are kept apart
	comments []tree.Comment // those not yet written

	line   int    // where the last line starts
	tokens [2]int // where the last two tokens do
	wraps  bool   // the next line goes on with this one
	depth  int
	space  bool
	breaks int  // line ends that are due
	ended  bool // a comment has closed the line
	opened bool // nothing has been written since an Indent
}

func (w *writer) gap(gap tree.Gap) {
	switch gap {
	case tree.Space, tree.Body:
		w.space = true
	case tree.Newline:
		w.newlines(1)
	case tree.Indent:
		w.depth++
		w.newlines(1)
		w.opened = true
	case tree.Dedent:
		w.depth--
		if w.opened && !w.ended {
			// An empty block stays on its line, and brackets close up.
			w.breaks, w.space = 0, strings.IndexByte("{[(", w.out.String()[w.out.Len()-1]) < 0
		} else {
			w.newlines(1)
		}
	}
}

func (w *writer) newlines(n int) {
	if w.oneLine {
		w.space = w.space || n > 0
	} else {
		w.breaks = max(w.breaks, n)
	}
}

// blank asks for the white space of a separator.
func (w *writer) blank(text string) {
	w.space = w.space || text != ""
	w.newlines(strings.Count(text, "\n"))
}

// wrap goes on with a full line on the next one.
func (w *writer) wrap() {
	w.wraps = w.breaks == 0
	w.newlines(1)
}

func (w *writer) indentation() int {
	if w.wraps {
		return 2 * max(0, min(w.depth+1, deepest))
	}
	return 2 * max(0, min(w.depth, deepest))
}

// column is about where the next text will start: it counts bytes.
func (w *writer) column() int {
	if w.breaks > 0 {
		return w.indentation()
	}
	return w.out.Len() - w.line + 1
}

func (w *writer) text(text string) {
	switch {
	case w.out.Len() == 0:
	case w.breaks > 0:
		w.out.WriteString(strings.Repeat("\n", w.breaks))
		w.line = w.out.Len()
		w.out.WriteString(strings.Repeat(" ", w.indentation()))
	case w.space || w.glues(text):
		w.out.WriteByte(' ')
	}
	w.tokens = [2]int{w.tokens[1], w.out.Len()}
	w.out.WriteString(text)
	w.space, w.breaks, w.ended, w.opened, w.wraps = false, 0, false, false, false
}

// glues reports whether a text would join the last token, as - does -, or the last two, as 5 does 1 and a dot.
func (w *writer) glues(text string) bool {
	if w.lexer == nil {
		return false
	}
	out, before, last := w.out.String(), w.tokens[0], w.tokens[1]
	return w.lexer.Glues(out[last:], text) || before < last && out[last-1] > ' ' && w.lexer.Glues(out[before:last], out[last:]+text)
}

// commentsBefore writes the comments that precede the node at an offset.
func (w *writer) commentsBefore(offset int) {
	for len(w.comments) > 0 && w.comments[0].Start < offset {
		w.comment()
	}
	w.keepEmptyLine(offset)
}

// commentsBeforeWord writes the comments up to the last one that the word directly followed, before a bound.
func (w *writer) commentsBeforeWord(word string, bound int) {
	count := 0
	for i, c := range w.comments {
		if c.NextOffset >= bound {
			break
		}
		if strings.EqualFold(c.Next, word) {
			count = i + 1
		}
	}
	for range count {
		w.comment()
	}
}

// keepEmptyLine keeps one of the empty lines with which the author set off what starts a line.
func (w *writer) keepEmptyLine(offset int) {
	if w.breaks != 1 || w.opened || offset > len(w.source) {
		return
	}
	before := w.source[:offset]
	if strings.Count(before[len(strings.TrimRight(before, " \t\n")):], "\n") > 1 {
		w.breaks = 2
	}
}

// comment writes the next comment: after the last text if it trailed some, or else on a line of its own.
func (w *writer) comment() {
	c := w.comments[0]
	w.comments = w.comments[1:]
	if c.Trailing && !w.ended && w.out.Len() > 0 {
		w.out.WriteString(" " + c.Text)
		w.space, w.opened = true, false
	} else {
		w.newlines(1)
		w.keepEmptyLine(c.Start)
		w.text(c.Text)
		c.EndsLine = true
	}
	if c.EndsLine {
		w.newlines(1)
		w.ended = true
	}
}
