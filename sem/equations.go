package sem

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/internal/text/written"
	"lsem/sem/internal/latex"
)

// A Style is a way to write equations and derivations.
type Style int

// The styles.
const (
	Unicode Style = iota
	ASCII         // \ for λ, [[ ]] for ⟦ ⟧, and Latin letters for Greek ones
	LaTeX         // a whole document, for pdflatex
)

// Equations gives the syntax, the equations and the definitions in force as one file that extends no other. It has
// a section for each file of s, with its comments and without what a later file replaces.
func Equations(s *Semantics, style Style) string {
	var sections []string
	infix, renamed := false, s.renamedVersions()
	for _, f := range s.files {
		sections = append(sections, f.section(s.entries(f, renamed), &infix))
	}
	if style == LaTeX {
		return s.typeset(sections)
	}
	text := joinLines(s.files[0].preface(), "language "+s.Language()) + "\n" + sections[0]
	for i, f := range s.files[1:] {
		text += "\n" + joinLines("-- ======== From "+title(f.File)+" ========", f.preface()) + "\n" + sections[i+1]
	}
	if style == ASCII {
		return s.spelling(style).file(text)
	}
	return text
}

func (s *Semantics) typeset(sections []string) string {
	document := latex.Begin("The equations of " + s.Language())
	for i, f := range s.files {
		if i > 0 {
			document += latex.Section("From " + title(f.File))
		}
		document += s.setter().Equations(f.preface() + "\n" + sections[i])
	}
	return document + latex.End
}

func (s *Semantics) setter() latex.Setter {
	hasDomains := slices.ContainsFunc(s.files, func(f *file) bool { return len(f.domains) > 0 })
	return latex.Setter{IsHole: s.isHole, Plain: s.notation().Plain, Domains: hasDomains || s.declared()}
}

func (s *Semantics) isHole(word string) bool {
	return s.syntax.SortOf(notation.PlainDigits(word)) != nil
}

func joinLines(lines ...string) string {
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n")
}

func title(f *source.File) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, filepath.Base(f.Name))
}

// header gives the offsets of the line that names f's base.
func (f *file) header() (start, end int) {
	rest, _, _ := strings.Cut(f.Text[f.basePos.Offset:], "\n")
	return strings.LastIndexByte(f.Text[:f.basePos.Offset], '\n') + 1, f.basePos.Offset + len(rest)
}

// preface gives the comments above and beside the header.
func (f *file) preface() string {
	start, end := f.header()
	_, beside := notation.CutComment(f.Text[start:end])
	return joinLines(trim(f.Text[:start]), beside)
}

// comment gives the comments that lead up to c, and code gives the rest of its text.
func (c *clause) comment() string { return trim(strings.TrimSuffix(c.text, c.code())) }

func (c *clause) code() string {
	text := c.text
	for text = strings.TrimLeftFunc(text, typeset.IsBlank); notation.StartsComment(text); text = strings.TrimLeftFunc(text, typeset.IsBlank) {
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

// An entry is a clause, and the text that takes its place: "" if none does.
type entry struct {
	*clause
	now   string
	terms *clause // the clause whose terms that text holds, or nil: they need its notation
}

func (s *Semantics) entries(f *file, renamed map[*definition]string) []entry {
	var entries []entry
	for i := range f.notations {
		entries = append(entries, entry{clause: &f.notations[i], now: f.notations[i].code()})
	}
	for _, c := range f.syntax {
		entries = append(entries, entry{clause: &c.clause, now: s.syntaxNow(c)})
	}
	for _, d := range f.domains {
		entries = append(entries, entry{clause: &d.clause, now: s.domainNow(d)})
	}
	for _, sig := range f.signatures {
		entries = append(entries, entry{clause: &sig.clause, now: s.signatureNow(f, sig)})
	}
	for _, e := range f.sugar {
		if entries = append(entries, entry{clause: &e.clause}); s.inForce(e) {
			entries[len(entries)-1].now = e.code()
		}
	}
	for _, e := range f.equations {
		entries = append(entries, s.equationNow(e))
	}
	for _, d := range f.definitions {
		if d.summand == nil {
			entries = append(entries, entry{&d.clause, s.definitionNow(d, renamed), &d.clause})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.pos.Offset - b.pos.Offset })
	return entries
}

// section gives what is in force of the clauses of f. A comment speaks of the clauses under it, as
// far as a blank line, and stays if one of them does. It keeps track of the notation in force.
func (f *file) section(entries []entry, infix *bool) string {
	var text strings.Builder
	_, done := f.header()
	gap, comment := "\n", ""
	if !f.extends && len(entries) > 0 && entries[0].terms == nil && len(f.syntax)+len(f.notations) > 0 {
		gap = "" // such clauses may go with the header
	}
	for _, e := range entries {
		start := done + strings.Index(f.Text[done:], e.text)
		if strings.Count(f.Text[done:start], "\n") > 1 {
			gap, comment = "\n", ""
		}
		if lead := strings.TrimSuffix(e.text, e.code()); lead != "" {
			comment = lead
		}
		if declared, _, found := written.ReadNotation(scan(e.now)); found {
			*infix = declared
		} else if e.now != "" && e.terms != nil && e.terms.infix != *infix {
			*infix = e.terms.infix
			text.WriteString(gap + map[bool]string{true: "notation infix\n", false: "notation prefix\n"}[*infix])
		}
		switch done = start + len(e.text); {
		case notation.StartsComment(e.now): // another clause, with its own comment
			text.WriteString(gap + e.now + "\n")
			gap = ""
		case e.now != "":
			text.WriteString(gap + strings.TrimRight(comment, " \t") + e.now + "\n")
			gap, comment = "", ""
		}
	}
	if last := trim(f.Text[done:]); last != "" {
		text.WriteString("\n" + last + "\n")
	}
	return text.String()
}

// signatureNow drops a signature if later files give another to each of its functions.
func (s *Semantics) signatureNow(f *file, sig *signature) string {
	left := slices.Clone(sig.functions)
	for _, later := range s.files[slices.Index(s.files, f)+1:] {
		for _, other := range later.signatures {
			left = slices.DeleteFunc(left, func(name string) bool { return slices.Contains(other.functions, name) })
		}
	}
	if len(left) == 0 {
		return ""
	}
	return sig.code()
}

// equationNow leaves an equation in force where it is, unless it replaces one whose place
// matters: the first for a form that is added, or for a function that takes its sort from it.
func (s *Semantics) equationNow(e *equation) entry {
	if s.declared() && s.inForce(e) {
		return entry{&e.clause, e.code(), &e.clause}
	} else if s.declared() || e.left == nil {
		return entry{clause: &e.clause}
	}
	var first, firstOfFunction *equation
	for _, f := range slices.Backward(s.files) {
		for _, other := range slices.Backward(f.equations) {
			if other.function == e.function {
				if firstOfFunction = other; other.first == e.first {
					first = other
				}
			}
		}
	}
	tellsSort := first == firstOfFunction && e.function != programFunction && s.syntax.SortOf(e.function) != e.left.sort
	pinned := tellsSort || slices.Contains(s.added, e.form)
	switch last := s.function(e.function).equationFor(e.left); {
	case last == nil: // its form is gone
	case e == last && (e == first || !pinned):
		return entry{&e.clause, e.code(), &e.clause}
	case e == first && pinned:
		return entry{&e.clause, "-- As replaced in " + title(last.pos.File) + ":\n" + last.text, &last.clause}
	}
	return entry{clause: &e.clause}
}
