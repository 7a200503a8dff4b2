package pascal

import (
	"math"
	"strconv"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A builder turns the parsed structs into nodes, in the order of the text.
type builder struct {
	*kit.Builder
	declared map[string]bool // the program's routines, which hide the predefined ones
	errors   source.Diagnostics
}

func (b *builder) program(p *program) *tree.Node {
	for _, r := range p.Routines {
		b.declared[r.Heading.Name.Value] = true
	}
	span := kit.Over(p.Tokens...)
	globals := b.variables(p.Sections, span)
	for _, d := range globals.Members() {
		d.Shown = true
	}
	routines, body := b.Sequence("Rs", span, kit.Each(p.Routines, b.routine)), b.block(&p.Body)
	node := b.Node("program Ds Rs S .", span, globals, routines, body)
	if p.Name != nil {
		node.Written = b.Node("program x ; Ds Rs S .", span, b.name(*p.Name), globals, routines, body)
	}
	return node
}

func (b *builder) name(x name) *tree.Node { return b.Leaf("x", x.Token) }

func (b *builder) variables(sections []section, around kit.Span) *tree.Node {
	var all []*tree.Node
	for _, s := range sections {
		span, first := kit.Over(s.Tokens...), len(all)
		var lines []*tree.Node
		for _, v := range s.Bindings {
			nodes, line := b.binding(v, "var x : T ;", "xs : T ;")
			all, lines = append(all, nodes...), append(lines, line)
		}
		all[first].Written = b.Node("var Ds", span, b.Sequence("Ds", span, lines))
	}
	return b.Sequence("Ds", around, all)
}

// binding makes a node for each name of x, y : T. Those print nothing, and the binding as written comes with them.
func (b *builder) binding(v binding, each, whole string) (nodes []*tree.Node, written *tree.Node) {
	span, names, t := kit.Over(v.Tokens...), kit.Each(v.Names, b.name), b.typeName(v.Type)
	nothing := b.Node("", span)
	for _, x := range names {
		node := b.Node(each, kit.Between(x, t), x, t)
		node.Written = nothing
		nodes = append(nodes, node)
	}
	return nodes, b.Node(whole, span, b.Sequence("xs", span, names), t)
}

func (b *builder) typeName(nested kit.Nested[typeName]) *tree.Node {
	t := nested.Get()
	if t.Element == nil {
		return b.Node(t.Tokens[0].Value, kit.Over(t.Tokens...))
	}
	return b.Node("array of T", kit.Over(t.Tokens...), b.typeName(t.Element))
}

func (b *builder) routine(r routine) *tree.Node {
	span := kit.Over(r.Tokens...)
	var each []*tree.Node
	for _, v := range r.Heading.Formals {
		nodes, written := b.binding(v, "x : T", "xs : T")
		nodes[0].Written = written
		each = append(each, nodes...)
	}
	f, formals := b.Leaf("x", r.Heading.Name), b.Sequence("Fs", span, each)
	locals, body := b.variables(r.Sections, span), b.block(&r.Body)
	if r.Result == nil {
		return b.Node("procedure p ( Fs ) ; Ds S ;", span, f, formals, locals, body)
	}
	return b.Node("function f ( Fs ) : T ; Ds S ;", span, f, formals, b.typeName(r.Result), locals, body)
}

func (b *builder) block(s *block) *tree.Node {
	span := kit.Over(s.Tokens...)
	return b.Node("begin Ss end", span, b.Sequence("Ss", span, kit.Each(s.Statements, b.statement)))
}

func (b *builder) statement(nested kit.Nested[statement]) *tree.Node {
	s := nested.Get()
	span := kit.Over(s.Tokens...)
	switch {
	case s.Block != nil:
		return b.block(s.Block)
	case s.While != nil:
		return b.Node("while E do S", span, b.nested(s.While.Test), b.statement(s.While.Body))
	case s.If == nil:
		return b.simple(s.Simple.Get(), span)
	}
	test, then := b.nested(s.If.Test), b.statement(s.If.Then)
	if s.If.Else != nil {
		return b.Node("if E then S1 else S2", span, test, then, b.statement(s.If.Else))
	}
	end := kit.Span{Start: span.End, End: span.End}
	node := b.Node("if E then S1 else S2", span, test, then, b.Node("begin Ss end", end, b.Sequence("Ss", end, nil)))
	node.Written = b.Node("if E then S", span, test, then)
	return node
}

func (b *builder) simple(s *simple, span kit.Span) *tree.Node {
	switch {
	case s.value == nil:
		return b.call("p ( Es )", s.target, 1, "write", "writeln")
	case s.target.token.Type == kit.Name:
		return b.Node("x := E", span, b.Leaf("x", s.target.token), b.expression(s.value))
	}
	element, value := b.expression(s.target), b.expression(s.value)
	node := b.Node("E1 [ E2 ] := E3", span, element.Parts[0], element.Parts[1], value)
	node.Written = b.Node("E1 := E2", span, element, value)
	return node
}

// call makes a call of the given pattern, or else one of the predefined forms that take so many arguments.
// Any other use of a predefined routine is left for the type checker to refuse.
func (b *builder) call(pattern string, e *expression, arity int, predefined ...string) *tree.Node {
	values := kit.Each(e.arguments.Values, b.nested)
	written := b.Node(pattern, e.span, b.Leaf("x", e.token), b.Sequence("Es", e.span, values))
	if b.declared[e.token.Value] || len(values) != arity || !isAmong(e.token, predefined...) {
		return written
	}
	node := b.Node(strings.ToLower(e.token.Value)+" ("+strings.Repeat(" E", arity)+" )", e.span, values...)
	node.Written = written
	return node
}

func (b *builder) nested(e kit.Nested[expression]) *tree.Node { return b.expression(e.Get()) }

func (b *builder) expression(e *expression) *tree.Node {
	switch t := e.token; {
	case e.arguments != nil:
		return b.call("f ( Es )", e, 0, "readln")
	case e.allocation != nil:
		return b.Node("new array of T [ E ]", e.span, b.typeName(e.allocation.Element), b.nested(e.allocation.Length))
	case t.Type == kit.Name:
		return b.Node("x", e.span, b.Leaf("x", t))
	case t.Type == kit.Integer:
		return b.Node("c", e.span, b.integer(t, e.afterMinus))
	case e.right == nil:
		return b.Node("c", e.span, b.Constant("c", t))
	case t.Value == "(":
		return b.expression(e.right)
	case e.left == nil:
		return b.Node(t.Value+" E", e.span, b.expression(e.right))
	}
	return b.binary(e)
}

// binary makes an operation or an indexing. Its run-time errors point at its sign, which tells it from its left operand.
func (b *builder) binary(e *expression) (node *tree.Node) {
	left, right := b.expression(e.left), b.expression(e.right)
	switch spelling := e.token.Value; spelling {
	case "[":
		node = b.Node("E1 [ E2 ]", e.span, left, right)
	case "and", "or":
		node = b.Node("E1 "+spelling+" E2", e.span, left, right)
	default:
		node = b.Node("E1 op E2", e.span, left, b.Operator("op", e.token, infixes()[spelling].meaning), right)
	}
	node.Pos.Offset = e.token.Pos.Offset
	return node
}

// integer makes a constant of 32 bits. 2147483648 wraps to the least integer, which is its own opposite.
func (b *builder) integer(t kit.Token, afterMinus bool) *tree.Node {
	base, greatest, hint := 10, uint64(math.MaxInt32), "integers go from -2147483648 to 2147483647"
	switch {
	case strings.ContainsAny(t.Value, "xXoObB"):
		base, greatest, hint = 0, math.MaxUint32, "a literal with a prefix goes up to 0xFFFFFFFF"
	case afterMinus:
		greatest++
	}
	value, err := strconv.ParseUint(t.Value, base, 32)
	if err != nil || value > greatest {
		b.errors = append(b.errors, b.Refuse(t, "the integer "+source.Quote(t.Value)+" does not fit in 32 bits", hint)...)
	}
	leaf := b.Leaf("c", t)
	leaf.Literal = tree.Literal{Kind: tree.Integer, Text: strconv.Itoa(int(int32(value)))}
	return leaf
}
