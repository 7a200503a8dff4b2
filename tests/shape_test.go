package tests

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
)

func (p program) printed(t *testing.T, action string) string {
	t.Helper()
	got := p.perform(t, action)
	require.Equal(t, driver.Done, got.status, got.error)
	return got.output
}

// Both arms of each If go on with the rest of the row, which a naive translation would copy.
func TestARowOfIfsGrowsLinearly(t *testing.T) {
	row := func(n int) program {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, "If (< x %d) x := (+ x y); Else y := (- y 1);\n", i%7)
		}
		return program{name: "row.src", text: "Var x, y; Begin x := (READ); y := (READ);\n" + text.String() + "End"}
	}
	for _, action := range []string{"print-term", "print-core", "mips"} {
		for _, n := range []int{10, 100} {
			short, long := row(n).printed(t, action), row(10*n).printed(t, action)
			assert.Greater(t, len(long), len(short), action)
			assert.LessOrEqual(t, len(long), 13*len(short), "--%s of %d and of %d Ifs", action, n, 10*n)
		}
	}
}

func TestDeepNestingWorksInEveryAction(t *testing.T) {
	const depth = 5000
	p := program{name: "deep.src", input: "1", text: "Var x; " + strings.Repeat("Begin ", depth/2) + "x := " +
		strings.Repeat("(+ 1 ", depth/2) + "(READ)" + strings.Repeat(")", depth/2) + ";" + strings.Repeat(" End", depth/2)}
	for _, action := range driver.Actions() {
		if action.Name == "verify" { // which takes a calculation
			continue
		}
		if got := p.perform(t, action.Name); !strings.Contains(got.error, "does not apply to the language") {
			assert.Equal(t, driver.Done, got.status, "--%s: %s", action.Name, got.error)
		}
	}
	for _, r := range []route{evalRoute, literalRoute, simulatorRoute} {
		assert.Equal(t, outcome{output: "x = 2501\n"}, r.run(p, t), r.name)
	}
}
