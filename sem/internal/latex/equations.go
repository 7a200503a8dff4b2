package latex

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"lsem/internal/text/notation"
)

// Equations sets the text of a semantics file, without its header. Comments become prose.
func (s Setter) Equations(text string) string {
	var b strings.Builder
	for lines := strings.Split(text, "\n"); len(lines) > 0; {
		taken := 1
		switch line := lines[0]; {
		case strings.TrimSpace(line) == "":
			b.WriteString("\\par\\addvspace{1.8ex}\n")
		case notation.StartsComment(line):
			taken = prose(&b, lines)
		case isNotation(line):
		case startsRule(line):
			taken = s.grammar(&b, lines)
		case startsDomain(line):
			taken = domains(&b, lines)
		case startsLexical(line):
			b.WriteString(rows(line, formulaColumn, s.lexical))
		case leftSide(line) != "":
			b.WriteString("\\addvspace{.5ex}\n")
			taken = s.aligned(&b, lines)
		default:
			b.WriteString("\\nopagebreak[3]" + rows(line, formulaColumn, s.formula))
		}
		lines = lines[taken:]
	}
	return b.String()
}

// prose sets the comments with which the lines start, and counts them. A line that ends well
// before the margin ends its paragraph.
func prose(b *strings.Builder, lines []string) (taken int) {
	const fullLine = 70
	var words []string
	for full := true; full && taken < len(lines) && notation.StartsComment(lines[taken]); taken++ {
		words = append(words, strings.Fields(strings.TrimLeft(lines[taken], "-"))...)
		full = len(lines[taken]) >= fullLine
	}
	for piece := range pieces(strings.Join(words, " ")) {
		fmt.Fprintf(b, "\\prose{%s}\n", escape(piece, false))
	}
	return taken
}

// aligned sets the lines that have their = or : in the same column as the first, and counts them.
func (s Setter) aligned(b *strings.Builder, lines []string) (taken int) {
	column := utf8.RuneCountInString(leftSide(lines[0]))
	var lefts []string
	for ; taken < len(lines) && utf8.RuneCountInString(leftSide(lines[taken])) == column && !startsDomain(lines[taken]) && !startsRule(lines[taken]); taken++ {
		lefts = append(lefts, s.left(leftSide(lines[taken]), lines[taken]))
	}
	pad(b, lefts)
	for i, left := range lefts {
		if i > 0 {
			b.WriteString(`\nopagebreak[2]`)
		}
		right, set := lines[i][len(leftSide(lines[i])):], s.formula
		if s.Domains && right[0] == ':' {
			set = domain
		}
		fmt.Fprintf(b, "\\row{0}{%s %s}\n", left, set(right))
	}
	return taken
}

// pad makes several left sides equally wide.
func pad(b *strings.Builder, lefts []string) {
	if len(lefts) > 1 {
		b.WriteString("\\unfit\n")
		for i, left := range lefts {
			fmt.Fprintf(b, "\\fit{%s}\n", left)
			lefts[i] = `\pad{` + left + "}"
		}
	}
}

// left sets the left side of a line. That of a signature lists semantic functions.
func (s Setter) left(side, line string) string {
	if line[len(side)] != ':' {
		return s.formula(strings.TrimSpace(side))
	}
	names := strings.Split(side, ",")
	for i, name := range names {
		if name = strings.TrimSpace(name); name != "" {
			names[i] = function(name)
		}
	}
	return strings.Join(names, ", ")
}

// leftSide gives what precedes the = or : on the first line of a clause, if that is short enough to align.
func leftSide(line string) string {
	s := scan(line)
	if !s.Margin || len(line) > longLine {
		return ""
	}
	for s.Kind == notation.Name || s.Kind == notation.Denotation || s.Is(",") || s.Is("(") || s.Is(")") {
		s.Next()
	}
	if (s.Is("=") || s.Is(":")) && utf8.RuneCountInString(line[:s.Start]) <= deepest {
		return line[:s.Start]
	}
	return ""
}
