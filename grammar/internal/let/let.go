// Package let is the grammar of let-expressions.
package let

import (
	"slices"
	"sync"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Syntax gives the language's sorts and forms.
func Syntax() *tree.Syntax { return &forms().Syntax }

// The levels of precedence, loosest first.
const (
	sum = iota + 1
	product
	prefix
)

func level(sign string) int {
	if sign == "+" || sign == "-" {
		return sum
	}
	return product
}

var forms = sync.OnceValue(func() *kit.Forms {
	f := &kit.Forms{}
	p := f.Sort("P", "a program", tree.Phrase)
	e := f.Sort("E", "an expression", tree.Phrase)
	f.Sort("x", "a name", tree.Name)
	f.Sort("n", "an integer", tree.Constant)
	f.Sort("op", "an operator", tree.Operator)

	f.Form(p, "E")
	f.Form(e, "n")
	f.Form(e, "x")
	f.Form(e, "-E").Precedence = tree.Precedence{Level: prefix, Side: tree.Right}
	f.Form(e, "let x := E1 in E2").Precedence = tree.Precedence{Side: tree.Reaches}
	precedences := map[string]tree.Precedence{}
	for _, sign := range []string{"+", "-", "*", "/"} {
		precedences[sign] = tree.Precedence{Level: level(sign), Side: tree.Left}
	}
	f.Form(e, "E1 op E2").Operators = precedences
	return f
})

// An expression is read as a flat row, whatever the precedence of its operators.
type expression struct {
	First kit.Nested[operand] `parser:"@@"`
	Rest  []operation         `parser:"@@*"`
}

type operation struct {
	Sign    kit.Token           `parser:"@( '+' | '-' | '*' | '/' )"`
	Operand kit.Nested[operand] `parser:"@@"`
}

type operand struct {
	Tokens   []kit.Token
	Enclosed *expression         `parser:"Name | Integer | '(' @@ ')'"`
	Negated  kit.Nested[operand] `parser:"| '-' @@"`
	Let      *binding            `parser:"| 'let' @@"`
}

// The body of a binding takes every operator that follows, so a let reaches as far right as it can.
type binding struct {
	Name  kit.Token  `parser:"@Name ( ':=' | '=' )"`
	Value expression `parser:"@@ 'in'"`
	Body  expression `parser:"@@"`
}

// Parse reads a program, which is one expression.
func Parse(file *source.File, _ kit.Options) (*tree.Tree, error) {
	k := kit.NewParser(file, kit.Lexicon{
		Keywords: []string{"let", "in"},
		Symbols:  []string{"(", ")", ":=", "=", "+", "-", "*", "/"},
		Brackets: map[string]string{"(": ")"},
	})
	k.Hint = hint
	k.Nouns = map[string]string{"expression": "an expression", "binding": "a name"}
	kit.Nest[operand](k, "an expression")
	e, nodes, err := kit.Parse[expression](k, "an expression")
	if err != nil {
		return nil, err
	}
	nodes.Forms = forms()
	b := builder{nodes}
	root := b.expression(*e)
	return b.Tree(b.Node("E", kit.Between(root, root), root)), nil
}

func hint(m kit.Mistake) string {
	startsOperand := m.Found.Type == kit.Name || m.Found.Type == kit.Integer || m.Found.Value == "("
	last := m.Back(1)
	switch {
	case m.Found.Value == "in" && !slices.Contains(m.Expected, "an expression"):
		return "this `in` has no `let`"
	case m.Found.Value == ";":
		return "a program is one expression, with no `;`"
	case (m.Found.Value == "." || m.Found.Value == ",") && last.Type == kit.Integer && m.Next.Type == kit.Integer:
		return "numbers are integers"
	case (m.Found.Value == ":=" || m.Found.Value == "=") && last.Type == kit.Name:
		return "a name is bound by `let x := … in …`"
	case startsOperand && (last.Type == kit.Integer || last.Value == ")") && !m.Expects("in"):
		return "an operator is missing before " + source.Quote(m.Found.Value)
	}
	return ""
}

type builder struct{ *kit.Builder }

func (b builder) expression(e expression) *tree.Node {
	row := kit.Row{Level: level, Join: func(left *tree.Node, sign kit.Token, right *tree.Node, span kit.Span) *tree.Node {
		return b.Node("E1 op E2", span, left, b.Operator("op", sign, sign.Value), right)
	}}
	row.Operand(b.operand(e.First), kit.Over(e.First.Get().Tokens...))
	for _, o := range e.Rest {
		row.Operator(o.Sign)
		row.Operand(b.operand(o.Operand), kit.Over(o.Operand.Get().Tokens...))
	}
	return row.Finish()
}

func (b builder) operand(nested kit.Nested[operand]) *tree.Node {
	o := nested.Get()
	span, first := kit.Over(o.Tokens...), o.Tokens[0]
	switch {
	case o.Enclosed != nil:
		return b.expression(*o.Enclosed)
	case o.Negated != nil:
		return b.Node("- E", span, b.operand(o.Negated))
	case o.Let != nil:
		return b.Node("let x := E1 in E2", span, b.Leaf("x", o.Let.Name), b.expression(o.Let.Value), b.expression(o.Let.Body))
	case first.Type == kit.Integer:
		return b.Node("n", span, b.Constant("n", first))
	}
	return b.Node("x", span, b.Leaf("x", first))
}
