package syntax

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

const leaves = "x, t : Name ::= @name\nn : Number ::= @integer\ns ::= @string\n"

const expressions = leaves + `Es : Arguments ::= E, …, E | ε
E : Expression ::= n | s | x | (E) | E(Es) | E.x | t[E] of E | E[E]
  @right -E
  @left  E * E
  @left  E + E | E - E
  @none  E < E
  @right E.x = E | if E then E | if E then E else E | let x = E in E
`

const statements = leaves + `a : Arithmetic ::= n | x | (a) @left a + a
b : Boolean ::= true | a = a | (b) @left b and b
S : Statement ::= x := a | skip | (S) | if b then S else S | while b do S @right S; S
`

const runs = leaves + "Ds ::= D … D | ε\nD ::= var x | Fs\nFs ::= F … F\nF ::= fun x\n"

func TestReadings(t *testing.T) {
	for _, c := range []struct {
		grammar, sort string
		trees         map[string]string
	}{
		{expressions, "E", map[string]string{
			"1 - 2 - 3 * 4":                  "‹‹1 - 2› - ‹3 * 4››",
			"-f(1, 2)()":                     "‹- ‹‹f ( {1 2} )› ( {} )››",
			"1 + if a then b else c * 2":     "‹1 + ‹if a then b else ‹c * 2›››",
			"if a then if b then c else d":   "‹if a then ‹if b then c else d››",
			"a.b.c = 1":                      "‹‹a . b› . c = 1›",
			"a[1] of b[2]":                   "‹a [ 1 ] of ‹b [ 2 ]››",
			"1 * let a = 2 in a + 3":         "‹1 * ‹let a = 2 in ‹a + 3›››",
			"iffy ≤":                         "p:1:6: error: expected the end of the file, found the character `≤` (U+2264)",
			"a + b.c = 1":                    "p:1:9: error: expected the end of the file, found `=`",
			"1 < 2 < 3":                      "p:1:7: error: expected the end of the file, found `<`",
			"f(then":                         "p:1:3: error: expected an expression or `)`, found `then`",
			"ﬁn − i\u00adf e\u0301 then “a”": "‹fin - ‹if é then \"a\"››",
		}},
		{statements, "S", map[string]string{
			"while ((x)) = 1 and ((true)) do skip; skip": "‹‹while ‹‹x = 1› and true› do skip› ; skip›",
			"if true then skip; skip else skip":          "‹if true then ‹skip ; skip› else skip›",
			"if x then":                                  "p:1:6: error: expected `=`, found `then`",
		}},
		{leaves + "E ::= x | -E @left E E @left E - E", "E", map[string]string{"f x - y": "‹‹f x› - y›"}},
		{runs, "Ds", map[string]string{"": "{}", "fun a fun b var c fun d": "{{‹fun a› ‹fun b›} ‹var c› {‹fun d›}}"}},
		{leaves + "Ss ::= S; …; S\nS ::= ε | go O O!\nO ::= ε | : x", "Ss", map[string]string{
			"; go : a : b!;": "{‹› ‹go ‹: a› ‹: b› !› ‹›}", "": "{‹›}", "go : a!": "p:1:1: error: `go : a!` can be read in two ways",
		}},
		{"B ::= 0 | 1 | B 0 | B 1", "B", map[string]string{"101": "‹‹1 0› 1›"}},
		{"x ::= @name\nE ::= x | λx. E | \"x\" | \"...\" | \"|\" E \"|\"", "E", map[string]string{"λy.|x|": "‹λ y . ‹| x |››", "...": "..."}},
		{"x ::= @name\np ::= @name\nS ::= call p x", "S", map[string]string{"call a b": "‹call a b›"}},
		{"X ::= @name /[A-Z]/\ny ::= @name /[a-zA-Z]+/\nE ::= X! | y?", "E", map[string]string{"A!": "‹A !›", "Ab?": "‹Ab ?›", "A?": "p:1:2: error: expected `!`, found `?`"}},
		{leaves + "keywords anycase\ncomment \"(*\" \"*)\" nested\ncomment \"rem\"\nS ::= Print x | (S) | a ≤ a", "S", map[string]string{
			"(PRINT (* a (* b *) *) Remark) REM c": "‹Print Remark›", "a <= A": "‹a ≤ a›", "(* (* *)": "p:1:1: error: this comment is never closed",
		}},
		{leaves + "S ::= D; | E;\nD ::= x * x\nE ::= x @left E * E", "S", map[string]string{
			"a * b * c;": "‹‹‹a * b› * c› ;›", "a * b;": "p:1:1: error: `a * b;` can be read in two ways",
		}},
	} {
		g := mustDeclare(t, c.grammar)
		for text, want := range c.trees {
			assert.Equal(t, want, read(g, c.sort, text), text)
		}
	}
}

func TestTokenValues(t *testing.T) {
	g := mustDeclare(t, `n ::= @integer /[-~]?[0-9]+|0x[0-9a-f]+/
s ::= @string /'([^'\\]|\\.)*'/
r ::= @raw /"[^"]*"/
w ::= @raw /<\/?\w+\b>/
`)
	for text, want := range map[string][2]string{
		"~007": {"n", "-7"}, "−0": {"n", "0"}, "0xff": {"n", "255"}, `'it\'s\u{e9}\n'`: {"s", "it'sé\n"},
		"\"a\\n\nb\"": {"r", "a\\n\nb"}, "“é”": {"r", "é"}, "</b>": {"w", "/b"},
	} {
		parsed, err := g.Parse(&source.File{Text: text}, g.SortOf(want[0]))
		require.NoError(t, err, text)
		assert.Equal(t, want[1], parsed.Root.Literal.Text, text)
	}
	assert.Equal(t, "p:1:3: error: unknown escape `\\q` in a string", read(g, "s", `'a\q'`))
	assert.Equal(t, "p:1:1: error: this string is never closed", read(g, "r", `"a`))
}

func TestExtending(t *testing.T) {
	g := mustDeclare(t, expressions,
		"E ::= … | nil @like ⟦E + E⟧ E ++ E @right @above ⟦E1 * E2⟧ E ^ E @below ⟦E * E⟧ @left E % E @left E; E",
		"without ⟦let x = E in E⟧ [[ t[E] of E ]]", "without ⟦let t = E1 in E2⟧")
	assert.Equal(t, "‹‹‹1 ++ ‹‹2 * ‹3 ^ ‹4 ^ 5››› % 6›› + nil› ; ‹let + of››", read(g, "E", "1 ++ 2 * 3 ^ 4 ^ 5 % 6 + nil; let + of"))

	base := mustDeclare(t, expressions)
	clauses, err := ReadAll(&source.File{Text: "without ⟦-E⟧"})
	require.NoError(t, err)
	require.NoError(t, base.Clone().Declare(clauses))
	assert.Equal(t, "‹- 1›", read(base, "E", "-1"))
}

func TestPatterns(t *testing.T) {
	g := mustDeclare(t, expressions)
	for _, c := range [][3]string{
		{"E", "E1 - E₂ - E'", "‹‹?E1 - ?E₂› - ?E'›"}, {"E", "((E))", "?E"}, {"E", "x", "?x"}, {"E", "E*-0", "‹?E * ‹- 0››"},
		{"E", `"main"(Es)`, "‹main ( ?Es )›"}, {"E", `x("x", "a b", "")`, `‹?x ( {x "a b" ""} )›`},
		{"Es", "", "{}"}, {"Es", "E", "{?E}"}, {"Es", "E Es", "{?E . ?Es}"}, {"Es", "E1, E2 + 1, Es", "{?E1 ‹?E2 + 1› . ?Es}"},
		{"Es", "E1 - E2", "{‹?E1 - ?E2›}"},
		{"E", "if E", "p:1:5: error: ⟦if E⟧ is not an expression: expected `then`, found the end of the pattern"},
		{"E", "if E than E", "p:1:6: error: `than` is neither a keyword nor a metavariable"},
	} {
		got := ""
		if n, err := g.Pattern(pattern(c[1]), g.SortOf(c[0])); err != nil {
			got = err.Error()
		} else {
			got = show(n)
		}
		assert.Equal(t, strings.ReplaceAll(c[2], "E₂", holeName("E₂")), got, c[1])
	}
	assert.Equal(t, []*tree.Sort{g.SortOf("x"), g.SortOf("Es"), g.SortOf("E")}, g.Fits(pattern("t")))
	assert.Same(t, g.SortOf("E"), g.Innermost(g.Fits(pattern("E + 1"))))

	g.Keep(pattern("(E1)"))
	assert.Equal(t, "‹‹( 1 )› + 2›", read(g, "E", "(1) + 2"))
}

// work counts the phrases that a parse makes, which is what its time and memory grow with.
func work(t *testing.T, g *Grammar, sort, text string) int {
	tokens, err := g.Lexer().Scan(&source.File{Text: text})
	require.NoError(t, err)
	p := g.automaton(false).parse(tokens, nil, g.SortOf(sort))
	require.NoError(t, p.err)
	require.NotNil(t, p.roots)
	return len(p.phrases)
}

func TestWorkIsLinear(t *testing.T) {
	r := strings.Repeat
	for name, c := range map[string]struct {
		grammar, sort string
		text          func(n int) string
	}{
		"parentheses":      {statements, "b", func(n int) string { return r("(", n) + r("(", n) + "1" + r(")", n) + " = 1" + r(")", n) }},
		"a row":            {statements, "S", func(n int) string { return r("x := 1; ", n) + "skip" }},
		"subscripts":       {expressions, "E", func(n int) string { return r("a[", n) + "1" + r("] of 0", n) }},
		"else if":          {expressions, "E", func(n int) string { return r("if a then b else ", n) + "c" }},
		"dangling else":    {expressions, "E", func(n int) string { return r("if a then ", n) + "b" + r(" else c", n/2) }},
		"lets in operands": {expressions, "E", func(n int) string { return r("1 + let a = 1 in ", n) + r("a + ", n) + "a" }},
		"a last semicolon": {statements + "P ::= begin S; end", "P", func(n int) string { return "begin " + r("x := 1; ", n) + "end" }},
		"a run":            {runs, "Ds", func(n int) string { return r("fun f ", n) }},
		"no separator":     {leaves + "Es ::= E … E\nE ::= x | -E @left E - E", "Es", func(n int) string { return r("a - ", n) + "a" }},
	} {
		g := mustDeclare(t, c.grammar)
		assert.Less(t, work(t, g, c.sort, c.text(2500)), 11*work(t, g, c.sort, c.text(250)), name)
	}
}

// Once a long run has made the parser eager, a reading that needs the shorter phrase is still found.
func TestEagernessLosesNoReading(t *testing.T) {
	g := mustDeclare(t, leaves+"Ds ::= Fs … Fs\nFs ::= F … F\nF ::= fun E\nE ::= x\nP ::= Ds fun E end")
	assert.Equal(t, "‹{{"+strings.TrimSpace(strings.Repeat("‹fun f› ", 99))+"}} fun f end›", read(g, "P", strings.Repeat("fun f ", 100)+"end"))
	assert.Contains(t, read(g, "P", strings.Repeat("fun f ", 100)+"1"), "1:601: error: expected")
}

func TestLimits(t *testing.T) {
	g, r := mustDeclare(t, statements), strings.Repeat
	for _, nest := range []func(n int) string{
		func(n int) string { return r("(", n) + "skip" + r(")", n) },
		func(n int) string { return r("while true do ", n) + "skip" },
	} {
		_, err := g.Parse(&source.File{Text: nest(source.MaxDepth)}, g.SortOf("S"))
		assert.NoError(t, err)
		assert.Contains(t, read(g, "S", nest(source.MaxDepth+1)), "10000 levels of nesting")
	}
	assert.Contains(t, read(g, "S", r("skip;", 200_010)+"skip"), "200000 statements or operands in a row")
}

func TestParsesMayShareAGrammar(t *testing.T) {
	g := mustDeclare(t, expressions)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() { assert.Equal(t, "‹f ( {‹1 + 2›} )›", read(g, "E", "f(1 + 2)")) })
	}
	group.Wait()
}
