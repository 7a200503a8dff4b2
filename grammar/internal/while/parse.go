package while

import (
	"slices"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Parse reads a program, and applies one of its functions to the options' arguments.
func Parse(file *source.File, options kit.Options) (*tree.Tree, error) {
	parsed, nodes, err := kit.Parse[program](newParser(file), "`function`")
	if err != nil {
		return nil, err
	}
	b := newBuilder(nodes)
	functions := kit.Each(parsed.Functions, b.function)
	if b.errors != nil {
		return nil, b.errors
	}
	return b.program(kit.Over(parsed.Tokens...), functions, options)
}

func newParser(file *source.File) *kit.Parser {
	p := kit.NewParser(file, lexicon())
	p.Hint = hint
	p.Nouns = map[string]string{
		"variable": "a variable", "commands": "a command",
		"conditional": "an expression", "either": "an expression", "negation": "an expression",
	}
	kit.Nest[command](p, "a command")
	kit.Custom(p, "an expression", kit.Sub[expression](p))
	kit.Custom(p, "an expression", bases(p))
	kit.Custom(p, "", parseNot)
	return p
}

// hint recognises the slips of letter case, and the habits of other languages.
func hint(m kit.Mistake) string {
	expects := func(noun string) bool { return slices.Contains(m.Expected, noun) }
	found, last := m.Found, m.Back(1)
	switch {
	case found.Type == kit.Integer:
		return "there are no numerals: 0 is `nil`, and n + 1 is `(cons nil n)`"
	case found.Value == `"` || found.Value == "“":
		return "there are no strings: `(string hello)` prints a symbol"
	case found.Type == kit.Variable && expects("a name"):
		return "a function's name starts with a small letter"
	case found.Type == kit.Name && (expects("a variable") || m.Next.Value == ":=" || last.Value == "read"):
		return "a variable starts with a capital letter"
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
