package sem

import (
	"cmp"
	"strings"
	"unicode"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
	"lsem/lterm"
)

// A reader cuts a .sem file into its header and its clauses.
type reader struct {
	notation.Scanner
	file *file
	done int // the end of the last clause's line
}

func readFile(text *source.File, shipped bool) (*file, error) {
	r := &reader{Scanner: notation.Scan(source.Pos{File: text}), file: &file{File: text, shipped: shipped}}
	err := r.header()
	for err == nil && r.Kind != notation.End {
		err = r.clause()
	}
	return r.file, err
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
	c := clause{pos: start, end: end, text: strings.TrimSpace(r.File.Text[r.done:done])}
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
		return r.definition()
	case next.Is(":") || next.Is(","):
		return r.signature()
	case r.Text == "extends" || r.Text == "language":
		return refusal(r.Pos(), "a file has only one base, named on its first line", "")
	}
	r.Next()
	return r.expected("`=`", "write a definition as f = λx. …, and indent a line that goes on with the one above")
}

func (r *reader) definition() error {
	start, name := r.Pos(), r.Text
	if name == "if" || name == "here" {
		return refusal(start, "`"+name+"` cannot be defined in a semantics file", "")
	}
	r.Next()
	body, end, err := r.rightSide(nil)
	if err == nil {
		r.file.definitions = append(r.file.definitions, &definition{clause: r.finish(start, end), name: name, body: body})
	}
	return err
}

func (r *reader) equation() (err error) {
	start := r.Pos()
	e := &equation{custom: !r.file.shipped, function: r.Text, pattern: r.Inside, inside: r.At(r.InsideAt)}
	for r.Next(); r.Kind == notation.Name; r.Next() {
		e.parameters = append(e.parameters, r.Text)
	}
	if r.Is("(") || r.Is(",") {
		return r.expected("a parameter or `=`", "parameters are separated by spaces, as in: S⟦Break;⟧ κ σ μ = …")
	}
	if !r.Is("=") {
		return r.expected("a parameter or `=`", "a line that goes on with the one above must be indented")
	}
	var end int
	if e.template, end, err = r.rightSide(e.parameters); err == nil {
		e.clause = r.finish(start, end)
		r.file.equations = append(r.file.equations, e)
	}
	return err
}

// rightSide reads the term after the = on which the reader stands.
func (r *reader) rightSide(parameters []string) (lterm.Term, int, error) {
	return lterm.ParseRightSide(r.At(r.End), parameters)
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
	if !r.Is(":") {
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
