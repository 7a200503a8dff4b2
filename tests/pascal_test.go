package tests

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestThePascalCoreHasDirectCallsAndNoMemory(t *testing.T) {
	core := load(t, "../examples/pascal/queens.p").printed(t, "print-core")
	assert.NotRegexp(t, `eget|eset|efind|mget|mset|valOf|σ|ρ|μ|closure|apply|pair|fst|snd|load|store|expect`, core)
	assert.Regexp(t, `(?m)^function mark\(r: int32, c: int32, taken: boolean\)$`, core)
	assert.Regexp(t, `(?m)^function ways\(r: int32\): int32$`, core)
	assert.Regexp(t, `(?s)mark\(r, c, true\).* = ways\(`, core)
}

// Every routine sees all the others, which a naive translation would hand to each.
func TestARingOfPascalRoutinesGrowsLinearly(t *testing.T) {
	ring := func(n int) program {
		var text strings.Builder
		for i := range n {
			fmt.Fprintf(&text, "procedure p%d(x : integer); begin if x > 0 and g > 0 then p%d(x - 1); g := g + x; if g = 7 then p%d(0) end;\n", i, (i+1)%n, i*7%n)
		}
		return program{name: "ring.p", text: "program var g : integer;\n" + text.String() + "begin g := readln(); p0(g); write(g) end."}
	}
	for _, action := range []string{"print-term", "print-core", "mips"} {
		short, long := ring(20).printed(t, action), ring(200).printed(t, action)
		assert.Greater(t, len(long), len(short), action)
		assert.LessOrEqual(t, len(long), 13*len(short), action)
	}
}
