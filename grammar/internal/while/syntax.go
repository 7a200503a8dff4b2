// Package while is the grammar of WHILE, a language of functions on binary trees.
//
// It adds to a program what the text leaves unsaid: each function's local variables (sugar.go),
// and the call that the command line asks for (call.go).
package while

import (
	"sync"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/typeset"
)

// Grammar gives the language's grammar.
func Grammar() *syntax.Grammar {
	return forms().Grammar(&syntax.Dialect{
		Name: "while",
		Lexicon: lex.Lexicon{
			Brackets: map[string]string{"if": "fi", "do": "od"},
			Fence:    "%",
			Comments: kit.SlashComments,
			Classes:  []*lex.Class{symbols, kit.Integers},
		},
		Soft:    connectives,
		Explain: explain,
	})
}

// connectives are not reserved.
var connectives = []string{"not", "and", "or"}

// The patterns of the forms that this package looks into.
const (
	function    = "function f : read Xs1 % local Xs2 Cs % W"
	conditional = "if E then Cs1 else Cs2 fi"
)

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
	phrases := func(metavariable, noun string) *tree.Sort { return f.Sort(metavariable, noun, tree.Phrase) }
	p, routine, w := phrases("P", "a program"), phrases("F", "a function"), phrases("W", "a function's results")
	c, e := phrases("C", "a command"), phrases("E", "an expression")
	f.View("B", "an expression", e, func(form *tree.Form) bool {
		starts, ends := syntax.EndHoles(form)
		return !starts && !ends
	})
	f.View("G", "an expression", e, func(form *tree.Form) bool { return f.Pattern(form) != "s" }) // (f) is a call
	f.View("V", "a variable", e, func(form *tree.Form) bool { return f.Pattern(form) == "X" })
	f.Sequence(phrases("Fs", "functions"), routine, "\n\n", "F", "Fs F")
	f.Sequence(phrases("Cs", "commands"), c, ";\n", "C", "Cs C", "C ;", "Cs C ;")
	es := f.Sequence(phrases("Es", "expressions"), e, " ", "", "B", "Es B")
	f.Tokens(f.Sort("X", "a variable", tree.Name), nil, capitals)
	xs := f.Sort("Xs", "variables", tree.Names)
	f.Rows(xs, "", "X", "Xs , X")
	f.Tokens(f.Sort("s f", "a symbol", tree.Name), nil, symbols)
	f.Tokens(f.Sort("n", "a number", tree.Constant), nil, kit.Integers)
	f.Like("Ys", xs, "X", "Ys , X")
	f.Like("As", es, "E", "As , E")
	f.Like("Vs", es, "V", "Vs , V")

	f.With(syntax.Implied, p, "Fs\nprint Xs := E")
	f.Sugar(p, "Fs", "Fs print Xs := E", nil)

	f.With(syntax.Implied, routine, "function f:\nread Xs1\n% local Xs2→Cs←%\nW")
	f.Sugar(routine, "function f:\nread Xs\n%→Cs←%\nW", function, kit.One(addLocals))
	f.Form(w, "write Es‹, ›")
	f.ReadAs("write Es", "write Vs")

	f.Form(c, "nop")
	f.Form(c, "Xs := Es‹, ›")
	f.ReadAs("Xs := Es", "Ys := As")
	f.Form(c, "if E then→Cs1←else→Cs2←fi")
	f.Form(c, "while E do→Cs←od")
	f.Form(c, "for E do→Cs←od")
	f.Form(c, "foreach X in E do→Cs←od")
	f.Sugar(c, "if E then→Cs←fi", conditional, kit.One(addElse))

	f.Form(e, "nil")
	f.Form(e, "s")
	f.With(syntax.Implied, e, "n")
	f.Form(e, "X")
	f.With(syntax.Grouping, e, "(E)")
	f.ReadAs("( E )", "( G )")
	for _, head := range []string{"hd", "tl"} {
		f.With(syntax.Implied, e, "("+head+" E)").Inner = operands
		f.Sugar(e, "("+head+" Es)", "( "+head+" E )", kit.One(takeOne))
	}
	for _, application := range []string{"(cons Es)", "(list Es)", "(f Es)"} {
		f.Form(e, application).Inner = operands
	}
	f.Form(e, "E1 =? E2").Precedence = tree.Precedence{Level: comparisons}
	f.Form(e, "not E").Precedence = tree.Precedence{Level: negations}
	f.Form(e, "E1 and E2").Precedence = tree.Precedence{Level: conjunctions, Side: tree.Right}
	f.Form(e, "E1 or E2").Precedence = tree.Precedence{Level: disjunctions, Side: tree.Right}
	return f
})

// The names that start with a capital letter are variables, and the others symbols.
var capitals, symbols = names(lex.Variable), names(lex.Name)

func names(kind lex.Kind) *lex.Class {
	return &lex.Class{Kind: kind, Measure: func(text string) (int, *lex.Fault) {
		first, size := utf8.DecodeRuneInString(text)
		if !kit.StartsName(text) {
			return 0, nil
		}
		if size > 1 {
			first, _ = utf8.DecodeRuneInString(typeset.NormalName(text[:size]))
		}
		if unicode.IsUpper(first) != (kind == lex.Variable) {
			return 0, nil
		}
		return max(nameLength(text), 1), nil
	}}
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
