package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/internal/pipeline/driver"
	"lsem/internal/testkit"
)

// A launch is a run of compiled code with arguments. It prints output, or fails with a message that holds error.
type launch struct {
	arguments     []string
	output, error string
	onMARS        bool // too, which is slow to assemble
}

func TestArgumentsAtLaunch(t *testing.T) {
	t.Parallel()
	echo := program{name: "echo.wh", text: "function f: read X % nop % write X\nfunction main: read A, B % nop % write A, B"}
	var jobs []testkit.MARSJob
	var launches []launch
	for _, c := range []struct {
		program
		launches []launch
	}{
		{load(t, "../examples/while/gcd.wh"), []launch{
			{arguments: []string{"12", "18"}, output: "6\n", onMARS: true},
			{arguments: []string{"35", "21"}, output: "7\n", onMARS: true},
			{arguments: []string{"(list a b c d)", "6"}, output: "2\n"},
			{arguments: []string{"12"}, error: "`function gcd: read A, B` takes 2, and the command line has 1"},
			{error: "takes 2, and the command line has 0"},
		}},
		{echo, []launch{
			{arguments: []string{"(cons été (int(cons nil nil)) (g))", "0"}, output: "(cons été 1 g)\nnil\n"},
			{arguments: []string{"(list", "a", "(nil))", "(tl", "(cons a b))"}, output: "(cons a nil nil)\nb\n"},
			{arguments: []string{"(hd a)", "(cons)"}, output: "nil\nnil\n"},
			{arguments: []string{"X", "1"}, error: "expected a number or a tree as argument, found: X"},
			{arguments: []string{"1", "-1"}, error: "found: -1"},
			{arguments: []string{"a)", "1"}, error: "found: )"},
			{arguments: []string{"1", "(cons a"}, error: "lacks a `)`"},
			{arguments: []string{"(hd a b)", "1"}, error: "one operand is due after: hd"},
			{arguments: []string{"(f a)", "1"}, error: "cannot call the function: f"},
		}},
		{program{name: "sum.imp", text: "function main(a, b) { print(a + b); }"}, []launch{
			{arguments: []string{"70", "-5"}, output: "A"},
			{arguments: []string{"-2147483648", "-2147483582"}, output: "B"},
			{arguments: []string{"1", "x"}, error: "not a 32-bit integer: x"},
			{arguments: []string{"1", "2147483648"}, error: "does not fit 32 bits"},
			{arguments: []string{"1", "2", "3"}, error: "`main(a, b)` takes 2, and the command line has 3", onMARS: true},
		}},
		{program{name: "list.lam", text: "arguments ()"}, []launch{
			{output: "()\n", onMARS: true},
			{arguments: []string{"+7", "2000000000", "-", "1x", "é", "007"}, output: `(7 2000000000 "-" "1x" "é" 7)` + "\n", onMARS: true},
		}},
	} {
		c.args = nil
		assembly := c.request(t, driver.Request{Actions: []string{"mips"}, TinyHeap: true}).output
		assert.Contains(t, assembly, "FILE.s pa ARG...")
		for _, l := range c.launches {
			l.check(t, testkit.SPIMWithArguments(t, assembly, l.arguments...))
			if l.onMARS {
				jobs, launches = append(jobs, testkit.MARSJob{Assembly: assembly, Arguments: l.arguments}), append(launches, l)
			}
		}
	}
	for i, got := range testkit.MARS(t, jobs) {
		assert.Empty(t, got.Problem)
		launches[i].check(t, got.Outcome)
	}
}

func (l launch) check(t *testing.T, got testkit.Outcome) {
	t.Helper()
	assert.Equal(t, l.output, got.Stdout, "%q", l.arguments)
	assert.Contains(t, got.Stderr, l.error)
	assert.Equal(t, l.error != "", got.Status == 1, "%q: %s", l.arguments, got.Stderr)
}

func TestOnlyCompiledCodeWaitsForItsArguments(t *testing.T) {
	gcd := load(t, "../examples/while/gcd.wh")
	assert.NotContains(t, gcd.printed(t, "mips"), "rt_argument")
	gcd.args = nil
	for _, action := range []string{"eval", "run-mips", "print-term"} {
		assert.Equal(t, driver.Misused, gcd.perform(t, action).status, action)
	}
}
