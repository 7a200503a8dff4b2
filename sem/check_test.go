package sem

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar"
	"lsem/grammar/source"
)

func TestWarningsStopWhereAnEquationMayBind(t *testing.T) {
	for _, c := range []struct {
		rightSide string
		warnings  int
	}{
		{"κ ((!k. λm. let n = m in S⟦S⟧ k σ n) μ)", 1},
		{`S⟦S⟧ κ (eset "it" (inData 1) σ) μ`, 0},
		{`let σ = eset "it" (inData 1) σ in S⟦S⟧ κ σ μ`, 0},
	} {
		s, err := parseSemantics("extends src\nS⟦With S⟧ κ σ μ = " + c.rightSide)
		require.NoError(t, err)
		parsed, err := s.ParseProgram(&source.File{Text: "With Print(it)"}, grammar.Options{})
		require.NoError(t, err)
		assert.Len(t, Check(s, parsed.Root), c.warnings, c.rightSide)
	}
}

// suspects lists the first letter of each place that Check reports.
func suspects(t *testing.T, semantics, program string) string {
	t.Helper()
	s, err := parseSemantics("extends " + semantics)
	require.NoError(t, err)
	parsed, err := s.ParseProgram(&source.File{Text: program}, grammar.Options{})
	require.NoError(t, err)
	var letters []string
	for _, d := range Check(s, parsed.Root) {
		letters = append(letters, program[d.Pos.Offset:][:1])
	}
	return strings.Join(letters, " ")
}

func TestChecksHoldUnderTheVariants(t *testing.T) {
	const program = "Var v; Proc p(n) = Begin a := 1; n := 1; End Begin v(); p(); Loop c := 1; End"
	for _, variant := range []string{"src", "static-addresses", "by-name", "loops", "exceptions"} {
		assert.Equal(t, "a n v p c", suspects(t, variant, program), variant)
	}
	assert.Equal(t, "n v p c", suspects(t, "dynamic-scope", program))
	_, copied, _ := strings.Cut(ShippedText("dynamic-scope"), "\nextends ")
	assert.Equal(t, "n v p c", suspects(t, copied+"-- under another name", program))

	assert.Equal(t, "i i i", suspects(t, "loops", "Var v; Begin For i := 1 To i Do i := i; For v := 1 To 2 Do v := 3; Print(i) End"))
	assert.Equal(t, "e e", suspects(t, "exceptions", "Begin Try Raise e; Catch e Print(e) Print(e) End"))
	assert.Empty(t, suspects(t, "loops\nwithin = λk σ. within k (eset \"it\" (inData 1) σ)", "Loop Print(it)"))
}

func TestRefusalsEndWithTheirEquations(t *testing.T) {
	const (
		wrongCall   = "function f: read X % nop % write X\nfunction main: read % Y := (f nil nil) % write Y"
		wrongValues = "function main: read % X, Y := nil % write Y"
	)
	for _, c := range []struct{ language, program, related, unrelated string }{
		{"let", "y + 1", "E⟦x⟧ σ = 0", "E⟦-E⟧ σ = 0"},
		{"imp", "function f(a) { return a; } function main() { f(); }", "allocate = λxs vs. allocateAll xs 0", "E⟦true⟧ φ σ μ = (2, μ)"},
		{"while", wrongCall, "E⟦(f Es)⟧ σ μ = (nil, μ)", "C⟦Xs := Es⟧ σ μ = μ"},
		{"while", wrongCall, "F⟦function f: read Xs1 % local Xs2 Cs % W⟧ ρ σ = σ", "C⟦nop⟧ σ μ = μ"},
		{"while", wrongValues, "C⟦Xs := Es⟧ σ μ = μ", "E⟦(f Es)⟧ σ μ = (nil, μ)"},
	} {
		assert.NotEmpty(t, suspects(t, c.language+"\n"+c.unrelated, c.program), c.unrelated)
		assert.Empty(t, suspects(t, c.language+"\n"+c.related, c.program), c.related)
	}
}

func TestChecksLookInsideDeclaredForms(t *testing.T) {
	const (
		pascal = "pascal\nS ::= … | repeat Ss until E | with x do S\nE ::= … | odd(E)\n" +
			"⟦repeat Ss until E⟧ = ⟦begin begin Ss end; while not E do begin Ss end end⟧\n⟦with x do S⟧ = ⟦begin S end⟧\n⟦odd(E)⟧ = ⟦E / 2 * 2 <> E⟧"
		reals = "pascal\nT ::= … | char\nT⟦char⟧ = 0"
		let   = "let\nE ::= … | let rec x := E in E\n⟦let rec x := E1 in E2⟧ = ⟦let x := 0 in let x := E1 in E2⟧"
		imp   = "imp\nI ::= … | unless (E) { Is }\n⟦unless (E) { Is }⟧ = ⟦if (E) { } else { Is }⟧"
		src   = "src\nS ::= … | With x Do S\n⟦With x Do S⟧ = ⟦Begin Var x; S End⟧"
	)
	assert.Equal(t, "a b", suspects(t, pascal, "program var n : integer; begin repeat n := a until odd(b); with w do w := true end."))
	assert.Empty(t, suspects(t, reals, "program var c : char; begin c := 1 end."))
	assert.Equal(t, "a", suspects(t, let, "let rec f := f + a in f"))
	assert.Equal(t, "g", suspects(t, imp, "function main() { unless (0) { print(g(1)); } }"))
	assert.Equal(t, "a", suspects(t, src, "Begin With w Do w := 1; a := 1; End"))
}
