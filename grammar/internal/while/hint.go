package while

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

// explain takes the connectives for the symbols that they may be, and a symbol that is expected for a function's name.
func explain(text *lex.Text, m lex.Mistake) error {
	m.Found, m.Next = asName(m.Found), asName(m.Next)
	for i, w := range m.Before {
		m.Before[i] = asName(w)
	}
	if i := slices.Index(m.Expected, "a symbol"); i >= 0 && m.Back(1).Value == "(" {
		m.Expected = []string{"an expression"}
	} else if i >= 0 {
		m.Expected[i], m.WantsName = "a name", true
	}
	return text.Explain(m, hint(m))
}

func isConstructor(w lex.Word) bool {
	return w.Value == "hd" || w.Value == "tl" || w.Value == "cons" || w.Value == "list"
}

// hint recognises the slips of letter case, and the habits of other languages.
func hint(m lex.Mistake) string {
	expects := func(noun string) bool { return slices.Contains(m.Expected, noun) }
	found, last := m.Found, m.Back(1)
	switch {
	case found.Type == lex.Integer:
		return "there are no numerals: 0 is `nil`, and n + 1 is `(cons nil n)`"
	case m.FoundQuote():
		return "there are no strings: `(string hello)` prints a symbol"
	case found.Type == lex.Variable && expects("a name"):
		return "a function's name starts with a small letter"
	case found.Type == lex.Name && (expects("a variable") || m.Next.Value == ":=" || last.Value == "read"):
		return "a variable starts with a capital letter"
	case inVariables(m) && last.Type == lex.Variable && (found.Type == lex.Variable || found.Value == ";" && m.Next.Type == lex.Variable):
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
	case found.Value == "(" && last.Type == lex.Name:
		return "a function is called with its name inside the parentheses: `(f A B)`"
	case found.Value == "," && m.Expects(")"):
		return "the operands of an application are separated by spaces"
	case found.Value == "=?" && m.Expects(")"):
		return "an operand that is a comparison needs its own parentheses"
	case m.Back(2).Value == "(" && last.Type == lex.Variable && startsBase(found):
		if word := strings.ToLower(last.Value); isConstructor(lex.Word{Value: word}) {
			return source.Suggest(last.Value, []string{word})
		}
		return "a variable cannot be applied: a function's name starts with a small letter"
	case found.Type == lex.Symbol && strings.Contains("+-*/<>", found.Value):
		return "there is no arithmetic: numbers are trees, built by `cons` and taken apart by `tl`"
	case expects("a command") && slices.Contains([]string{"%", "else", "fi", "od"}, found.Value):
		return "write `nop` where there is nothing to do"
	case found.Value == "write" && m.Expects("%"), last.Value == "%" && m.Expects("write") && found.EOF():
		return "a function ends with `%`, `write` and its results"
	}
	return ""
}

// inVariables reports whether the parse stopped among the variables of a read or of a write.
func inVariables(m lex.Mistake) bool {
	for _, t := range slices.Backward(m.Before) {
		if t.Type != lex.Variable && t.Value != "," {
			return t.Value == "read" || t.Value == "write"
		}
	}
	return false
}
