package views

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sums = `language twofold
extension ".sum"
comment ";"
n ::= @integer
E ::= n | twice E
      @left E plus E
main⟦n⟧ = n
main⟦twice E⟧ = * 2 main⟦E⟧
main⟦E1 plus E2⟧ = + main⟦E1⟧ main⟦E2⟧
`

func course(files map[string]string) fstest.MapFS {
	folder := fstest.MapFS{}
	for name, text := range files {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return folder
}

func TestACourseJoinsTheMenus(t *testing.T) {
	c, err := ReadCatalog(course(map[string]string{
		"arithmetic.sem": sums, "notes.txt": "not a program", ".git/x.sem": "broken",
		"week1/first.sum":  "\ufefftwice 2 plus 1 ; five\r\n",
		"week2/thrice.sem": "extends ../arithmetic.sem\nmain⟦twice E⟧ = * 3 main⟦E⟧\n",
		"week2/thrice.sum": "twice 2",
		"week3/zero.sem":   "extends src\nE⟦c⟧ σ μ = 0\n",
		"week3/zero.src":   "Var x; x := (+ 7 (READ));", "week3/zero.in": "4",
	}))
	require.NoError(t, err)
	assert.Equal(t, ".sum", c.Languages[languageIn(c.Languages, "twofold")].Extension)
	assert.True(t, c.hasSemantics("twofold") && c.hasSemantics("course/week2/thrice"))
	for i, want := range [][2]string{{"course/week1/first.sum", "5\n"}, {"course/week2/thrice.sum", "6\n"}, {"course/week3/zero.src", "x = 4\n"}} {
		assert.Equal(t, want, [2]string{c.Examples[i].Name, ask(t, ResultView, question(c, c.Examples[i])).Output})
	}
	assert.Equal(t, "src", c.Examples[3].Group)
}

func TestAFaultyCourseIsRefused(t *testing.T) {
	_, err := ReadCatalog(course(map[string]string{"a/b.sem": "extends src\nE⟦c⟧ σ μ = oops\n"}))
	assert.ErrorContains(t, err, "oops")
}

func TestTheEquationsTellTheLanguage(t *testing.T) {
	a := ask(t, ResultView, Question{Language: "src", Equations: sums, Program: "twice 21"})
	assert.Equal(t, "42\n", a.Output)
	slices.Sort(a.Lexicon.Keywords)
	assert.Equal(t, &Lexicon{Language: "twofold", Keywords: []string{"plus", "twice"}, Comments: []Comment{{Open: ";"}}}, a.Lexicon)
}
