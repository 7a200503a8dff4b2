package imp

import (
	"slices"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
)

const mixedDialects = "a program is either a row of instructions, or functions: put the instructions in `function main() { … }`"

// hint recognises the habits of C, and the mixing of the dialects.
func hint(m kit.Mistake) string {
	found, last := m.Found.Value, m.Back(1)
	switch {
	case found == "function" && slices.Contains(m.Expected, kit.EndOfFile):
		return mixedDialects
	case found == "var" && m.Next.Type == kit.Name && !m.Expects(";"):
		return "declarations come before the first function, or at the start of a function's body"
	case m.Back(2).Value == "var" && found == ",":
		return "each variable has its own declaration: `var x; var y;`"
	case m.Back(2).Value == "var" && (found == "=" || found == ":="):
		return "a variable starts unassigned: declare it with `var x;`, and assign it in an instruction"
	case last.Value == "else" && found == "if":
		return "`else` takes a block: write `else { if … }`"
	case m.Expects("{") && found != ")":
		return "a body stands between `{` and `}`, even if it is one instruction"
	case m.Expects("(") && (last.Value == "if" || last.Value == "while") && found != "=":
		return "a guard stands between parentheses"
	case found == "=" && m.Expects(")") && firstWord(m) != "for":
		return "a comparison is written `==`"
	case found == "=" && last.Type == kit.Keyword:
		return source.Quote(last.Value) + " is a keyword, and cannot be a name"
	case found == "=" && operators()[last.Value].level >= sum, found == "+" && last.Value == "+", last.Value == "-" && m.Back(2).Value == "-":
		return "an assignment is written in full, as in `x := x + 1;`"
	case found == ">" && last.Value == "<":
		return "`a != b` says that a and b differ"
	case found == "&" || found == "|" || found == "and" || found == "or":
		return "the logical operators are `&&`, `||` and `!`"
	case m.FoundQuote():
		return "there are no strings or characters: `print` takes the code of one byte, such as 65 for A"
	case found == ";" && last.Value == "return":
		return "`return` needs a value: write `return 0;`"
	case found == ";" && last.Value == "}":
		return "no `;` follows a block"
	case found == "else" && !m.Expects(";"):
		return "this `else` follows no `if`"
	case last.Type == kit.Name && m.Found.Type == kit.Name && slices.Contains([]string{"int", "bool", "void"}, last.Value):
		return "there are no types: a declaration starts with `var` or `function`"
	case m.Expects(";") || m.Expects(")"):
		return misspeltKeyword(m)
	}
	return ""
}

// firstWord is the name that starts the instruction, if a name does.
func firstWord(m kit.Mistake) string {
	start := len(m.Before)
	for start > 0 && !slices.Contains([]string{";", "{", "}"}, m.Before[start-1].Value) {
		start--
	}
	if start == len(m.Before) || m.Before[start].Type != kit.Name {
		return ""
	}
	return m.Before[start].Value
}

// misspeltKeyword looks at the first word of the instruction: While (x) { reads as a call that lacks its semicolon.
func misspeltKeyword(m kit.Mistake) string {
	switch word := firstWord(m); {
	case word == "for" || word == "do":
		return "the only loop is `while`"
	case m.Found.Value == "{" || m.Back(1).Value == word:
		return source.Suggest(word, lexicon().Keywords)
	}
	return ""
}
