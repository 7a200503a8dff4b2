package reducer_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/reducer"
)

func parseTerms(t *testing.T, text string) *lterm.Program {
	t.Helper()
	program, err := lterm.Parse(&source.File{Name: "t.lam", Text: text}, prelude.Lookup)
	require.NoError(t, err, text)
	return program
}

func coreOf(t *testing.T, text string) *core.Program {
	t.Helper()
	program, err := reducer.Normalize(core.Verifying(t.Context()), parseTerms(t, text))
	require.NoError(t, err, text)
	return program
}

// observe gives what a run prints, followed by its failure, and whether it ended within the limit.
func observe(run func(*host.Host) error) (string, bool) {
	var out strings.Builder
	h := host.New(context.Background(), strings.NewReader(strings.Repeat("3 1 4 1 5 9 2 6 0 -7 2 1 ", 20)), &out, host.Limits{Steps: 200_000})
	err := run(h)
	_ = h.Flush()
	var failure *host.Failure
	if errors.As(err, &failure) && failure.Site != nil {
		fmt.Fprintf(&out, "%s: ", failure.Site.Pos)
	}
	var limit *host.LimitError
	return out.String() + fmt.Sprint(err), !errors.As(err, &limit)
}

// agree checks the core of a text, and the incremental evaluator, against the reference machine, if that ends.
func agree(t *testing.T, text string) (ended bool) {
	t.Helper()
	return agreeWith(t, text, coreOf(t, text))
}

func agreeWith(t *testing.T, text string, normal *core.Program) (ended bool) {
	t.Helper()
	want, ended := observe(func(h *host.Host) error { return reducer.Literal(parseTerms(t, text), h) })
	if ended {
		got, _ := observe(func(h *host.Host) error { return reducer.Run(normal, h) })
		require.Equal(t, want, got, "%s\n%s", text, core.Print(normal))
		got, _ = observe(func(h *host.Host) error { return incrementally(parseTerms(t, text), h) })
		require.Equal(t, want, got, "by the incremental evaluator: %s", text)
	}
	return ended
}

func incrementally(p *lterm.Program, h *host.Host) error {
	e := reducer.NewEvaluator()
	for _, term := range p.Terms {
		v, err := e.Apply(h, nil, term)
		if err != nil {
			return err
		}
		if err := e.Print(h, v); err != nil {
			return err
		}
	}
	return nil
}

func TestNormalizeHazards(t *testing.T) {
	for name, text := range map[string]string{
		"fixed point used early":   `!x. (1, x)`,
		"fixed point with effects": `let p = !p. let n = read () in (λ_. snd p, n) in fst p ()`,
		"cyclic data escapes":      `let p = !p. (λ_. p, 1); id = !id. λx. x in snd (fst (fst ((!w. λn x. if = n 0 then x else w (- n 1) x) 2 p) ()) ())`,
		"closures of each turn": `let fs = (!go. λn l. if = n 0 then l else go (- n 1) (λ_. n, l)) (read ()) nil in
			(fst fs (), fst (snd fs) ())`,
		"closure needs an older pair": `let n = read (); older = (n, n); p = (λ_. older, older) in fst ((!w. λi x. if = i 0 then x else w (- i 1) x) n p) ()`,
		"old memory":                  `let a = newAddr "a"; m = mset a 1 μ0; n = mset a 2 m in (mget a m, mget a n)`,
		"old memory in a loop":        `let a = newAddr "a"; m = mset a 0 μ0 in (!k. λi. if = i 0 then mget a m else let _ = mset a i m in k (- i 1)) (read ())`,
		"old memory after a closure":  `let a = newAddr "a"; m = mset a 1 μ0; n = (if = (read ()) 3 then λm. mset a 2 m else κ0) m in (mget a m, mget a n)`,
		"memory as data":              `count (mset (newAddr ()) 1 μ0)`,
		"dynamic address":             `let a = newAddr "a"; b = newAddr "b" in mget (if = (read ()) 3 then a else b) (mset b 1 μ0)`,
		"dynamic notes":               `let _ = (!k. λn. if = n 0 then () else let _ = note n in k (- n 1)) (read ()) in notes ()`,
		"site of a look-up":           `let σ = if = (read ()) 3 then eset "x" 1 nil else nil in (eget "x" σ, eget "y" σ)`,
		"site kept over a call": `let σ = if = (read ()) 3 then σ0 else nil in
			taking "f" 0 (λm vs. valOf (eget "CAR" σ) m (1, nil)) 0 nil`,
		"order of arguments": `let f = λx. let _ = write x in λy z. write z; g = fst (f, 0) in g 1 (write 2) 3`,
		"too many arguments": `let g = fst (λx. x, 0); h = g g (+) 1 in (h 2, g 3 4)`,
		"edge of a word":     `let n = + (read ()) 4611686018427387900 in (+ n n, (+ (+ n 1) (+ n 1), (- (- -1 n) (+ n 2), * n 4)))`,
		"procedure":          `let p = asProc (λx. x) in (p, (λx. x, (asProc (if = (read ()) 3 then p else fst), p 1)))`,
		"versions share a class with cells": `let a = newAddr "a"; f = if = (read ()) 3 then λx. x else λx. 0; m = mset (f a) 1 μ0;
			n = f (mset (f a) 2 m) in (mget (f a) m, mget (f a) n)`,
		"outcome of a known tag": `let p = if = (read ()) 3 then (1, eset "x" 5 nil) else (let q = if = (read ()) 1 then (1, 2) else (2, 3) in q) in
			if = (fst p) 1 then eget "x" (snd p) else snd p`,
		"two ways round": `let p = !p. (λn. if = n 0 then 0 else snd p (- n 1), λn. if = n 0 then 1 else fst p (- n 1)) in + 1 (if = (read ()) 3 then fst p 5 else snd p 5)`,
	} {
		t.Run(name, func(t *testing.T) { assert.True(t, agree(t, text)) })
	}
}

func TestNormalizeEndsAndStaysSmall(t *testing.T) {
	doubling := "d0 = λx. + x 1\n"
	for i := range 60 {
		doubling += fmt.Sprintf("d%d = λx. d%d (d%d x)\n", i+1, i, i)
	}
	for _, text := range []string{
		`(λx. x x) (λx. x x)`,
		"w = λx. x x\nw w",
		"grow = !f. λl. if = l nil then 0 else f (1, l)\ngrow (1, nil)",
		"two = λf x. f (f x)\ntwo two two two two two (λn. + n 1) 0",
		doubling + "d60 (read ())",
	} {
		assert.Less(t, coreOf(t, text).Size(), 5000, text)
	}
}

func TestTheMemoryIsErasedThroughClosures(t *testing.T) {
	for _, text := range []string{
		`let a = newAddr "a"; f = if = (read ()) 3 then λm. mget a m else λm. 0 in f (mset a 1 μ0)`,
		`let a = newAddr "a"; k = if = (read ()) 3 then λm. mset a 2 m else κ0 in mget a (k (mset a 1 μ0))`,
	} {
		assert.True(t, agree(t, text))
		assert.NotContains(t, core.Print(coreOf(t, text)), "mget")
	}
}

func TestUnusedGrowthIsKept(t *testing.T) {
	for operation, text := range map[string]string{
		"pair(":   `(!k. λl. k (1, l)) nil`,
		"concat(": `(!k. λs. k (concat s s)) "a"`,
		" * ":     `(!k. λn. k (* n n)) 2`,
	} {
		assert.Contains(t, core.Print(coreOf(t, text)), operation)
	}
}
