// Package pascal is the grammar of Pseudo-Pascal.
//
// Its rewrites give each declared name a declaration of its own, and complete each if with an else.
// A last pass tells the calls of write, writeln and readln from the others.
package pascal

import (
	"strings"
	"sync"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// Grammar gives the language's grammar.
func Grammar() *syntax.Grammar {
	return forms().Grammar(&syntax.Dialect{
		Name: "pascal",
		Lexicon: lex.Lexicon{
			AnyCase:  true,
			Brackets: map[string]string{"begin": "end"},
			Comments: []lex.Comment{{Open: "//"}, {Open: "{", Close: "}", Nested: true}, {Open: "(*", Close: "*)"}},
			Classes:  []*lex.Class{kit.Names, integers},
			Last:     ".",
		},
		AtOperator: true,
		Explain:    explain,
	})
}

var integers = &lex.Class{Kind: lex.Integer, Measure: func(text string) (int, *lex.Fault) {
	if len(text) > 2 && text[0] == '0' {
		if base := strings.IndexByte("xXoObB", text[1]); base >= 0 {
			return kit.MeasureInteger(text, 2, [...]string{"0123456789abcdefABCDEF", "01234567", "01"}[base/2])
		}
	}
	return kit.Integers.Measure(text)
}}

// The patterns of the forms that this package looks into.
const (
	program     = "program Ds Rs S ."
	variable    = "var x : T ;"
	block       = "begin Ss end"
	conditional = "if E then S1 else S2"
)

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

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	phrases := func(metavariable, noun string) *tree.Sort { return f.Sort(metavariable, noun, tree.Phrase) }
	p, t, d, formal := phrases("P", "a program"), phrases("T", "a type"), phrases("D", "a declaration"), phrases("F", "a formal parameter")
	r, s, e := phrases("R", "a routine"), phrases("S", "a statement"), phrases("E", "an expression")
	f.Sequence(phrases("Ds", "declarations"), d, "\n", "", "D", "Ds D")
	f.Sequence(phrases("Fs", "formal parameters"), formal, "; ", "", "F", "Fs ; F")
	f.Sequence(phrases("Rs", "routines"), r, "\n", "", "R", "Rs R")
	f.Sequence(phrases("Ss", "statements"), s, ";\n", "", "S", "Ss ; S", "; S", ";", "Ss ;")
	f.Sequence(phrases("Es", "expressions"), e, ", ", "", "E", "Es , E")
	f.Tokens(f.Sort("x f p", "a name", tree.Name), nil, kit.Names)
	f.Rows(f.Sort("xs", "names", tree.Names), "x", "xs , x")
	f.Tokens(f.Sort("c", "a constant", tree.Constant), []syntax.Operator{{Token: "true"}, {Token: "false"}}, integers)
	op := f.Sort("op", "an operator", tree.Operator)
	binding := f.Hidden("V", "a name")
	f.Sequence(f.Hidden("Vs", "variables"), binding, "\n", "V", "Vs V")
	f.View("B", "a block", s, func(form *tree.Form) bool { return f.Pattern(form) == block })
	f.View("A", "an array", e, func(form *tree.Form) bool {
		_, ends := syntax.EndHoles(form)
		return !ends && f.Pattern(form) != "c"
	})

	f.Form(p, "program\nDs\nRs\nS.")
	f.ReadAs(program, "program Ds Rs B .")
	f.Sugar(p, "program x;\nDs\nRs\nS.", program, kit.One(dropName))
	f.ReadAs("program x ; Ds Rs S .", "program x ; Ds Rs B .")

	f.Form(t, "integer")
	f.Form(t, "boolean")
	f.Form(t, "array of T")

	f.With(syntax.Implied, d, "var x : T;")
	f.Sugar(d, "var→Vs", variable, splitSection)
	f.Sugar(binding, "xs : T;", variable, nil)
	f.Printed(d, "")
	f.With(syntax.Implied, formal, "x : T")
	f.Sugar(formal, "xs : T", "x : T", splitFormals)

	f.Form(r, "function f(Fs) : T;\nDs\nS;")
	f.ReadAs("function f ( Fs ) : T ; Ds S ;", "function f ( Fs ) : T ; Ds B ;")
	f.Form(r, "procedure p(Fs);\nDs\nS;")
	f.ReadAs("procedure p ( Fs ) ; Ds S ;", "procedure p ( Fs ) ; Ds B ;")

	f.Form(s, "begin→Ss←end").Block = true
	f.Form(s, "x := E")
	f.Form(s, "E1[E2] := E3")
	f.ReadAs("E1 [ E2 ] := E3", "A [ E ] := E")
	f.Rewrite("E1 [ E2 ] := E3", kit.One(printElement))
	f.Printed(s, "E1 := E2")
	f.Form(s, "if E then↳S1\nelse S2")
	f.Sugar(s, "if E then↳S", conditional, kit.One(addElse))
	f.Form(s, "while E do↳S")
	f.Form(s, "p(Es)")
	f.With(syntax.Implied, s, "write(E)")
	f.With(syntax.Implied, s, "writeln(E)")

	left := func(level int) tree.Precedence { return tree.Precedence{Level: level, Side: tree.Left} }
	f.Form(e, "c")
	f.Rewrite("c", kit.One(wrap))
	f.Form(e, "x")
	f.With(syntax.Grouping, e, "(E)")
	f.Form(e, "E1 or E2").Precedence = left(disjunction)
	f.Form(e, "E1 and E2").Precedence = left(conjunction)
	f.Form(e, "not E").Precedence = tree.Precedence{Level: negation, Side: tree.Right}
	operators := []syntax.Operator{{Token: "+", Meaning: "add32"}, {Token: "-", Meaning: "sub32"}, {Token: "*", Meaning: "mul32"}, {Token: "/", Meaning: "div32"}}
	levels := map[string]tree.Precedence{"+": left(sum), "-": left(sum), "*": left(product), "/": left(product)}
	for _, sign := range comparisons {
		operators, levels[sign] = append(operators, syntax.Operator{Token: sign, Meaning: sign}), tree.Precedence{Level: comparison}
	}
	f.Tokens(op, operators)
	f.With(syntax.Implied, e, "E1 op E2").Operators = levels
	f.Form(e, "-E").Precedence = tree.Precedence{Level: sign, Side: tree.Right}
	f.Form(e, "E1[E2]").Precedence = left(indexing)
	f.Form(e, "new array of T [E]")
	f.Form(e, "f(Es)")
	f.With(syntax.Implied, e, "readln()")
	return f
})

var comparisons = []string{"<", "<=", ">", ">=", "=", "<>"}
