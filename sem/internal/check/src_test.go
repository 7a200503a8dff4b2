package check_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/sem/internal/check"
)

func checkSrc(t *testing.T, text string, changes check.Changes, extra ...*tree.Form) source.Diagnostics {
	t.Helper()
	parsed, err := grammar.Parse(&source.File{Name: "f", Text: text}, grammar.Named("src"), grammar.Options{Extra: extra})
	require.NoError(t, err)
	return check.Program("src", parsed.Root, changes)
}

func TestSrcMarkedMistakes(t *testing.T) { checkMarks(t, "testdata/names.src", "warning") }

func TestSrcIsQuietAboutChanges(t *testing.T) {
	syntax := grammar.Named("src").Syntax()
	replaced := func(form string) check.Changes {
		i := slices.IndexFunc(syntax.Forms, func(f *tree.Form) bool { return f.String() == form })
		return check.Changes{Forms: syntax.Forms[i : i+1]}
	}
	twice := []*tree.Form{{Sort: syntax.SortOf("S"), Items: []tree.Item{{Word: "Twice"}, {Hole: syntax.SortOf("S")}}}}
	const text = "Var v; Proc p(n) = Begin a := 1; n := 1; End Begin Twice b := 1; v(); p(); c := 1; End"
	for _, c := range []struct {
		changes check.Changes
		want    string
	}{
		{check.Changes{SameScope: twice}, "a n b v p c"},
		{check.Changes{}, "a n v p c"},
		{check.Changes{Definitions: []string{"mget"}}, "a n v p c"},
		{check.Changes{Definitions: []string{"σ0"}}, "n v p"},
		{check.Changes{Definitions: []string{"eget"}}, ""},
		{replaced("Var x ;"), "a n p c"},
		{replaced("Proc x ( xs ) = S"), "v c"},
		{replaced("x ( Es )"), "c"},
		{replaced("x := E ;"), "v p"},
	} {
		c.changes.Forms = slices.Concat(c.changes.Forms, twice)
		var names []string
		for _, d := range checkSrc(t, text, c.changes, twice...) {
			names = append(names, text[d.Pos.Offset:][:1])
		}
		assert.Equal(t, c.want, strings.Join(names, " "))
	}
}
