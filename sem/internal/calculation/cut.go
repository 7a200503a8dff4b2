package calculation

import (
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
)

// A calculation is a chain of terms. Each but the first ends a step.
type calculation struct {
	terms []*passage
}

func (c *calculation) last() *passage { return c.terms[len(c.terms)-1] }

// A passage is the text of a term.
type passage struct {
	start, end int // start is -1 until the first token
	sign       int // the offset of the = of its step
	of         *calculation

	// It defines a name if it is under a where, or is the first term of a calculation that starts with "name =".
	name       string
	parameters []string
}

// A layout is a file, cut into its terms.
type layout struct {
	calculations []*calculation
	definitions  []*passage // in order
}

// A cutter finds the terms without reading them. It knows only what hides a line's start or a
// keyword: comments, strings, phrases and brackets.
type cutter struct {
	layout
	file    *source.File
	at      int
	open    *passage // that the next token goes on with
	inWhere bool
	depth   int // of brackets, with let and in as a pair
}

func refusal(file *source.File, offset int, message, hint string) error {
	return source.Diagnostics{{Pos: source.Pos{File: file, Offset: offset}, Message: message, Hint: hint}}
}

func cut(file *source.File) (*layout, error) {
	c := &cutter{file: file}
	for startsLine, afterBlankLine := c.skipBlanks(); c.at < len(file.Text); startsLine, afterBlankLine = c.skipBlanks() {
		rest, next := file.Text[c.at:], c.scan()
		inMargin := c.at == 0 || file.Text[c.at-1] == '\n'
		waiting := c.open != nil && c.open.start < 0
		var err error
		switch {
		case c.open != nil && next.Is("=") && startsLine && (inMargin || c.depth == 0 && !waiting):
			err = c.step(next.End)
		case c.open != nil && c.depth == 0 && !waiting && (next.Kind == notation.Name && next.Text == "where" || c.inWhere && rest[0] == ';'):
			c.at, c.inWhere = next.End, true
			if c.open = (&passage{start: -1, of: c.open.of}); !c.leftSide(true) {
				err = refusal(file, c.at, "expected a definition after this", "write where name = term, or where name x y = term")
			}
		case c.open == nil || afterBlankLine && !waiting && c.depth == 0:
			if next.Is("=") {
				return nil, refusal(file, c.at, "this step has no term before it", "a calculation starts with a term, and each step with = at the start of a line")
			}
			c.calculations = append(c.calculations, &calculation{})
			c.begin(c.calculations[len(c.calculations)-1], c.at)
			c.leftSide(false)
		default:
			err = c.token(next)
		}
		if err != nil {
			return nil, err
		}
	}
	if c.open == nil {
		return nil, refusal(file, 0, "the file is empty: it holds no calculation", "")
	}
	return &c.layout, c.requireTerm()
}

func (c *cutter) scan() notation.Scanner {
	return notation.Scan(source.Pos{File: c.file, Offset: c.at})
}

func (c *cutter) skipBlanks() (startsLine, afterBlankLine bool) {
	startsLine = c.at == 0
	for blank := false; c.at < len(c.file.Text); {
		rest := c.file.Text[c.at:]
		switch r, size := utf8.DecodeRuneInString(rest); {
		case r == '\n':
			c.at, afterBlankLine, startsLine, blank = c.at+1, afterBlankLine || blank, true, true
		case typeset.IsBlank(r):
			c.at += size
		case notation.StartsComment(rest):
			comment, _, _ := strings.Cut(rest, "\n")
			c.at, blank = c.at+len(comment), false
		default:
			return startsLine, afterBlankLine
		}
	}
	return startsLine, afterBlankLine
}

func (c *cutter) begin(of *calculation, sign int) {
	c.open, c.inWhere, c.depth = &passage{start: -1, sign: sign, of: of}, false, 0
	of.terms = append(of.terms, c.open)
}

func (c *cutter) requireTerm() error {
	if c.open.start < 0 {
		return refusal(c.file, c.open.sign, "no term follows this `=`", "")
	}
	return nil
}

// leftSide takes "name =" or "name x y =", on one line, and reports whether it was there.
func (c *cutter) leftSide(withParameters bool) bool {
	var names []string
	s := c.scan()
	start := s.Start
	for ; s.Kind == notation.Name && (names == nil || withParameters); s.Next() {
		names = append(names, s.Text)
	}
	if names == nil || !s.Is("=") || strings.Contains(c.file.Text[start:s.Start], "\n") {
		return false
	}
	c.open.name, c.open.parameters, c.open.sign, c.at = names[0], names[1:], s.Start, s.End
	c.definitions = append(c.definitions, c.open)
	return true
}

// step takes = and its reason.
func (c *cutter) step(end int) error {
	if err := c.requireTerm(); err != nil {
		return err
	}
	c.begin(c.open.of, c.at)
	c.at = end
	c.skipBlanks()
	text := c.file.Text
	if !strings.HasPrefix(text[c.at:], "{") {
		return nil
	}
	for at, depth := c.at, 0; at < len(text) && !strings.HasPrefix(text[at:], "\n="); at++ {
		line, _, _ := strings.Cut(text[at:min(len(text), at+longestPattern)], "\n")
		switch {
		case strings.HasPrefix(line, "⟦"):
			at += max(strings.Index(line, "⟧"), 0)
		case strings.HasPrefix(line, "[["):
			at += max(strings.Index(line, "]]"), 0)
		case text[at] == '{':
			depth++
		case text[at] == '}':
			if depth--; depth == 0 {
				c.at = at + 1
				return nil
			}
		}
	}
	return refusal(c.file, c.at, "this reason is never closed", "close it with }")
}

// longestPattern bounds the search for the end of a pattern in a reason, where braces need not pair up.
const longestPattern = 400

// token adds one to the open passage. What is no token is left for the reader of terms to refuse.
func (c *cutter) token(next notation.Scanner) error {
	if c.open.start < 0 {
		c.open.start = c.at
	}
	switch text := c.file.Text[c.at:]; {
	case text[0] == '(' || text[0] == '[' || next.Is("let"):
		c.depth++
	case text[0] == ')' || text[0] == ']' || next.Is("in"):
		c.depth = max(c.depth-1, 0)
	}
	_, size := utf8.DecodeRuneInString(c.file.Text[c.at:])
	if next.Kind == notation.Invalid && size == len(notation.LeadingName(c.file.Text[c.at:c.at+size])) {
		return source.Diagnostics{next.Problem} // such as a phrase that is never closed
	}
	c.at = max(next.End, c.at+size)
	c.open.end = c.at
	return nil
}
