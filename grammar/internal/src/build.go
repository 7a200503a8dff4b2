package src

import (
	"fmt"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A builder turns the parsed structs into nodes, in the order of the text.
type builder struct {
	*kit.Builder
	scope
	errors source.Diagnostics
}

// extent is the span of a construct without the semicolons after it.
func extent(tokens []kit.Token) kit.Span {
	for len(tokens) > 1 && tokens[len(tokens)-1].Value == ";" {
		tokens = tokens[:len(tokens)-1]
	}
	return kit.Over(tokens...)
}

func (b *builder) program(p *program) *tree.Node {
	span := kit.Over(p.Tokens...)
	declarations := b.declarations(p.Declarations, span)
	body := b.statement(p.Body)
	show(declarations)
	if p.Body.Get().Block != nil {
		show(body.Parts[0])
	}
	return b.Node("Ds S", span, declarations, body)
}

// show marks the variables among some declarations for the final memory.
func show(declarations *tree.Node) {
	for _, d := range declarations.Members() {
		d.Shown = d.Form.Items[0].Word == "Var"
	}
}

func (b *builder) declarations(ds []kit.Nested[declaration], around kit.Span) *tree.Node {
	var nodes []*tree.Node
	for _, d := range ds {
		nodes = append(nodes, b.declaration(d.Get())...)
	}
	return b.Sequence("Ds", around, nodes)
}

func (b *builder) declaration(d *declaration) []*tree.Node {
	span, keyword := extent(d.Tokens), d.Tokens[0].Value
	var node *tree.Node
	switch {
	case d.Constant != nil:
		value := b.expression(d.Constant.Value)
		node = b.Node("Cst x := E ;", span, b.binder(name{d.Constant.Name}), value)
	case d.Function != nil:
		node = b.routine(keyword+" f ( xs ) = E ;", span, d.Function.Header, keyword == "FunRec",
			func() *tree.Node { return b.expression(d.Function.Body) })
	case d.Procedure != nil:
		node = b.routine(keyword+" p ( xs ) = S", span, d.Procedure.Header, keyword == "ProcRec",
			func() *tree.Node { return b.statement(d.Procedure.Body) })
	case d.Added != nil:
		node = b.added(added(*d.Added.Get()), span)
	default:
		return b.variables(kit.Each(d.Variables, b.binder), span)
	}
	return []*tree.Node{node}
}

// variables makes one declaration of each name of Var x, y;
func (b *builder) variables(names []*tree.Node, span kit.Span) []*tree.Node {
	nodes := kit.Each(names, func(x *tree.Node) *tree.Node { return b.Node("Var x ;", span, x) })
	if len(nodes) > 1 {
		nodes[0].Written = b.Node("Var xs ;", span, b.Sequence("xs", span, names))
		for _, later := range nodes[1:] {
			later.Written = b.Node("", span)
		}
	}
	return nodes
}

func (b *builder) routine(pattern string, span kit.Span, h header, recursive bool, build func() *tree.Node) *tree.Node {
	routine := b.Leaf("x", h.Name)
	if recursive {
		b.declare(routine)
	}
	leave := b.enter()
	parameters := b.Sequence("xs", span, kit.Each(h.Parameters, b.binder))
	body := build()
	leave()
	if !recursive {
		b.declare(routine)
	}
	return b.Node(pattern, span, routine, parameters, body)
}

func (b *builder) binder(x name) *tree.Node {
	leaf := b.Leaf("x", x.Token)
	b.declare(leaf)
	return leaf
}

func (b *builder) use(t kit.Token) *tree.Node { return b.resolve(b.Leaf("x", t)) }

func (b *builder) statement(nested kit.Nested[statement]) *tree.Node {
	s := nested.Get()
	span := extent(s.Tokens)
	switch {
	case s.Named != nil && s.Named.Value != nil:
		return b.Node("x := E ;", span, b.use(s.Named.Name), b.expression(s.Named.Value))
	case s.Named != nil:
		return b.Node("p ( Es )", span, b.use(s.Named.Name), b.Sequence("Es", span, kit.Each(s.Named.Arguments, b.expression)))
	case s.Block != nil:
		defer b.enter()()
		declarations := b.declarations(s.Block.Declarations, span)
		return b.Node("Begin Ds Ss End", span, declarations, b.Sequence("Ss", span, kit.Each(s.Block.Statements, b.statement)))
	case s.If != nil:
		return b.conditional(s.If, span)
	case s.Loop != nil:
		return b.Node("Loop S", span, b.statement(s.Loop))
	case s.Added != nil:
		defer b.enter()()
		return b.added(added(*s.Added.Get()), span)
	}
	return b.Node("Break ;", span)
}

func (b *builder) conditional(c *conditional, span kit.Span) *tree.Node {
	test, then := b.expression(c.Test), b.statement(c.Then)
	if c.Else != nil {
		return b.Node("If E S1 Else S2", span, test, then, b.statement(c.Else))
	}
	end := kit.Span{Start: span.End, End: span.End}
	nothing := b.Node("Begin Ds Ss End", end, b.Sequence("Ds", end, nil), b.Sequence("Ss", end, nil))
	node := b.Node("If E S1 Else S2", span, test, then, nothing)
	node.Written = b.Node("If E S", span, test, then)
	return node
}

func (b *builder) expression(nested kit.Nested[expression]) *tree.Node {
	e := nested.Get()
	span, c := kit.Over(e.Tokens...), e.Compound
	switch {
	case e.Tokens[0].Type == kit.Name:
		return b.Node("x", span, b.use(e.Tokens[0]))
	case c == nil:
		return b.Node("c", span, b.Constant("c", e.Tokens[0]))
	case c.Choice != nil:
		return b.Node("( IF E1 E2 E3 )", span, kit.Each(c.Choice, b.expression)...)
	case c.Added != nil:
		defer b.enter()()
		return b.added(added(*c.Added.Get()), span)
	}
	head, operands := kit.Token(*c.Head.Get()), kit.Each(c.Operands, b.expression)
	if op, ok := operatorSpelt(head.Value); ok && !b.declares(head.Value) {
		return b.operation(op, head, operands, span)
	}
	return b.Node("( f Es )", span, b.use(head), b.Sequence("Es", span, operands))
}

// operation applies an operator, folding its operands to the left.
func (b *builder) operation(op operator, t kit.Token, operands []*tree.Node, span kit.Span) *tree.Node {
	leaf := b.Operator("op", t, op.meaning)
	if n := len(operands); n < op.least || n > op.most {
		message := fmt.Sprintf("wrong number of arguments: %s takes %s, and has %d", source.Quote(t.Value), op.takes(), n)
		b.errors = append(b.errors, b.Refuse(t, message, "")...)
		return leaf
	}
	if len(operands) == 1 {
		if op.meaning == "-" {
			leaf.Meaning = "neg"
		}
		return b.Node("( op E )", span, leaf, operands[0])
	}
	node := operands[0]
	for _, operand := range operands[1:] {
		if op.isLazy() {
			node = b.Node("( "+op.meaning+" E1 E2 )", span, node, operand)
		} else {
			node = b.Node("( op E1 E2 )", span, leaf, node, operand)
		}
	}
	if op.isLazy() || len(operands) > 2 {
		node.Written = b.Node("( op Es )", span, leaf, b.Sequence("Es", span, operands))
	}
	return node
}
