package generate

import (
	"fmt"
	"slices"
	"strings"
)

// An IMP program ends soon because every turn of a loop and every call spends a unit of one global,
// fuel, which random code never assigns. Calls may thus go anywhere, and be recursive in any way.

// impShow prints an integer in decimal, the least one included.
const impShow = `function show(n) {
  if (n < 0) { putchar(45); } else { n = -n; }
  digits(n);
  putchar(32);
}
function digits(n) { if (n < -9) { digits(n / 10); } putchar(48 - n % 10); }`

type impFunction struct {
	name   string
	params []string
}

type impWriter struct {
	dice
	functions []impFunction // none in the dialect without them
	variables []string      // in scope
	counters  int
}

func imp(seed uint64) Program {
	w := &impWriter{dice: newDice(seed)}
	// One global bears a function's name, and locals hide others.
	globals := []string{"a", "b", "c", "f0"}
	start := "fuel := 25;\n" + w.initialise(globals)
	if w.oneIn(4) {
		w.variables = globals
		return Program{Text: start + w.row(4+w.IntN(6), 3, false) + "\n"}
	}
	for i := range 1 + w.IntN(4) {
		w.functions = append(w.functions, impFunction{fmt.Sprint("f", i), []string{"p", "a", "q", "r", "s", "t"}[:pick(w.dice, 0, 1, 1, 2, 3, 6)]})
	}
	parts := []string{impShow}
	for _, f := range w.functions {
		spend := "if (fuel <= 0) { return " + w.number(0, 9) + "; }\nfuel := fuel - 1;\n"
		parts = append(parts, w.function(f, globals, spend, ""))
	}
	main, p := impFunction{"main", []string{"m", "n"}[:w.IntN(3)]}, Program{}
	for range main.params {
		p.Args = append(p.Args, w.number(-50, 50))
	}
	parts = append(parts, w.function(main, globals, start, "\nshow(a); show(c); show(f0); show(fuel);"))
	w.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	p.Text = pick(w.dice, "", "var c;\nvar fuel;\n") + strings.Join(parts, "\n") + "\n"
	return p
}

// initialise assigns the variables, but for one now and then.
func (w *impWriter) initialise(variables []string) string {
	var text strings.Builder
	for _, x := range variables {
		if w.oneIn(40) {
			fmt.Fprintf(&text, "if (fuel %% 2) { %s := 1; }\n", x)
		} else {
			fmt.Fprintf(&text, "%s := %s;\n", x, w.number(-9, 30))
		}
	}
	return text.String()
}

func (w *impWriter) function(f impFunction, globals []string, first, last string) string {
	locals := []string{"x", "y", "b"}[:w.IntN(4)]
	if f.name == "main" {
		locals = locals[:min(len(locals), 2)] // it has to assign the global b
	}
	w.variables = slices.Concat(globals, f.params, locals)
	var declarations strings.Builder
	for _, x := range locals {
		declarations.WriteString("var " + x + ";\n")
	}
	body := declarations.String() + first + w.initialise(locals) + w.row(2+w.IntN(4), 2, f.name != "main") + last
	if f.name != "main" && !w.oneIn(4) {
		body += "\nreturn " + w.expression(2) + ";"
	}
	return "function " + f.name + "(" + strings.Join(f.params, ", ") + ") {\n" + indent(body) + "\n}"
}

func (w *impWriter) row(length, depth int, returns bool) string {
	row := make([]string, length)
	for i := range row {
		row[i] = w.instruction(depth, returns)
	}
	return strings.Join(row, "\n")
}

func (w *impWriter) block(first string, depth int, returns bool) string {
	return "{\n" + indent(first+w.row(w.IntN(4), depth-1, returns || w.oneIn(8))) + "\n}"
}

func (w *impWriter) instruction(depth int, returns bool) string {
	switch choice := w.IntN(12); {
	case choice < 2 && depth > 0:
		text := "if (" + w.expression(2) + ") " + w.block("", depth, returns)
		if w.oneIn(2) {
			text += " else " + w.block("", depth, returns)
		}
		return text
	case choice < 4 && depth > 0:
		w.counters++
		i := fmt.Sprint("i", w.counters)
		guard := pick(w.dice, i+" < "+w.number(0, 5), i+" < 4 && ("+w.expression(2)+")", "("+w.expression(1)+" || !"+i+")")
		return i + " := 0;\nwhile (fuel > 0 && " + guard + ") " + w.block("fuel := fuel - 1; "+i+" := "+i+" + 1;\n", depth, returns)
	case choice == 4 && returns:
		return "return " + w.expression(2) + ";"
	case choice == 5:
		return w.expression(2) + ";"
	case choice < 9 && w.oneIn(40):
		return "print(" + w.expression(1) + ");"
	case choice < 9 && w.functions != nil:
		return "show(" + w.expression(3) + ");"
	case choice < 9:
		return pick(w.dice, "print", "putchar") + "(79 + (" + w.expression(3) + ") % 47);"
	}
	return pick(w.dice, w.variables...) + pick(w.dice, " := ", " = ") + w.expression(3) + ";"
}

// expression leaves most of its grouping to precedence.
func (w *impWriter) expression(depth int) string {
	if depth == 0 || w.oneIn(6) {
		if w.oneIn(2) {
			return pick(w.dice, w.variables...)
		}
		return pick(w.dice, w.number(0, 3), w.number(0, 20), w.number(0, 20), pick(w.dice, "true", "false", "65536", "2147483647", "-2147483648"))
	}
	part := func() string { return w.expression(depth - 1) }
	switch choice := w.IntN(12); {
	case choice < 2 && w.functions != nil:
		f := pick(w.dice, w.functions...)
		arguments := make([]string, len(f.params))
		for i := range arguments {
			arguments[i] = part()
		}
		return f.name + "(" + strings.Join(arguments, ", ") + ")"
	case choice == 2:
		return pick(w.dice, "-", "!") + part()
	case choice == 3:
		divisor := pick(w.dice, w.number(1, 9), "-"+w.number(1, 4), "8", "("+part()+" || -1)")
		if w.oneIn(20) {
			divisor = part()
		}
		return part() + pick(w.dice, " / ", " % ") + divisor
	case choice < 6:
		return "(" + part() + pick(w.dice, " && ", " || ", " + ", " - ") + part() + ")"
	case choice < 8:
		return part() + pick(w.dice, " < ", " <= ", " > ", " >= ", " == ", " != ", " && ", " || ") + part()
	}
	return part() + pick(w.dice, " + ", " - ", " * ") + part()
}
