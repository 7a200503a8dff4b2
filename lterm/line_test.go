package lterm_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/lterm"
)

func soleTerm(t *testing.T, text string) lterm.Term {
	program, err := lterm.Parse(&source.File{Name: "line.lam", Text: text}, nil)
	require.NoError(t, err)
	require.Len(t, program.Terms, 1)
	return program.Terms[0]
}

func TestLineWritesWhatWasRead(t *testing.T) {
	for _, text := range []string{
		"λf x. f (f x) x",
		"(λx. x) (λx. x) (!f. f)",
		"(= a (- 1 -2))",
		`f (+) not ("a\n", (nil, ()))`,
		"(1, 2, 3, 4, 5, 6, 7, 8, nil)",
		"(let x = λx. x in x) (if a b then λx. x else true)",
	} {
		assert.Equal(t, text, lterm.Line(soleTerm(t, text), lterm.LineOptions{}))
	}
}

func TestLineCapturesNothing(t *testing.T) {
	assert.Equal(t, "λx x' x'2. x'2", lterm.Line(soleTerm(t, "λx x x. x"), lterm.LineOptions{}))
	for _, text := range []string{"y", "fst", "nil", "if true then 1 else 2"} {
		name := strings.Fields(text)[0]
		term := &lterm.Lam{Name: name, Body: soleTerm(t, text)}
		assert.Equal(t, `\`+name+"'. "+text, lterm.Line(term, lterm.LineOptions{ASCII: true}))
	}
}

func TestLineMarksASubterm(t *testing.T) {
	term := soleTerm(t, "f (g ((λx. x) a))")
	mark := term.(*lterm.App).Arg.(*lterm.App).Arg
	assert.Equal(t, "f (g [(λx. x) a])", lterm.Line(term, lterm.LineOptions{Mark: mark}))
}
