package sem

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/run/host"
)

// Each case is a calculation, with ¦ for a line that starts with =, and "holds" or a piece of its message.
func TestVerify(t *testing.T) {
	const count = `while x <= 30 do x := x + 1`
	for language, cases := range map[string][][2]string{
		"src": {
			{`S⟦Break;⟧ κ σ μ`, "holds"},
			{`S⟦x := 1;⟧ κ σ μ ¦ let a = eget "x" σ in if isAddr a then κ (mset (valOf a) 1 μ) else errorWith "not a variable" "x"`, "holds"},
			{`S⟦x := 1;⟧ κ σ μ ¦ let a = eget "x" σ in if isAddr a then κ (mset (valOf a) 2 μ) else errorWith "not a variable" "x"`,
				"t:2:1: error: step 1 does not hold: it has `2` where the term before has `1`"},
			{`Ss⟦Break; x := 1;⟧ κ σ μ ¦ S⟦Break;⟧ k σ μ ¦ μ ¦ κ μ`, "t:4:1: error: step 3 does not hold"},
			{`S⟦Begin S End⟧ κ σ μ ¦ S⟦S⟧ (λm. κ m) μ σ`, "it has `μ` where the term before has `σ`"},
			{`E[[(+ 1 (* 2 x))]] (eset "x" (inData 3) s0) m0 ¦ { a { nested } reason, S⟦}⟧ } + 1 6 ¦ 7`, "holds"},
			{`E⟦(- 5 3)⟧ σ μ ¦ - 3 5`, "it has `3` where the term before has `5`"},
			{`E⟦(IF (< 1 2) 3 4)⟧ σ μ ¦ 4`, "worked out, it has `4` where the term before has `3`"},
			{`S⟦If b Break;⟧ κ σ μ ¦ if E⟦b⟧ σ μ then μ else κ μ`, "holds"},
			{`λx. f x ¦ f`, "does not hold"},
			{`fst (1, error "unneeded") ¦ 1`, "holds"},
			{"f k\n  where k = λx. y\n= f (λz. y)\n= f (λy. k y)", "holds"},
			{"a ¦ k where k = a\n\nk = b", "this equation for `k` does not hold"},
			{"-- two\nk = + 1 1\n\n= 2\n\n* k k\n  = 4 -- indented", "holds"},

			{`P⟦Loop Print(1)⟧ σ0 μ0 ¦ (!k. λm. S⟦Print(1)⟧ k σ0 m) nil`, "holds"},
			{`P⟦Loop Print((+ 1 1))⟧ σ0 μ0 ¦ P⟦Loop Print(2)⟧ σ0 μ0`, "holds"},
			{`P⟦Loop Print(1)⟧ σ0 μ0 ¦ P⟦Loop Print(2)⟧ σ0 μ0`, "it has `2` where the term before has `1`"},
			{`S⟦Loop Begin End⟧ κ0 σ μ ¦ μ`, "does not hold"},
			{`(!f. λn. f (+ n 1)) 0 ¦ (!f. λn. f (+ n 1)) 5`, "holds"},
			{`(!f. λn. if = n 0 then 0 else f (- n 1)) -1 ¦ 0`, "step 1 cannot be decided: step limit"},
			{`(λx. x x) (λx. x x) ¦ 1`, "cannot be decided"},
			{`(λx. x x) (λx. x x) ¦ 1 ¦ 2`, "step 2 does not hold"},

			{`Ss⟦x := 1; …⟧ κ σ μ ¦ S⟦x := 1;⟧ (λm. Ss⟦y := 2; …⟧ κ σ m) σ μ`, "holds"},
			{`Ss⟦x := 1; …⟧ κ σ μ ¦ S⟦x := 1;⟧ (λm. Ss⟦y := 2; …⟧ σ κ m) σ μ`, "it has `σ` where the term before has `κ`"},
			{`Ss⟦x := 1; …⟧ κ σ μ ¦ S⟦x := 2;⟧ (λm. Ss⟦…⟧ κ σ m) σ μ`, "it has `2` where"},

			{``, "the file is empty"},
			{`= a`, "no term before it"},
			{`a ¦ { why }`, "no term follows"},
			{`a ¦ { why b ¦ c`, "never closed"},
			{`a where`, "expected a definition"},
			{`a ¦ (b ¦ c`, "t:2:5: error: expected `)`"},
			{"a\nb", "t:2:1: error: expected a step"},
			{`a ¦ S⟦x := ;⟧`, "t:2:10: error: expected an expression"},
			{`a ¦ S⟦x := 1`, "never closed"},
			{`S⟦Loop … …⟧`, "whatever its ellipsis stands for"},
			{`C⟦skip⟧`, "unknown semantic function `C`"},
		},
		"pascal": {
			{`S⟦if true then writeln(1 + 1)⟧ ρ σ μ ¦ S⟦writeln(2)⟧ ρ σ μ`, "holds"},
			{`S⟦writeln(1 + 1)⟧ ρ σ μ ¦ S⟦writeln(3)⟧ ρ σ μ`, "it writes `3` where the term before writes `2`"},
		},
		"nielson": {
			{`C⟦x := 1; y := x + 1; x := 3⟧ s ¦ s["y" ↦ 2, "x" ↦ 3]`, "holds"},
			{`C⟦x := 1; y := x + 1; x := 3⟧ s ¦ s["y" ↦ 4, "x" ↦ 3]`, "it has `4` where the term before has `2`"},
			{`C⟦x := 1⟧ s ¦ s`, "does not hold"},
			{`C⟦` + count + `⟧ s["x" ↦ 0] ¦ C⟦` + count + `⟧ s["x" ↦ 2] ¦ s["x" ↦ 31]`, "holds"},
			{`C⟦` + count + `⟧ s["x" ↦ 0] ¦ s["x" ↦ 30]`, "it has `30` where the term before has `31`"},
			{`C⟦while b do S⟧ s ¦ C⟦if b then (S; while b do S) else skip⟧ s`, "holds"},
			{`C⟦while b do S⟧ s ¦ C⟦if b then S else skip⟧ s`, "does not hold"},
			{`C⟦while b do x := 1⟧ ¦ C⟦while b do x := 2⟧`, "it has `2` where"},
			{`C⟦print 1⟧ s ¦ s`, "it writes nothing more where the term before writes `1`"},
			{`main⟦read x; if x <= 0 then skip else print x⟧ ¦ main⟦read x; if x <= 0 then skip else print x + 1⟧`, "it writes `(+ input1 1)`"},
			{`main⟦x := 1; y := 2; print y⟧ ¦ main⟦x := 5; y := 2; print y⟧ ¦ main⟦print 2⟧`, "holds"},
			{`A⟦1 + 2⟧ s ¦ (+ 1 2)`, "holds"},
		},
	} {
		s, err := Load(language, nil)
		require.NoError(t, err)
		for _, c := range cases {
			text := strings.ReplaceAll(c[0], " ¦", "\n=")
			v, err := Verify(s, &source.File{Name: "t", Text: text}, host.New(t.Context(), nil, nil, host.Limits{Steps: 200_000}))
			got := "holds"
			if err != nil {
				got = err.Error()
			} else if v.Fault != nil {
				got = v.Fault.Error()
				assert.Equal(t, strings.Contains(got, "does not hold"), v.Wrong, text)
			}
			assert.Contains(t, got, c[1], text)
		}
	}
}
