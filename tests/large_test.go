package tests

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestDeepAndLongPrograms(t *testing.T) {
	const depth = 2000
	repeat := strings.Repeat
	for name, c := range map[string]struct{ text, output string }{
		"blocks.imp": {"x := 65;" + repeat("if (x) { while (x) {", depth/2) + "print(x); x := 0;" + repeat("}}", depth/2), "A"},
		"calls.imp":  {"function f(x) { return -x; } function main() { print(" + repeat("f(", depth) + "65" + repeat(")", depth) + "); }", "A"},
		"sum.imp":    {"print(65" + repeat(" + 0", depth) + ");", "A"},
		"blocks.wh":  {"function f: read % X := a;" + repeat("if X then while X do ", depth/2) + "R, X := X, nil" + repeat(" od fi", depth/2) + "% write R", "a\n"},
		"pairs.wh":   {"function f: read % R := (int " + repeat("(cons a ", depth) + "nil" + repeat(")", depth) + ") % write R", "2000\n"},
		"row.wh":     {"function f: read %" + repeat(" R := (cons a R);", depth) + " R := (int R) % write R", "2000\n"},
		"names.let":  {"let x := 0 in " + repeat("let x := x + 1 in ", depth) + "x", "2000\n"},
		"parts.let":  {repeat("1 + (", depth) + "0" + repeat(")", depth), "2000\n"},
	} {
		t.Run(name, func(t *testing.T) {
			p := program{name: name, text: c.text}
			routes := []route{evalRoute, literalRoute, simulatorRoute}
			if strings.HasSuffix(name, ".let") {
				routes = append(routes, stackRoute)
			}
			for _, r := range routes {
				assert.Equal(t, outcome{output: c.output}, r.run(p, t), r.name)
			}
			p.text = p.printed(t, "format")
			assert.Equal(t, p.text, p.printed(t, "format"))
		})
	}
}

// A number is as deep as it is large, so nothing may recurse down a spine.
func TestWhileNumbersInTheMillions(t *testing.T) {
	p := program{name: "millions.wh", args: []string{"1000000"}, text: `
		function double: read N % for N do N := (cons nil N) od % write N
		function main: read N %
		  Twice := (double N);
		  Count, Same, Other := (int Twice), (bool (Twice =? (double N))), (bool (Twice =? N))
		% write Count, Same, Other, N`}
	got := p.printed(t, "eval")
	assert.True(t, got == "2000000\nTrue\nFalse\n(cons"+strings.Repeat(" nil", 1_000_001)+")\n", "%d bytes: %.40q", len(got), got)
}
