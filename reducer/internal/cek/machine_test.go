package cek

import (
	"context"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/prelude"
)

func run(t *testing.T, ctx context.Context, text string, limits host.Limits, observe func(State) error) (string, error) {
	t.Helper()
	p, err := lterm.Parse(&source.File{Name: "t.lam", Text: text}, prelude.Lookup)
	require.NoError(t, err)
	var out strings.Builder
	h := host.New(ctx, strings.NewReader("12 4294967296"), &out, limits)
	err = Run(p, h, observe)
	require.NoError(t, h.Flush())
	return out.String(), err
}

func TestValues(t *testing.T) {
	for text, want := range map[string]string{
		`(λx y. x) 1 2`: "1",
		`(!f. λn. if = n 0 then 1 else * n (f (- n 1))) 25`:                 "15511210043330985984000000",
		`= (- (+ 9223372036854775807 1) 1) 9223372036854775807`:             "true",
		`(/ -7 2, (% -7 2, / -2147483648 -1))`:                              "(-3 -1 . 2147483648)",
		`(add32 2147483647 1, div32 -2147483648 -1)`:                        "(-2147483648 . -2147483648)",
		`((1, ("a\n", nil)), (nil, (fst, (asProc fst, newAddr ()))))`:       `((1 "a\n") () <fun> <proc> . <addr>)`,
		`let a = newAddr 1; f = λx. x in (= a a, (= a (newAddr 1), = f f))`: "(true false . false)",
		`(labelOf (newAddr "x"), length (concat "é" "t"))`:                  `("x" . 2)`,
		`let _ = note 1; _ = note 2 in notes ()`:                            "(2 1)",
		`let _ = write "a"; _ = writeByte 322 in (read (), read ())`:        "aB\n(12 . 4294967296)",
		`fst (!p. (λn. if n then snd p else 0, 7)) true`:                    "7",
	} {
		out, err := run(t, t.Context(), text, host.Limits{}, nil)
		assert.NoError(t, err, text)
		assert.Equal(t, want+"\n", out, text)
	}
}

func TestFailures(t *testing.T) {
	for text, want := range map[string]string{
		`1 2`:                          "1:1: expected a function, found 1",
		`+ "a" true`:                   `1:1: expected an integer, found "a"`,
		`add32 1 4294967296`:           "1:1: expected a 32-bit integer, found 4294967296",
		`(0, if nil then 1 else 2)`:    "1:5: expected a boolean, found ()",
		`(0, eget "x" nil)`:            "1:5: unbound name: x",
		`(0, mget 1 ((2, 3), nil))`:    "1:5: unassigned variable",
		`(0, !x. x)`:                   "1:5: " + host.TooEarly,
		`(read32 (), read32 ())`:       "1:13: bad input",
		`errorWith2 "a" "b" (1, 2) ()`: "1:1: a: b (1 . 2) ()",
	} {
		_, err := run(t, t.Context(), text, host.Limits{}, nil)
		var failure *host.Failure
		require.ErrorAs(t, err, &failure, text)
		assert.Equal(t, "t.lam:"+want, failure.Site.Pos.String()+": "+failure.Message)
	}
}

func TestTailCallsTakeNoStack(t *testing.T) {
	deepest := 0
	out, err := run(t, t.Context(), `(!f. λn. if = n 0 then n else let m = - n 1 in f m) 1000`, host.Limits{},
		func(s State) error { deepest = max(deepest, s.Depth); return nil })
	require.NoError(t, err)
	assert.Equal(t, "0\n", out)
	assert.Less(t, deepest, 6)
}

func TestDeepData(t *testing.T) {
	const depth = 100000
	out, err := run(t, t.Context(), "nest = !f. λn. if = n 0 then nil else (f (- n 1), nil)\n= (nest 100000) (nest 100000)\nnest 100000", host.Limits{}, nil)
	require.NoError(t, err)
	assert.Equal(t, "true\n"+strings.Repeat("(", depth+1)+strings.Repeat(")", depth+1)+"\n", out)
}

func TestStepLimitIsExact(t *testing.T) {
	steps := int64(-1) // the last state takes no step
	_, err := run(t, t.Context(), `+ 1 2`, host.Limits{}, func(State) error { steps++; return nil })
	require.NoError(t, err)
	_, err = run(t, t.Context(), `+ 1 2`, host.Limits{Steps: steps}, nil)
	assert.NoError(t, err)
	_, err = run(t, t.Context(), `+ 1 2`, host.Limits{Steps: steps - 1}, nil)
	assert.Equal(t, host.TooManySteps(steps-1), err)
}

func TestSharedDataCanBeInterrupted(t *testing.T) {
	for _, use := range []string{"d", "= d d"} {
		ctx, cancel := context.WithCancel(t.Context())
		text := `let d = (!f. λn. if = n 0 then nil else let d = f (- n 1) in (d, d)) 80 in ` + use
		_, err := run(t, ctx, text, host.Limits{}, func(State) error { cancel(); return nil })
		assert.ErrorIs(t, err, context.Canceled, use)
	}
}

func TestEnvironmentFindsEveryIndex(t *testing.T) {
	var e *Env
	for size := 1; size <= 200; size++ {
		e = e.bind(nil, size)
		for index := range size {
			require.Equal(t, size-index, e.Value(index))
		}
	}
}
