package tests

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
)

// A nest is a program with a construct that can be put round itself.
type nest struct{ name, before, open, core, close, after string }

func (n nest) deep(levels int) program {
	return program{name: n.name, text: n.before + strings.Repeat(n.open, levels) + n.core + strings.Repeat(n.close, levels) + n.after}
}

func TestNestingStopsAtTheLimit(t *testing.T) {
	for _, n := range []nest{
		{"blocks.src", "", "Begin ", "", "End ", ""},
		{"loops.src", "", "Loop ", "Begin End", "", ""},
		{"else.src", "", "If true Break; Else ", "Break;", "", ""},
		{"ifs.p", "program begin ", "if true then ", "writeln(1)", "", " end."},
		{"loops.imp", "", "while (0) {", "", "}", ""},
		{"signs.imp", "x := ", "- ", "1", "", ";"},
		{"loops.wh", "function f: read % ", "while nil do ", "nop", " od", " % write R"},
		{"lets.let", "", "let x := 1 in ", "x", "", ""},
		{"functions.lam", "", `\x. `, "x", "", ""},
	} {
		t.Run(n.name, func(t *testing.T) {
			assert.Equal(t, outcome{}, n.deep(source.MaxDepth).perform(t, "check"))
			refused := n.deep(source.MaxDepth+1).perform(t, "check")
			assert.Equal(t, driver.Refused, refused.status)
			assert.Contains(t, refused.error, "limit of 10000 levels")
		})
	}
}

func TestEveryActionTakesFiveThousandLevels(t *testing.T) {
	// Each turn opens five levels.
	mixed := nest{"mixed.src", "", "Loop Begin Proc p() = If true Begin ", `Print("deep");`, " End p() Break; End", ""}
	got := mixed.deep(1000).request(t, driver.Request{
		Actions: []string{"check", "format", "print-tree", "derive", "print-term", "print-core", "trace", "mips", "run-mips"},
	})
	require.Equal(t, driver.Done, got.status, got.error)
	assert.True(t, strings.HasSuffix(got.output, "\ndeep\n"))
	assert.Equal(t, outcome{output: "deep\n"}, mixed.deep(1000).eval(t))
}

func TestTwoMillionCallsDeep(t *testing.T) {
	p := program{name: "deep.src", text: "FunRec f(n) = (IF (= n 0) 0 (- (f (- n 1)) 1)); Print((f 2000000));"}
	for _, r := range []route{evalRoute, machineRoutes[0], simulatorRoute} {
		assert.Equal(t, outcome{output: "-2000000\n"}, r.run(p, t), r.name)
	}
}

func TestARowTooLongForATerm(t *testing.T) {
	got := program{name: "row.let", text: "1" + strings.Repeat("+1", 200_001)}.eval(t)
	assert.Equal(t, driver.Refused, got.status)
	assert.Contains(t, got.error, "limit of 200000 statements or operands in a row")
}

func TestDiagnosticsAreBounded(t *testing.T) {
	var text strings.Builder
	for i := range 150 {
		fmt.Fprintf(&text, "x%d := 1;\n", i)
	}
	for _, action := range []string{"check", "print-term"} { // as errors, and as warnings
		request := driver.Request{Name: "p.src", Source: strings.NewReader("Begin " + text.String() + "End"), Actions: []string{action}}
		found := driver.Run(t.Context(), request, driver.Streams{}).Diagnostics
		require.Len(t, found, 101)
		assert.Equal(t, "and 50 more, past the limit of 100 diagnostics", found[100].Message)
		assert.Equal(t, found[0].Warning, found[100].Warning)
	}
}
