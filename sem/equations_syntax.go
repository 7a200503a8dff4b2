package sem

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/text/notation"
	sig "lsem/sem/internal/signature"
)

// syntaxNow gives a clause of syntax as it is written, unless a later one changes its sort. In a
// declared language, the first clause for such a sort then says all that is in force.
func (s *Semantics) syntaxNow(c *syntaxClause) string {
	var all []*syntaxClause
	for _, f := range s.files {
		all = append(all, f.syntax...)
	}
	words := func(c *syntaxClause) string { return strings.Join(strings.Fields(c.code()), " ") }
	if all[slices.IndexFunc(all, func(other *syntaxClause) bool { return words(other) == words(c) })] != c {
		return "" // two bases say the same
	}
	sort := s.sortDeclaredBy(c)
	namesakes := slices.DeleteFunc(slices.Clone(all), func(other *syntaxClause) bool { return s.sortDeclaredBy(other) != sort })
	switch {
	case !s.declared():
	case c.Without, sort != nil && c != namesakes[0]:
		return ""
	case sort == nil || sort.Class != tree.Phrase:
	case len(namesakes) > 1, sort.Element == nil && slices.ContainsFunc(all, func(c *syntaxClause) bool { return c.Without }):
		return s.rule(sort, c.code())
	}
	return c.code()
}

// sortDeclaredBy gives the sort to which a clause gives forms or tokens, or nil.
func (s *Semantics) sortDeclaredBy(c *syntaxClause) *tree.Sort {
	if first := scan(c.code()); !c.Without && ruleSign(c.code()) > 0 && first.Peek().Kind != notation.String {
		return s.grammar().SortOf(first.Text)
	}
	return nil
}

// ruleSign gives the offset of a rule's ::=, or -1.
func ruleSign(code string) int {
	for i := range code {
		if strings.HasPrefix(code[i:], "::=") || strings.HasPrefix(code[i:], "∷=") || strings.HasPrefix(code[i:], "⩴") {
			return i
		}
	}
	return -1
}

// rule writes all the forms of a sort, a level to a line, with its ::= where the first clause for it has that.
func (s *Semantics) rule(sort *tree.Sort, first string) string {
	const lineWidth = 110
	g := s.grammar()
	head := strings.Join(sort.Metavariables, ", ")
	if name := g.Name(sort); name != "" {
		head += " : " + name
	}
	column := max(utf8.RuneCountInString(first[:ruleSign(first)]), utf8.RuneCountInString(head)+1)
	head += strings.Repeat(" ", column-utf8.RuneCountInString(head)) + "::="
	if sort.Element != nil {
		element := sort.Element.Metavariables[0]
		separator := strings.Replace(sort.Separator, g.Separator(sort), g.Quoted(g.Separator(sort)), 1)
		if g.Separator(sort) == "" {
			separator = " "
		}
		if head += " " + element + separator + "…" + separator + element; g.MayBeEmpty(sort) {
			head += " | ε"
		}
		return head
	}
	lines, margin := []string{head}, strings.Repeat(" ", column)
	for i, level := range g.Levels(sort) {
		for j, form := range level.Forms {
			last, text := &lines[len(lines)-1], g.Spell(form)
			switch {
			case j == 0 && (i > 0 || needsMark(level)):
				lines = append(lines, margin+marks[level.Side]+" "+text)
			case j == 0:
				*last += " " + text
			case utf8.RuneCountInString(*last+text) > lineWidth:
				lines = append(lines, margin+"  | "+text)
			default:
				*last += " | " + text
			}
		}
	}
	return strings.Join(lines, "\n")
}

var marks = map[tree.Side]string{tree.Left: "@left", tree.Right: "@right", tree.Neither: "@none"}

// needsMark reports whether a level would be misread as the forms before the first mark.
func needsMark(level syntax.Level) bool {
	return level.Side != tree.Right || slices.ContainsFunc(level.Forms, func(form *tree.Form) bool {
		starts, ends := syntax.EndHoles(form)
		return starts && ends
	})
}

// domainNow drops a declaration that a later file replaces. A sum stays, under a name with primes,
// if it has a summand that no later sum has: the equations may still use its injection.
func (s *Semantics) domainNow(d *domainClause) string {
	var later []*domainClause
	for _, f := range s.files {
		if at := slices.Index(f.domains, d); at >= 0 {
			later = []*domainClause{}
		} else if later != nil {
			later = append(later, f.domains...)
		}
	}
	name, lost := d.Name, slices.Clone(d.Summands)
	for _, other := range later {
		if other.Name == d.Name {
			name += "'"
		}
		for _, kept := range other.Summands {
			lost = slices.DeleteFunc(lost, func(summand sig.Summand) bool { return summand.Tag == kept.Tag })
		}
	}
	if name != d.Name && len(lost) == 0 {
		return ""
	}
	code, at := d.code(), d.Pos.Offset-d.pos.Offset
	at += len(notation.LeadingName(code[at:]))
	return code[:at] + name[len(d.Name):] + code[at:]
}
