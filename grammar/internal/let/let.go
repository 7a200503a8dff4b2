// Package let completes the grammar of let-expressions, which sem/let.sem declares.
package let

import (
	"cmp"
	"slices"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

var dialect = &syntax.Dialect{
	Name: "let", Lexicon: lex.Lexicon{Classes: []*lex.Class{kit.Names, kit.Integers}}, AtOperator: true, Explain: kit.Hinting(hint),
}

// Declare makes g the grammar of some clauses, in which a let with = is one with :=.
func Declare(g *syntax.Grammar, clauses []*syntax.Clause) error {
	const usual, other = "let x := E in E", "let x = E in E"
	f, err := kit.Declare(g, dialect, clauses)
	if err != nil {
		return err
	}
	if f.Has(usual) && f.Has(other) {
		g.Specify(f.Find(other), f.Spec(syntax.Spec{Role: syntax.Sugar, For: f.Find(usual)}, kit.One(func(b *kit.Builder, n *tree.Node) *tree.Node {
			return b.Node(usual, kit.Of(n), n.Parts...)
		})))
	}
	g.Complete(g.Syntax)
	return nil
}

// Parse reads a program, which is one expression.
func Parse(g *syntax.Grammar, file *source.File, options kit.Options) (*tree.Tree, error) {
	return g.Parse(file, cmp.Or(options.Sort, g.Syntax.Program))
}

func hint(m lex.Mistake) string {
	startsOperand := m.Found.Type == lex.Name || m.Found.Type == lex.Integer || m.Found.Value == "("
	last := m.Back(1)
	switch {
	case m.Found.Value == "in" && !slices.Contains(m.Expected, "an expression"):
		return "this `in` has no `let`"
	case m.Found.Value == ";":
		return "a program is one expression, with no `;`"
	case (m.Found.Value == "." || m.Found.Value == ",") && last.Type == lex.Integer && m.Next.Type == lex.Integer:
		return "numbers are integers"
	case (m.Found.Value == ":=" || m.Found.Value == "=") && last.Type == lex.Name:
		return "a name is bound by `let x := … in …`"
	case startsOperand && (last.Type == lex.Integer || last.Value == ")") && !m.Expects("in"):
		return "an operator is missing before " + source.Quote(m.Found.Value)
	}
	return ""
}
