package lterm_test

import (
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/lterm"
	"lsem/prelude"
)

func assertReadsBack(t *testing.T, program *lterm.Program) {
	t.Helper()
	for _, options := range []lterm.PrintOptions{{}, {ASCII: true}, {OneLine: true}} {
		options.Predefined = prelude.Lookup
		text := lterm.Print(program, options)
		again, err := parse(text)
		require.NoError(t, err, text)
		require.Equal(t, skeleton(program), skeleton(again), text)
	}
}

func reprint(t *testing.T, text string, options lterm.PrintOptions) string {
	options.Predefined = prelude.Lookup
	return lterm.Print(mustParse(t, text), options)
}

func TestPrintedTextIsStable(t *testing.T) {
	for _, text := range []string{
		"λx x. x\n",
		"(= (fst (1, nil)) -7)\n",
		"f (=) (g x) (λx. x) ()\n",
		"twice = λf x. f (f x)\n\ntwice (eget \"a\\n\") σ0\n",
		"mget = λa μ. mget a μ\n\nmget\n",
		`!gcd. λdividend divisor.
  let remainder = (% dividend divisor);
      next = λanother. gcd another remainder;
      unused = (dividend, divisor) in
  if (= divisor 0) then errorWith "there is no point in dividing this by zero" dividend
  else if (= remainder 0) then divisor
  else next divisor
`,
	} {
		assert.Equal(t, text, reprint(t, text, lterm.PrintOptions{}))
	}
}

func TestASCII(t *testing.T) {
	assert.Equal(t, `\s s'. s s' k0 "\u{e9}"`+"\n", reprint(t, `λσ s. σ s κ0 "é"`, lterm.PrintOptions{ASCII: true}))
}

func TestOneLine(t *testing.T) {
	text := "f" + strings.Repeat(" (λx. let y = x in y)", 50) + "\n"
	assert.Equal(t, text, reprint(t, text, lterm.PrintOptions{OneLine: true}))
	for line := range strings.Lines(reprint(t, text, lterm.PrintOptions{})) {
		assert.LessOrEqual(t, utf8.RuneCountInString(line), 101)
	}
}

func TestDeepNestIsLinear(t *testing.T) {
	size := func(depth int) int {
		text := strings.Repeat("f (λx. ", depth) + "x" + strings.Repeat(")", depth)
		assertReadsBack(t, mustParse(t, text))
		return len(reprint(t, text, lterm.PrintOptions{}))
	}
	assert.Less(t, size(5000), 13*size(500))
}

// randomTerm takes its hints from a few names that clash with each other and with predefined ones.
func randomTerm(r *rand.Rand, depth, bound int, defs []*lterm.Def) lterm.Term {
	hints := []string{"x", "x'", "x'2", "σ", "s", "s0", "if", "fst", "nil", "eget", "y", "_", "", "in", "a b"}
	hint := hints[r.IntN(len(hints))]
	sub := func(binds int) lterm.Term { return randomTerm(r, depth-1, bound+binds, defs) }
	if depth == 0 {
		if bound > 0 && r.IntN(2) == 0 {
			return lterm.Var{Index: r.IntN(bound)}
		}
		leaves := []lterm.Term{
			lterm.Fst, lterm.Equal, lterm.Sub, lterm.Nil{}, lterm.Unit{}, lterm.Bool(true), lterm.Str("\x1b\"é\n"),
			&lterm.Int{Value: big.NewInt(-3)}, &lterm.Free{Name: "y"}, defs[r.IntN(len(defs))], defs[r.IntN(len(defs))],
		}
		return leaves[r.IntN(len(leaves))]
	}
	switch r.IntN(9) {
	case 0, 1:
		return &lterm.Lam{Name: hint, Body: sub(1)}
	case 2:
		return &lterm.Fix{Name: hint, Body: sub(1)}
	case 3:
		return &lterm.Let{Name: hint, Value: sub(0), Body: sub(1)}
	case 4:
		return &lterm.If{Cond: sub(0), Then: sub(0), Else: sub(0)}
	case 5:
		return &lterm.Pair{First: sub(0), Second: sub(0)}
	case 6:
		return randomTerm(r, 0, bound, defs)
	}
	return &lterm.App{Fun: sub(0), Arg: sub(0)}
}

func TestRandomTermsReadBack(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 0))
		defs := []*lterm.Def{prelude.Lookup("eget"), prelude.Lookup("σ0")}
		for _, name := range []string{"eget", "x", "if", "x"} {
			defs = append(defs, &lterm.Def{Name: name, Term: randomTerm(r, 2, 0, defs)})
		}
		assertReadsBack(t, &lterm.Program{Terms: []lterm.Term{randomTerm(r, 7, 0, defs), randomTerm(r, 3, 0, defs)}})
	}
}
