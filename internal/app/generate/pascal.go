package generate

import (
	"fmt"
	"slices"
	"strings"
)

// A Pseudo-Pascal program ends soon because every turn of a loop and every call spends a unit of one global,
// fuel, which random code never assigns. Its arrays have at least pascalLength elements, and its indexes
// stay below that, but for a slip now and then.

const pascalLength = 3

type pascalType string

const (
	pascalInteger  pascalType = "integer"
	pascalBoolean  pascalType = "boolean"
	pascalIntegers pascalType = "array of integer"
	pascalBooleans pascalType = "array of boolean"
	pascalMatrix   pascalType = "array of array of integer"
)

func (t pascalType) array() pascalType { return "array of " + t }

func (t pascalType) element() (pascalType, bool) {
	element, isArray := strings.CutPrefix(string(t), "array of ")
	return pascalType(element), isArray
}

// pascalHelpers fold any integer into an index, and make a matrix whose first and last rows are one array.
const pascalHelpers = `function slot(n : integer) : integer;
begin slot := n - n / 3 * 3; if slot < 0 then slot := -slot end;
function matrix() : array of array of integer;
begin
  matrix := new array of array of integer [3];
  matrix[0] := new array of integer [3]; matrix[1] := new array of integer [4]; matrix[2] := matrix[0]
end;`

type pascalVariable struct {
	name string
	typ  pascalType
}

func (v pascalVariable) String() string { return v.name + " : " + string(v.typ) }

type pascalRoutine struct {
	result  pascalVariable // a procedure has only its name
	formals []pascalVariable
}

type pascalWriter struct {
	dice
	routines []pascalRoutine
	scope    []pascalVariable
	counters []pascalVariable // of the loops in the body being written
}

func pascal(seed uint64) Program {
	w := &pascalWriter{dice: newDice(seed)}
	// One global bears a routine's name, and formals and locals hide others.
	globals := []pascalVariable{
		{"a", pascalInteger}, {"b", pascalInteger}, {"f0", pascalInteger}, {"ok", pascalBoolean},
		{"row", pascalIntegers}, {"flags", pascalBooleans}, {"grid", pascalMatrix},
	}
	for i := range w.IntN(6) {
		r := pascalRoutine{pascalVariable{fmt.Sprint("f", i), w.anyType()}, w.variables(pick(w.dice, 0, 1, 1, 2, 3, 6), "p", "a", "q", "r", "s", "t")}
		if w.oneIn(3) {
			r.result.typ = ""
		}
		w.routines = append(w.routines, r)
	}
	routines := []string{pascalHelpers}
	for _, r := range w.routines {
		routines = append(routines, w.routine(r, globals))
	}
	w.Shuffle(len(routines), func(i, j int) { routines[i], routines[j] = routines[j], routines[i] })

	w.scope, w.counters = globals, nil
	body := "fuel := 12;\n" + w.initialise(globals) + w.row(4+w.IntN(6), 3) +
		";\nwriteln(a); writeln(b); writeln(f0); writeln(row[1]); writeln(grid[2][0]); writeln(fuel)"
	text := "program" + pick(w.dice, "", " random;") + "\nvar fuel : integer;\n" + pascalSection(slices.Concat(globals, w.counters)) +
		strings.Join(routines, "\n") + "\n" + pascalBlock(body) + ".\n"
	return Program{Text: text, Input: w.input(pick(w.dice, 2, 40, 40, 40, 40)) + pick(w.dice, "", "x")}
}

func pascalBlock(body string) string { return "begin\n" + indent(body) + "\nend" }

func pascalSection(variables []pascalVariable) string {
	if len(variables) == 0 {
		return ""
	}
	return "var " + pascalBindings(variables) + ";\n"
}

// pascalBindings lets neighbours of one type share it.
func pascalBindings(variables []pascalVariable) string {
	var text strings.Builder
	for i, v := range variables {
		switch {
		case i == len(variables)-1:
			text.WriteString(v.String())
		case v.typ == variables[i+1].typ:
			text.WriteString(v.name + ", ")
		default:
			text.WriteString(v.String() + "; ")
		}
	}
	return text.String()
}

func (w *pascalWriter) anyType() pascalType {
	return pick(w.dice, pascalInteger, pascalInteger, pascalInteger, pascalInteger, pascalBoolean, pascalBoolean, pascalIntegers, pascalBooleans, pascalMatrix)
}

func (w *pascalWriter) variables(count int, names ...string) []pascalVariable {
	variables := make([]pascalVariable, count)
	for i := range variables {
		variables[i] = pascalVariable{names[i], w.anyType()}
	}
	return variables
}

// initialise gives a value to each array, but for one now and then, and to some other variables.
func (w *pascalWriter) initialise(variables []pascalVariable) string {
	var text strings.Builder
	for _, v := range variables {
		if _, isArray := v.typ.element(); isArray && !w.oneIn(50) || !isArray && w.oneIn(2) {
			text.WriteString(v.name + " := " + w.fresh(v.typ) + ";\n")
		}
	}
	return text.String()
}

func (w *pascalWriter) routine(r pascalRoutine, globals []pascalVariable) string {
	locals := w.variables(w.IntN(4), "x", "y", "b")
	heading, unset := "procedure "+r.result.name+"("+pascalBindings(r.formals)+")", locals
	if r.result.typ != "" {
		heading = "function " + r.result.name + "(" + pascalBindings(r.formals) + ") : " + string(r.result.typ)
		unset = append(slices.Clone(locals), r.result)
	}
	w.scope, w.counters = slices.Concat(r.formals, unset), nil
	for _, global := range globals {
		if !slices.ContainsFunc(w.scope, func(v pascalVariable) bool { return v.name == global.name }) {
			w.scope = append(w.scope, global)
		}
	}
	work := "fuel := fuel - 1;\n" + w.row(1+w.IntN(4), 2)
	if r.result.typ != "" && !w.oneIn(4) {
		work += ";\n" + r.result.name + " := " + w.expression(r.result.typ, 2)
	}
	body := w.initialise(unset) + "if fuel > 0 then " + pascalBlock(work)
	return heading + ";\n" + pascalSection(slices.Concat(locals, w.counters)) + pascalBlock(body) + ";"
}

func (w *pascalWriter) row(length, depth int) string {
	row := make([]string, length)
	for i := range row {
		row[i] = w.statement(depth)
	}
	return strings.Join(row, ";\n")
}

func (w *pascalWriter) statement(depth int) string {
	switch choice := w.IntN(14); {
	case choice < 3 && depth > 0:
		text := "if " + w.expression(pascalBoolean, 2) + " then " + w.statement(depth-1)
		if w.oneIn(2) {
			text += "\nelse " + w.statement(depth-1)
		}
		return text
	case choice == 3 && depth > 0:
		return pascalBlock(w.row(w.IntN(4), depth-1) + pick(w.dice, "", ";"))
	case choice < 6 && depth > 0:
		i := fmt.Sprint("i", len(w.counters))
		w.counters = append(w.counters, pascalVariable{i, pascalInteger})
		guard := pick(w.dice, i+" < "+w.number(0, 5), i+" < 4 and ("+w.expression(pascalBoolean, 2)+")")
		return pascalBlock(i + " := 0;\nwhile fuel > 0 and " + guard + " do " +
			pascalBlock("fuel := fuel - 1; "+i+" := "+i+" + 1;\n"+w.row(w.IntN(4), depth-1)))
	case choice == 6 || choice == 7:
		if call := w.call("", 2); call != "" {
			return call
		}
	case choice == 8 || choice == 9:
		t := pick(w.dice, pascalInteger, pascalInteger, pascalBoolean, pascalIntegers)
		return w.indexed(t, 2) + " := " + w.expression(t, 2)
	case choice == 10 || choice == 11:
		return pick(w.dice, "write", "writeln", "WriteLn") + "(" + w.expression(pascalInteger, 3) + ")"
	}
	v := pick(w.dice, w.scope...)
	return v.name + " := " + w.expression(v.typ, 3)
}
