// Package while is the grammar of WHILE, a language of functions on binary trees.
//
// participle reads the text into the structs of rules.go. The builder then adds what the text leaves unsaid:
// each function's local variables, and the call that the command line asks for (call.go).
package while

import (
	"sync"
	"unicode"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/text/typeset"
)

// Syntax gives the language's sorts and forms.
func Syntax() *tree.Syntax { return &forms().Syntax }

// The levels of precedence, from the loosest.
const (
	conjunctions = iota + 1
	disjunctions
	negations
	comparisons
	operands
)

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	p := f.Sort("P", "a program", tree.Phrase)
	function := f.Sort("F", "a function", tree.Phrase)
	w := f.Sort("W", "a function's results", tree.Phrase)
	c := f.Sort("C", "a command", tree.Phrase)
	e := f.Sort("E", "an expression", tree.Phrase)
	f.Sequence("Fs", "functions", function, "\n\n")
	f.Sequence("Cs", "commands", c, ";\n")
	f.Sequence("Es", "expressions", e, " ")
	f.Sort("X", "a variable", tree.Name)
	f.Sort("Xs", "variables", tree.Names)
	f.Sort("s f", "a symbol", tree.Name)
	f.Sort("n", "a number", tree.Constant)

	f.Form(p, "Fs\nprint Xs := E")
	f.Sugar(p, "Fs")

	f.Form(function, "function f:\nread Xs1\n% local Xs2→Cs←%\nW")
	f.Sugar(function, "function f:\nread Xs\n%→Cs←%\nW")
	f.Form(w, "write Es‹, ›")

	f.Form(c, "nop")
	f.Form(c, "Xs := Es‹, ›")
	f.Form(c, "if E then→Cs1←else→Cs2←fi")
	f.Form(c, "while E do→Cs←od")
	f.Form(c, "for E do→Cs←od")
	f.Form(c, "foreach X in E do→Cs←od")
	f.Sugar(c, "if E then→Cs←fi")

	for _, atom := range []string{"nil", "s", "n", "X"} {
		f.Form(e, atom)
	}
	for _, application := range []string{"(hd E)", "(tl E)", "(cons Es)", "(list Es)", "(f Es)"} {
		f.Form(e, application).Inner = operands
	}
	f.Form(e, "E1 =? E2").Precedence = tree.Precedence{Level: comparisons}
	f.Form(e, "not E").Precedence = tree.Precedence{Level: negations}
	f.Form(e, "E1 and E2").Precedence = tree.Precedence{Level: conjunctions, Side: tree.Right}
	f.Form(e, "E1 or E2").Precedence = tree.Precedence{Level: disjunctions, Side: tree.Right}
	return f
})

func lexicon() kit.Lexicon {
	return kit.Lexicon{
		Keywords: []string{"function", "read", "write", "nop", "if", "then", "else", "fi",
			"while", "for", "foreach", "in", "do", "od", "nil", "hd", "tl", "cons", "list"},
		Symbols:          []string{"(", ")", ":", ";", ",", "%", ":=", "=?"},
		Brackets:         map[string]string{"(": ")", "if": "fi", "do": "od"},
		Fence:            "%",
		LineComment:      "//",
		BlockComments:    []kit.BlockComment{{Open: "/*", Close: "*/"}},
		CapitalVariables: true,
		NameLength:       nameLength,
	}
}

// nameLength measures runs of letters and digits with one joining sign between two, and a last ? or !.
func nameLength(text string) int {
	run := func(text string) int {
		return typeset.WordLength(text, func(r rune) bool { return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	}
	length := run(text)
	for {
		_, sign := typeset.LongestSpelling(text[length:], joiningSigns)
		more := run(text[length+sign:])
		if more == 0 {
			return length + max(typeset.SpacedSpelling(text[length:], "?"), typeset.SpacedSpelling(text[length:], "!"))
		}
		length += sign + more
	}
}

var joiningSigns = []string{"->", "-", "+", ".", "/", "_", "&"}
