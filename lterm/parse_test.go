package lterm_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/testkit"
	"lsem/lterm"
	"lsem/prelude"
)

func parse(text string) (*lterm.Program, error) {
	return lterm.Parse(&source.File{Name: "t.lam", Text: text}, prelude.Lookup)
}

func mustParse(t testing.TB, text string) *lterm.Program {
	t.Helper()
	program, err := parse(text)
	require.NoError(t, err)
	return program
}

// skeleton writes a program without names or sites, so that equal terms have equal skeletons.
// A definition that is not the prelude's is known by its rank.
func skeleton(p *lterm.Program) string {
	var b strings.Builder
	rank := map[*lterm.Def]int{}
	visit := func(t lterm.Term) bool {
		switch t := t.(type) {
		case lterm.Var, lterm.Str, lterm.Bool, lterm.Prim:
			fmt.Fprintf(&b, "%#v ", t)
		case *lterm.Int:
			fmt.Fprint(&b, t.Value, " ")
		case *lterm.Free:
			fmt.Fprint(&b, "free:", t.Name, " ")
		case *lterm.Def:
			fmt.Fprint(&b, "def:", rank[t], " ")
		default:
			fmt.Fprintf(&b, "%T ", t)
		}
		return true
	}
	for i, def := range p.Definitions() {
		if rank[def] = i; prelude.Lookup(def.Name) == def {
			b.WriteString(def.Name)
		} else {
			lterm.Walk(def.Term, visit)
		}
		b.WriteString("\n")
	}
	for _, t := range p.Terms {
		lterm.Walk(t, visit)
		b.WriteString("\n")
	}
	return b.String()
}

func TestIndices(t *testing.T) {
	body := mustParse(t, `λx y x. y x`).Terms[0].(*lterm.Lam).Body.(*lterm.Lam).Body.(*lterm.Lam).Body.(*lterm.App)
	assert.Equal(t, lterm.Var{Index: 1}, body.Fun)
	assert.Equal(t, lterm.Var{Index: 0}, body.Arg)
	assert.Equal(t, "t.lam:1:9", body.Site.Pos.String())
}

func TestSpellingsAgree(t *testing.T) {
	for _, same := range [][]string{
		{`λx y. x`, `\x.\y.x`, `\x y -> x`, `\ x y → x`, `λx _. x`},
		{`f a b`, `(f a) b`, "f a -- why\n  b", "(f\na\nb)", "f\u00a0a\u200bb"},
		{`f (λx. x y)`, `f λx. x y`},
		{`if a then b else c`, `(if a b c)`, "if a\nthen b\nelse\nc"},
		{`let a = 1; b = a in b`, `let a = 1 in let b = a in b`, "let a = 1;\nb = a;\nin b"},
		{`let (a, b) = q in b`, `let p = q; a = fst p; b = snd p in b`},
		{`let (a, b, c) = q in a`, `let (a, (b, c)) = q in a`},
		{`(1, 2, 3)`, `(1, (2, 3))`},
		{`- 3 -7`, `((-) 3) (-7)`, `− 3 −7`},
		{`<= (* 1 2) "a\"é"`, `≤ (× 1 2) “a\"\u{e9}”`},
		{`λif. if a b c`, `λf. f a b c`},
		{`λfst true. fst true`, `λa b. a b`},
		{`σ0 μ0 κ0`, `s0 m0 k0`, "σ0 \u00b50 κ0"},
		{"λé ﬁn. e\u0301 fin", `λa b. a b`},
		{"a = 1\na = + a 1\na", "b =\n1\nc = + b\n  1\nc"},
	} {
		for _, text := range same[1:] {
			assert.Equal(t, skeleton(mustParse(t, same[0])), skeleton(mustParse(t, text)), text)
		}
	}
}

func TestColumnOneStartsATerm(t *testing.T) {
	program := mustParse(t, "id = λx. x\nid\n  1\nid (\n2)\n(= 1 2)\nif (= id 0) then 1 else 2\n3")
	assert.Len(t, program.Declared, 1)
	assert.Len(t, program.Terms, 5)
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"(f x":              "1:5: error: expected `)`, found the end of the file",
		"f x)":              "1:4: error: this `)` closes nothing",
		"λ. x":              "1:2: error: expected a name, found `.`",
		"λin. x":            "1:2: error: expected a name, found `in`",
		"(let x = 1":        "1:11: error: expected `in`",
		"if < a 0 1 else 2": "1:12: error: expected `then`, found `else`",
		"if a then b":       "1:12: error: expected `else`",
		"a, b":              "1:2: error: expected the end of the term, found `,`",
		"f \"abc\n\"":       "1:3: error: this string is never closed",
		`"\q"`:              "1:2: error: unknown escape",
		`"\u{d800}"`:        "1:2: error: unknown escape",
		"f 1x":              "1:3: error: a name cannot start with a digit",
		"f #1":              "1:3: error: unexpected character `#`",
		"E⟦x⟧":              "1:1: error: semantic brackets belong",
		"x =":               "1:4: error: expected a term",
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, "t.lam:"+want, text)
	}
}

func TestUnbound(t *testing.T) {
	assert.NoError(t, mustParse(t, "a = 1\neget a").Unbound())
	problems := mustParse(t, "f = λn. f n\ny y").Unbound().(source.Diagnostics)
	assert.Equal(t, "t.lam:1:9: error: unbound name `f`\nt.lam:2:1: error: unbound name `y`", problems.Error())
	assert.Contains(t, problems[0].Hint, "recursion is written with !")
}

func TestNesting(t *testing.T) {
	nest := func(n int) string { return strings.Repeat("(", n) + "1" + strings.Repeat(")", n) }
	mustParse(t, nest(source.MaxDepth))
	for _, text := range []string{
		nest(source.MaxDepth + 1), strings.Repeat("if ", 100_000), strings.Repeat(`\x.`, 100_000), "let " + nest(100_000),
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, "limit of 10000 levels")
	}
	const row = 50_000
	mustParse(t, "let "+strings.Repeat("x = 1; ", row)+"in "+strings.Repeat("let y = x in ", row)+
		strings.Repeat("x ", row)+"("+strings.Repeat("x, ", row)+"nil)")
}

func TestLongNumeral(t *testing.T) {
	digits := "-" + strings.Repeat("1000000007", 777)
	assert.Equal(t, digits, mustParse(t, digits).Terms[0].(*lterm.Int).Value.String())
}

func TestPublicFiles(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testkit.Corpus(t, "lambda"), "*.nf.lam"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	read := func(path string) *lterm.Program {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		return mustParse(t, string(text))
	}
	for _, path := range paths {
		program := read(strings.TrimSuffix(path, ".nf.lam") + ".lam")
		assert.Len(t, program.Terms, len(read(path).Terms), path)
		assertReadsBack(t, program)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("a = !f. λx. if = x 0 then (x, \"é\\n\") else f -1\nlet (p, q) = a 1; if = y in (if p q) (+)")
	f.Add("\fﬁ\u00adn′ = 𝜆𝑥 −> ≠ x «\u00a0a\\”\u00a0» — c\n\ufeff× (fin’ −1) 2 −− d")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := source.Decode("t.lam", []byte(text))
		if err != nil {
			return
		}
		program, err := parse(file.Text)
		if err != nil {
			require.NotContains(t, err.(source.Diagnostics).Render(false), "\x1b")
			return
		}
		assertReadsBack(t, program)
	})
}
