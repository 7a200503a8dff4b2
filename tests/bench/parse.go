package main

import (
	"fmt"
	"strings"
)

// parsed is a language whose programs mean nothing, so that --check only reads them.
const parsed = `language parsed
comment "//"
x, t ::= @name /[a-z][A-Za-z0-9_]*/
n  ::= @integer
s  ::= @string
as ::= a, …, a | ε
Ds ::= D … D | ε
D  ::= var x := a | Fs
Fs ::= F … F
F  ::= function x(as) = a
L  ::= x | L.x | L[a]
a  ::= n | s | L | x(as) | (a) @left a * a @left a + a | a - a @right t[a] of a
b  ::= true | a = a | a < a | (b) @right not b @left b and b
S  ::= L := a | print a | (S) | let Ds in S end | if b then S | if b then S else S | while b do S @right S; S
main⟦S⟧ = ()
`

// Each text is about n units long, and n is at most 5,000.
var parsedTexts = []struct {
	name string
	text func(n int) string
}{
	{"a program of blocks", func(n int) string {
		return strings.Repeat(`let
  var table := row[size + 1] of 0 // one more, for the total
  function square(side) = side * side
in
  while index < size and not (done = 1) do (
    table[index] := square(index + 1) - point.left;
    if (index + 1) * 2 = size then print "half" else print table[index]
  )
end;
`, n) + "print 0"
	}},
	{"a row of statements", func(n int) string { return strings.Repeat("total := total + 1;\n", 15*n) + "print 0" }},
	{"a row of operands", func(n int) string { return "print " + strings.Repeat("width * 10 + ", 15*n) + "0" }},
	{"a run of functions", func(n int) string {
		return "let " + strings.Repeat("function next(count) = count + 1\n", 10*n) + "in print 0 end"
	}},
	{"chains of else if", func(n int) string {
		return strings.Repeat(strings.Repeat("if key = 1 then print 1 else ", n)+"print 0;\n", 10) + "print 0"
	}},
	{"(b) against (a) = a", func(n int) string {
		open, shut := strings.Repeat("(", n/2), strings.Repeat(")", n/2)
		return strings.Repeat("if "+open+open+"x"+shut+" = 1"+shut+" then print 1;\n", 50) + "print 0"
	}},
}

func parseSection(b *bench) error {
	semantics, err := b.save("parsed.sem", parsed)
	if err != nil {
		return err
	}
	check := func(name, text string) (command, error) {
		path, err := b.save(name+".parsed", text)
		return command{words: []string{b.lsem, "--semantics", semantics, "--check", path}}, err
	}
	b.row("text", "size", "CPU", "MB a second", "÷ a tenth of it", "memory")
	for _, t := range parsedTexts {
		text := t.text(5000)
		large, err := check("large", text)
		if err != nil {
			return err
		}
		small, err := check("small", t.text(500))
		if err != nil {
			return err
		}
		whole, tenth, err := compare(b.runs, large, small)
		if err != nil {
			return err
		}
		b.row(t.name, fmt.Sprintf("%d kB", len(text)/1000), milliseconds(whole.cpu), fmt.Sprintf("%.1f", float64(len(text))/1e6/whole.cpu.Seconds()),
			ratioOf(whole.cpu, tenth.cpu).String(), megabytes(whole.memory))
	}
	return nil
}
