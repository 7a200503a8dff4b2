package imp

import (
	"slices"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

const mixedDialects = "a program is either a row of instructions, or functions: put the instructions in `function main() { … }`"

// explain words the mistakes that are about a whole instruction or the whole program, and leaves the rest to hint.
func explain(text *lex.Text, m lex.Mistake) error {
	if m.Expects(";") {
		m.Expected = []string{"`;`"} // any expression makes an instruction
	}
	start, found := instructionStart(m), m.Found.Value
	assigns := func(w lex.Word) bool { return w.Value == ":=" || w.Value == "=" }
	hasFunction := slices.ContainsFunc(m.Before, func(w lex.Word) bool { return w.Value == "function" })
	startsInstruction := m.Found.Type == lex.Name || m.Found.Type == lex.Integer || slices.Contains([]string{"print", "putchar", "while", "if", "return"}, found)
	switch {
	case m.Expects("function") && len(m.Before) > 0 && !hasFunction && (startsInstruction || m.Found.EOF()):
		return text.Refuse(m.Before[0].Start, "`var` belongs to programs with functions, and no function follows it",
			"a row of instructions declares nothing: drop the declarations, or put the instructions in `function main() { … }`")
	case slices.Contains(m.Expected, lex.EndOfFile) && hasFunction && startsInstruction:
		return text.Refuse(m.Found.Start, "this instruction is outside every function", mixedDialects)
	case assigns(m.Found) && m.Expects(";") && !slices.ContainsFunc(m.Before[start:], assigns) && !slices.Contains([]string{"var", "return", "print", "putchar"}, m.Before[start].Value):
		hint := ""
		if left := m.Before[start:]; len(left) == 1 && left[0].Type == lex.Keyword {
			hint = source.Quote(left[0].Value) + " is a keyword, and cannot be a name"
		} else if found == "=" {
			hint = "a comparison is written `==`"
		}
		return text.Refuse(m.Before[start].Start, "only a variable can stand on the left of "+source.Quote(found), hint)
	}
	return text.Explain(m, hint(m, text.Keywords()))
}

// hint recognises the habits of C, and the mixing of the dialects.
func hint(m lex.Mistake, keywords []string) string {
	found, last := m.Found.Value, m.Back(1)
	switch {
	case found == "function" && slices.Contains(m.Expected, lex.EndOfFile):
		return mixedDialects
	case found == "var" && m.Next.Type == lex.Name && !m.Expects(";"):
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
	case found == "=" && last.Type == lex.Keyword:
		return source.Quote(last.Value) + " is a keyword, and cannot be a name"
	case found == "=" && slices.Contains([]string{"+", "-", "*", "/", "%"}, last.Value), found == "+" && last.Value == "+", last.Value == "-" && m.Back(2).Value == "-":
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
	case last.Type == lex.Name && m.Found.Type == lex.Name && slices.Contains([]string{"int", "bool", "void"}, last.Value):
		return "there are no types: a declaration starts with `var` or `function`"
	case m.Expects(";") || m.Expects(")"):
		return misspeltKeyword(m, keywords)
	}
	return ""
}

func instructionStart(m lex.Mistake) int {
	start := len(m.Before)
	for start > 0 && !slices.Contains([]string{";", "{", "}"}, m.Before[start-1].Value) {
		start--
	}
	return start
}

// firstWord is the name that starts the instruction, if a name does.
func firstWord(m lex.Mistake) string {
	start := instructionStart(m)
	if start == len(m.Before) || m.Before[start].Type != lex.Name {
		return ""
	}
	return m.Before[start].Value
}

// misspeltKeyword looks at the first word of the instruction: While (x) { reads as a call that lacks its semicolon.
func misspeltKeyword(m lex.Mistake, keywords []string) string {
	switch word := firstWord(m); {
	case word == "for" || word == "do":
		return "the only loop is `while`"
	case m.Found.Value == "{" || m.Back(1).Value == word:
		return source.Suggest(word, keywords)
	}
	return ""
}
