package pascal

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

// explain blames a constant with which a statement starts, although the grammar would first look for an index after it.
func explain(text *lex.Text, m lex.Mistake) error {
	if last := m.Back(1); len(m.Expected) == 1 && m.Expects("[") && (last.Type == lex.Integer || isAmong(last, "true", "false")) {
		expected := "`end`"
		if isAmong(m.Back(2), "then", "else", "do") {
			expected = "a statement"
		}
		m = text.Mistake(len(m.Before)-1, []string{expected})
	} else if slices.Contains(m.Expected, "a formal parameter") {
		m = text.Mistake(len(m.Before), []string{"a name"})
	} else if len(m.Before) == 1 {
		m = text.Mistake(1, []string{"`begin`"}) // a program needs no name
	}
	return text.Explain(m, hint(m))
}

// hint recognises the habits of full Pascal and of other languages.
func hint(m lex.Mistake) string {
	return cmp.Or(headingHint(m), expressionHint(m), declarationHint(m), statementHint(m))
}

// headingHint is for the first words, where any name is taken for the program's.
func headingHint(m lex.Mistake) string {
	switch found := m.Found.Value; {
	case len(m.Before) == 0:
		return "a program starts with the word `program`"
	case len(m.Before) != 2 || m.Back(1).Type != lex.Name:
		return ""
	case found == "(":
		return "a program's name has no parameters, and statements stand between `begin` and `end`"
	case found == ":" || found == ",":
		return "declarations start with `var`"
	case found == ":=":
		return "statements stand between `begin` and `end`"
	case m.Found.Type == lex.Name:
		return source.Suggest(m.Back(1).Value, []string{"var", "function", "procedure", "begin"})
	}
	return ""
}

func expressionHint(m lex.Mistake) string {
	switch found, last := m.Found.Value, m.Back(1); {
	case m.FoundQuote():
		return "there are no strings: `write` and `writeln` print one integer"
	case found == "/" && m.Next.Value == "*", found == "*" && last.Value == "/":
		return "a comment is written `{ … }`, `(* … *)` or `// …`"
	case found == "." && last.Type == lex.Integer:
		return "there are no fractions: every number is an integer"
	case isAmong(m.Found, "div", "mod", "%"):
		return "`/` divides integers, and the remainder of a by b is `a - a / b * b`"
	case isAmong(m.Found, "!", "&", "|"), found == "=" && last.Value == "=":
		return "the comparisons and connectives are written `=`, `<>`, `not`, `and` and `or`"
	case found == "," && m.Expects("]"):
		return "an array of arrays is indexed as in `a[i][j]`"
	case last.Value == "new", m.Expects("[") && isBaseType(last):
		return "an array is made as in `new array of integer [10]`"
	case found == ":=" && (m.Expects("then") || m.Expects("do")):
		return "equality is written `=`"
	case found == "not" && slices.Contains(m.Expected, "an expression"):
		return "`not` binds less tightly than arithmetic and comparisons: put it in parentheses"
	case slices.Contains(comparisons, found) && endsOperand(last) && !m.Expects(":=") && !m.Expects(":") && !m.Expects("("):
		return "comparisons do not chain: write `a < b and b < c`"
	}
	return ""
}

func declarationHint(m lex.Mistake) string {
	foreign := []string{"const", "type", "uses", "label"}
	switch found, last := m.Found.Value, m.Back(1); {
	case isAmong(last, foreign...), isAmong(m.Found, foreign...) && m.Expects("begin"):
		return "only variables, functions and procedures can be declared"
	case isAmong(m.Found, "forward") && m.Expects("begin"):
		return "all routines see one another, so none is declared `forward`"
	case found == "[" && last.Value == "array":
		return "an array's type has no bounds: declare `a : array of integer`, and assign `a := new array of integer [10]`"
	case found == "var" && (m.Expects(")") || last.Value == ";" && slices.Contains(m.Expected, "a name")):
		return "there are no `var` parameters: arguments go by value, and an array is a reference"
	case found == "var" && (m.Expects("end") || m.Expects("begin")):
		return "`var` comes before the routines, or before a routine's `begin`"
	case (found == "function" || found == "procedure") && m.Expects("begin"):
		return "routines do not nest"
	case m.Found.Type == lex.Name && slices.Contains(m.Expected, "a type"):
		return "the types are `integer`, `boolean` and `array of` a type"
	case found == "," && m.Expects(")") && isBaseType(last):
		return "parameters of different types are separated by `;`"
	case (found == ":=" || found == "=") && m.Expects(";") && isBaseType(last):
		return "a declaration gives no value: a variable starts as 0, false or nil"
	case last.Value == ")" && (m.Expects(":") || found == ":" && m.Expects(";")):
		return "a function has a result type, as in `function f() : integer;`, and a procedure has none"
	case found == ";" && m.Expects("begin"), found == ")" && last.Value == ";" && slices.Contains(m.Expected, "a name"):
		return "there is one `;` too many"
	}
	return ""
}

func statementHint(m lex.Mistake) string {
	startsStatement := m.Found.Type == lex.Name || isAmong(m.Found, "begin", "if", "while")
	switch found, last := m.Found.Value, m.Back(1); {
	case isAmong(last, "for", "repeat") && m.Expects(":="):
		return "the only loop is `while … do`"
	case isAmong(last, "return", "exit", "break") && m.Expects(":="):
		return "a routine runs to its end, and a function gives its result by assigning to its own name"
	case m.Expects("(") && last.Type == lex.Name && isAmong(m.Found, ";", ":", "end", "else"):
		return "a routine has parentheses even when it has no arguments: " + source.Quote(last.Value+"()")
	case found == ":=" && m.Expects(":"):
		return "statements stand between `begin` and `end`"
	case found == ":=" && last.Value == ")":
		return "a call cannot be assigned: a function's result is its bare name, and an element is `a[i]`"
	case found == "else" && last.Value == ";":
		return "no `;` comes before `else`; several statements there need `begin` and `end` round them"
	case found == "else" && m.Expects("end"):
		return "this `else` has no `if`; several statements before an `else` need `begin` and `end` round them"
	case m.Expects("begin") && startsStatement && (m.Next.Value == "(" || m.Next.Value == ":=" || m.Found.Type == lex.Keyword):
		return "statements stand between `begin` and `end`"
	case isAmong(m.Found, ";", "else", "end") && slices.Contains(m.Expected, "a statement"):
		return "the statement that does nothing is `begin end`"
	case m.Expects("."):
		return "a program ends with `end.`"
	case m.Expects("end") && startsStatement && m.Found.Start > last.End && last.Value != ";":
		return "a `;` is missing between two statements"
	}
	return ""
}

// isAmong reports whether t is one of some words, in any case.
func isAmong(t lex.Word, words ...string) bool {
	return slices.Contains(words, strings.ToLower(t.Value))
}

func isBaseType(t lex.Word) bool { return isAmong(t, "integer", "boolean") }

func endsOperand(t lex.Word) bool {
	return t.Type == lex.Name || t.Type == lex.Integer || isAmong(t, ")", "]", "true", "false")
}
