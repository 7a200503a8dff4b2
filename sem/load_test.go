package sem

import (
	"io/fs"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
)

func TestShippedSemanticsLoad(t *testing.T) {
	require.Contains(t, Shipped(), "src")
	for _, name := range Shipped() {
		_, err := Load(name, nil)
		require.NoError(t, err, name)
	}
}

func TestMistakes(t *testing.T) {
	for _, c := range []struct{ clauses, message, hint string }{
		{"S⟦Break;⟧ κ σ = κ μ", "2:19: error: nothing defines `μ`", "parameters"},
		{"S⟦Break;⟧ κ σ μ = mgett κ μ", "2:19: error: nothing defines `mgett`", "mget"},
		{"S⟦Show y⟧ κ σ μ = eget y σ", "2:24: error: nothing defines `y`", "keyword"},
		{"f = λn. g n", "2:9: error: nothing defines `g`", ""},
		{"S⟦Loop S⟧ κ σ μ = S⟦S⟧ (S⟦Loop S⟧ κ σ) σ μ", "2:27: error: only a hole", "compositional"},
		{"S⟦Loop S⟧ κ σ μ = S⟦S1⟧ κ σ μ", "2:21: error: the left side has no hole named `S1`", "S"},
		{"S⟦Loop S⟧ κ σ μ = E⟦S⟧ σ μ", "2:21: error: `S` is a statement, but E applies to an expression", "S⟦S⟧"},
		{"S⟦Show x⟧ κ σ μ = E⟦x⟧ σ μ", "2:21: error: `x` is a name, but E applies to an expression", "without brackets"},
		{"S⟦Loop S⟧ κ σ μ = S κ σ μ", "2:19: error: `S` is a statement, not a term", "S⟦S⟧"},
		{"S⟦Loop S⟧ κ σ μ = T⟦S⟧ κ σ μ", "2:19: error: no equation defines the semantic function `T`", "Ss"},
		{"S⟦Both S S⟧ κ σ μ = μ", "2:1: error: two holes are named `S`", "S1, S2"},
		{"S⟦Break⟧ κ σ μ = μ\nS⟦break;⟧ κ σ μ = μ", "3:1: error: a second equation for S⟦Break;⟧", ""},
		{"a = 1\na = 2", "3:1: error: a second definition of `a`", ""},
		{"f = λn. f n", "2:9: error: `f` is defined in terms of itself", "!f."},
		{"efind = λx σ. eget x σ", "2:1: error: `efind` is defined in terms of itself, by way of `eget`", "!"},
		{"S⟦Break;⟧ κ σ μ = let k = λm. k m in k μ", "2:31: error: nothing defines `k`", "k = !k."},
		{"S⟦Break;⟧ κ σ μ = (k. λm. k m) μ", "2:21: error: expected `)`, found `.`", "!k."},
		{"a = here", "2:5: error: `here` has a meaning only in an equation", "argument"},
		{"E⟦Break;⟧ σ μ = 1", "2:3: error: `Break;` is a statement, but E applies to an expression", ""},
		{"S⟦If E Then S⟧ κ σ μ = μ", "2:3: error: no construct of src has the shape", "S⟦If E S1 Else S2⟧"},
		{"S⟦Run C⟧ κ σ μ = S⟦C⟧ κ σ μ", "2:20: error: the left side has no hole named `C`", "keyword; a hole is one of"},
		{"S⟦Stop⟧ κ σ μ = S⟦Stop⟧ κ σ μ", "2:19: error: only a hole", "compositional"},
		{"S⟦x += E⟧ κ σ μ = μ", "2:3: error: no construct of src has the shape", "new keyword"},
		{"E⟦TWICE E⟧ σ μ = 1", "2:3: error: cannot add `TWICE E`: an expression is written between parentheses", ""},
		{"Ss⟦Stop⟧ κ σ μ = μ", "2:4: error: cannot add `Stop`", ""},
		{"SS⟦Break;⟧ κ σ μ = μ", "2:1: error: no equation for SS⟦x := E;⟧, ", "did you mean S?"},
		{"SS⟦Stop;⟧ κ σ μ = μ", "2:1: error: unknown semantic function `SS`", "Ss"},
		{"S⟦Break; κ σ μ = μ\nS⟦Loop S⟧ κ σ μ = μ", "2:2: error: this ⟦ is never closed", "⟧"},
		{"S⟦Break;⟧ κ σ μ = κ\n(μ)", "3:1: error: expected an equation or a definition", "indented"},
	} {
		_, err := parseSemantics("extends src\n" + c.clauses)
		var found source.Diagnostics
		require.ErrorAs(t, err, &found, c.clauses)
		assert.Len(t, found, 1, c.clauses)
		assert.Contains(t, found[0].Error(), "my.sem:"+c.message)
		assert.Contains(t, found[0].Hint, c.hint, c.clauses)
	}
}

func TestHeaders(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "1:1: error: the file is empty",
		"extends\nsrc":                "1:1: error: `extends` needs a name",
		"extends other.sem":           "1:9: error: cannot extend `other.sem`",
		"language cobol":              "1:10: error: unknown language `cobol`",
		"language src -- and no more": "1:10: error: no equation gives a program its meaning",
		"language src\nP⟦Ds S⟧ = Ds⟦Ds⟧\nDs⟦⟧ = 1": "3:1: error: no equation for Ds⟦D Ds⟧",
	} {
		_, err := parseSemantics(text)
		assert.ErrorContains(t, err, "my.sem:"+want)
	}
}

func TestExtendsFollowsRelativePaths(t *testing.T) {
	files := map[string]string{
		"class/ann/hers.sem": "extends ../base.sem -- the teacher's\nS⟦Skip⟧ κ σ μ = κ μ",
		"class/base.sem":     "extends src\nS⟦Skip;⟧ κ σ μ = μ\nS⟦Stop;⟧ κ σ μ = μ",
		"a.sem":              "extends b.sem",
		"b.sem":              "extends ./a.sem",
	}
	open := func(path string) (*source.File, error) {
		if text, ok := files[filepath.ToSlash(path)]; ok {
			return &source.File{Name: path, Text: text}, nil
		}
		return nil, fs.ErrNotExist
	}
	s, err := Load("class/ann/hers.sem", open)
	require.NoError(t, err)
	assert.Equal(t, "src", s.Language())
	assert.Len(t, s.Forms(), 2)

	_, err = Load("a.sem", open)
	assert.ErrorContains(t, err, "b.sem:1:9: error: `./a.sem` extends itself")
	_, err = Load("absent.sem", open)
	assert.ErrorIs(t, err, fs.ErrNotExist)
	_, err = Load("class/base.sem", nil)
	assert.ErrorContains(t, err, "no shipped semantics")
}

func TestClausesKeepTheirComments(t *testing.T) {
	s, err := parseSemantics("extends src\n\n-- Why.\nS⟦Break;⟧ κ σ μ =\n  μ -- How.\none = 1\n")
	require.NoError(t, err)
	assert.Equal(t, "-- Why.\nS⟦Break;⟧ κ σ μ =\n  μ -- How.", s.files[1].equations[0].text)
	assert.Equal(t, "one = 1", s.files[1].definitions[0].text)
	assert.Equal(t, []string{"D", "Ds"}, s.files[0].signatures[1].functions)
}

func FuzzParse(f *testing.F) {
	f.Add("extends src\nS : STAT\nmget = λa m. mget a m\nS[[Loop S]] k s m = S[[S]] k s here\nE⟦(NEW xs c)⟧ σ μ = (xs, c)")
	f.Add("extends\u00a0«src» — c\nE : EXP −> ENV → MEM → DATA −− d\n\fﬁn′ = 𝜆𝑥. × x 2\nS⟦Set x ≔ E\u202f;⟧ κ σ µ = error “a”")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("my.sem", []byte(text))
		if err != nil {
			return
		}
		s, err := Parse(file, nil)
		if err != nil {
			require.NotEmpty(t, err.(source.Diagnostics).Render(false))
			return
		}
		s.Warnings()
		for _, style := range []Style{Unicode, ASCII} {
			_, err := Parse(&source.File{Text: Equations(s, style)}, nil)
			require.NoError(t, err, "the printed equations read back")
		}
		parsed, err := s.ParseProgram(&source.File{Text: "Var v; Loop Begin v := (+ 1 v); Break; End"}, grammar.Options{})
		if err != nil {
			return
		}
		Check(s, parsed.Root)
		term, err := Denote(s, parsed.Root, Options{Memory: true})
		require.NoError(t, err)
		require.NoError(t, term.Unbound())
	})
}
