package kit

import (
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// A Builder makes the nodes of one file. Parse gives it, and the language sets its Forms.
type Builder struct {
	Forms    *Forms
	File     *source.File
	comments []tree.Comment
}

// A Span is the extent of a construct in the text.
type Span struct{ Start, End int }

// Over is the span of some tokens. participle fills a struct's untagged field Tokens []kit.Token.
func Over(tokens ...Token) Span {
	if len(tokens) == 0 {
		return Span{}
	}
	return Span{tokens[0].Pos.Offset, End(tokens[len(tokens)-1])}
}

// Between is the span from the start of one node to the end of another.
func Between(first, last *tree.Node) Span { return Span{first.Start, last.End} }

// Tree completes the parse.
func (b *Builder) Tree(root *tree.Node) *tree.Tree {
	return &tree.Tree{Root: root, Comments: b.comments}
}

// Node makes a node of the form with the given pattern. Messages point at its start.
func (b *Builder) Node(pattern string, span Span, parts ...*tree.Node) *tree.Node {
	form := b.Forms.byPattern[pattern]
	if form == nil {
		panic("no form has the pattern " + pattern)
	}
	return b.Instance(form, span, parts...)
}

// Instance makes a node of a given form.
func (b *Builder) Instance(form *tree.Form, span Span, parts ...*tree.Node) *tree.Node {
	return &tree.Node{Form: form, Parts: parts, Pos: source.Pos{File: b.File, Offset: span.Start}, Start: span.Start, End: span.End}
}

// Leaf makes a name, or any other leaf, of the sort with the given metavariable.
func (b *Builder) Leaf(metavariable string, t Token) *tree.Node {
	leaf := b.Instance(b.Forms.bare[b.Forms.Syntax.SortOf(metavariable)], Over(t))
	leaf.Text = t.Value
	return leaf
}

// Operator makes an operator that stands for a primitive or a definition.
func (b *Builder) Operator(metavariable string, t Token, meaning string) *tree.Node {
	leaf := b.Leaf(metavariable, t)
	leaf.Meaning = meaning
	return leaf
}

// Constant makes a constant from a decimal Integer, a String, or the word true or false.
func (b *Builder) Constant(metavariable string, t Token) *tree.Node {
	leaf := b.Leaf(metavariable, t)
	switch t.Type {
	case Integer:
		digits := strings.TrimLeft(t.Value, "-0")
		if digits == "" {
			digits = "0"
		} else if t.Value[0] == '-' {
			digits = "-" + digits
		}
		leaf.Literal = tree.Literal{Kind: tree.Integer, Text: digits}
	case String:
		leaf.Literal = tree.Literal{Kind: tree.String, Text: Unquote(t)}
	default:
		leaf.Literal = tree.Literal{Kind: tree.Boolean, Text: t.Value}
	}
	return leaf
}

// Sequence makes a sequence, or a list of names, of the sort with the given metavariable.
// Messages about an empty one point at the start of the construct around it.
func (b *Builder) Sequence(metavariable string, around Span, members []*tree.Node) *tree.Node {
	sort := b.Forms.Syntax.SortOf(metavariable)
	if sort.Class == tree.Names && len(members) > 0 {
		return b.Instance(b.Forms.bare[sort], Between(members[0], members[len(members)-1]), members...)
	}
	rest := b.Instance(b.Forms.bare[sort], Span{around.Start, around.Start})
	for _, member := range slices.Backward(members) {
		rest = b.Instance(b.Forms.cons[sort], Between(member, members[len(members)-1]), member, rest)
	}
	return rest
}

// Refuse gives an error at a token, for what a grammar's rules cannot say.
func (b *Builder) Refuse(t Token, message, hint string) source.Diagnostics {
	return refuse(b.File, t.Pos.Offset, message, hint)
}

// Each builds a node from each item, in order.
func Each[T any](items []T, build func(T) *tree.Node) []*tree.Node {
	nodes := make([]*tree.Node, len(items))
	for i, item := range items {
		nodes[i] = build(item)
	}
	return nodes
}
