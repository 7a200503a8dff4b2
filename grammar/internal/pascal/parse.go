package pascal

import (
	"slices"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Parse reads a program.
func Parse(file *source.File, _ kit.Options) (*tree.Tree, error) {
	k := kit.NewParser(file, lexicon())
	k.Hint = hint
	k.Nouns = map[string]string{"name": "a name", "binding": "a name", "heading": "a name", "block": "`begin`"}
	c := &climber{
		Parser: k, group: kit.Sub[group](k), allocation: kit.Sub[allocation](k),
		arguments: kit.Sub[arguments](k), subscript: kit.Sub[subscript](k),
	}
	kit.Nest[typeName](k, "a type")
	kit.Nest[statement](k, "a statement")
	kit.Custom(k, "", c.simple)
	kit.Custom(k, "an expression", c.expression)

	parsed, nodes, err := kit.Parse[program](k, "`program`")
	if err != nil {
		return nil, err
	}
	nodes.Forms = forms()
	b := &builder{Builder: nodes, declared: map[string]bool{}}
	root := b.program(parsed)
	if b.errors != nil {
		return nil, b.errors
	}
	return b.Tree(root), nil
}

// hint recognises the habits of full Pascal and of other languages.
func hint(m kit.Mistake) string {
	expects := func(noun string) bool { return slices.Contains(m.Expected, noun) }
	found, last := m.Found.Value, m.Back(1)
	startsStatement := m.Found.Type == kit.Name || slices.Contains([]string{"begin", "if", "while"}, found)
	switch {
	case len(m.Before) == 0:
		return "a program starts with the word `program`"
	case found == "'" || found == `"`:
		return "there are no strings: `write` and `writeln` print one integer"
	case found == "." && last.Type == kit.Integer:
		return "there are no fractions: every number is an integer"
	case isAmong(m.Found, "div", "mod") || found == "%":
		return "`/` divides integers, and the remainder of a by b is `a - a / b * b`"
	case found == "!" || found == "&" || found == "|" || found == "=" && last.Value == "=":
		return "the comparisons and connectives are written `=`, `<>`, `not`, `and` and `or`"
	case isAmong(last, "for", "repeat") && m.Expects(":="):
		return "the only loop is `while … do`"
	case isAmong(last, "return", "exit", "break") && m.Expects(":="):
		return "a routine runs to its end, and a function gives its result by assigning to its own name"
	case isAmong(m.Found, "const", "type", "uses", "label") && m.Expects("begin"), isAmong(last, "const", "type", "uses", "label"):
		return "only variables, functions and procedures can be declared"
	case isAmong(m.Found, "forward") && m.Expects("begin"):
		return "all routines see one another, so none is declared `forward`"
	case found == "[" && last.Value == "array":
		return "an array's type has no bounds: declare `a : array of integer`, and assign `a := new array of integer [10]`"
	case found == "," && m.Expects("]"):
		return "an array of arrays is indexed as in `a[i][j]`"
	case found == "var" && m.Expects(")"), found == "var" && last.Value == ";" && expects("a name"):
		return "there are no `var` parameters: arguments go by value, and an array is a reference"
	case found == "var" && (m.Expects("end") || m.Expects("begin")):
		return "`var` comes before the routines, or before a routine's `begin`"
	case (found == "function" || found == "procedure") && m.Expects("begin"):
		return "routines do not nest"
	case expects("a type") && m.Found.Type == kit.Name:
		return "the types are `integer`, `boolean` and `array of` a type"
	case m.Expects("(") && last.Type == kit.Name && slices.Contains([]string{";", ":", "end", "else"}, found):
		return "a routine has parentheses even when it has no arguments: " + source.Quote(last.Value+"()")
	case found == "," && m.Expects(")") && (last.Value == "integer" || last.Value == "boolean"):
		return "parameters of different types are separated by `;`"
	case found == ":=" && (m.Expects("then") || m.Expects("do")):
		return "equality is written `=`"
	case found == ":=" && m.Expects(":"), found == ":=" && m.Back(2).Value == "program":
		return "statements stand between `begin` and `end`"
	case found == "else" && last.Value == ";":
		return "no `;` comes before `else`; several statements there need `begin` and `end` round them"
	case found == "not" && expects("an expression"):
		return "`not` binds less tightly than arithmetic and comparisons: put it in parentheses"
	case infixes()[found].Level == comparison && endsOperand(last) && !m.Expects(":=") && !m.Expects(":") && !m.Expects("("):
		return "comparisons do not chain: write `a < b and b < c`"
	case m.Expects("."):
		return "a program ends with `end.`"
	case m.Expects("end") && startsStatement && m.Found.Pos.Offset > kit.End(last) && last.Value != ";":
		return "a `;` is missing between two statements"
	}
	return ""
}

// isAmong reports whether t is one of some words, in any case.
func isAmong(t kit.Token, words ...string) bool {
	return slices.Contains(words, strings.ToLower(t.Value))
}

func endsOperand(t kit.Token) bool {
	return t.Type == kit.Name || t.Type == kit.Integer || isAmong(t, ")", "]", "true", "false")
}
