package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/testkit"
)

// under gives p with a semantics of the given text, in a file named my.sem.
func (p program) under(t *testing.T, text string) program {
	p.semantics = filepath.Join(t.TempDir(), "my.sem")
	require.NoError(t, os.WriteFile(p.semantics, []byte(text), 0o644))
	return p
}

// messages gives how a request ends, and all that it says on the way.
func (p program) messages(t *testing.T, request driver.Request) (driver.Status, string) {
	request.Name, request.Source = p.name, strings.NewReader(p.text)
	request.Semantics, request.ReadFile, request.Timeout = p.semantics, os.ReadFile, time.Minute
	var said strings.Builder
	return driver.Run(t.Context(), request, driver.Streams{Err: &said}).Status, said.String()
}

func TestMistakesPointAtTheirEquationInEveryAction(t *testing.T) {
	const header, left = "extends src\n", "S⟦While E Do S⟧ κ σ μ = "
	right := header + left + "κ ((!k. λm. if E⟦E⟧ σ m then S⟦S⟧ k σ m else m) μ)"
	p := program{name: "p.src", text: "Var i; Begin i := 0; While (< i 2) Do i := (+ i 1); Print(i) End"}
	require.Equal(t, outcome{output: "2\ni = 2\n"}, p.under(t, right).eval(t))

	requests := []driver.Request{{Literal: true}}
	for _, action := range driver.Actions() {
		request := driver.Request{Actions: []string{action.Name}}
		if status, _ := p.under(t, right).messages(t, request); status == driver.Done {
			requests = append(requests, request)
		}
	}
	require.Greater(t, len(requests), 8)

	for _, c := range []struct{ name, old, new, says string }{
		{"a missing argument", "S⟦S⟧ k σ m", "S⟦S⟧ k σ", "lacks an argument"},
		{"an argument too many", "S⟦S⟧ k σ m", "S⟦S⟧ k σ m μ", "takes 3 arguments, but has 4"},
		{"σ and μ swapped", "E⟦E⟧ σ m", "E⟦E⟧ m σ", "takes a memory here, but `σ` is an environment"},
		{"a parameter left out", "κ σ μ =", "κ σ =", "nothing defines `μ`"},
		{"κ forgotten", "= κ (", "= (", "`κ` is never used"},
		{"κ applied to σ", "= κ (", "= κ σ (", "`κ` takes a memory here, but `σ` is an environment"},
		{"a misspelt name", "else m", "else discrad m", "did you mean `discard`"},
		{"a rule that is not compositional", "S⟦S⟧ k", "S⟦While E Do S⟧ k", "compositional"},
		{"a hole of the wrong sort", "E⟦E⟧", "E⟦S⟧", "`S` is a statement"},
		{"no brackets round a part", "S⟦S⟧", "S", "its denotation is S⟦S⟧"},
		{"no base", header, "\n", "extends src"},
		{"valOf forgotten", "if E⟦E⟧ σ m", `if < (mget (eget "i" σ) m) 2`, "valOf"},
		{"inData forgotten", "k σ m", `k (eset "turn" 1 σ) m`, "inData"},
		{"an infix operator", "E⟦E⟧ σ m", "E⟦E⟧ σ m = true", "between its operands"},
		{"an open parenthesis", "m) μ)", "m) μ", "expected `)`"},
		{"an open bracket", "S⟦S⟧", "S⟦S", "never closed"},
		{"λ for !", "!k", "λk", "is written !k."},
		{"a loop that never starts", "m) μ)", "m))", "applied to a memory"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			require.Contains(t, right, c.old)
			p := p.under(t, strings.Replace(right, c.old, c.new, 1))
			for _, request := range requests {
				status, said := p.messages(t, request)
				assert.Contains(t, []driver.Status{driver.Done, driver.Failed, driver.Refused}, status, "%v: %s", request.Actions, said)
				assert.True(t, strings.HasPrefix(said, p.semantics+":2:"), "%v: %s", request.Actions, said)
				assert.Contains(t, said, c.says, request.Actions)
			}
		})
	}
}

// No domain tells that E gives a string here, so only the run can.
func TestARunTimeErrorCitesProgramAndEquationByEveryRoute(t *testing.T) {
	p := program{name: "p.src", text: "\nPrint((CALL \"f\"))"}.under(t, "extends src\n\nE⟦(CALL E)⟧ σ μ = E⟦E⟧ σ μ 1")
	const want = `(?s)^p.src:2:\d+: error: expected a function.*my.sem:3:19: note: in this equation`
	for _, request := range []driver.Request{{}, {Literal: true}, {Actions: []string{"run-mips"}}} {
		status, said := p.messages(t, request)
		assert.Equal(t, driver.Failed, status)
		assert.Regexp(t, want, said)
	}
	assert.Regexp(t, want, testkit.SPIM(t, p.printed(t, "mips"), "").Stderr)
}

func TestExamplesOfSemanticsGetNoWarning(t *testing.T) {
	for _, pattern := range []string{"cases/semantics/*.sem", "../examples/*/*.sem"} {
		paths, err := filepath.Glob(pattern)
		require.NoError(t, err)
		require.NotEmpty(t, paths)
		for _, path := range paths {
			semantics, err := driver.LoadSemantics(path, os.ReadFile)
			require.NoError(t, err)
			assert.Empty(t, semantics.Warnings(), path)
		}
	}
}

func TestAPartUsedTwiceIsNotCopied(t *testing.T) {
	nest := func(depth int) program {
		return program{name: "p.src", semantics: "cases/semantics/part-used-twice.sem",
			text: "Var n; Begin n := (READ); " + strings.Repeat("Twice ", depth) + "n := (+ n 1); End"}
	}
	for _, action := range []string{"print-term", "print-core", "mips"} {
		half, whole := nest(15).printed(t, action), nest(30).printed(t, action)
		assert.Less(t, len(whole), 3*len(half), action)
	}
}

func TestTheVariantsKeepTheMemoryOutOfTheCore(t *testing.T) {
	for _, variant := range []string{"static-addresses", "by-name", "loops", "exceptions"} {
		core := load(t, "../examples/variants/"+variant+".src").printed(t, "print-core")
		assert.NotRegexp(t, `mget|mset|efind|μ`, core, variant)
	}
}

func TestASemanticsTellsTheLanguage(t *testing.T) {
	p := program{name: "sum.txt", text: "1 + 2"}.under(t, "extends let\nE⟦n⟧ σ = * 10 n")
	assert.Equal(t, outcome{output: "30\n"}, p.eval(t))
	p.name = "sum.src"
	status, said := p.messages(t, driver.Request{})
	assert.Equal(t, driver.Misused, status)
	assert.Contains(t, said, "a semantics of let, but the program is in src")
}
