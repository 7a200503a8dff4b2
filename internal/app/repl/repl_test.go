package repl

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/app/generate"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
)

var message = regexp.MustCompile(`(?m)^.*: error: (.*)`)

// converse gives what a session prints, and the messages of its errors.
func converse(t testing.TB, request driver.Request, input string) (out string, errors []string) {
	var stdout, stderr strings.Builder
	require.NoError(t, Run(t.Context(), Options{Request: request, Streams: driver.Streams{In: strings.NewReader(input), Out: &stdout, Err: &stderr}}))
	return stdout.String(), messages(stderr.String())
}

func messages(diagnostics string) (found []string) {
	for _, match := range message.FindAllStringSubmatch(diagnostics, -1) {
		found = append(found, match[1])
	}
	return found
}

// under gives a request for the semantics that adds some equations to src.
func under(equations string) driver.Request {
	return driver.Request{Semantics: "own.sem", ReadFile: func(string) ([]byte, error) { return []byte("extends src\n" + equations), nil }}
}

func TestSessions(t *testing.T) {
	for name, c := range map[string]struct {
		request    driver.Request
		input, out string
		errors     []string
	}{
		"phrases in any order": {input: "Var x; x := 1; Cst c = x; x := 2; c; x\n;\n\n// nothing\n\"s\"", out: "1\n2\n\"s\"\n"},
		"static scope":         {input: "Cst a := 1\nFun f() = a\nCst a := 2\n(f)\n:env", out: "1\nf  function\na  constant 2\n"},
		"a declared word":      {input: "Fun add(a b) = (* a b)\n(add 3 4)\n(ADD 3 4)", out: "12\n7\n"},
		"a declared name of σ0": {
			input: "Proc Print(x) = Write(\"mine\")\nprint(1)\nPrint(2)\nCst NIL := 3; nil\nNIL\nnil\nVar CAR; CAR := 4\n:env\n:memory",
			out:   "1\nmine\n()\n3\n()\nPrint  procedure\nNIL    constant 3\nCAR    variable #1\n#1  CAR = 4\n",
		},
		"several lines": {input: "Proc p() =\nBegin /* End\nEnd */ Write(\"End\"); // End\n\nWrite((+ 1\n2))\nEnd\np()\n1", out: "End3\n1\n"},
		"Else":          {input: "Var x\nIf false x := 1\n// or\nelse If false x := 2\nElse x := 3\nx", out: "3\n"},
		"no Else":       {input: "If true Print(1)\nPrint(2)\nIf true Print((READ))\n3\nIf true Print(4)\n:q\n5", out: "1\n2\n3\n4\n"},
		"READ":          {input: "(READ)\n1 2\n(READ)\n(READ)", out: "1\n2\n", errors: []string{"end of input"}},
		"a failure is undone": {
			input: "Var x; x := 1; Begin x := 2; Write(x); x := (/ 1 0); End x := 3\nx",
			out:   "2\n1\n", errors: []string{"division by zero"},
		},
		"a faulty block is dropped whole": {input: "Begin\nx := ;\nPrint(1);\nEnd\n2", out: "2\n", errors: []string{"expected an expression, found `;`"}},
		"unfinished":                      {input: "(+ 1", errors: []string{"expected `)`, found the end of the file"}},
		"commands":                        {input: ":x\n:load\n:load a.p\n:term\n:m", out: "nothing is assigned\n", errors: []string{"unknown command `:x`", ":load takes a file", "a.p is in the language pascal, and this session is in src", ":term takes an entry"}},
		"pasted text":                     {input: "\ufeffVar ﬁn\u202f;\r\nfin ≔ (× 2 (READ))\r\n\u00a0−3\r\n/∗ Begin ∗/ Print(«\u00a0Begin\u00a0»)\r\n\u200b:m", out: "Begin\n#1  fin = -6\n"},
		"Latin-1 and CR":                  {input: "Cst \xe9t\xe9 := (+ 1\r2)\rété", out: "3\n"},
		"UTF-16":                          {input: "\xff\xfe(\x00\x12\x22 \x001\x002\x00)\x00\r\x00\n\x00", out: "-12\n"},
		"pasted terms":                    {request: driver.Request{Language: driver.Lambda}, input: "\xe9 = (𝜆𝑥 →\r\nx)\r\ne\u0301 y′", out: "y'\n"},
		"a term":                          {input: ":term Break\n:t\t7", out: "λκ σ μ. μ\nλσ μ. 7\n"},
		"deep recursion":                  {input: "FunRec d(n) = (IF (= n 0) 0 (+ 1 (d (- n 1))))\n(d 100000)", out: "100000\n"},
		"a file's block": {
			request: driver.Request{Name: "f.src", Source: strings.NewReader("Var a; Begin Var b; a := 1; b := 2; End")},
			input:   "(+ a b)", out: "3\n",
		},
		"steps for each entry": {
			request: driver.Request{Limits: host.Limits{Steps: 1000}},
			input:   "Cst c := 1\nLoop Begin End\nc", out: "1\n", errors: []string{host.TooManySteps(1000).Message},
		},
		"time for each entry": {
			request: driver.Request{Timeout: time.Second},
			input:   "Loop Begin End\n1", out: "1\n", errors: []string{host.TooLong(time.Second).Message},
		},
		"memory": {
			request: driver.Request{Limits: host.Limits{Memory: 64 << 20}},
			input:   "FunRec f(n) = (+ 1 (f n))\n(f 0)\n1", out: "1\n", errors: []string{"memory limit reached: 64 MiB (--max-memory)"},
		},
		"exceptions": {
			request: driver.Request{Semantics: "exceptions"},
			input:   "Proc p() = Raise 1\nTry p()\nCatch e For i := e To 2 Do Print(i)\np()", out: "1\n2\n", errors: []string{"uncaught exception: 1"},
		},
		"static addresses": {
			request: driver.Request{Semantics: "static-addresses"},
			input:   "Proc p(first) = Begin Var n; If first n := 7; Print(n) End\np(true)\np(false)", out: "7\n7\n",
		},
		"an optional part": {
			request: under("S⟦Do S⟧ κ σ μ = S⟦S⟧ κ σ μ\nS⟦Do S1 Then S2⟧ κ σ μ = S⟦S2⟧ κ σ μ"),
			input:   "Do Print(1)\nthen Print(2)\nDo Print(3)\n4", out: "2\n3\n4\n",
		},
		"a keyword that is a name too": {
			request: driver.Request{Semantics: "loops"},
			input:   "Cst Do := 1\nWhile false Do Print((READ))\nDo; y", out: "1\n", errors: []string{"unbound name: y"},
		},
		"faulty equations": {
			request: under("S⟦Short;⟧ κ σ μ = κ"),
			input:   "Var x; x := 1\nShort\nx", out: "1\n", errors: []string{"expected a memory, found <fun>"},
		},
		"lambda": {
			request: driver.Request{Language: driver.Lambda, Limits: host.Limits{Steps: 1000}},
			input:   "k = λx y.\nx\nw = (λx. x x) (λx. x x)\nw\nk a w\nk = 1\n:env\n:term w",
			out:     "a\nw = (λx. x x) (λx. x x)\nk = 1\n(λx. x x) (λx. x x)\n", errors: []string{host.TooManySteps(1000).Message},
		},
	} {
		t.Run(name, func(t *testing.T) {
			out, errors := converse(t, c.request, c.input)
			assert.Equal(t, c.out, out)
			assert.Equal(t, c.errors, errors)
		})
	}
}

func TestALoadedProgramDoesWhatItDoesAlone(t *testing.T) {
	for seed := range uint64(30) {
		p := generate.For("src")(seed)
		// The data that the program leaves are then one entry, which is refused.
		p.Input = strings.Join(strings.Fields(p.Input), " ") + " 0 0"
		var want, diagnostics strings.Builder
		driver.Run(t.Context(), driver.Request{Name: "p.src", Source: strings.NewReader(p.Text), Memory: new(false)},
			driver.Streams{In: strings.NewReader(p.Input), Out: &want, Err: &diagnostics})
		out, errors := converse(t, driver.Request{Name: "p.src", Source: strings.NewReader(p.Text)}, p.Input)
		errors = slices.DeleteFunc(errors, func(e string) bool { return strings.HasPrefix(e, "expected `;`") })
		assert.Equal(t, strings.TrimSuffix(want.String(), "\n"), strings.TrimSuffix(out, "\n"), p.Text)
		assert.ElementsMatch(t, messages(diagnostics.String()), errors, p.Text)
	}
}

func TestOnlyAnOpenConstructWaitsForTheNextLine(t *testing.T) {
	loops, err := driver.LoadSemantics("loops", nil)
	require.NoError(t, err)
	for line, want := range map[string][]string{
		"While true Do Print(1)":          nil,
		"If true Print(1) Else Print(2)":  nil,
		"While true Do If true Print(1);": {"Else"},
		"Proc p() = If true x := 1":       {"Else"},
	} {
		entry := newProgram(loops, false).reader()
		assert.True(t, entry.add(line), line)
		assert.Equal(t, want, entry.sequels(), line)
	}
}

func BenchmarkMillionTurns(b *testing.B) {
	for b.Loop() {
		converse(b, driver.Request{}, "Var i, s; i := 0; s := 0; Loop Begin If (= i 1000000) Break; s := (+ s i); i := (+ i 1); End")
	}
}
