package sem

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/reducer"
)

func parseSemantics(text string) (*Semantics, error) {
	return Parse(&source.File{Name: "my.sem", Text: text}, nil)
}

// denote gives the term of a program under src, extended by the given clauses.
func denote(t testing.TB, clauses, program string) *lterm.Program {
	t.Helper()
	s, err := parseSemantics("extends src\n" + clauses)
	require.NoError(t, err)
	parsed, err := s.ParseProgram(&source.File{Name: "p.src", Text: program}, grammar.Options{})
	require.NoError(t, err)
	term, err := Denote(s, parsed.Root, Options{Memory: true})
	require.NoError(t, err)
	return term
}

func run(term *lterm.Program) (string, error) {
	var out strings.Builder
	h := host.New(context.Background(), strings.NewReader(""), &out, host.Limits{Steps: 50_000_000})
	err := reducer.Literal(term, h)
	if flushed := h.Flush(); err == nil {
		err = flushed
	}
	return out.String(), err
}

func printed(term *lterm.Program) string {
	return lterm.Print(term, lterm.PrintOptions{Predefined: prelude.Lookup})
}

// assertPrints runs a term, and what it reads back to in each mode of printing.
func assertPrints(t *testing.T, want string, term *lterm.Program) {
	t.Helper()
	routes := []*lterm.Program{term}
	for _, options := range []lterm.PrintOptions{{}, {ASCII: true}, {OneLine: true}} {
		options.Predefined = prelude.Lookup
		again, err := lterm.Parse(&source.File{Text: lterm.Print(term, options)}, prelude.Lookup)
		require.NoError(t, err)
		routes = append(routes, again)
	}
	for _, route := range routes {
		got, err := run(route)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestEquationsAreObeyed(t *testing.T) {
	for _, c := range []struct{ name, clauses, program, want string }{
		{"the language's own", "",
			"Var é; FunRec f(n) = (IF (= n 0) 1 (* n (f (- n 1)))); é := (f 5);", "é = 120\n"},
		{"a new loop",
			"S⟦While E Do S⟧ κ σ μ =\n  κ ((!k. λm. if E⟦E⟧ σ m then S⟦S⟧ k σ m else m) μ)",
			"Var i; Begin i := 0; while (< i 3) DO i := (+ i 1); End", "i = 3\n"},
		{"plain brackets",
			"S[[Swap x1, x2;]] k s m =\n  let a = valOf (eget x1 s); b = valOf (eget x2 s) in\n  k (mset a (mget b m) (mset b (mget a m) m))",
			"Var a, b; Begin a := 1; b := 2; Swap a, b; End", "a = 2\nb = 1\n"},
		{"a replaced equation, in another case and without its semicolon",
			"S⟦BREAK⟧ κ σ μ = κ μ", "Begin Break; Print(1) End", "1\n"},
		{"a typeset pattern", "S⟦x\u00a0≔ E’⟧ κ σ µ = let _ = write (E⟦E'⟧ σ μ) in κ μ", "x := 4;", "4"},
		{"a binding expression",
			"E⟦(LET x E1 E2)⟧ σ μ = E⟦E2⟧ (eset x (inData (E⟦E1⟧ σ μ)) σ) μ", "Print((LET y 2 (* y y)))", "4\n"},
		{"routines with no count of their own",
			"D⟦Fun f(xs) = E;⟧ σ μ = eset f (inFun (λm vs. E⟦E⟧ (bind xs vs σ) m)) σ\nD⟦Var x;⟧ σ μ = eset x (inAddr (newAddr ())) σ",
			"Var v; Fun f(a b) = (- a b); v := (f 5 3);", "v = 2\n"},
		{"here is one address for each place",
			"D⟦Var x;⟧ σ μ = eset x (inAddr here) σ",
			"Var u; ProcRec p(n) = Begin Var t; t := n; If (> n 0) p((- n 1)) Write(t) End Begin u := 7; p(2) End", "000\nu = 7\n"},
		{"report sees a replaced definition, which sees the inherited one",
			"mget = λa μ. double (mget a μ)\ndouble = λn. * 2 n", "Var v; v := 21;", "v = 42\n"},
		{"σ0 is replaced under its Latin name", `s0 = eset "ten" (inData 10) s0`, "Print(ten)", "10\n"},
		{"a definition does not change an operator", "length = count", `Print((LENGTH "abc"))`, "3\n"},
		{"a shared part that is not a value is evaluated at each use",
			"E⟦c⟧ = let _ = write c in λσ μ. c\nE⟦(THRICE E)⟧ σ μ = if true then + (E⟦E⟧ σ μ) (E⟦E⟧ σ μ) else E⟦E⟧ σ μ",
			"Print((THRICE 4))", "448\n"},
		{"a function of one's own", "N, M : STATS →\n  Int\nN⟦S Ss⟧ = + 1 N⟦Ss⟧\nN⟦⟧ = 0\nS⟦Count Ss End⟧ κ σ μ = let _ = write N⟦Ss⟧ in κ μ",
			"Count Break; Break; End", "2"},
	} {
		t.Run(c.name, func(t *testing.T) { assertPrints(t, c.want, denote(t, c.clauses, c.program)) })
	}
}

func TestPartsAreShared(t *testing.T) {
	const twice = "S⟦Twice S⟧ κ σ μ = S⟦S⟧ (λm. S⟦S⟧ κ σ m) σ μ"
	assertPrints(t, "11111111", denote(t, twice, "Twice Twice Twice Write(1)"))
	assert.Less(t, len(printed(denote(t, twice, strings.Repeat("Twice ", 30)+"Write(1)"))), 5000)

	// No one equation repeats a part here, yet each is needed by both A and B.
	const crossed = `A⟦S Ss⟧ _ = (A⟦Ss⟧, B⟦Ss⟧)
B⟦S Ss⟧ _ = (B⟦Ss⟧, A⟦Ss⟧)
A⟦⟧ = 0
B⟦⟧ = 1
S⟦Cross Ss End⟧ κ σ μ = let _ = A⟦Ss⟧ in κ μ`
	assert.Less(t, len(printed(denote(t, crossed, "Cross "+strings.Repeat("Break; ", 30)+"End"))), 10_000)
}

func TestUnchangedDefinitionsKeepTheirIdentity(t *testing.T) {
	standard := map[string]bool{}
	for _, def := range denote(t, "mhas = λa μ. true", "Var v; v := 1;").Definitions() {
		standard[def.Name] = def == prelude.Lookup(def.Name)
	}
	for name, want := range map[string]bool{"mget": true, "eget": true, "σ0": true, "mhas": false, "mset": false, "report": false} {
		require.Contains(t, standard, name)
		assert.Equal(t, want, standard[name], name)
	}
}

func TestFailuresCiteProgramAndEquation(t *testing.T) {
	for _, c := range []struct {
		clauses, program, message, pos, equation string
	}{
		{"", "Fun f(a) = a;\nPrint((f 1 2))", "wrong number of arguments", "p.src:2:", "src.sem:"},
		{"", "Var v;\nPrint(v)", "unassigned variable: v", "p.src:2:7", "src.sem:"},
		{"", "\nPrint((AND true 3))", "expected a boolean", "p.src:2:", "src.sem:"},
		{"helper = λf. f 1\nS⟦Break;⟧ κ σ μ =\n  helper 3", "\n Break;", "expected a function", "p.src:2:2", "my.sem:4:3"},
	} {
		_, err := run(denote(t, c.clauses, c.program))
		var failure *host.Failure
		require.ErrorAs(t, err, &failure)
		assert.Contains(t, failure.Message, c.message)
		assert.Contains(t, failure.Site.Pos.String(), c.pos)
		assert.Contains(t, failure.Site.Equation.String(), c.equation)
		assert.Equal(t, c.clauses != "", failure.Site.Custom)
	}
}

func rowOfIfs(n int) string {
	return "Var v; Begin v := 0;\n" + strings.Repeat("If (< v 9) v := (+ v 1);\n", n) + "End"
}

func TestTermIsLinear(t *testing.T) {
	for name, program := range map[string]func(int) string{
		"a row":  rowOfIfs,
		"a nest": func(n int) string { return strings.Repeat("Begin ", n) + "Print(1)" + strings.Repeat(" End", n) },
	} {
		assert.Less(t, len(printed(denote(t, "", program(2000)))), 13*len(printed(denote(t, "", program(200)))), name)
	}
}

func TestLongRowReadsBack(t *testing.T) {
	text := printed(denote(t, "", "Begin "+strings.Repeat("Break; ", 20_000)+"End"))
	again, err := lterm.Parse(&source.File{Text: text}, prelude.Lookup)
	require.NoError(t, err)
	assert.NoError(t, again.Unbound())
}

func TestPrintedTerm(t *testing.T) {
	assert.Equal(t, `let
  S1 = λκ σ μ. κ ((!k. λm. (λκ σ μ. μ) k σ m) μ);     -- S⟦Loop Break⟧
  P1 = λσ μ. S1 κ0 ((λσ μ. σ) σ μ) μ                  -- P⟦Loop Break;⟧
in report (P1 σ0 μ0)
`, printed(denote(t, "", "Loop\n  Break;")))
}

func BenchmarkDenoteAndPrint(b *testing.B) {
	for _, n := range []int{1000, 10_000, 100_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				printed(denote(b, "", rowOfIfs(n)))
			}
		})
	}
}

func BenchmarkDenote(b *testing.B) {
	s, err := Load("src", nil)
	require.NoError(b, err)
	parsed, err := s.ParseProgram(&source.File{Text: rowOfIfs(20_000)}, grammar.Options{})
	require.NoError(b, err)
	for b.Loop() {
		_, err := Denote(s, parsed.Root, Options{})
		require.NoError(b, err)
	}
}

func BenchmarkLoad(b *testing.B) {
	for _, name := range Shipped() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := Load(name, nil)
				require.NoError(b, err)
			}
		})
	}
}
