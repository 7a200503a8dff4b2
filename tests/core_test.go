package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEnvironmentsTagsAndMemoryLeaveTheCore(t *testing.T) {
	p := load(t, "cases/src/nested-procedures.src")
	core := p.printed(t, "print-core")
	assert.NotRegexp(t, `eget|eset|efind|mget|mset|isAddr|isProc|valOf|σ|μ|closure|apply|fst|snd`, core)
	assert.Equal(t, 1, strings.Count(core, "pair("), "the one pair left is the program's own CONS:\n%s", core)
	assert.Regexp(t, `(?m)^function outer\(n: \w+\)$`, core)
}

func TestADefinitionMayMakeARoutineOfAPart(t *testing.T) {
	p := load(t, "cases/semantics/part-given-to-a-definition.src")
	assert.NotRegexp(t, `efind|mget|mset|closure|apply|pair`, p.printed(t, "print-core"))
}

func TestTheCoreOfALoopIsALoop(t *testing.T) {
	core := load(t, "cases/src/factorial.src").printed(t, "print-core")
	assert.Equal(t, 1, strings.Count(core, "function "), core)
	assert.Regexp(t, `(?s)loop\(n: \w+, r: \w+\):\s+if n = 0 .*r \* n.*n - 1\s+goto loop`, core)
	assert.NotRegexp(t, `load|store|expect|pair`, core)
}

func TestTheCoreOfImpHasDirectCallsAndPlainBranches(t *testing.T) {
	core := load(t, "cases/imp/functions.imp").printed(t, "print-core")
	assert.NotRegexp(t, `eget|eset|efind|mget|mset|valOf|σ|μ|φ|closure|apply|pair|fst|snd|expect`, core)
	assert.Regexp(t, `(?ms)^function fact\(n: int32\): int32$.*^  if n < 2 then$.* = fact\(`, core)

	lazy := program{name: "lazy.imp", text: `function main() { f(0, 9); }
		function f(a, b) { if (a < b && !(a == 5 || b == 7)) { f(a + 1, b); f(a, b - 1); } }`}
	core = lazy.printed(t, "print-core")
	assert.Equal(t, 3, strings.Count(core, "if "), "one test for each comparison, and no 0 or 1 between them:\n%s", core)
}

// Integers beyond 32 bits are not folded, so these names have values that only the run knows.
func TestTheCoreOfLetIsArithmetic(t *testing.T) {
	core := program{name: "names.let", text: "let x := 65536 * 65536 in let y := x + 1 in x * y"}.printed(t, "print-core")
	assert.NotRegexp(t, `eget|eset|efind|σ|μ|closure|apply|pair|fst|snd|"x"`, core)
	assert.Equal(t, 1, strings.Count(core, "function "), core)
}

func TestTheCoreOfWhileHasDirectCallsAndOnlyTheProgramsPairs(t *testing.T) {
	core := load(t, "../examples/while/derive.wh").printed(t, "print-core")
	assert.NotRegexp(t, `eget|eset|efind|mget|mset|valOf|σ|ρ|μ|closure|apply|load|store|expect`, core)
	assert.Regexp(t, `(?ms)^function derive\(Formula: [a-z|]+\): [a-z|]+$.* = derive\(`, core)

	core = load(t, "../examples/while/gcd.wh").printed(t, "print-core")
	assert.NotRegexp(t, `pair\((?:[^n"]|n[^i])`, core, "arguments and results need no pair: only numbers and the tag do")
}
