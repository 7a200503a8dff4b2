package kit

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax"
	"lsem/internal/syntax/lex"
)

// A Builder makes the nodes of one file.
type Builder struct {
	Forms  *Forms
	File   *source.File
	Errors source.Diagnostics
}

// A Span is the extent of a construct in the text.
type Span struct{ Start, End int }

// Between is the span from the start of one node to the end of another.
func Between(first, last *tree.Node) Span { return Span{first.Start, last.End} }

// Of is the span of a node.
func Of(n *tree.Node) Span { return Between(n, n) }

// Node makes a node of the form with the given pattern. Messages point at its start.
func (b *Builder) Node(pattern string, span Span, parts ...*tree.Node) *tree.Node {
	return b.Instance(b.Forms.Find(pattern), span, parts...)
}

// Instance makes a node of a given form.
func (b *Builder) Instance(form *tree.Form, span Span, parts ...*tree.Node) *tree.Node {
	return &tree.Node{Form: form, Parts: parts, Pos: source.Pos{File: b.File, Offset: span.Start}, Start: span.Start, End: span.End}
}

// Instead makes a node that stands for one that the program has, and is printed as that is.
func (b *Builder) Instead(written *tree.Node, pattern string, parts ...*tree.Node) *tree.Node {
	n := b.Node(pattern, Of(written), parts...)
	n.Written = written
	return n
}

// Leaf makes a name, or any other leaf, of the sort with the given metavariable.
func (b *Builder) Leaf(metavariable string, w lex.Word) *tree.Node {
	leaf := b.Instance(b.Forms.bare[b.Forms.all.SortOf(metavariable)], Span{w.Start, w.End})
	leaf.Text = w.Value
	return leaf
}

// Integer makes a constant from its value in decimal.
func (b *Builder) Integer(metavariable string, span Span, value string) *tree.Node {
	leaf := b.Leaf(metavariable, lex.Word{Value: value, Start: span.Start, End: span.End})
	leaf.Literal = tree.Literal{Kind: tree.Integer, Text: value}
	return leaf
}

// Sequence makes a sequence, or a list of names, of the sort with the given metavariable.
// Messages about an empty one point at the start of the construct around it.
func (b *Builder) Sequence(metavariable string, around Span, members []*tree.Node) *tree.Node {
	sort := b.Forms.all.SortOf(metavariable)
	if sort.Class == tree.Names && len(members) > 0 {
		return b.Instance(b.Forms.bare[sort], Between(members[0], members[len(members)-1]), members...)
	}
	rest, cons := b.Instance(b.Forms.bare[sort], Span{around.Start, around.Start}), b.Forms.cons[sort]
	for _, member := range slices.Backward(members) {
		rest = b.Instance(cons, Between(member, members[len(members)-1]), member, rest)
	}
	return rest
}

// Members lists those of a sequence that a rewrite takes apart, which a pattern must therefore spell out.
func (b *Builder) Members(sequence *tree.Node) []*tree.Node {
	end := sequence
	for end.Form.Sort.Element != nil && len(end.Parts) == 2 {
		end = end.Parts[1]
	}
	if syntax.IsHole(end) {
		b.Refuse(end.Start, "a pattern must spell "+source.Quote(end.Text)+" out here: this construct is sugar, which depends on their number", "")
	}
	return sequence.Members()
}

// Refuse notes an error at an offset, for what a grammar's rules cannot say.
func (b *Builder) Refuse(offset int, message, hint string) {
	b.Errors = append(b.Errors, &source.Diagnostic{Pos: source.Pos{File: b.File, Offset: offset}, Message: message, Hint: hint})
}

// Err gives the errors that were noted, in the order of the text, or nil.
func (b *Builder) Err() error {
	if b.Errors == nil {
		return nil
	}
	slices.SortStableFunc(b.Errors, func(x, y *source.Diagnostic) int { return x.Pos.Offset - y.Pos.Offset })
	return b.Errors
}

// Each builds a node from each item, in order.
func Each[T any](items []T, build func(T) *tree.Node) []*tree.Node {
	nodes := make([]*tree.Node, len(items))
	for i, item := range items {
		nodes[i] = build(item)
	}
	return nodes
}

// Walk visits each node of a tree before its parts, in the order of the text.
func Walk(root *tree.Node, visit func(*tree.Node)) {
	for pending := []*tree.Node{root}; len(pending) > 0; {
		n := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		visit(n)
		for _, part := range slices.Backward(n.Parts) {
			pending = append(pending, part)
		}
	}
}
