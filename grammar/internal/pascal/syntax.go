// Package pascal is the grammar of Pseudo-Pascal.
//
// participle reads the text into the structs of rules.go, and expression.go orders the operators by
// precedence climbing. The builder then gives each declared name a declaration of its own, completes
// each if with an else, and tells the calls of write, writeln and readln from the others.
package pascal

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
	negation
	comparison
	sum
	product
	sign
	indexing
)

// An infix is a binary operator. The lazy ones have forms of their own, and no meaning here.
type infix struct {
	tree.Precedence
	meaning string
}

var infixes = sync.OnceValue(func() map[string]infix {
	left := func(level int, meaning string) infix {
		return infix{tree.Precedence{Level: level, Side: tree.Left}, meaning}
	}
	table := map[string]infix{
		"or": left(disjunction, ""), "and": left(conjunction, ""),
		"+": left(sum, "add32"), "-": left(sum, "sub32"), "*": left(product, "mul32"), "/": left(product, "div32"),
	}
	for _, op := range []string{"<", "<=", ">", ">=", "=", "<>"} {
		table[op] = infix{tree.Precedence{Level: comparison}, op}
	}
	return table
})

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	p := f.Sort("P", "a program", tree.Phrase)
	t := f.Sort("T", "a type", tree.Phrase)
	d := f.Sort("D", "a declaration", tree.Phrase)
	formal := f.Sort("F", "a formal parameter", tree.Phrase)
	r := f.Sort("R", "a routine", tree.Phrase)
	s := f.Sort("S", "a statement", tree.Phrase)
	e := f.Sort("E", "an expression", tree.Phrase)
	f.Sequence("Ds", "declarations", d, "\n")
	f.Sequence("Fs", "formal parameters", formal, "; ")
	f.Sequence("Rs", "routines", r, "\n")
	f.Sequence("Ss", "statements", s, ";\n")
	f.Sequence("Es", "expressions", e, ", ")
	f.Sort("x f p", "a name", tree.Name)
	f.Sort("xs", "names", tree.Names)
	f.Sort("c", "a constant", tree.Constant)
	f.Sort("op", "an operator", tree.Operator)

	f.Form(p, "program\nDs\nRs\nS.")
	f.Sugar(p, "program x;\nDs\nRs\nS.")

	f.Form(t, "integer")
	f.Form(t, "boolean")
	f.Form(t, "array of T")

	f.Form(d, "var x : T;")
	f.Sugar(d, "var→Ds")
	f.Sugar(d, "xs : T;")
	f.Sugar(d, "")
	f.Form(formal, "x : T")
	f.Sugar(formal, "xs : T")

	f.Form(r, "function f(Fs) : T;\nDs\nS;")
	f.Form(r, "procedure p(Fs);\nDs\nS;")

	f.Form(s, "begin→Ss←end").Block = true
	f.Form(s, "x := E")
	f.Form(s, "E1[E2] := E3")
	f.Sugar(s, "E1 := E2")
	f.Form(s, "if E then↳S1\nelse S2")
	f.Sugar(s, "if E then↳S")
	f.Form(s, "while E do↳S")
	f.Form(s, "p(Es)")
	f.Form(s, "write(E)")
	f.Form(s, "writeln(E)")

	f.Form(e, "c")
	f.Form(e, "x")
	f.Form(e, "E1 or E2").Precedence = infixes()["or"].Precedence
	f.Form(e, "E1 and E2").Precedence = infixes()["and"].Precedence
	f.Form(e, "not E").Precedence = tree.Precedence{Level: negation, Side: tree.Right}
	binary := f.Form(e, "E1 op E2")
	binary.Operators = map[string]tree.Precedence{}
	for spelling, op := range infixes() {
		binary.Operators[spelling] = op.Precedence
	}
	f.Form(e, "-E").Precedence = tree.Precedence{Level: sign, Side: tree.Right}
	f.Form(e, "E1[E2]").Precedence = tree.Precedence{Level: indexing, Side: tree.Left}
	f.Form(e, "new array of T [E]")
	f.Form(e, "f(Es)")
	f.Form(e, "readln()")
	return f
})

func lexicon() kit.Lexicon {
	return kit.Lexicon{
		Keywords: []string{"program", "var", "function", "procedure", "integer", "boolean", "array", "of", "new",
			"begin", "end", "if", "then", "else", "while", "do", "true", "false", "not", "and", "or"},
		AnyCase:          true,
		Symbols:          []string{"(", ")", "[", "]", ";", ",", ":", ":=", ".", "+", "-", "*", "/", "<", "<=", ">", ">=", "=", "<>"},
		Brackets:         map[string]string{"(": ")", "[": "]", "begin": "end"},
		LineComment:      "//",
		BlockComments:    []kit.BlockComment{{Open: "{", Close: "}", Nests: true}, {Open: "(*", Close: "*)"}},
		PrefixedIntegers: true,
		Last:             ".",
	}
}
