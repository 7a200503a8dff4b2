package beta

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
	"lsem/lterm"
	"lsem/reducer/internal/cek"
)

func read(t testing.TB, text string) []lterm.Term {
	program, err := lterm.Parse(&source.File{Name: "test.lam", Text: text}, nil)
	require.NoError(t, err)
	return program.Terms
}

func limited(limits host.Limits) *host.Host {
	return host.New(context.Background(), nil, io.Discard, limits)
}

func normalize(t lterm.Term, h *host.Host) (lterm.Term, error) {
	code, err := Normalize(t, h)
	if err != nil {
		return nil, err
	}
	return Build(code, h)
}

func reduce(t lterm.Term, h *host.Host) (lterm.Term, error) {
	return Reduce(t, h, func(Step) error { return nil })
}

var normalizers = map[string]func(lterm.Term, *host.Host) (lterm.Term, error){"Normalize": normalize, "Reduce": reduce}

// nameless spells a term in prefix form, alike for all terms that differ only by renaming.
func nameless(t lterm.Term) string {
	var b strings.Builder
	lterm.Walk(t, func(t lterm.Term) bool {
		switch t := t.(type) {
		case *lterm.Free:
			b.WriteString(t.Name)
		case *lterm.Int:
			b.WriteString(t.Value.String())
		case lterm.Var, lterm.Str, lterm.Bool, lterm.Prim:
			fmt.Fprintf(&b, "%T(%v)", t, t)
		default:
			fmt.Fprintf(&b, "%T", t)
		}
		b.WriteByte(' ')
		return true
	})
	return strings.ReplaceAll(b.String(), "lterm.", "")
}

const (
	omega = "((λx. x x) (λx. x x))"
	fact  = "(!f. λn. if = n 0 then 1 else * n (f (- n 1)))"
	power = "(!p. λx n. if = n 0 then 1 else * x (p x (- n 1)))"
)

func TestNormalForms(t *testing.T) {
	for _, c := range [][2]string{
		{"λx. f x", "λx. f x"},
		{"λy. (λx y. x) y", "λa b. a"},
		{"(λx y. x) y", "λz. y"},
		{"(λx y. y) " + omega, "λy. y"},
		{"let x = " + omega + "; y = 1 in y", "1"},
		{"twice = λf x. f (f x)\ntwice twice", "λf x. f (f (f (f x)))"},
		{"fst (1, " + omega + ")", "1"},
		{"if < 1 2 then a else " + omega, "a"},
		{"if c then + 1 2 else (λx. x) d", "if c then 3 else d"},
		{"(+ x (* 2 3), + (* 2 3))", "(+ x 6, + 6)"},
		{"(/ 1 0, + true 1)", "(/ 1 0, + true 1)"},
		{`write (concat "a" "b")`, `write "ab"`},
		{`(λx. 1) (error "lost")`, "1"},
		{"= (1, " + omega + ") (2, 3)", "false"},
		{"= (1, x) (1, y)", "= x y"},
		{"(isPair x, = x x)", "(isPair x, = x x)"},
		{fact, fact},
		{fact + " 5", "120"},
		{fact + " 25", "15511210043330985984000000"},
		{"λn. " + fact + " (+ n (+ 1 1))", "λn. " + fact + " (+ n 2)"},
		{"if b then " + fact + " 3 else 0", "if b then 6 else 0"},
		{power + " x 2", "* x (* x 1)"},
		{"let p = " + power + " 2 in (p 3, p n)", "(8, " + power + " 2 n)"},
		{`(substring (concat "ab" "cd") (- 2 1) 2, substring s (+ 1 1), toText (1, 2))`, `("bc", substring s 2, toText (1, 2))`},
		{"!f. (λx. x) f", "!f. f"},
		{"fst (snd (snd (!s. (1, (2, s)))))", "1"},
		{"not (!s. if c then true else s)", "not (!s. if c then true else s)"},
		{"fst (!p. (λn. if = n 0 then true else snd p (- n 1), λn. if = n 0 then false else fst p (- n 1))) 7", "false"},
	} {
		for name, normal := range normalizers {
			got, err := normal(read(t, c[0])[0], limited(host.Limits{Steps: 100_000}))
			require.NoError(t, err, "%s %s", name, c[0])
			assert.Equal(t, nameless(read(t, c[1])[0]), nameless(got), "%s %s", name, c[0])
		}
	}
}

// A pure primitive gives what the reference machine gives, and is stuck where that fails.
func TestPrimitivesAgreeWithEvaluation(t *testing.T) {
	operands := read(t, strings.ReplaceAll(`0;-7;2;2147483647;-2147483648;-1;4294967296;true;"é";"";"a b é d";nil;();(1, 2);(1, nil);λx. x;not`, ";", "\n"))
	evaluate := func(term lterm.Term) (string, error) {
		var out strings.Builder
		h := host.New(t.Context(), nil, &out, host.Limits{})
		err := errors.Join(cek.Run(&lterm.Program{Terms: []lterm.Term{term}}, h, nil), h.Flush())
		return out.String(), err
	}
	for prim := range lterm.Complain {
		if delta.OfAtom(prim) == nil {
			continue
		}
		for _, a := range operands {
			for _, b := range operands {
				term := &lterm.App{Fun: prim, Arg: a}
				for range prim.Arity() - 1 {
					term = &lterm.App{Fun: term, Arg: b}
				}
				if prim == lterm.ToText && is[*lterm.Pair](a) {
					continue
				}
				normal, err := normalize(term, limited(host.Limits{}))
				require.NoError(t, err)
				want, err := evaluate(term)
				require.Equal(t, err != nil, is[*lterm.App](normal), nameless(term))
				got, _ := evaluate(normal)
				require.Equal(t, want, got, nameless(term))
			}
		}
	}
}

func TestPublishedNormalForms(t *testing.T) {
	files, err := filepath.Glob(testkit.Corpus(t, "lambda", "*.nf.lam"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	load := func(file string) []lterm.Term {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		return read(t, string(text))
	}
	count := 0
	for _, file := range files {
		terms, published := load(strings.TrimSuffix(file, ".nf.lam")+".lam"), load(file)
		require.Len(t, terms, len(published), file)
		for i, term := range terms {
			got, err := normalize(term, limited(host.Limits{Steps: 10_000_000}))
			require.NoError(t, err)
			assert.Equal(t, nameless(published[i]), nameless(got), "%s, term %d", file, i+1)
			count++
		}
	}
	t.Log(count, "terms")
}

func randomTerm(r *rand.Rand, size, binders int) lterm.Term {
	if size <= 1 {
		if binders > 0 && r.IntN(3) > 0 {
			return lterm.Var{Index: r.IntN(binders)}
		}
		atoms := []lterm.Term{
			&lterm.Free{Name: "a"}, &lterm.Int{Value: big.NewInt(r.Int64N(3))}, lterm.Bool(r.IntN(2) == 0),
			lterm.Nil{}, lterm.Add, lterm.Equal, lterm.Fst, lterm.Snd, lterm.IsPair, lterm.Write,
		}
		return atoms[r.IntN(len(atoms))]
	}
	left := 1 + r.IntN(size-1)
	part := func(size, bound int) lterm.Term { return randomTerm(r, size, binders+bound) }
	switch r.IntN(12) {
	case 0, 1, 2:
		return &lterm.Lam{Name: "x", Body: part(size-1, 1)}
	case 3:
		return &lterm.Let{Name: "x", Value: part(left, 0), Body: part(size-left, 1)}
	case 4:
		return &lterm.If{Cond: part(left/2, 0), Then: part(left/2, 0), Else: part(size-left, 0)}
	case 5:
		return &lterm.Pair{First: part(left, 0), Second: part(size-left, 0)}
	case 6:
		return &lterm.Fix{Name: "f", Body: part(size-1, 1)}
	case 7:
		return &lterm.App{Fun: &lterm.Lam{Name: "x", Body: part(left, 1)}, Arg: part(size-left, 0)}
	}
	return &lterm.App{Fun: part(left, 0), Arg: part(size-left, 0)}
}

func TestNormalizeAgreesWithSubstitution(t *testing.T) {
	trials := testkit.Share(2000)
	compared := 0
	for seed := range uint64(trials) {
		r := rand.New(rand.NewPCG(seed, 0))
		term := randomTerm(r, 2+r.IntN(30), 0)
		want, err := reduce(term, limited(host.Limits{Steps: 25, Memory: 8 << 20}))
		if err != nil {
			require.ErrorAs(t, err, new(*host.LimitError))
			continue
		}
		got, err := normalize(term, limited(host.Limits{Steps: 10_000}))
		require.NoError(t, err, "seed %d", seed)
		require.Equal(t, nameless(want), nameless(got), "seed %d: %s", seed, nameless(term))
		text := lterm.Line(got, lterm.LineOptions{})
		require.Equal(t, nameless(got), nameless(read(t, text)[0]), "%s does not read back", text)
		compared++
	}
	assert.Greater(t, compared, trials*3/4)
}

func TestArgumentsAreShared(t *testing.T) {
	term := read(t, "let d = λx. + x x in "+strings.Repeat("d (", 60)+"1"+strings.Repeat(")", 60))[0]
	got, err := normalize(term, limited(host.Limits{Steps: 200}))
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprint(int64(1)<<60, " "), nameless(got))
}

func TestDeepEvaluation(t *testing.T) {
	got, err := normalize(read(t, "(!f. λn. if = n 0 then 0 else + 1 (f (- n 1))) 100000")[0], limited(host.Limits{}))
	require.NoError(t, err)
	assert.Equal(t, "100000 ", nameless(got))
}

// Cells, and the literals that they hold, are reused while a long run goes on, and live ones are kept.
func TestGarbageIsCollected(t *testing.T) {
	const loop = `(!f. λn s. if = n 0 then s else if = s "" then s else f (- n 1) (toText n)) 200000 "a"`
	got, err := normalize(read(t, "(λx. (x, "+loop+", x)) (* 6 7)")[0], limited(host.Limits{Memory: 4 << 20}))
	require.NoError(t, err)
	assert.Equal(t, `(42, ("1", 42))`, lterm.Line(got, lterm.LineOptions{}))
}

func TestLimits(t *testing.T) {
	const countdown = "(!f. λn. if = n 0 then 0 else f (- n 1)) -1" // which never repeats itself
	for name, normal := range normalizers {
		for _, text := range []string{countdown, omega, "(!f. f) 1", "not (!f. f)", "(!f. λx. if f x then 1 else 2) 0"} {
			_, err := normal(read(t, text)[0], limited(host.Limits{Steps: 100}))
			assert.ErrorContains(t, err, "step limit", "%s %s", name, text)
		}

		late := errors.New("too late")
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(late)
		_, err := normal(read(t, countdown)[0], host.New(ctx, nil, io.Discard, host.Limits{}))
		assert.ErrorIs(t, err, late, name)
	}
	for _, text := range []string{
		"(!f. λn. if = n 0 then 0 else + 1 (f (- n 1))) -1",
		"let d = λx. (x, x) in " + strings.Repeat("d (", 60) + "a" + strings.Repeat(")", 60),
		`(!f. λs. if = s "" then 0 else f (concat s s)) "a"`,
	} {
		_, err := normalize(read(t, text)[0], limited(host.Limits{Memory: 4 << 20}))
		assert.ErrorContains(t, err, "memory limit", text)
	}
	var deep lterm.Term = lterm.Nil{}
	for range maxDepth {
		deep = &lterm.Pair{First: deep, Second: lterm.Nil{}}
	}
	_, err := reduce(deep, limited(host.Limits{}))
	assert.ErrorContains(t, err, "depth limit")
}
