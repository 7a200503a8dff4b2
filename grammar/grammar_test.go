package grammar_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

func parseSrc(text string, options grammar.Options) (*tree.Tree, error) {
	return grammar.Parse(&source.File{Name: "test.src", Text: text}, grammar.Named("src"), options)
}

func mustParseSrc(t *testing.T, text string, extra ...*tree.Form) *tree.Tree {
	t.Helper()
	parsed, err := parseSrc(text, grammar.Options{Extra: extra})
	require.NoError(t, err, text)
	return parsed
}

// eachPair runs a test on each program of some archives, with the text that follows it. Extensions give the languages.
func eachPair(t *testing.T, pattern string, test func(t *testing.T, parsed *tree.Tree, err error, want string)) {
	paths, err := filepath.Glob(pattern)
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		for i := 0; i < len(archive.Files); i += 2 {
			program, want := archive.Files[i], archive.Files[i+1]
			t.Run(program.Name, func(t *testing.T) {
				file, err := source.Decode(program.Name, program.Data)
				require.NoError(t, err)
				parsed, err := grammar.Parse(file, grammar.ForFile(program.Name), grammar.Options{})
				test(t, parsed, err, string(want.Data))
			})
		}
	}
}

func TestMistakes(t *testing.T) {
	eachPair(t, "testdata/*-mistakes.txtar", func(t *testing.T, _ *tree.Tree, err error, want string) {
		var refusal source.Diagnostics
		require.ErrorAs(t, err, &refusal)
		assert.Equal(t, want, refusal.Render(false))
	})
}

func TestFormats(t *testing.T) {
	eachPair(t, "testdata/*-formats.txtar", func(t *testing.T, parsed *tree.Tree, err error, want string) {
		require.NoError(t, err)
		assert.Equal(t, want, grammar.Format(parsed))
	})
}

func TestSrcSugarAndSpelling(t *testing.T) {
	for text, want := range map[string]string{
		"cst k = 1; VAR a, b;; if k break;":             "Cst k := 1; Var a; Var b; If k Break; Else Begin End",
		"If a If b p() Else q()":                        "If a If b p(); Else q(); Else Begin End",
		"p((+ 1 2 3) (&& a b c), (or a TRUE))":          "p((+ (+ 1 2) 3), (AND (AND a b) c), (OR a true));",
		"print((cons nil (Read)))":                      "Print((CONS NIL (READ)));",
		"Var nil; Fun f(car) = car; print(nil car)":     "Var nil; Fun f(car) = car; Print(nil, CAR);",
		"Proc Print(x) = Write(x) print(Print)":         "Proc Print′(x) = Write(x); Print(Print′);",
		"Proc Print(x) = print(x) Print(1)":             "Proc Print(x) = Print(x); Print(1);",
		"ﬁn\u00a0≔\u200b(≤ (× −2 e\u0301) (− “é\\n”));": "fin := (<= (* -2 é) (- \"é\\n\"));",
		"p((≠ x’ (*/* c */2 3)))":                       "p((<> x' (* 2 3)));",
	} {
		assert.Equal(t, want, grammar.Line(mustParseSrc(t, text).Root), text)
	}
}

func walk(n *tree.Node, visit func(*tree.Node)) {
	visit(n)
	for _, part := range n.Parts {
		walk(part, visit)
	}
}

func TestSrcLeaves(t *testing.T) {
	var meanings, literals, shown []string
	walk(mustParseSrc(t, `Var a; Cst k := (sub 007); Fun add(x y) = (add -0 "\"\t\\n");
		Begin Var a, b; p((add 1 -02) (ADD k k) (!= k k) (! k)); Begin Var c; End End`).Root, func(n *tree.Node) {
		switch {
		case n.Form.Sort.Class == tree.Operator:
			meanings = append(meanings, n.Meaning)
		case n.Form.Sort.Class == tree.Constant:
			literals = append(literals, n.Literal.Text)
		case n.Shown:
			shown = append(shown, n.Parts[0].Text)
		}
	})
	assert.Equal(t, []string{"neg", "+", "+", "<>", "not"}, meanings)
	assert.Equal(t, []string{"7", "0", "\"\t\\n", "1", "-2"}, literals)
	assert.Equal(t, []string{"a", "a", "b"}, shown)
}

func TestOutline(t *testing.T) {
	assert.Equal(t, `P: Ds S
├─ Ds: (none)
└─ S: p(Es);
   └─ Es
      ├─ E: (- E)
      │  └─ E: x
      └─ E: 1
`, grammar.Outline(mustParseSrc(t, "p((- x) 1)").Root))
}

func srcForm(sort, pattern string) *tree.Form {
	syntax := grammar.Named("src").Syntax()
	form := &tree.Form{Sort: syntax.SortOf(sort)}
	for word := range strings.FieldsSeq(pattern) {
		if hole := syntax.SortOf(word); hole != nil {
			form.Items = append(form.Items, tree.Item{Hole: hole})
		} else {
			form.Items = append(form.Items, tree.Item{Word: word})
		}
	}
	return form
}

func TestAddedForms(t *testing.T) {
	extra := []*tree.Form{
		srcForm("S", "While E Do S"), srcForm("S", "Repeat Ss Until E ;"), srcForm("S", "Swap x1 , x2 ;"),
		srcForm("S", "Try S1 Catch x S2"), srcForm("S", "Try S1 Finally S2"), srcForm("S", "For ( S1 ; E ; S2 ) S3"),
		srcForm("S", "With Ds In S"), srcForm("D", "Array x [ c ] ;"), srcForm("D", "Macro f ( xs ) => E ;"),
		srcForm("E", "( LET x E1 E2 )"), srcForm("E", "( FOLD op Es )"),
	}
	parsed := mustParseSrc(t, `array t[3]; macro m(a b) => a; WHILE (let nil 1 nil) do begin
		repeat swap a, b;; p() until (fold add 1 2) try p() finally try q() catch e r()
		for (i := 0; i; p()) with var z; in q() end`, extra...)
	const want = `Array t [3];
Macro m(a, b) => a;
While (LET nil 1 nil) Do Begin
  Repeat
    Swap a, b;
    p();
  Until (FOLD add 1 2);
  Try p();
  Finally
    Try q();
    Catch e r();
  For (i := 0;; i; p();)
    With
      Var z;
    In q();
End
`
	assert.Equal(t, want, grammar.Format(parsed))
	assert.Same(t, extra[0], parsed.Root.Parts[1].Form)
	assert.Equal(t, grammar.Outline(parsed.Root), grammar.Outline(mustParseSrc(t, want, extra...).Root))

	assert.Equal(t, "Set a, b := 1, 2;\n", grammar.Format(mustParseSrc(t, "set a b := 1 2", srcForm("S", "Set xs := Es ;"))))

	_, err := parseSrc("Try p() q()", grammar.Options{Extra: extra})
	assert.EqualError(t, err, "test.src:1:9: error: expected `Catch` or `Finally`, found `q`")
	_, err = parseSrc(strings.Repeat("While 1 Do ", 2*source.MaxDepth), grammar.Options{Extra: extra})
	assert.ErrorContains(t, err, "levels of nesting")
}

func TestPhraseOnItsOwn(t *testing.T) {
	options := grammar.Options{Sort: grammar.Named("src").Syntax().SortOf("E"), Declared: []string{"car"}}
	parsed, err := parseSrc("(car (cdr x))", options)
	require.NoError(t, err)
	assert.Equal(t, "(car (CDR x))", grammar.Line(parsed.Root))

	for text, incomplete := range map[string]bool{"(car x": true, "/* so": true, "(car ;": false} {
		_, err = parseSrc(text, options)
		var refusal source.Diagnostics
		require.ErrorAs(t, err, &refusal)
		assert.Equal(t, incomplete, refusal[0].Incomplete, text)
	}
}

func TestNestingLimit(t *testing.T) {
	for _, nest := range []func(n int) string{
		func(n int) string { return strings.Repeat("Loop ", n) + "Break;" },
		func(n int) string { return strings.Repeat("If c Begin ", n) + strings.Repeat("End ", n) },
		func(n int) string { return "x := " + strings.Repeat("(- ", n) + "1" + strings.Repeat(")", n) + ";" },
	} {
		text := nest(source.MaxDepth)
		assert.Less(t, len(grammar.Format(mustParseSrc(t, text))), 20*len(text))
		_, err := parseSrc(nest(source.MaxDepth+10), grammar.Options{})
		assert.ErrorContains(t, err, "10000 levels of nesting")
	}
}

func TestLongestRow(t *testing.T) {
	for language, row := range map[string][3]string{
		"src": {"Begin ", "x:=1;", "End"}, "pascal": {"program var ", "a, ", "b : integer; begin end."}, "imp": {"f(", "1, ", "1);"},
		"let": {"", "1 + ", "1"}, "while": {"function f: read % ", "nop; ", "nop % write X"},
	} {
		_, err := grammar.Parse(&source.File{Text: row[0] + strings.Repeat(row[1], 200_010) + row[2]}, grammar.Named(language), grammar.Options{})
		assert.ErrorContains(t, err, "the limit of 200000 statements or operands in a row", language)
	}
}

func BenchmarkParseSrc(b *testing.B) {
	for _, rows := range []int{1, 1_000, 10_000} {
		text := "Var x; Begin " + strings.Repeat("If (< x 1) x := (+ x 1);\n", rows) + "End"
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				_, err := parseSrc(text, grammar.Options{})
				require.NoError(b, err)
			}
		})
	}
}
