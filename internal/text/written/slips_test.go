package written

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
)

func slips(t *testing.T, text string) source.Diagnostics {
	f, err := ReadFile(&source.File{Name: "t", Text: text}, func(name string) bool { return name == "true" })
	require.NoError(t, err, text)
	return f.Slips(nil)
}

func TestSlips(t *testing.T) {
	// Each text, the place of its one warning, and a part of the hint.
	for _, c := range [][3]string{
		{"λpq.p", "1:5", "λp q."},
		{`\fx.f(fx)`, "1:5", "λf x."},
		{"λxy.yx", "1:5", "λx y. and y x"},
		{"λx1x2.x2", "1:7", "λx1 x2."},
		{"(λh.hh) c", "1:5", "h h"},
		{"λf.λx.f(fx)", "1:9", "f x"},
		{"S = 1\nK = 2\nSKK", "3:1", "S K K"},
		{"f = λn. f n", "1:9", "f = !f."},
		{"a = dup 1\ndup x = x", "1:5", "move its definition"},
		{"dup = 1\nDup", "2:1", "`dup`"},
		{"λAcc. acc", "1:7", "`Acc`"},
		{"f x = 1\nf y = 2", "2:1", "f = λ"},
		{"notation infix\nf x = 1\nf y = 2", "3:1", "f = λ"},
		{"// a remark + more", "1:1", "`--`"},
		{"f a // a remark", "1:5", "`--`"},
		{"/* a remark */", "1:1", "`--`"},
		{"(* a remark *)", "1:1", "`--`"},
		{"(lambda (v) v) a", "1:2", "λx y. t"},
		{"fn v => v", "1:1", "λx y. t"},
		{"λn. n + 1", "1:7", "`notation infix`"},
		{"f x = x\nf 1 * f 2", "2:5", "(* a b)"},
		{"λn. n-1", "1:6", "(- n 1)"},
		{"λn. (f n)-1", "1:10", "(- n 1)"},
		{"f << g", "1:3", "∘"},
	} {
		if found := slips(t, c[0]); assert.Len(t, found, 1, c[0]) {
			assert.True(t, strings.HasPrefix(found[0].Error(), "t:"+c[1]+": warning: "), "%s: %s", c[0], found[0])
			assert.Contains(t, found[0].Hint, c[2], c[0])
		}
	}
}

func TestOrdinaryFreeNamesAreSilent(t *testing.T) {
	for _, text := range []string{
		"(λx. x) y z", "λx. xs", "λxs. cons x xs", "λf xs. x", "λacc. a", "λvalue_. v", "λx. xy", "S = 1\ns z", "True",
		"fold + 0 l", "fold f z l = l\nfold * 1", "f (+) 1", "f -1", "f(-1)", "(* 2 3)", "(/ 4 2)", "+ 1 (- 2 3)", "(if = a b then 1 else 2)",
		"f = !f. λn. f n", "f n = g n\ng n = f n", "lambda", "fn x", "notation infix\nλn. n + 1 - n-1",
	} {
		assert.Empty(t, slips(t, text), text)
	}
}
