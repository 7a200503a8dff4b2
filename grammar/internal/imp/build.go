package imp

import (
	"strconv"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A builder turns the parsed structs into nodes, in the order of the text.
type builder struct {
	*kit.Builder
	locals   map[string]bool // of the function being built, with its parameters
	isGlobal map[string]bool
	globals  []*tree.Node // their declarations, in order of first appearance
	errors   source.Diagnostics
}

// variable makes a name, and declares it if this is the first appearance of a global.
func (b *builder) variable(t kit.Token) *tree.Node {
	x := b.Leaf("x", t)
	if !b.locals[x.Text] && !b.isGlobal[x.Text] {
		global := b.Node("var x ;", kit.Over(t), x)
		global.Shown, b.isGlobal[x.Text] = true, true
		b.globals = append(b.globals, global)
	}
	return x
}

func (b *builder) local(t kit.Token) *tree.Node {
	b.locals[t.Value] = true
	return b.Leaf("x", t)
}

func (b *builder) declarations(ds []declaration, around kit.Span, declare func(kit.Token) *tree.Node) *tree.Node {
	return b.Sequence("Ds", around, kit.Each(ds, func(d declaration) *tree.Node {
		return b.Node("var x ;", kit.Over(d.Tokens...), declare(d.Name))
	}))
}

func (b *builder) function(f function) *tree.Node {
	span := kit.Over(f.Tokens...)
	b.locals = map[string]bool{}
	parameters := b.Sequence("xs", span, kit.Each(f.Parameters, func(x name) *tree.Node { return b.local(x.Token) }))
	declarations := b.declarations(f.Declarations, span, b.local)
	return b.Node("function f ( xs ) { Ds Is }", span, b.Leaf("f", f.Name), parameters, declarations, b.instructions(f.Body, span))
}

func (b *builder) instructions(row []kit.Nested[instruction], around kit.Span) *tree.Node {
	return b.Sequence("Is", around, kit.Each(row, b.instruction))
}

func (b *builder) block(body block) *tree.Node {
	return b.instructions(body.Instructions, kit.Over(body.Tokens...))
}

func (b *builder) instruction(nested kit.Nested[instruction]) *tree.Node {
	i := nested.Get()
	span := kit.Over(i.Tokens...)
	switch {
	case i.Print != nil:
		node := b.Node("print ( E ) ;", span, b.expression(*i.Print))
		if i.Tokens[0].Value == "putchar" {
			node.Written = b.Node("putchar ( E ) ;", span, node.Parts...)
		}
		return node
	case i.While != nil:
		return b.Node("while ( E ) { Is }", span, b.expression(i.While.Guard), b.block(i.While.Body))
	case i.If != nil:
		return b.conditional(i.If, span)
	case i.Return != nil:
		return b.Node("return E ;", span, b.expression(*i.Return))
	case i.Plain.Right != nil:
		return b.assignment(i.Plain, span)
	}
	return b.Node("E ;", span, b.expression(i.Plain.Left))
}

func (b *builder) assignment(p *plain, span kit.Span) *tree.Node {
	left := p.Left.First.Get().Tokens
	if len(p.Left.Rest) > 0 || len(left) > 1 || left[0].Type != kit.Name {
		hint := ""
		if len(left) == 1 && left[0].Type == kit.Keyword {
			hint = source.Quote(left[0].Value) + " is a keyword, and cannot be a name"
		} else if p.Sign.Value == "=" {
			hint = "a comparison is written `==`"
		}
		b.errors = append(b.errors, b.Refuse(left[0], "only a variable can stand on the left of "+source.Quote(p.Sign.Value), hint)...)
	}
	node := b.Node("x := E ;", span, b.variable(left[0]), b.expression(*p.Right))
	if p.Sign.Value == "=" {
		node.Written = b.Node("x = E ;", span, node.Parts...)
	}
	return node
}

func (b *builder) conditional(c *conditional, span kit.Span) *tree.Node {
	const whole = "if ( E ) { Is1 } else { Is2 }"
	guard, then := b.expression(c.Then.Guard), b.block(c.Then.Body)
	if c.Else != nil {
		return b.Node(whole, span, guard, then, b.block(*c.Else))
	}
	node := b.Node(whole, span, guard, then, b.instructions(nil, kit.Span{Start: span.End}))
	node.Written = b.Node("if ( E ) { Is }", span, guard, then)
	return node
}

func (b *builder) expression(e expression) *tree.Node {
	row := kit.Row{Level: func(sign string) int { return operators()[sign].level }, Join: b.operation}
	row.Operand(b.operand(e.First), kit.Over(e.First.Get().Tokens...))
	for _, o := range e.Rest {
		row.Operator(o.Sign)
		row.Operand(b.operand(o.Operand), kit.Over(o.Operand.Get().Tokens...))
	}
	return row.Finish()
}

func (b *builder) operation(left *tree.Node, sign kit.Token, right *tree.Node, span kit.Span) *tree.Node {
	switch op := operators()[sign.Value]; {
	case op.meaning == "":
		return b.Node("E1 "+sign.Value+" E2", span, left, right)
	case op.level == comparison:
		return b.Node("E1 rel E2", span, left, b.Operator("rel", sign, op.meaning), right)
	default:
		return b.Node("E1 op E2", span, left, b.Operator("op", sign, op.meaning), right)
	}
}

func (b *builder) operand(nested kit.Nested[operand]) *tree.Node {
	o := nested.Get()
	span, first := kit.Over(o.Tokens...), o.Tokens[0]
	switch {
	case o.Enclosed != nil:
		return b.expression(*o.Enclosed)
	case o.Prefixed != nil:
		return b.Node(first.Value+" E", span, b.operand(o.Prefixed))
	case first.Type == kit.Integer:
		n := b.Leaf("n", first)
		n.Literal = tree.Literal{Kind: tree.Integer, Text: wrapped(first.Value)}
		return b.Node("n", span, n)
	case first.Type == kit.Keyword:
		return b.Node(first.Value, span)
	case len(o.Tokens) == 1:
		return b.Node("x", span, b.variable(first))
	}
	return b.Node("f ( Es )", span, b.Leaf("f", first), b.Sequence("Es", span, kit.Each(o.Arguments, b.expression)))
}

// wrapped is the 32-bit integer that some digits stand for. Thus -2147483648 means what it says.
func wrapped(digits string) string {
	var n int32
	for _, digit := range digits {
		n = 10*n + digit - '0'
	}
	return strconv.Itoa(int(n))
}
