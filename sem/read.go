package sem

import (
	"cmp"
	"maps"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/internal/text/written"
)

// A reader cuts a .sem file into its header and its clauses.
type reader struct {
	notation.Scanner
	file *file
	done int // the end of the last clause's line
}

// readHeader starts on a file. Its clauses have to wait for its bases, whose names decide which words are special.
func readHeader(text *source.File, shipped bool) (*reader, error) {
	r := &reader{Scanner: notation.Scan(source.Pos{File: text}), file: &file{File: text, shipped: shipped}}
	return r, r.header()
}

func (r *reader) clauses() (err error) {
	r.file.notation.Plain = written.BoundWords(r.File)
	for _, base := range r.file.bases {
		maps.Copy(r.file.notation.Plain, base.notation.Plain)
	}
	for err == nil && r.Kind != notation.End {
		err = r.clause()
	}
	return err
}

func (r *reader) expected(what, hint string) error {
	problem := r.Expected(what)
	if r.Kind != notation.Invalid && problem.Hint == "" {
		problem.Hint = hint
	}
	return source.Diagnostics{problem}
}

func (r *reader) lineEnd(offset int) int {
	line, _, _ := strings.Cut(r.File.Text[offset:], "\n")
	return offset + len(line)
}

// finish closes the clause that starts at the current token, and moves past its last line.
func (r *reader) finish(start source.Pos, end int) clause {
	next := notation.Scan(r.At(end))
	done := min(r.lineEnd(end), next.Start)
	c := clause{pos: start, end: end, infix: r.file.notation.Infix, text: strings.TrimSpace(r.File.Text[r.done:done])}
	r.Scanner, r.done = next, done
	return c
}

func (r *reader) header() error {
	const start = "a semantics file starts by naming its base, as in: extends src"
	if r.Kind == notation.End {
		return refusal(r.At(0), "the file is empty: it holds no semantics", start)
	}
	if r.Kind != notation.Name || r.Text != "extends" && r.Text != "language" {
		return r.expected("`extends` or `language`", cmp.Or(source.Suggest(r.Text, []string{"extends", "language"}), start))
	}
	end := r.lineEnd(r.End)
	rest, _ := notation.CutComment(r.File.Text[r.End:end])
	r.file.extends = r.Text == "extends"
	r.file.base = strings.TrimFunc(rest, func(c rune) bool { return typeset.IsBlank(c) || unicode.Is(unicode.Quotation_Mark, c) })
	r.file.basePos = r.At(r.End + strings.Index(rest, r.file.base))
	if r.file.base == "" {
		return refusal(r.Pos(), "`"+r.Text+"` needs a name after it, on the same line", "")
	}
	r.finish(r.Pos(), end)
	return nil
}

func (r *reader) clause() error {
	switch next := r.Peek(); {
	case r.startsDeclaration():
		return r.declaration()
	case r.Kind == notation.Denotation:
		return r.equation()
	case r.Kind != notation.Name:
		return r.expected("an equation or a definition", "a line that goes on with the one above must be indented")
	case next.Is("="):
	case next.Is(":") || next.Is("::") || next.Is(","):
		return r.signature()
	case r.Text == "extends" || r.Text == "language":
		return refusal(r.Pos(), "a file names its bases on its first line, and only there", "")
	case r.Text == "domain":
		return r.domain()
	case r.Text == "notation":
		return r.notation()
	}
	return r.definition()
}

func (r *reader) notation() error {
	infix, end, found := written.ReadNotation(r.Scanner)
	if !found {
		return refusal(r.Pos(), "`notation` is followed by `infix` or `prefix`, alone on its line", "")
	}
	r.file.notation.Infix = infix
	r.file.notations = append(r.file.notations, r.finish(r.Pos(), end))
	return nil
}

func (r *reader) definition() error {
	start, name := r.Pos(), r.Text
	if name == "if" || name == "here" {
		return refusal(start, "`"+name+"` cannot be defined in a semantics file", "")
	}
	c, err := r.file.notation.Definition(r.At(r.End))
	if err == nil {
		r.file.definitions = append(r.file.definitions,
			&definition{clause: r.finish(start, c.End), name: name, expr: c.Term, recursive: len(c.Parameters) > 0})
	}
	return err
}

func (r *reader) equation() error {
	e := &equation{custom: !r.file.shipped, function: r.Text, pattern: r.Inside, inside: r.At(r.InsideAt)}
	c, err := r.file.notation.Equation(r.At(r.End))
	if err != nil {
		return err
	}
	for _, parameter := range c.Parameters {
		e.parameters = append(e.parameters, parameter.Text)
	}
	e.expr, e.clause = c.Term, r.finish(r.Pos(), c.End)
	r.file.equations = append(r.file.equations, e)
	return nil
}

// signature reads names and a colon. The type is free text, up to the next line that is not indented.
func (r *reader) signature() error {
	start, names := r.Pos(), []string{r.Text}
	for r.Next(); r.Is(","); r.Next() {
		if r.Next(); r.Kind != notation.Name {
			return r.expected("the name of a semantic function", "")
		}
		names = append(names, r.Text)
	}
	if !r.Is(":") && !r.Is("::") {
		return r.expected("`:`", "")
	}
	end := r.lineEnd(r.End)
	for {
		next := notation.Scan(r.At(end))
		if next.Kind == notation.End || next.Kind == notation.Denotation || next.Margin || next.Peek().Is("=") {
			break
		}
		end = r.lineEnd(next.Start)
	}
	domain := plainDomain(r.File.Text[r.End:end])
	r.file.signatures = append(r.file.signatures, &signature{r.finish(start, end), names, domain})
	return nil
}

// plainDomain gives the type of a signature without its comments, and with plain blanks and arrows.
func plainDomain(text string) string {
	var words []string
	for line := range strings.Lines(text) {
		line, _ = notation.CutComment(" " + line)
		words = append(words, strings.FieldsFunc(line, typeset.IsBlank)...)
	}
	return " " + strings.ReplaceAll(strings.Join(words, " "), "−>", "->")
}
