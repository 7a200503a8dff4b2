package printer_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lsem/grammar/internal/kit"
	"lsem/grammar/internal/printer"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

func TestFewestParentheses(t *testing.T) {
	forms := &kit.Forms{}
	e := forms.Sort("E", "an expression", tree.Phrase)
	forms.Sort("x", "a name", tree.Name)
	forms.Sort("op", "an operator", tree.Operator)
	forms.Form(e, "x")
	forms.Form(e, "let E1 in E2").Precedence = tree.Precedence{Level: 1, Side: tree.Reaches}
	forms.Form(e, "E1 op E2").Operators = map[string]tree.Precedence{
		"<": {Level: 2}, "-": {Level: 3, Side: tree.Left}, "*": {Level: 4, Side: tree.Left},
	}
	forms.Form(e, "-E").Precedence = tree.Precedence{Level: 5, Side: tree.Right}
	forms.Form(e, "E1[E2]").Precedence = tree.Precedence{Level: 6, Side: tree.Left}

	b := &kit.Builder{Forms: forms}
	node := func(pattern string, parts ...*tree.Node) *tree.Node { return b.Node(pattern, kit.Span{}, parts...) }
	op := func(left *tree.Node, sign string, right *tree.Node) *tree.Node {
		return node("E1 op E2", left, b.Leaf("op", lex.Word{Value: sign}), right)
	}
	a := node("x", b.Leaf("x", lex.Word{Value: "a"}))
	difference, let := op(a, "-", a), node("let E1 in E2", a, a)
	for want, n := range map[string]*tree.Node{
		"a - a - (a - a)":      op(difference, "-", difference),
		"(a - a) * a":          op(difference, "*", a),
		"(a < a) < a - a":      op(op(a, "<", a), "<", difference),
		"--(a - a)":            node("- E", node("- E", difference)),
		"(-a)[a - a]":          node("E1 [ E2 ]", node("- E", a), difference),
		"a * let a in a":       op(a, "*", let),
		"a * (let a in a) - a": op(op(a, "*", let), "-", a),
		"(a - let a in a) * a": op(op(a, "-", let), "*", a),
	} {
		assert.Equal(t, want, printer.Line(n))
	}
}
