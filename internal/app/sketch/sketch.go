// Package sketch holds programs as trees that are easy to edit, for those who generate and shrink them.
package sketch

import (
	"iter"
	"slices"

	"lsem/grammar"
	"lsem/grammar/tree"
)

// A Node is a piece of a program as it is written, sugar included, so that it prints as text that
// the grammar reads. A sequence has its members as its parts. Nodes are never changed.
type Node struct {
	Form  *tree.Form
	Text  string
	Parts []*Node
	At    int // the offset that messages cite, in the text from which it was read
}

// Of gives the sketch of a parsed phrase.
func Of(n *tree.Node) *Node {
	if n.Written != nil {
		n = n.Written
	}
	w, parts := &Node{Form: n.Form, Text: n.Text, At: n.Pos.Offset}, n.Parts
	if w.IsSequence() {
		parts = n.Members()
	}
	for _, part := range parts {
		// A member that sugar has merged into another is written as nothing.
		if p := Of(part); !w.IsSequence() || len(p.Form.Items) > 0 || p.Text != "" || p.Parts != nil {
			w.Parts = append(w.Parts, p)
		}
	}
	return w
}

// Sort is that of n's form.
func (n *Node) Sort() *tree.Sort { return n.Form.Sort }

// IsSequence reports whether n's parts are members, of any number.
func (n *Node) IsSequence() bool { return n.Sort().Element != nil || n.Sort().Class == tree.Names }

// With gives n with other parts.
func (n *Node) With(parts []*Node) *Node { return &Node{n.Form, n.Text, parts, n.At} }

// String formats n.
func (n *Node) String() string { return grammar.Format(&tree.Tree{Root: n.tree()}) }

func (n *Node) tree() *tree.Node {
	t := &tree.Node{Form: n.Form, Text: n.Text}
	if n.IsSequence() && n.Sort().Class != tree.Names {
		t.Form = &tree.Form{Sort: n.Sort()}
		for _, member := range slices.Backward(n.Parts) {
			t = &tree.Node{Form: t.Form, Parts: []*tree.Node{member.tree(), t}}
		}
		return t
	}
	for _, part := range n.Parts {
		t.Parts = append(t.Parts, part.tree())
	}
	return t
}

// All visits n and all that it holds, level by level.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for queue := []*Node{n}; len(queue) > 0 && yield(queue[0]); {
			queue = append(queue[1:], queue[0].Parts...)
		}
	}
}

// Rewrite copies n, from the leaves up. The function gets each node and its copy, and gives what stands for it.
func (n *Node) Rewrite(f func(old, copied *Node) *Node) *Node {
	parts := make([]*Node, len(n.Parts))
	for i, part := range n.Parts {
		parts[i] = part.Rewrite(f)
	}
	return f(n, n.With(parts))
}

// Name is the text of n's first part that is a name, or "".
func (n *Node) Name() string {
	if i := slices.IndexFunc(n.Parts, func(p *Node) bool { return p.Sort().Class == tree.Name }); i >= 0 && !n.IsSequence() {
		return n.Parts[i].Text
	}
	return ""
}

// WithPart gives n with another part at an index.
func (n *Node) WithPart(i int, part *Node) *Node {
	return n.With(slices.Replace(slices.Clone(n.Parts), i, i+1, part))
}

// WithMember gives a sequence with one more member, at an index.
func (n *Node) WithMember(i int, member *Node) *Node {
	return n.With(slices.Insert(slices.Clone(n.Parts), i, member))
}

// Size counts n and all that it holds.
func (n *Node) Size() int {
	size := 1
	for _, part := range n.Parts {
		size += part.Size()
	}
	return size
}
