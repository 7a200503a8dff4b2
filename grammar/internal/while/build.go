package while

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A builder turns the parsed structs into nodes, in the order of the text.
type builder struct {
	*kit.Builder
	errors source.Diagnostics

	// The variables of the current function, each at its first occurrence.
	variables []*tree.Node
	seen      map[string]bool
}

func newBuilder(nodes *kit.Builder) *builder {
	nodes.Forms = forms()
	return &builder{Builder: nodes, seen: map[string]bool{}}
}

func (b *builder) function(f function) *tree.Node {
	span, name := kit.Over(f.Tokens...), b.symbol(f.Name)
	b.variables, b.seen = nil, map[string]bool{}
	parameters := b.Sequence("Xs", span, kit.Each(f.Parameters, b.variable))
	b.variables = nil
	body := b.commands(f.Body)
	end := kit.Span{Start: f.Write.Pos.Offset, End: span.End}
	results := b.Node("write Es", end, b.Sequence("Es", end, kit.Each(f.Results, b.read)))

	node := b.Node("function f : read Xs1 % local Xs2 Cs % W", span, name, parameters, b.Sequence("Xs", span, b.variables), body, results)
	node.Written = b.Node("function f : read Xs % Cs % W", span, name, parameters, body, results)
	return node
}

func (b *builder) symbol(t kit.Token) *tree.Node {
	if strings.HasPrefix(t.Value, "_") {
		b.errors = append(b.errors, b.Refuse(t, "a name cannot start or end with `_`", "it may only join letters and digits")...)
	}
	return b.Leaf("s", t)
}

func (b *builder) variable(v variable) *tree.Node {
	if !b.seen[v.Token.Value] {
		b.seen[v.Token.Value] = true
		b.variables = append(b.variables, b.Leaf("X", v.Token))
	}
	return b.Leaf("X", v.Token)
}

// read is a variable as an expression.
func (b *builder) read(v variable) *tree.Node { return b.Node("X", kit.Over(v.Token), b.variable(v)) }

func (b *builder) commands(cs commands) *tree.Node {
	nodes := kit.Each(cs.Items, b.command)
	return b.Sequence("Cs", kit.Between(nodes[0], nodes[len(nodes)-1]), nodes)
}

func (b *builder) command(nested kit.Nested[command]) *tree.Node {
	c := nested.Get()
	span := kit.Over(c.Tokens...)
	switch {
	case c.Assignment != nil:
		variables := b.Sequence("Xs", span, kit.Each(c.Assignment.Variables, b.variable))
		return b.Node("Xs := Es", span, variables, b.Sequence("Es", span, kit.Each(c.Assignment.Values, b.expression)))
	case c.If != nil:
		return b.conditional(c.If, span)
	case c.Loop == nil:
		return b.Node("nop", span)
	case c.Loop.Element != nil:
		return b.Node("foreach X in E do Cs od", span, b.variable(*c.Loop.Element), b.expression(c.Loop.Over), b.commands(c.Loop.Body))
	}
	return b.Node(c.Tokens[0].Value+" E do Cs od", span, b.expression(c.Loop.Over), b.commands(c.Loop.Body))
}

func (b *builder) conditional(c *conditional, span kit.Span) *tree.Node {
	const pattern = "if E then Cs1 else Cs2 fi"
	test, then := b.expression(c.Test), b.commands(c.Then)
	if c.Else != nil {
		return b.Node(pattern, span, test, then, b.commands(*c.Else))
	}
	node := b.Node(pattern, span, test, then, b.Sequence("Cs", span, nil))
	node.Written = b.Node("if E then Cs fi", span, test, then)
	return node
}

func (b *builder) expression(e kit.Nested[expression]) *tree.Node {
	return b.chain("E1 and E2", kit.Each(e.Get().Conjuncts, func(e either) *tree.Node {
		return b.chain("E1 or E2", kit.Each(e.Disjuncts, b.negation))
	}))
}

// chain joins operands by an operator that associates to the right.
func (b *builder) chain(pattern string, operands []*tree.Node) *tree.Node {
	last := len(operands) - 1
	node := operands[last]
	for _, left := range slices.Backward(operands[:last]) {
		node = b.Node(pattern, kit.Between(left, node), left, node)
	}
	return node
}

func (b *builder) negation(n negation) *tree.Node {
	span, node := kit.Over(n.Tokens...), b.base(n.Left)
	if n.Right != nil {
		node = b.Node("E1 =? E2", kit.Span{Start: n.Left.Get().Tokens[0].Pos.Offset, End: span.End}, node, b.base(n.Right))
	}
	if n.Not != nil {
		node = b.Node("not E", span, node)
	}
	return node
}

func (b *builder) base(nested kit.Nested[base]) *tree.Node {
	e := nested.Get()
	span, first := kit.Over(e.Tokens...), e.Tokens[0]
	switch {
	case e.Group != nil:
		return b.expression(e.Group.Inside)
	case e.Application != nil:
		return b.application(e.Application, span)
	case first.Type == kit.Variable:
		return b.read(variable{first})
	case first.Type == kit.Name:
		return b.Node("s", span, b.symbol(first))
	}
	return b.Node("nil", span)
}

func (b *builder) application(a *application, span kit.Span) *tree.Node {
	head := a.Head.Value
	if a.Head.Type == kit.Name {
		return b.Node("( f Es )", span, b.symbol(a.Head), b.Sequence("Es", span, kit.Each(a.Operands, b.base)))
	}
	if head == "cons" || head == "list" {
		return b.Node("( "+head+" Es )", span, b.Sequence("Es", span, kit.Each(a.Operands, b.base)))
	}
	if len(a.Operands) != 1 {
		message := fmt.Sprintf("wrong number of arguments: %s takes 1, and has %d", source.Quote(head), len(a.Operands))
		b.errors = append(b.errors, b.Refuse(a.Head, message, "")...)
		return b.Node("nil", span)
	}
	return b.Node("( "+head+" E )", span, b.base(a.Operands[0]))
}
