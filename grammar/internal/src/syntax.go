// Package src is the grammar of the main language.
//
// participle reads the text into the structs of rules.go. The builder then removes the sugar and, following
// lexical scope, tells the operators' words and the predefined names from the names that the program declares.
// The forms below also make a syntax.Grammar, for patterns, for a semantics whose clauses change the language,
// and for large programs (byforms.go).
package src

import (
	"slices"
	"sync"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
)

// Grammar gives the language's grammar.
func Grammar() *syntax.Grammar {
	return forms().Grammar(&syntax.Dialect{Name: "src", Lexicon: lexicon(nil), Terminator: ";", Readings: readings, Explain: kit.Hinting(hint)})
}

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	phrases := func(metavariable, noun string) *tree.Sort { return f.Sort(metavariable, noun, tree.Phrase) }
	p, d, s, e := phrases("P", "a program"), phrases("D", "a declaration"), phrases("S", "a statement"), phrases("E", "an expression")
	f.Sequence(phrases("Ds", "declarations"), d, "\n", "", "D", "Ds D")
	f.Sequence(phrases("Ss", "statements"), s, "\n", "", "S", "Ss S")
	es := f.Sequence(phrases("Es", "expressions"), e, " ", "", "E", "Es E", "Es , E")
	f.Tokens(f.Sort("x f p", "a name", tree.Name), nil, kit.Names)
	xs := f.Sort("xs", "names", tree.Names)
	f.Rows(xs, "", "x", "xs x", "xs , x")
	f.Tokens(f.Sort("c", "a constant", tree.Constant), []syntax.Operator{{Token: "true"}, {Token: "false"}}, integers, texts)
	var operators []syntax.Operator
	for _, spelling := range slices.Concat(operatorSigns, operatorWords) {
		op, _ := operatorSpelt(spelling)
		operators = append(operators, syntax.Operator{Token: spelling, Meaning: op.meaning})
	}
	f.Tokens(f.Sort("op", "an operator", tree.Operator), operators)
	f.Like("As", es, "", "E", "As E")
	f.Like("ys", xs, "x", "ys , x")

	f.Form(p, "Ds\nS")

	f.Form(d, "Cst x := E;")
	f.ReadAs("Cst x := E ;", "Cst x := E ;", "Cst x = E ;")
	f.With(syntax.Implied, d, "Var x;")
	f.Form(d, "Fun f(xs) = E;")
	f.Form(d, "FunRec f(xs) = E;")
	f.Form(d, "Proc p(xs) =↳S")
	f.Form(d, "ProcRec p(xs) =↳S")
	f.Sugar(d, "Var xs;", "Var x ;", splitVariables)
	f.ReadAs("Var xs ;", "Var ys ;")
	f.Printed(d, "")
	f.With(syntax.Grouping, d, "D;")

	f.Form(s, "x := E;")
	f.Form(s, "p(Es‹, ›)‹;›")
	f.Form(s, "Begin→Ds\nSs←End").Block = true
	f.Form(s, "Loop↳S")
	f.Form(s, "Break;")
	f.Form(s, "If E↳S1\nElse S2")
	f.Sugar(s, "If E↳S", "If E S1 Else S2", kit.One(addElse))
	f.With(syntax.Grouping, s, "S;")

	f.Form(e, "c")
	f.Form(e, "x")
	f.Form(e, "(IF E1 E2 E3)")
	for _, operation := range []string{"(AND E1 E2)", "(OR E1 E2)", "(op E1 E2)", "(op E)"} {
		f.With(syntax.Implied, e, operation)
	}
	f.Rewrite("( op E1 E2 )", kit.One(applyOperator))
	f.Rewrite("( op E )", kit.One(applyOperator))
	f.Form(e, "(f Es)")
	f.ReadAs("( f Es )", "( f As )")
	f.Sugar(e, "(op Es)", "", kit.One(applyOperator))
	f.ReadAs("( op Es )", "( op As )")

	// An entry of a session has phrases of any sorts, and its last expression needs no semicolon.
	phrase, entry := f.Hidden("N", "a declaration, a statement or an expression"), f.Hidden("T", "an entry")
	f.Sequence(f.Hidden("Ns", "phrases"), phrase, "\n", "", "N", "Ns N")
	f.Like("Gs", f.Syntax.SortOf("Ds"), "D", "Gs D")
	for _, text := range []string{"Gs", "S", "E;"} {
		f.Sugar(phrase, text, "", nil)
	}
	f.Sugar(entry, "Ns", "", nil)
	f.Sugar(entry, "Ns E", "", nil)
	return f
})
