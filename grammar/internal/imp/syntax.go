// Package imp is the grammar of IMP, in both its dialects: a row of instructions, or functions.
//
// participle reads the text into the structs of rules.go. The builder then groups operators by their precedence,
// and completes the program with what its text leaves unsaid: a declaration for every global, and the call of main.
package imp

import (
	"sync"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
)

// Syntax gives the language's sorts and forms.
func Syntax() *tree.Syntax { return &forms().Syntax }

// The levels of precedence, loosest first.
const (
	disjunction = iota + 1
	conjunction
	comparison
	sum
	product
	prefix
)

// An operator is written between its operands. One without a meaning has a form of its own.
type operator struct {
	level   int
	meaning string
}

var operators = sync.OnceValue(func() map[string]operator {
	return map[string]operator{
		"||": {level: disjunction}, "&&": {level: conjunction},
		"<": {comparison, "<"}, "<=": {comparison, "<="}, ">": {comparison, ">"}, ">=": {comparison, ">="},
		"==": {comparison, "="}, "!=": {comparison, "<>"},
		"+": {sum, "add32"}, "-": {sum, "sub32"},
		"*": {product, "mul32"}, "/": {product, "div32"}, "%": {product, "%"},
	}
})

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	p := f.Sort("P", "a program", tree.Phrase)
	d := f.Sort("D", "a declaration", tree.Phrase)
	function := f.Sort("F", "a function", tree.Phrase)
	i := f.Sort("I", "an instruction", tree.Phrase)
	e := f.Sort("E", "an expression", tree.Phrase)
	f.Sequence("Ds", "declarations", d, "\n")
	f.Sequence("Fs", "functions", function, "\n\n")
	f.Sequence("Is", "instructions", i, "\n")
	f.Sequence("Es", "expressions", e, ", ")
	f.Sort("x f", "a name", tree.Name)
	f.Sort("xs", "names", tree.Names)
	f.Sort("n", "a number", tree.Constant)
	f.Sort("op", "an operator", tree.Operator)
	f.Sort("rel", "a comparison", tree.Operator)

	f.Form(p, "Ds\nIs")
	f.Form(p, "Ds\nFs\nmain(Es)")
	f.Sugar(p, "Is")
	f.Sugar(p, "Ds\nFs")

	f.Form(d, "var x;")
	f.Form(function, "function f(xs) {→Ds\nIs←}")

	f.Form(i, "x := E;")
	f.Form(i, "print(E);")
	f.Form(i, "while (E) {→Is←}")
	f.Form(i, "if (E) {→Is1←} else {→Is2←}")
	f.Form(i, "return E;")
	f.Form(i, "E;")
	f.Sugar(i, "x = E;")
	f.Sugar(i, "putchar(E);")
	f.Sugar(i, "if (E) {→Is←}")

	f.Form(e, "n")
	f.Form(e, "true")
	f.Form(e, "false")
	f.Form(e, "x")
	f.Form(e, "f(Es)")
	f.Form(e, "-E").Precedence = tree.Precedence{Level: prefix, Side: tree.Right}
	f.Form(e, "!E").Precedence = tree.Precedence{Level: prefix, Side: tree.Right}
	f.Form(e, "E1 || E2").Precedence = tree.Precedence{Level: disjunction, Side: tree.Left}
	f.Form(e, "E1 && E2").Precedence = tree.Precedence{Level: conjunction, Side: tree.Left}
	precedences := map[string]tree.Precedence{}
	for sign, op := range operators() {
		precedences[sign] = tree.Precedence{Level: op.level, Side: tree.Left}
	}
	f.Form(e, "E1 rel E2").Operators = precedences
	f.Form(e, "E1 op E2").Operators = precedences
	return f
})

func lexicon() kit.Lexicon {
	return kit.Lexicon{
		Keywords: []string{"function", "var", "print", "putchar", "while", "if", "else", "return", "true", "false"},
		Symbols: []string{"(", ")", "{", "}", ";", ",", ":=", "=", "!",
			"||", "&&", "<", "<=", ">", ">=", "==", "!=", "+", "-", "*", "/", "%"},
		Brackets:      map[string]string{"(": ")", "{": "}"},
		LineComment:   "//",
		BlockComments: []kit.BlockComment{{Open: "/*", Close: "*/"}},
	}
}
