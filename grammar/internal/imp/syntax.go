// Package imp completes the grammar of IMP, which sem/imp.sem declares.
//
// It removes the language's own sugar, and adds to a program what its text leaves unsaid:
// a declaration for every global, and the call of main.
package imp

import (
	"strconv"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

var dialect = &syntax.Dialect{
	Name: "imp", Lexicon: lex.Lexicon{Classes: []*lex.Class{kit.Names, kit.Integers}}, AtOperator: true, Explain: explain,
}

// The patterns of the forms that this package looks into.
const (
	script, withFunctions         = "Is", "Ds Fs"
	wholeScript, wholeWithMain    = "Ds Is", "Ds Fs main ( Es )"
	function, call, declaration   = "function x ( xs ) { Ds Is }", "x ( Es )", "var x ;"
	conditional, shortConditional = "if ( E ) { Is } else { Is }", "if ( E ) { Is }"
)

// Declare makes g the grammar of some clauses.
func Declare(g *syntax.Grammar, clauses []*syntax.Clause) error {
	f, err := kit.Declare(g, dialect, clauses, "P ::= "+script, "P ::= "+withFunctions, "F ::= "+function, "D ::= "+declaration, "E ::= "+call, "E ::= n",
		"Ds ::= D …", "Fs ::= F …", "Is ::= I …", "Es ::= E …", "xs ::= x …", "x ::= @name", "n ::= @integer")
	if err != nil {
		return err
	}
	program, ds, fs, is := g.Syntax.Program, g.SortOf("Ds"), g.SortOf("Fs"), g.SortOf("Is")
	ds.Separator, fs.Separator, is.Separator = "\n", "\n\n", "\n"

	for sugar, usual := range map[string]string{"x = E ;": "x := E ;", "putchar ( E ) ;": "print ( E ) ;", shortConditional: conditional} {
		if f.Has(sugar) && f.Has(usual) {
			g.Specify(f.Find(sugar), f.Spec(syntax.Spec{Role: syntax.Sugar, For: f.Find(usual)}, kit.One(func(b *kit.Builder, n *tree.Node) *tree.Node {
				if sugar == shortConditional {
					return b.Instead(n, usual, n.Parts[0], n.Parts[1], b.Sequence("Is", kit.Span{Start: n.End}, nil))
				}
				return b.Instead(n, usual, n.Parts...)
			})))
		}
	}
	g.Specify(f.Find("n"), f.Spec(syntax.Spec{}, kit.One(wrap)))

	imply := func(text string, gaps []tree.Spacing, items ...tree.Item) {
		form := &tree.Form{Sort: program, Items: items, Layout: &tree.Layout{Grammar: g, Spacing: gaps}}
		g.AddForm(form, 0, syntax.Spec{Role: syntax.Implied})
		g.Specify(f.Find(text), syntax.Spec{Role: syntax.Sugar, For: form})
	}
	line := tree.Spacing{Before: tree.Newline}
	imply(script, []tree.Spacing{{}, line}, tree.Item{Hole: ds}, tree.Item{Hole: is})
	imply(withFunctions, []tree.Spacing{{}, line, line, {}, {}, {}},
		tree.Item{Hole: ds}, tree.Item{Hole: fs}, tree.Item{Word: "main"}, tree.Item{Word: "("}, tree.Item{Hole: g.SortOf("Es")}, tree.Item{Word: ")"})
	g.Complete(g.Syntax)
	return nil
}

// wrap makes a number the 32-bit integer that its digits stand for. Thus -2147483648 means what it says.
func wrap(_ *kit.Builder, n *tree.Node) *tree.Node {
	if literal := &n.Parts[0].Literal; len(literal.Text) >= len("2147483648") && literal.Text[0] != '-' {
		var value int32
		for _, digit := range literal.Text {
			value = 10*value + digit - '0'
		}
		literal.Text = strconv.Itoa(int(value))
	}
	return n
}
