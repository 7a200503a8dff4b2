package tests

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
)

// The backend copies loops and recursions of certain shapes, which the other random programs seldom have.

var shapes = flag.Uint64("shapes", 25, "how many programs of each shape to generate for the backend")

// A template is a grammar: <name> stands for one of that name's alternatives, and the first of them ends soonest.
type template map[string][]string

var templateHole = regexp.MustCompile(`<[a-z]+>`)

func (g template) expand(r *rand.Rand, text string, depth int) string {
	return templateHole.ReplaceAllStringFunc(text, func(hole string) string {
		alternatives := g[strings.Trim(hole, "<>")]
		if depth > 5 {
			alternatives = alternatives[:1]
		}
		return g.expand(r, alternatives[r.IntN(len(alternatives))], depth+1)
	})
}

var arrayLoops = template{
	"program": {`program
		var n, g, s : integer; a, b : array of integer; m : array of array of integer; f : array of boolean;
		procedure touch (x : integer); begin if x > 3 then touch(x - 4) else g := g + x end;
		procedure run (k, w : integer); var i, j : integer; begin <loop>; writeln(i); <loop>; writeln(j) end;
		begin
		  n := readln(); a := new array of integer [<size>]; b := new array of integer [<size>]; f := new array of boolean [<size>];
		  m := new array of array of integer [<size>];
		  while s < <rows> do begin m[s] := new array of integer [<size>]; m[s][s / 2] := s; a[s] := s * 7 - s * s; s := s + 1 end;
		  run(1, 2); run(readln(), readln()); writeln(s); writeln(g);
		  s := 0; while s < n do begin write(a[s]); write(b[s]); write(m[s][1]); s := s + 1 end
		end.`},
	"size": {"n + 3", "n + 3", "2 * n + 4", "14", "14", "n + 2"},
	"rows": {"n + 2", "n + 2", "n + 2", "n + 2", "n"},
	"loop": {
		"i := <low>; while <up> do begin <body>; i := i + <step> end",
		"i := <low>; while <up> do begin <body>; <body>; i := i + 1 end",
		"i := <high>; while <down> do begin <body>; <body>; i := i - 1 end",
		"i := <low>; while <value> < 40 and <up> do begin <body>; i := i + 1 end",
		"i := <high>; while <down> and <value> <> 6 do begin <body>; i := i - 1 end",
		"i := <low>; while <up> do begin i := i + 1; <body> end",
		"j := 0; while j < 3 do begin <loop>; j := j + 1 end",
	},
	"low":  {"0", "1", "1", "k", "j", "j + 1", "k - 1"},
	"high": {"n", "n - 1", "n + 1", "9", "k + 4", "n + k"},
	"step": {"1", "2", "w"},
	"up":   {"i < <high>", "i <= <high>", "<high> > i", "<high> >= i", "i <> n + 1"},
	"down": {"i > <low>", "i >= <low>", "<low> < i", "i <> 0"},
	"body": {
		"s := s * 3 + <value>", "<place> := <value> + <value>", "<place> := <place> + i", "f[<index>] := not f[<index>]",
		"if <value> > <value> then begin <body> end else begin <body> end", "if i > k then begin <body> end", "if f[<index>] then begin <body> end",
		"touch(<value> - <value> / 9 * 9)", "g := g + <value>", "m[<index>] := new array of integer [n + 4]", "b := m[<index>]", "write(<value>)",
	},
	"place": {"a[<index>]", "b[<index>]", "m[<index>][<index>]"},
	"value": {"i", "<place>", "<place>", "<place>", "g", "k"},
	"index": {"i", "i", "i", "i", "i", "i + 1", "i + 1", "i - 1", "k", "j", "0", "2", "i + j", "n + 1 - i", "i + k", "i * 2", "i / 2"},
}

// Tiger's loops test their counter last, and its arithmetic is exact.
var countedLoops = template{
	"program": {`let type row = array of int  type rows = array of row
		  var n := ord(getchar()) - 48  var k := ord(getchar()) - 49  var s := 0  var j := 1
		  var a := row [n + 3] of 1  var b := row [<high> + 3] of 2  var m := rows [n + 3] of a
		  function touch(x: int) = if x > 3 then touch(x / 4) else s := s + x
		in m[1] := b; <loop>; <loop>; printi(s); for i := 0 to n do (printi(a[i]); print(" ")) end`},
	"loop": {"for i := <low> to <high> do (<body>; <body>)", "for j := <low> to 3 do <loop>", "for i := 2147483640 + k to 2147483647 do s := s + a[i - 2147483645 + n]"},
	"low":  {"0", "1", "k", "j"},
	"high": {"n", "n - 1", "n + 1", "6", "k"},
	"body": {
		"s := s + <value>", "<place> := <value> - <value>", "<place> := <value> * <value>", "(if <value> > 9 then break)",
		"(if i > k then <body>)", "touch(<value>)", "m[<index>] := row [n + 3] of i", "b := row [3] of <value>",
	},
	"place": arrayLoops["place"], "index": arrayLoops["index"], "value": {"i", "<place>", "<place>", "k"},
}

var recursions = template{
	"program": {`
		FunRec make(d k) = (IF (<= d <floor>) <leaf> <node>);
		FunRec walk(t k) = (IF (NULL t) <base> <step>);
		Begin Begin Var n; Var g; Var l;
		  ProcRec visit(t) = If (NOT (NULL t)) Begin visit((CAR (CDR t))); g := (% (+ (* g 3) (CAR t)) 1000003); l := (CONS g l); visit((CDR (CDR t))); End;
		  n := (READ); g := 0; l := NIL;
		  Loop Begin Var t; If (<stop> n 0) Break; t := (make n (READ)); Print((walk t n)); visit(t); l := (CONS <key> l); n := (- n 1); End;
		  Print(l);
		End; End;`},
	"floor": {"0", "1", "(% k 2)"},
	"leaf":  {"NIL", "(CONS k (CONS NIL NIL))", "(IF (= (% k 5) 0) NIL (CONS <number> (CONS NIL NIL)))"},
	"node":  {"(CONS <number> (CONS <child> <child>))"},
	"child": {"(make (- d 1) <number>)", "(make (- d 1) <number>)", "(make (- d 2) k)", "NIL", "(IF (< k 9) <leaf> <child>)"},
	"number": {
		"k", "(+ k 1)", "(- k 3)", "(* k 2)", "(* k k)", "(% <number> 1009)", "(- <number> (* (/ k 7) 7))", "(- k (* (/ k 7) 7))",
		"(+ <number> <number>)", "(- 300000000 k)", "(- 0 <number>)",
	},
	"base": {"0", "k", "<number>"},
	"step": {
		"(+ (CAR t) <sub> <sub>)", "(- <sub> <sub>)", "(IF (< (CAR t) k) <sub> (+ 1 <sub>))", "(% (* (CAR t) (+ 1 <sub>)) 30011)",
		"(IF (NULL (CAR (CDR t))) (CAR t) <step>)", "(+ (CAR (CAR (CDR t))) <sub>)",
	},
	"sub":  {"(walk (CAR (CDR t)) k)", "(walk (CDR (CDR t)) <number>)", "(walk (CDR (CDR t)) (CAR t))"},
	"stop": {"=", "<="},
	"key":  {"n", "g", "true", `"x"`, "(* n 70000000)"},
}

func TestCopiedCodeAgreesWithTheEvaluator(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		template
		input func(*rand.Rand) string
	}{
		"loops.p": {arrayLoops, func(r *rand.Rand) string {
			ks := []int{0, 1, 2, 2, 3, -1, 12, 1<<31 - 1, -1 << 31}
			return fmt.Sprint(2+r.IntN(10), ks[r.IntN(len(ks))], 1+r.IntN(3))
		}},
		"loops.tig": {countedLoops, func(r *rand.Rand) string { return fmt.Sprintf("%d%d", 1+r.IntN(9), r.IntN(5)) }},
		"recursions.src": {recursions, func(r *rand.Rand) string {
			return fmt.Sprint(r.IntN(7), r.IntN(9), r.IntN(20)-5, 1, r.IntN(50000), 2, 3)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			finished := uint64(0)
			for seed := range *shapes {
				r := rand.New(rand.NewPCG(seed, 0))
				p := program{name: name, text: c.expand(r, "<program>", 0), input: c.input(r)}
				limited := driver.Request{}
				limited.Limits.Steps = 100_000
				want := p.request(t, limited)
				require.NotEqual(t, driver.Refused, want.status, "%s\n%s", want.error, p.text)
				if want.status == driver.Limited {
					continue
				}
				tinyHeapRoute.agree(t, want, p.tinyHeap(t))
				require.False(t, t.Failed(), "seed %d, on the input %s:\n%s", seed, p.input, p.text)
				if want.status == driver.Done {
					finished++
				}
			}
			assert.Greater(t, finished, *shapes/8, "too few programs run to their end")
			t.Logf("%d of %d ran to their end", finished, *shapes)
		})
	}
}
