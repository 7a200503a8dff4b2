package sem

import (
	"strings"

	"lsem/internal/syntax"
	"lsem/internal/text/notation"
)

// A syntaxClause declares a sort, a class of tokens, comments or an extension, or is a `without`.
type syntaxClause struct {
	clause
	*syntax.Clause
}

// startsDeclaration reports whether the reader stands on syntax or on sugar.
func (r *reader) startsDeclaration() bool { return r.startsSugar() || syntax.StartsClause(r.Pos()) }

func (r *reader) startsSugar() bool {
	rest := r.File.Text[r.Start:]
	return strings.HasPrefix(rest, "⟦") || strings.HasPrefix(rest, "[[")
}

func (r *reader) declaration() error {
	if r.startsSugar() {
		return r.sugar()
	}
	c, err := syntax.ReadClause(r.Pos())
	if err == nil {
		r.file.syntax = append(r.file.syntax, &syntaxClause{r.finish(r.Pos(), c.End), c})
	}
	return err
}

// sugar reads ⟦pattern⟧ = ⟦expansion⟧.
func (r *reader) sugar() error {
	const usage = "sugar is written ⟦…⟧ = ⟦…⟧; an equation names its function first, as in E⟦E1 + E2⟧"
	if r.Kind != notation.Denotation {
		return r.expected("sugar", usage)
	}
	start := r.Pos()
	e := &equation{custom: !r.file.shipped, pattern: r.Inside, inside: r.At(r.InsideAt)}
	if r.Next(); !r.Is("=") {
		return r.expected("`=`", usage)
	}
	if r.Next(); r.Kind != notation.Denotation || r.Text != "" {
		return r.expected("a phrase in ⟦ ⟧", usage)
	}
	e.expansion = syntax.Pattern{At: r.At(r.InsideAt), Text: r.Inside}
	e.clause = r.finish(start, r.End)
	r.file.sugar = append(r.file.sugar, e)
	return nil
}
