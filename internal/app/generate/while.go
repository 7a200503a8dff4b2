package generate

import (
	"fmt"
	"strings"
)

// A whileWriter writes WHILE programs. They end soon, and print little, because:
//   - a call spends one pair of Fuel, which no command assigns, and a function makes few calls;
//   - a loop runs over at most three elements, which the function clip gives;
//   - a constructor has one operand of unknown size, so no step adds more than a constant to the largest tree.
type whileWriter struct {
	dice
	functions []whileFunction
	calls     int // how many more the current function may make
	loops     int // around the current command
}

type whileFunction struct {
	name                string
	parameters, results int // Fuel is not counted
}

const whileClip = `function clip: read L %
  if (tl (tl L)) then R := (list (hd L) (hd (tl L)) (tl (tl L))) else foreach E in L do R := (cons E R) od fi
% write R`

func while(seed uint64) Program {
	w := &whileWriter{dice: newDice(seed)}
	names := []string{"f", "is-leaf?", "not", "a->b", "main"}
	for _, i := range w.Perm(len(names))[:1+w.IntN(3)] {
		w.functions = append(w.functions, whileFunction{names[i], w.IntN(4), pick(w.dice, 1, 1, 2, 3)})
	}
	texts, entry := []string{whileClip}, w.functions[len(w.functions)-1]
	for _, f := range w.functions {
		texts = append(texts, w.function(f))
		if f.name == "main" {
			entry = f
		}
	}
	args := []string{w.number(1, 3)}
	for range entry.parameters {
		args = append(args, pick(w.dice, w.number(0, 5), w.constant(2)))
	}
	return Program{Text: strings.Join(texts, "\n\n") + "\n", Args: args}
}

func whileVariables() []string { return []string{"A", "B", "C1", "Left.over"} }

func (w *whileWriter) variable() string { return pick(w.dice, whileVariables()...) }

// row is so many texts with a separator between them.
func (w *whileWriter) row(count int, separator string, text func() string) string {
	texts := make([]string, count)
	for i := range texts {
		texts[i] = text()
	}
	return strings.Join(texts, separator)
}

func (w *whileWriter) function(f whileFunction) string {
	parameters := strings.Join(append([]string{"Fuel"}, whileVariables()[:f.parameters]...), ", ")
	w.calls = 0
	start := w.commands(1)
	w.calls = 3
	return fmt.Sprintf("function %s:\nread %s\n%%\n%s;\n  if Fuel then\n%s\n  fi\n%%\nwrite %s",
		f.name, parameters, start, indent(w.commands(2)), w.row(f.results, ", ", w.variable))
}

func (w *whileWriter) commands(depth int) string {
	separator := pick(w.dice, ";\n", ";\n", "\n", "; // next\n", " /* then */ ")
	return indent(w.row(1+w.IntN(3), separator, func() string { return w.command(depth) }))
}

func (w *whileWriter) command(depth int) string {
	switch {
	case w.oneIn(20):
		return "nop"
	case depth == 0 || w.oneIn(2):
		return w.assignment()
	case w.oneIn(2):
		return w.loop(depth)
	}
	text := "if " + w.expression(2) + " then\n" + w.commands(depth-1)
	if w.oneIn(2) {
		text += "\nelse\n" + w.commands(depth-1)
	}
	return text + "\nfi"
}

func (w *whileWriter) assignment() string {
	if f := pick(w.dice, w.functions...); w.mayCall() && w.oneIn(2) {
		return w.row(f.results, ", ", w.variable) + " := " + w.call(f, 1)
	}
	count := pick(w.dice, 1, 1, 2, 3)
	return w.row(count, ", ", w.variable) + " := " + w.row(count, ", ", func() string { return w.expression(2) })
}

func (w *whileWriter) loop(depth int) string {
	over, rest := "(clip "+w.operand(2)+")", fmt.Sprint("Rest", w.loops)
	w.loops++
	body := " do\n" + w.commands(depth-1)
	w.loops--
	return pick(w.dice,
		"for "+over+body,
		"foreach "+w.variable()+" in "+over+body,
		rest+" := "+over+";\nwhile "+rest+body+";\n  "+rest+" := (tl "+rest+")",
	) + "\nod"
}

func (w *whileWriter) mayCall() bool { return w.calls > 0 && w.loops < 2 }

func (w *whileWriter) call(f whileFunction, depth int) string {
	w.calls--
	return "(" + f.name + " (tl Fuel)" + w.row(f.parameters, "", func() string { return " " + w.operand(depth) }) + ")"
}

func (w *whileWriter) expression(depth int) string {
	if depth == 0 || !w.oneIn(3) {
		return w.operand(depth)
	}
	if w.oneIn(2) {
		return w.expression(depth-1) + pick(w.dice, " and ", " or ") + w.expression(depth-1)
	}
	if w.oneIn(3) {
		return "not " + w.operand(depth-1)
	}
	return pick(w.dice, "", "not ") + w.operand(depth-1) + " =? " + w.operand(depth-1)
}

func (w *whileWriter) operand(depth int) string {
	f := pick(w.dice, w.functions...)
	switch {
	case w.oneIn(6):
		return w.constant(depth)
	case depth == 0 || w.oneIn(4):
		return w.variable()
	case f.results == 1 && w.mayCall() && w.oneIn(3):
		return w.call(f, depth-1)
	case w.oneIn(4):
		return "(" + pick(w.dice, "hd ", "tl ") + w.operand(depth-1) + ")"
	case w.oneIn(4):
		// A symbol after the parenthesis would be applied, unless it is compared.
		return "(" + pick(w.dice, w.variable(), "not a =? "+w.variable(), "b =? "+w.variable()) +
			pick(w.dice, " and ", " or ") + w.expression(depth-1) + ")"
	}
	before, after := w.constants(w.IntN(3), 1), w.constants(w.IntN(2), 1)
	return "(" + w.constructor() + before + " " + w.operand(depth-1) + after + ")"
}

func (w *whileWriter) constructor() string {
	return pick(w.dice, "cons", "cons", "cons", "list", "list", "int", "bool", "string")
}

func (w *whileWriter) constant(depth int) string {
	if depth == 0 || w.oneIn(2) {
		return pick(w.dice, "nil", "nil", "a", "b", "int", "false", "été")
	}
	return "(" + w.constructor() + w.constants(w.IntN(4), depth-1) + ")"
}

func (w *whileWriter) constants(count, depth int) string {
	return w.row(count, "", func() string { return " " + w.constant(depth) })
}
