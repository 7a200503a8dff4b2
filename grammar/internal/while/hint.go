package while

import (
	"slices"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
)

// hint recognises the slips of letter case, and the habits of other languages.
func hint(m kit.Mistake) string {
	expects := func(noun string) bool { return slices.Contains(m.Expected, noun) }
	found, last := m.Found, m.Back(1)
	switch {
	case found.Type == kit.Integer:
		return "there are no numerals: 0 is `nil`, and n + 1 is `(cons nil n)`"
	case m.FoundQuote():
		return "there are no strings: `(string hello)` prints a symbol"
	case found.Type == kit.Variable && expects("a name"):
		return "a function's name starts with a small letter"
	case found.Type == kit.Name && (expects("a variable") || m.Next.Value == ":=" || last.Value == "read"):
		return "a variable starts with a capital letter"
	case inVariables(m) && last.Type == kit.Variable && (found.Type == kit.Variable || found.Value == ";" && m.Next.Type == kit.Variable):
		return "variables are separated by `,`"
	case inVariables(m) && found.Value == ";", found.Value == ";" && last.Value == ";":
		return "a `;` stands only after a command: remove this one"
	case inVariables(m) && expects("a variable") && startsBase(found):
		return "only variables are read and written: assign the expression to one"
	case found.Value == "in" && m.Back(2).Value == "for":
		return "the loop that names each element is `foreach`"
	case m.Back(2).Value == "not" && (last.Value == "not" || m.Back(3).Value == "not"):
		return "`not` takes one operand or one comparison, and cannot be repeated"
	case found.Value == "=?" && m.Back(2).Value == "=?":
		return "comparisons do not chain: write `A =? B and B =? C`"
	case found.Value == "=" || found.Value == "?":
		return "trees are compared with `=?`"
	case isConstructor(found):
		return source.Quote(found.Value) + " stands inside parentheses, with its operands: `(" + found.Value + " X)`"
	case found.Value == "(" && last.Type == kit.Name:
		return "a function is called with its name inside the parentheses: `(f A B)`"
	case found.Value == "," && m.Expects(")"):
		return "the operands of an application are separated by spaces"
	case found.Value == "=?" && m.Expects(")"):
		return "an operand that is a comparison needs its own parentheses"
	case m.Back(2).Value == "(" && last.Type == kit.Variable && startsBase(found):
		if word := strings.ToLower(last.Value); isConstructor(kit.Token{Value: word}) {
			return source.Suggest(last.Value, []string{word})
		}
		return "a variable cannot be applied: a function's name starts with a small letter"
	case found.Type == kit.Symbol && strings.Contains("+-*/<>", found.Value):
		return "there is no arithmetic: numbers are trees, built by `cons` and taken apart by `tl`"
	case expects("a command") && slices.Contains([]string{"%", "else", "fi", "od"}, found.Value):
		return "write `nop` where there is nothing to do"
	case found.Value == "write" && m.Expects("%"), last.Value == "%" && m.Expects("write") && found.EOF():
		return "a function ends with `%`, `write` and its results"
	}
	return ""
}

// inVariables reports whether the parse stopped among the variables of a read or of a write.
func inVariables(m kit.Mistake) bool {
	for _, t := range slices.Backward(m.Before) {
		if t.Type != kit.Variable && t.Value != "," {
			return t.Value == "read" || t.Value == "write"
		}
	}
	return false
}
