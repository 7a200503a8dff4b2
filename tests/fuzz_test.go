package tests

import (
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
)

var fuzzedPrograms = []program{
	{name: "f.src", text: `Var x, l; FunRec f(n) = (IF (< n 1) NIL (CONS n (f (- n 1)))); Proc p(a) = Write((CONCAT "é\n" a))
Begin x := (READ); l := (f x); Loop Begin If (NULL l) Break; Print((* (CAR l) 2)); l := (CDR l); End p("x") End`},
	{name: "f.p", text: `program var a : array of integer; i : integer; function f(n : integer) : boolean; begin f := (n < 3) and not false end;
begin a := new array of integer [readln()]; while f(i) do begin a[i] := i * 7 / 2; writeln(a[i]); i := i + 1 end end.`},
	{name: "f.imp", text: `var g; function f(n) { if (n <= 0 || false) { return 1; } return n * f(n - 1); }
function main() { g := 0; while (g != 3) { print(48 + f(g) % 10); g := g + 1; } }`},
	{name: "f.let", text: "let x := 6 in -(x + 2) * (let y := x in y / 3)"},
	{name: "f.wh", text: `function f: read A % foreach E in A do R := (cons E R) od % write R
function main: read % X, Y := (f (list a b)), nil; while X do X := (tl X); for X do Y := (cons int Y) od od % write X, Y`},
	{name: "f.lam", text: "f = !f. λn. if = n 0 then (\"a\", nil) else (n, f (- n 1))\nlet (a, b) = f (read ()) in (b, + a 1)"},
}

// FuzzPipeline takes any text through every stage. No action may meet an internal error, and the routes must agree.
func FuzzPipeline(f *testing.F) {
	for language, p := range fuzzedPrograms {
		f.Add(uint8(language), p.text, "3\u00a0−4")
	}
	f.Fuzz(func(t *testing.T, language uint8, text, input string) {
		p := program{name: fuzzedPrograms[int(language)%len(fuzzedPrograms)].name, text: text, input: input}
		limited := func(p program, request driver.Request) outcome {
			request.Limits = host.Limits{Steps: 50_000}
			got := p.request(t, request)
			require.NotEqual(t, driver.Internal, got.status, got.error)
			return got
		}
		action := func(name string) outcome { return limited(p, driver.Request{Actions: []string{name}}) }

		want := limited(p, driver.Request{Literal: true})
		if want.status == driver.Refused || want.status == driver.Misused {
			return
		}
		for _, name := range []string{"print-core", "derive", "trace", "normalize", "run-stack"} {
			action(name)
		}
		saved := program{name: "saved.lam", text: action("print-term").output, input: input}
		for _, run := range []struct {
			route
			got outcome
		}{{evalRoute, action("eval")}, {simulatorRoute, action("run-mips")}, {termRoute, limited(saved, driver.Request{})}} {
			if want.status != driver.Limited && run.got.status != driver.Limited {
				run.agree(t, want, run.got)
			}
		}
	})
}
