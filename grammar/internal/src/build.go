package src

import (
	"fmt"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A builder turns the parsed structs into nodes, in the order of the text.
type builder struct {
	*kit.Builder
	scope
}

// extent is the span of a construct without the semicolons after it.
func extent(tokens []token) kit.Span {
	for len(tokens) > 1 && tokens[len(tokens)-1].Value == ";" {
		tokens = tokens[:len(tokens)-1]
	}
	return over(tokens...)
}

func (b *builder) program(p *program) *tree.Node {
	span := over(p.Tokens...)
	declarations := b.declarations(p.Declarations, span)
	root := b.Node("Ds S", span, declarations, b.statement(p.Body))
	b.show(root)
	return root
}

// show marks, for the final memory, the variables that a program declares before its statement or at the start of its block.
func (b *builder) show(program *tree.Node) {
	declarations := program.Parts[0].Members()
	if body := program.Parts[1]; body.Form == b.Forms.Find("Begin Ds Ss End") {
		declarations = append(declarations, body.Parts[0].Members()...)
	}
	for _, d := range declarations {
		d.Shown = len(d.Form.Items) > 0 && d.Form.Items[0].Word == "Var"
	}
}

func (b *builder) declarations(ds []nested[declaration], around kit.Span) *tree.Node {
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
		node = b.headed(keyword+" f ( xs ) = E ;", span, d.Function.Header, func() *tree.Node { return b.expression(d.Function.Body) })
	case d.Procedure != nil:
		node = b.headed(keyword+" p ( xs ) = S", span, d.Procedure.Header, func() *tree.Node { return b.statement(d.Procedure.Body) })
	case d.Added != nil:
		node = b.added(added(*d.Added.Get()), span)
	default:
		return variables(b.Builder, kit.Each(d.Variables, b.binder), span)
	}
	return []*tree.Node{node}
}

// variables makes one declaration of each name of Var x, y;
func variables(b *kit.Builder, names []*tree.Node, span kit.Span) []*tree.Node {
	nodes := kit.Each(names, func(x *tree.Node) *tree.Node { return b.Node("Var x ;", span, x) })
	if len(nodes) > 1 {
		nodes[0].Written = b.Node("Var xs ;", span, b.Sequence("xs", span, names))
		for _, later := range nodes[1:] {
			later.Written = b.Node("", span)
		}
	}
	return nodes
}

func (b *builder) headed(pattern string, span kit.Span, h header, body func() *tree.Node) *tree.Node {
	n := b.Node(pattern, span, b.Leaf("x", word(h.Name)))
	b.routine(n.Form, n.Parts[0], func() { n.Parts = append(n.Parts, b.Sequence("xs", span, kit.Each(h.Parameters, b.binder)), body()) })
	return n
}

// routine declares a routine's name, before its parameters and its body if it is recursive, and else after them.
func (b *builder) routine(form *tree.Form, name *tree.Node, inside func()) {
	recursive := strings.HasSuffix(form.Items[0].Word, "Rec")
	if recursive {
		b.declare(name)
	}
	leave := b.enter()
	inside()
	if leave(); !recursive {
		b.declare(name)
	}
}

func (b *builder) binder(x name) *tree.Node {
	leaf := b.Leaf("x", word(x.Token))
	b.declare(leaf)
	return leaf
}

func (b *builder) use(t token) *tree.Node { return b.resolve(b.Leaf("x", word(t))) }

func (b *builder) constant(t token) *tree.Node {
	leaf := b.Leaf("c", word(t))
	switch leaf.Literal = (tree.Literal{Kind: tree.Boolean, Text: t.Value}); {
	case is(t, lex.Integer):
		leaf.Literal.Kind = tree.Integer
		leaf.Literal.Text, _ = integers.Value(t.Value) // the lexer has found any fault
	case is(t, lex.String):
		leaf.Literal.Kind = tree.String
		leaf.Literal.Text, _ = texts.Value(b.File.Text[leaf.Start:leaf.End])
	}
	return leaf
}

func (b *builder) statement(field nested[statement]) *tree.Node {
	s := field.Get()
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
	return addElse(b.Builder, b.Node("If E S", span, test, then))
}

func addElse(b *kit.Builder, n *tree.Node) *tree.Node {
	end := kit.Span{Start: n.End, End: n.End}
	nothing := b.Node("Begin Ds Ss End", end, b.Sequence("Ds", end, nil), b.Sequence("Ss", end, nil))
	return b.Instead(n, "If E S1 Else S2", n.Parts[0], n.Parts[1], nothing)
}

func (b *builder) expression(field nested[expression]) *tree.Node {
	e := field.Get()
	span, c := over(e.Tokens...), e.Compound
	switch {
	case is(e.Tokens[0], lex.Name):
		return b.Node("x", span, b.use(e.Tokens[0]))
	case c == nil:
		return b.Node("c", span, b.constant(e.Tokens[0]))
	case c.Choice != nil:
		return b.Node("( IF E1 E2 E3 )", span, kit.Each(c.Choice, b.expression)...)
	case c.Added != nil:
		defer b.enter()()
		return b.added(added(*c.Added.Get()), span)
	}
	return b.application(b.Leaf("x", word(token(*c.Head.Get()))), kit.Each(c.Operands, b.expression), span)
}

// application applies a name, which is an operator if it spells one that the program has not declared.
func (b *builder) application(head *tree.Node, operands []*tree.Node, span kit.Span) *tree.Node {
	if op, ok := operatorSpelt(head.Text); ok && !b.declares(head.Text) {
		return operation(b.Builder, op, b.Leaf("op", lex.Word{Value: head.Text, Start: head.Start, End: head.End}), operands, span)
	}
	return b.Node("( f Es )", span, b.resolve(head), b.Sequence("Es", span, operands))
}

// operation applies an operator, folding its operands to the left.
func operation(b *kit.Builder, op operator, leaf *tree.Node, operands []*tree.Node, span kit.Span) *tree.Node {
	leaf.Meaning = op.meaning
	if n := len(operands); n < op.least || n > op.most {
		b.Refuse(leaf.Start, fmt.Sprintf("wrong number of arguments: %s takes %s, and has %d", source.Quote(leaf.Text), op.takes(), n), "")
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
