package tests

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
)

// edges are where an immediate, a cheap check or a 32-bit word runs out.
var edges = []int64{
	math.MinInt32, math.MinInt32 + 1, -65536, -46341, -32769, -32768, -2, -1, 0,
	1, 2, 3, 32767, 32768, 46340, 46341, 65536, 1 << 30, math.MaxInt32 - 1, math.MaxInt32,
}

var exactly = map[string]func(a, b int64) int64{
	"+": func(a, b int64) int64 { return a + b },
	"-": func(a, b int64) int64 { return a - b },
	"*": func(a, b int64) int64 { return a * b },
	"/": func(a, b int64) int64 { return a / b },
	"%": func(a, b int64) int64 { return a % b },
}

// The checks depend on what is known of the operands, so each operation is compiled in many forms.
func TestCompiledArithmeticIsRightOrOverflows(t *testing.T) {
	for op, exact := range exactly {
		t.Run(op, func(t *testing.T) {
			t.Parallel()
			// compile gives the function that runs (op x y), where test holds, on the inputs a and b.
			compile := func(test, x, y string) func(a, b, valueX, valueY int64) {
				text := fmt.Sprintf("Cst a := (READ); Cst b := (READ); If %s\nPrint((%s %s %s));", test, op, x, y)
				assembly := program{name: "edge.src", text: text}.printed(t, "mips")
				return func(a, b, valueX, valueY int64) {
					want := outcome{status: driver.Failed, error: "edge.src:2:7: error: division by zero"}
					if valueY != 0 || op != "/" && op != "%" {
						want = outcomeOfInteger(exact(valueX, valueY))
					}
					got, err := simulate(t, assembly, fmt.Sprint(a, b), host.Limits{})
					require.NoError(t, err)
					assert.Equal(t, want, outcomeOf(got), "%s\non %d and %d", text, a, b)
				}
			}
			general, natural := compile("true", "a", "b"), compile("(AND (>= a 0) (>= b 0))", "a", "b")
			square, small := compile("true", "a", "a"), compile("(AND (> b -3) (< b 4))", "a", "b")
			for _, b := range edges {
				n := fmt.Sprint(b)
				right, left, naturalRight := compile("true", "a", n), compile("true", n, "a"), compile("(>= a 0)", "a", n)
				square(b, 0, b, b)
				for _, a := range edges {
					general(a, b, a, b)
					right(a, 0, a, b)
					left(a, 0, b, a)
					if a >= 0 {
						naturalRight(a, 0, a, b)
					}
					if a >= 0 && b >= 0 {
						natural(a, b, a, b)
					}
					if -3 < b && b < 4 {
						small(a, b, a, b)
					}
				}
			}
		})
	}
}

func outcomeOfInteger(n int64) outcome {
	if n != int64(int32(n)) {
		return outcome{status: driver.Failed, error: "edge.src:2:7: error: integer overflow: the result does not fit 32 bits (--eval has no such limit)"}
	}
	return outcome{output: fmt.Sprintln(n)}
}

func TestIntegersThatArriveTooLargeOverflow(t *testing.T) {
	for _, p := range []program{
		{name: "edge.src", text: "Begin Print(1);\nPrint((READ)); End", input: "2147483648"},
		{name: "edge.src", text: "Begin Print(1);\nPrint((READ)); End", input: "-99999999999999999999"},
		{name: "edge.src", text: "Begin Print(1);\nPrint((* 65536 65536)); End"},
	} {
		want := outcomeOfInteger(math.MaxInt64)
		want.output = "1\n"
		assert.Equal(t, want, p.simulator(t))
		assert.Equal(t, want, p.spim(t))
	}
}

// A counted loop ends on an inequality, which must not let a counter that starts beyond its bound run on.
func TestCountedLoopsStopAtTheirBounds(t *testing.T) {
	var text strings.Builder
	text.WriteString("program var i, low, high : integer; begin while readln() = 1 do begin low := readln(); high := readln();\n")
	for _, loop := range [][3]string{
		{"low", "i < high", "+ 1"}, {"low", "i <= 5", "+ 1"}, {"low", "not (i >= 5)", "+ 1"}, {"low", "i < high", "+ 2"},
		{"high", "i > low", "- 1"}, {"high", "i >= 3", "- 1"}, {"high", "i > -2", "- 1"}, {"high", "low < i", "- 3"},
	} {
		fmt.Fprintf(&text, "i := %s; while %s do begin write(i); i := i %s end; writeln(i);\n", loop[0], loop[1], loop[2])
	}
	p := program{name: "count.p", text: text.String() + "end end.", input: "1 0 7  1 7 0  1 5 5  1 6 3  1 -4 -1  0"}
	want := p.literal(t)
	require.Equal(t, driver.Done, want.status)
	assert.Equal(t, want, p.simulator(t))
}
