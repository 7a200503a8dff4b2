package compare

import (
	"iter"
	"slices"

	"lsem/grammar"
	"lsem/grammar/tree"
)

// A node is a piece of a program as it is written, sugar included, so that it prints as text that
// the grammar reads. A sequence has its members as its parts. Nodes are never changed.
type node struct {
	form  *tree.Form
	text  string
	parts []*node
}

func written(n *tree.Node) *node {
	if n.Written != nil {
		n = n.Written
	}
	w, parts := &node{form: n.Form, text: n.Text}, n.Parts
	if w.isSequence() {
		parts = n.Members()
	}
	for _, part := range parts {
		// A member that sugar has merged into another is written as nothing.
		if p := written(part); !w.isSequence() || len(p.form.Items) > 0 || p.text != "" || p.parts != nil {
			w.parts = append(w.parts, p)
		}
	}
	return w
}

func (n *node) sort() *tree.Sort { return n.form.Sort }

func (n *node) isSequence() bool { return n.sort().Element != nil || n.sort().Class == tree.Names }

func (n *node) with(parts []*node) *node { return &node{n.form, n.text, parts} }

func (n *node) String() string { return grammar.Format(&tree.Tree{Root: n.tree()}) }

func (n *node) tree() *tree.Node {
	t := &tree.Node{Form: n.form, Text: n.text}
	if n.isSequence() && n.sort().Class != tree.Names {
		t.Form = &tree.Form{Sort: n.sort()}
		for _, member := range slices.Backward(n.parts) {
			t = &tree.Node{Form: t.Form, Parts: []*tree.Node{member.tree(), t}}
		}
		return t
	}
	for _, part := range n.parts {
		t.Parts = append(t.Parts, part.tree())
	}
	return t
}

// all visits n and all that it holds, level by level.
func (n *node) all() iter.Seq[*node] {
	return func(yield func(*node) bool) {
		for queue := []*node{n}; len(queue) > 0 && yield(queue[0]); {
			queue = append(queue[1:], queue[0].parts...)
		}
	}
}

// rewrite copies n, from the leaves up. The function gets each node and its copy, and gives what stands for it.
func (n *node) rewrite(f func(old, copied *node) *node) *node {
	parts := make([]*node, len(n.parts))
	for i, part := range n.parts {
		parts[i] = part.rewrite(f)
	}
	return f(n, n.with(parts))
}

// name is the text of n's first part that is a name, or "".
func (n *node) name() string {
	if i := slices.IndexFunc(n.parts, func(p *node) bool { return p.sort().Class == tree.Name }); i >= 0 && !n.isSequence() {
		return n.parts[i].text
	}
	return ""
}
