package generate

import (
	"slices"
	"strings"
)

// fresh is an expression that needs no variable.
func (w *pascalWriter) fresh(t pascalType) string {
	switch t {
	case pascalInteger:
		return pick(w.dice, w.number(0, 3), w.number(0, 20), w.number(0, 20),
			pick(w.dice, "010", "65536", "2147483647", "-2147483648", "0xFFFFFFFF", "0o17", "0b101"))
	case pascalBoolean:
		return pick(w.dice, "true", "false")
	case pascalMatrix:
		return "matrix()"
	}
	return "new " + string(t) + " [" + w.number(pascalLength, pascalLength+2) + "]"
}

func (w *pascalWriter) leaf(t pascalType) string {
	fitting := slices.DeleteFunc(slices.Clone(w.scope), func(v pascalVariable) bool { return v.typ != t })
	if len(fitting) == 0 || w.oneIn(3) {
		return w.fresh(t)
	}
	return pick(w.dice, fitting...).name
}

// call calls a routine that gives a t, or is "" if there is none.
func (w *pascalWriter) call(t pascalType, depth int) string {
	fitting := slices.DeleteFunc(slices.Clone(w.routines), func(r pascalRoutine) bool { return r.result.typ != t })
	if len(fitting) == 0 {
		return ""
	}
	r := pick(w.dice, fitting...)
	arguments := make([]string, len(r.formals))
	for i, formal := range r.formals {
		arguments[i] = w.expression(formal.typ, depth-1)
	}
	return r.result.name + "(" + strings.Join(arguments, ", ") + ")"
}

// indexed is an element of type t.
func (w *pascalWriter) indexed(t pascalType, depth int) string {
	index := w.number(0, pascalLength-1)
	switch {
	case w.oneIn(60):
		index = w.expression(pascalInteger, depth-1)
	case w.oneIn(2):
		index = "slot(" + w.expression(pascalInteger, depth-1) + ")"
	}
	return w.expression(t.array(), depth-1) + "[" + index + "]"
}

// expression leaves most of its grouping to precedence.
func (w *pascalWriter) expression(t pascalType, depth int) string {
	if depth == 0 || w.oneIn(6) {
		return w.leaf(t)
	}
	switch choice := w.IntN(6); {
	case choice < 2:
		if call := w.call(t, depth); call != "" {
			return call
		}
	case choice == 2 && t != pascalBooleans && t != pascalMatrix:
		return w.indexed(t, depth)
	}
	switch {
	case t == pascalInteger:
		return w.arithmetic(depth - 1)
	case t == pascalBoolean:
		return w.logic(depth - 1)
	case w.oneIn(30):
		return "new " + string(t) + " [slot(" + w.expression(pascalInteger, depth-1) + ") * 3 - 1]"
	}
	return w.leaf(t)
}

func (w *pascalWriter) arithmetic(depth int) string {
	part := func() string { return w.expression(pascalInteger, depth) }
	switch choice := w.IntN(12); {
	case choice == 0:
		return "readln()"
	case choice == 1:
		return "-" + part()
	case choice < 4 && w.oneIn(20):
		return part() + " / " + part()
	case choice < 4:
		return part() + " / " + pick(w.dice, w.number(1, 9), "-"+w.number(1, 4), "8", "(slot("+part()+") * 2 - 1)")
	case choice < 7:
		return "(" + part() + pick(w.dice, " + ", " - ") + part() + ")"
	}
	return part() + pick(w.dice, " + ", " - ", " * ") + part()
}

func (w *pascalWriter) logic(depth int) string {
	part := func() string { return w.expression(pascalBoolean, depth) }
	switch w.IntN(6) {
	case 0:
		return "not " + part()
	case 1:
		return "(" + part() + pick(w.dice, " and ", " or ") + part() + ")"
	case 2:
		return part() + pick(w.dice, " and ", " or ") + part()
	}
	return w.expression(pascalInteger, depth) + pick(w.dice, " < ", " <= ", " > ", " >= ", " = ", " <> ") + w.expression(pascalInteger, depth)
}
