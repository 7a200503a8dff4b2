package elsa

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/run/alpha"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
)

// verdictOf gives "holds", "wrong", "undecided" or "refused", and the messages with their hints.
func verdictOf(t *testing.T, text string) (string, string) {
	f, err := Parse(&source.File{Name: "t.lc", Text: text})
	if err != nil {
		return "refused", err.(source.Diagnostics).Render(false)
	}
	v, err := Check(f, host.New(t.Context(), nil, nil, host.Limits{Steps: 100_000}))
	require.NoError(t, err)
	switch told := v.Diagnostics.Render(false); {
	case v.Wrong:
		return "wrong", told
	case len(v.Held) < len(f.reductions):
		return "undecided", told
	default:
		return "holds", told
	}
}

func TestPublishedVerdicts(t *testing.T) {
	files, err := filepath.Glob(testkit.Corpus(t, "elsa", "*", "*.lc"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	verdicts := map[string]string{"ok": "holds", "invalid": "wrong", "further": "wrong", "dupdefn": "refused", "dupeval": "refused"}
	for _, file := range files {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		got, told := verdictOf(t, string(text))
		assert.Equal(t, verdicts[filepath.Base(filepath.Dir(file))], got, "%s\n%s", file, told)
	}
}

const definitions = `let I = \x -> x
let K = \x y -> x
let W = (\x -> x x) (\x -> x x)
let Y = \g -> (\s -> g (s s)) (\s -> g (s s))
let grows = (\x -> x x x) (\x -> x x x)
`

func TestSteps(t *testing.T) {
	for _, c := range [][3]string{
		{`\x y -> x =a> \y x -> y`, "holds"},
		{`\x -> y =a> \y -> y`, "wrong", "is not a renaming"},
		{`I =a> \x -> x`, "wrong", "would hold with `=d>`"},
		{`K I =d> (\x y -> x) I =d> K (\z -> z)`, "holds"},
		{`\I -> I =d> \y -> I`, "wrong"},
		{`(\x y -> x) y =b> \z -> y`, "holds"},
		{`(\x y -> x) y =b> \y -> y`, "wrong", "one β-step gives `\\y' -> y`"},
		{`(\x -> x) ((\y -> a) b) =b> a`, "wrong", "`(\\y -> a) b` or `(\\x -> x) a`; the step would hold with `=*>`"},
		{`a =b> a`, "wrong", "no β-redex"},
		{`\y -> f (\x -> y x) =e> \y -> f y =e> f`, "holds"},
		{`\x -> x x =e> x`, "wrong", "no η-redex"},
		{`\x -> f x =*> f`, "wrong", "would hold with `=e>`"},
		{`(\x -> a) ((\y -> y) b) =n> a`, "holds"},
		{`(\x -> a) ((\y -> y) b) =p> a`, "wrong", "applicative order gives `(\\x -> a) b`"},
		{`(\x -> (\y -> y) x) ((\y -> y) b) =p> (\x -> x) ((\y -> y) b) =p> (\x -> x) b =p> b`, "holds"},
		{`f ((\x -> x) a) ((\x -> x) b) =n> f ((\x -> x) a) b`, "wrong"},
		{`I a =n> a`, "holds"},
		{`K a W =n*> a`, "holds"},
		{`K a W =p*> a`, "wrong"},
		{`K a grows =p*> a`, "undecided", "step limit"},
		{`a =*> a =n*> a =p*> a =~> a`, "holds"},
		{`K (I a) (I b) =*> K (I a) b =*> (\y -> a) b`, "holds"},
		{`K (I a) (I b) =n*> K (I a) b`, "wrong", "would hold with `=*>`"},
		{`f grows (I a) =*> f grows a`, "holds"},
		{`f grows (I a) =*> f (I W) b`, "wrong"},
		{`Y f =*> f (f ((\s -> f (s s)) (\s -> f (s s))))`, "holds"},
		{`Y f =*> f (Y f)`, "wrong"},
		{`W =*> W =b> W`, "wrong", "`=b>` does not hold"},
		{`W =*> a`, "wrong"},
		{`grows =*> a`, "undecided"},
		{`K I a =~> K`, "wrong", "the normal form is `\\x -> x`, which is `I`"},
		{`K I a =~> I I`, "wrong"},
		{`W =~> a`, "undecided", "reduces to itself"},
		{`W =~> a =b> b`, "wrong", "`=b>` does not hold"},
		{`a <b= (\x -> x) a <*= K I b a <e= \z -> K I b a z`, "holds"},
		{`(\x -> x) a <b= a`, "wrong", "the term before is not one β-step from this one"},
		{`K (I a) =*:w> \y -> I a`, "holds"},
		{`K (I a) =*:h> \y -> I a`, "wrong", "not in head normal form"},
		{`I f (I a) =*:h> f (I a)`, "holds"},
		{`I f (I a) =*:w> f (I a)`, "wrong", "not in weak normal form"},
		{`I f (\y -> I y) =*:w> f (\y -> I y)`, "holds"},
		{`I f (\y -> I y) =*:s> f (\y -> I y)`, "wrong", "it has the redex `(\\x -> x) y`"},
		{`a =x> a`, "refused", "unknown step `=x>`"},
		{`a =b:q> a`, "refused", "unknown step"},
		{`a = a`, "refused", "the steps are =a> =d>"},
	} {
		got, told := verdictOf(t, definitions+"conf c : "+c[0])
		assert.Equal(t, c[1], got, "%s\n%s", c[0], told)
		assert.Contains(t, told, c[2], c[0])
	}
}

func TestFiles(t *testing.T) {
	for _, c := range [][3]string{
		{"", "holds"},
		{"eval a: a", "holds"},
		{`eval a:(\x->x)y=b>y let b=\x->x eval b:b y=~>y`, "holds"},
		{"eval e : I a =~> a\nlet I = λx. x", "holds"},
		{`let x'_#1 = \x' -> x' eval evaluate : x'_#1 letter =~> letter`, "holds"},
		{`eval e : f \x -> x y =a> f (\z -> (z y))`, "holds"},
		{"{- a\n-- b -} eval e : {- c {- d -} -} a -- e {-\n{- f {- g -} =a> {- h -} a", "holds"},
		{`let f = \x -> f x`, "holds", "t.lc:1:15: warning: `f` is free in the definition of `f`"},
		{"let I = \\x -> x\neval e :\n  I a", "wrong", "t.lc:3:3: error: e: the last term can be reduced further"},
		{"eval e : a =a> b\neval f : a\n =a> c", "wrong", "t.lc:3:2: error: f: "},
		{"eval e : a conf e : a", "refused", "a second reduction named `e`"},
		{`let f x = x`, "refused", "no parameters"},
		{"eval e : (a\n=a> a", "refused", "the `(` at 1:10 is still open"},
		{"eval e : a =a>", "refused", "expected a term, found the end"},
		{"{- a", "refused", "never closed"},
		{"eval e : a + b", "refused", "unexpected character `+`"},
		{"eval e : " + strings.Repeat("(", source.MaxDepth+2), "refused", "nesting is deeper"},
	} {
		got, told := verdictOf(t, c[0])
		assert.Equal(t, c[1], got, "%.80s\n%.200s", c[0], told)
		assert.Contains(t, told, c[2], c[0])
	}
}

func randomTerm(r *rand.Rand, size, binders int) *alpha.Term {
	switch left := r.IntN(size + 1); {
	case size > 1 && r.IntN(3) == 0:
		return alpha.New(alpha.Lam, "x", randomTerm(r, size-1, binders+1))
	case size > 1 && r.IntN(2) == 0:
		return alpha.Apply(alpha.New(alpha.Lam, "y", randomTerm(r, left/2, binders+1)), randomTerm(r, size-left, binders))
	case size > 1:
		return alpha.Apply(randomTerm(r, left/2, binders), randomTerm(r, size-left, binders))
	case binders > 0 && r.IntN(4) > 0:
		return alpha.NewVar(r.IntN(binders))
	}
	return atomNamed("x")
}

// The search by standardisation agrees with a walk through the whole graph of reducts.
func TestReachabilityAgreesWithTheGraph(t *testing.T) {
	const mostReducts = 40
	answers := map[bool]int{}
	for seed := range uint64(testkit.Share(300)) {
		c := checker{file: &File{}, host: host.New(t.Context(), nil, nil, host.Limits{})}
		require.NoError(t, c.within(func(c checker) {
			graphOf := func(root *alpha.Term) ([]*alpha.Term, map[alpha.Class]bool) {
				all, seen := []*alpha.Term{root}, map[alpha.Class]bool{root.Class: true}
				for i := 0; i < len(all) && len(all) <= mostReducts; i++ {
					for reduct := range c.reducts(all[i], calculus.beta, normalOrder) {
						if !seen[reduct.Class] {
							seen[reduct.Class], all = true, append(all, reduct)
						}
					}
				}
				return all, seen
			}
			r := rand.New(rand.NewPCG(seed, 0))
			all, _ := graphOf(randomTerm(r, 4+r.IntN(14), 0))
			if len(all) > mostReducts {
				return
			}
			from := all[r.IntN(len(all))]
			_, reached := graphOf(from)
			for _, to := range all {
				require.Equal(t, reached[to.Class], c.reaches(from, to, false), "%s to %s", c.show(from), c.show(to))
				answers[reached[to.Class]]++
			}
		}))
	}
	assert.Greater(t, min(answers[true], answers[false]), 20)
}
