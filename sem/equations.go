package sem

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/lterm"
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

// Equations gives the equations and definitions in force as one file that extends no other. It has
// a section for each file of s, with its comments and without what a later file replaces.
func Equations(s *Semantics, style Style) string {
	var sections []string
	for _, f := range s.files {
		sections = append(sections, s.section(f))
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
		document += latex.Equations(f.preface()+"\n"+sections[i], s.isHole)
	}
	return document + latex.End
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
	now string
}

func (s *Semantics) entries(f *file) []entry {
	var entries []entry
	for _, sig := range f.signatures {
		entries = append(entries, entry{&sig.clause, s.signatureNow(f, sig)})
	}
	for _, e := range f.equations {
		entries = append(entries, entry{&e.clause, s.equationNow(e)})
	}
	for _, d := range f.definitions {
		entries = append(entries, entry{&d.clause, s.definitionNow(d)})
	}
	slices.SortFunc(entries, func(a, b entry) int { return a.pos.Offset - b.pos.Offset })
	return entries
}

// section gives what is in force of the clauses of f. A comment speaks of the clauses under it, as
// far as a blank line, and stays if one of them does.
func (s *Semantics) section(f *file) string {
	var text strings.Builder
	_, done := f.header()
	gap, comment := "\n", ""
	for _, e := range s.entries(f) {
		start := done + strings.Index(f.Text[done:], e.text)
		if strings.Count(f.Text[done:start], "\n") > 1 {
			gap, comment = "\n", ""
		}
		if lead := strings.TrimSuffix(e.text, e.code()); lead != "" {
			comment = lead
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
func (s *Semantics) equationNow(e *equation) string {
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
	tellsSort := !s.declared() && first == firstOfFunction && e.function != programFunction && s.syntax.SortOf(e.function) != e.left.sort
	pinned := tellsSort || slices.Contains(s.added, e.form)
	switch last := s.function(e.function).equationFor(e.left); {
	case last == nil: // its form is gone
	case e == last && (e == first || !pinned):
		return e.code()
	case e == first && pinned:
		return "-- As replaced in " + title(last.pos.File) + ":\n" + last.text
	}
	return ""
}

// definitionNow gives the last version of a definition. The earlier ones that it needs go into a
// let, where its name means in each what it meant before.
func (s *Semantics) definitionNow(d *definition) string {
	var versions []*definition
	for _, f := range s.files {
		for _, other := range f.definitions {
			if canonical(other.name) == canonical(d.name) {
				versions = append(versions, other)
			}
		}
	}
	if d != versions[len(versions)-1] {
		return ""
	}
	var lets []string
	for i := len(versions) - 1; i > 0 && len(versions[i].ownNames()) > 0; i-- {
		names, earlier := versions[i].ownNames(), versions[i-1]
		let := joinLines(earlier.comment(), "let "+names[0]+" ="+indent(earlier.rightSide()))
		for _, alias := range names[1:] {
			let += "\nin let " + alias + " = " + names[0]
		}
		separator := " "
		if last := let[strings.LastIndexByte(let, '\n')+1:]; notation.MayHoldComment(last) {
			separator = "\n"
		}
		lets = slices.Insert(lets, 0, let+separator+"in")
	}
	if lets == nil {
		return d.code()
	}
	return d.name + " =" + indent("\n"+joinLines(append(lets, trim(d.rightSide()))...))
}

// ownNames lists the spellings under which d mentions the definition that it replaces.
func (d *definition) ownNames() []string {
	return slices.DeleteFunc(freeNames(d.body), func(name string) bool { return canonical(name) != canonical(d.name) })
}

func (d *definition) rightSide() string {
	code := d.code()
	s := scan(code)
	s.Next()
	return code[s.End:]
}

func freeNames(t lterm.Term) (names []string) {
	lterm.Walk(t, func(t lterm.Term) bool {
		if free, ok := t.(*lterm.Free); ok && !slices.Contains(names, free.Name) {
			names = append(names, free.Name)
		}
		return true
	})
	return names
}

func indent(text string) string { return strings.ReplaceAll(text, "\n", "\n  ") }
