package latex

import (
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/written"
)

func scan(line string) notation.Scanner {
	return notation.Scan(source.Pos{File: &source.File{Text: line}})
}

// isNotation finds a clause that a reader has no need of.
func isNotation(line string) bool {
	s := scan(line)
	_, _, found := written.ReadNotation(s)
	return found && s.Margin
}

var (
	ruleHead = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^([\pL_][\pL\pN_', ]*?)\s*(?:[:∈∶]\s*([\pL\pN_ ]*?)\s*)?(?:::=|∷=|⩴)`)
	})
	lexicalClause = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(comment|extension|keywords|without)\s+[^\s=:,]`) })
	domainHead    = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^domain\s+([\pL_][^=]*?)\s*=`) })
	formWord      = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:"(?:[^"\\]|\\.)*"|⟦.*?⟧|\[\[.*?\]\]|@\pL+(?:\s+/(?:[^/\\]|\\.)+/)?|\.\.\.|[\pL_][\pL\pN_'′]*|[()\[\]{},;…]|[^\s\pL_"()\[\]{},;…]+|.)`)
	})
)

func startsRule(line string) bool    { return len(line) <= longLine && ruleHead().MatchString(line) }
func startsDomain(line string) bool  { return len(line) <= longLine && domainHead().MatchString(line) }
func startsLexical(line string) bool { return lexicalClause().MatchString(line) }

func isIndented(line string) bool {
	return strings.TrimSpace(line) != "" && strings.TrimLeft(line, " \t") != line
}

// A tableRow is a line of declarations that are aligned at their signs.
type tableRow struct{ left, sign, right string }

func writeTable(b *strings.Builder, all []tableRow) {
	lefts := make([]string, len(all))
	for i, row := range all {
		lefts[i] = row.left
	}
	b.WriteString("\\addvspace{.5ex}\n")
	pad(b, lefts)
	for i, row := range all {
		fmt.Fprintf(b, "\\forms{%s}{%s}{%s}\n", lefts[i], row.sign, row.right)
	}
}

// grammar sets the rules with which the lines start, and counts their lines. Each level of precedence has a line of its own.
func (s Setter) grammar(b *strings.Builder, lines []string) (taken int) {
	var all []tableRow
	var next tableRow
	for ; taken < len(lines) && (startsRule(lines[taken]) || isIndented(lines[taken])); taken++ {
		line := lines[taken]
		if head := ruleHead().FindStringSubmatch(line); head != nil {
			next, line = tableRow{left: s.formula(head[1]), sign: "::="}, line[len(head[0]):]
			if head[2] != "" {
				next.left += ` $\in$ \dom{` + escape(head[2], false) + "}"
			}
		}
		for piece := range pieces(line) {
			for _, forms := range s.levels(piece) {
				next.right = forms
				all, next = append(all, next), tableRow{sign: `$\mid$`}
			}
		}
	}
	writeTable(b, all)
	return taken
}

var markWords = map[string]string{
	"left": "left", "right": "right", "none": "no grouping", "like": "like", "above": "tighter than", "below": "looser than",
}

// levels sets a line of forms, cut before each group of marks. The marks become a remark after their forms.
func (s Setter) levels(line string) (set []string) {
	const bar = ` $\mid$ `
	var forms string
	var remarks []string
	flush := func() {
		if forms = strings.TrimSpace(strings.TrimSuffix(strings.TrimPrefix(strings.TrimSpace(forms), `$\mid$`), `$\mid$`)); forms == "" {
			return
		}
		if remarks != nil {
			forms += `\quad\muted{\small(` + strings.Join(remarks, " ") + ")}"
		}
		set, forms, remarks = append(set, forms), "", nil
	}
	for line != "" && !notation.StartsComment(line) {
		word := formWord().FindString(line)
		line = line[len(word):]
		switch mark, isMark := strings.CutPrefix(word, "@"); {
		case isMark && markWords[mark] != "":
			flush()
			remarks = append(remarks, markWords[mark])
		case isMark && notation.LeadingName(mark) != "":
			class, spelling, _ := strings.Cut(mark, " ")
			forms += `\textrm{` + escape(class, false) + `} \code{` + escape(spelling, true) + "}"
		case scan(word).Kind == notation.Denotation && remarks != nil:
			remarks = append(remarks, s.formula(word))
		case word == "|":
			forms += bar
		default:
			forms += s.formWord(word)
		}
	}
	if flush(); line != "" && set != nil {
		set[len(set)-1] += s.formula(line)
	}
	return set
}

func (s Setter) formWord(word string) string {
	switch token := scan(word); {
	case strings.TrimSpace(word) == "":
		return " "
	case word == "…", word == "...":
		return `$\ldots$`
	case word == "ε", word == `""`:
		return `$\varepsilon$`
	case token.Kind == notation.String:
		word = token.Text
	case s.IsHole(word):
		return name(word)
	}
	return `\code{` + escape(word, true) + "}"
}

// lexical sets a clause such as comment "--".
func (s Setter) lexical(line string) string {
	word := notation.LeadingName(line)
	return `\kw{` + word + "}" + s.formula(line[len(word):])
}

// domains sets the declarations with which the lines start, as a system of equations, and counts their lines.
func domains(b *strings.Builder, lines []string) (taken int) {
	var all []tableRow
	for ; taken < len(lines) && (startsDomain(lines[taken]) || isIndented(lines[taken])); taken++ {
		row, line := tableRow{}, lines[taken]
		if head := domainHead().FindStringSubmatch(line); head != nil {
			row, line = tableRow{left: domain(head[1]), sign: "$=$"}, line[len(head[0]):]
		} else if rest, isSum := strings.CutPrefix(strings.TrimSpace(line), "+"); isSum {
			row.sign, line = "$+$", rest
		}
		for piece := range pieces(strings.TrimSpace(line)) {
			row.right = domain(piece)
			all, row = append(all, row), tableRow{}
		}
	}
	writeTable(b, all)
	return taken
}

// domain sets one: the names of domains upright, variables and constants in italics, and D list as D*.
func domain(text string) string {
	var b strings.Builder
	for text != "" && !notation.StartsComment(text) {
		word := notation.LeadingName(text)
		if word == "" {
			_, size := notation.LeadingSign(text)
			word = text[:size]
		}
		first, _ := utf8.DecodeRuneInString(word)
		switch sign, _ := notation.LeadingSign(word); {
		case word == "list":
			set := strings.TrimRight(b.String(), " ")
			b.Reset()
			b.WriteString(set + "$^*$")
		case notation.StartsName(first) && strings.ToLower(string(first)) != string(first):
			b.WriteString(`\dom{` + escape(word, false) + "}")
		case notation.StartsName(first):
			b.WriteString(name(word))
		case sign == "{", sign == "}":
			b.WriteString(`$\` + sign + "$")
		case sign == "*", sign == "->":
			b.WriteString(signs[sign])
		default:
			b.WriteString(escape(word, false))
		}
		text = text[len(word):]
	}
	return b.String() + Setter{}.formula(text)
}
