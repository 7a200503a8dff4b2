// Package src is the grammar of the main language.
//
// participle reads the text into the structs of rules.go. The builder then removes the sugar and, following
// lexical scope, tells the operators' words and the predefined names from the names that the program declares.
package src

import (
	"sync"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
)

// Syntax gives the language's sorts and forms.
func Syntax() *tree.Syntax { return &forms().Syntax }

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	p := f.Sort("P", "a program", tree.Phrase)
	d := f.Sort("D", "a declaration", tree.Phrase)
	s := f.Sort("S", "a statement", tree.Phrase)
	e := f.Sort("E", "an expression", tree.Phrase)
	f.Sequence("Ds", "declarations", d, "\n")
	f.Sequence("Ss", "statements", s, "\n")
	f.Sequence("Es", "expressions", e, " ")
	f.Sort("x f p", "a name", tree.Name)
	f.Sort("xs", "names", tree.Names)
	f.Sort("c", "a constant", tree.Constant)
	f.Sort("op", "an operator", tree.Operator)

	f.Form(p, "Ds\nS")

	f.Form(d, "Cst x := E;")
	f.Form(d, "Var x;")
	f.Form(d, "Fun f(xs) = E;")
	f.Form(d, "FunRec f(xs) = E;")
	f.Form(d, "Proc p(xs) =↳S")
	f.Form(d, "ProcRec p(xs) =↳S")
	f.Sugar(d, "Var xs;")
	f.Sugar(d, "")

	f.Form(s, "x := E;")
	f.Form(s, "p(Es‹, ›)‹;›")
	f.Form(s, "Begin→Ds\nSs←End").Block = true
	f.Form(s, "Loop↳S")
	f.Form(s, "Break;")
	f.Form(s, "If E↳S1\nElse S2")
	f.Sugar(s, "If E↳S")

	f.Form(e, "c")
	f.Form(e, "x")
	f.Form(e, "(IF E1 E2 E3)")
	f.Form(e, "(AND E1 E2)")
	f.Form(e, "(OR E1 E2)")
	f.Form(e, "(op E1 E2)")
	f.Form(e, "(op E)")
	f.Form(e, "(f Es)")
	f.Sugar(e, "(op Es)")
	return f
})

func lexicon() kit.Lexicon {
	return kit.Lexicon{
		Keywords: []string{"Cst", "Var", "Fun", "FunRec", "Proc", "ProcRec", "Begin", "End", "Loop", "Break", "If", "Else", "true", "false"},
		AnyCase:  true,
		Symbols: []string{"(", ")", ";", ",", ":=",
			"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "=", "==", "<>", "!=", "&&", "||", "!"},
		Brackets:       map[string]string{"(": ")", "Begin": "End"},
		LineComment:    "//",
		BlockComments:  []kit.BlockComment{{Open: "/*", Close: "*/"}},
		Strings:        true,
		SignedIntegers: true,
	}
}
