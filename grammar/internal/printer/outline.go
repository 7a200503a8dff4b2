package printer

import (
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// Outline draws a tree. A line gives a node's sort and form, with its leaves in place,
// and its other parts hang below it. The members of a sequence are siblings.
func Outline(n *tree.Node) string {
	var out strings.Builder
	outline(&out, n, "", "", 0)
	return out.String()
}

// Outlined lists the node of each line of n's outline.
func Outlined(n *tree.Node) (nodes []*tree.Node) {
	var visit func(*tree.Node)
	visit = func(n *tree.Node) {
		nodes = append(nodes, n)
		_, children := describe(n)
		for _, child := range children {
			visit(child)
		}
	}
	visit(n)
	return nodes
}

func outline(out *strings.Builder, n *tree.Node, branch, stem string, depth int) {
	label, children := describe(n)
	out.WriteString(branch)
	if depth > deepest {
		fmt.Fprintf(out, "[%d] ", depth)
	}
	out.WriteString(n.Form.Sort.Metavariables[0])
	if label != "" {
		out.WriteString(": " + source.Show(label, len(label)))
	}
	out.WriteByte('\n')
	for i, child := range children {
		fork, below := "├─ ", "│  "
		if i == len(children)-1 {
			fork, below = "└─ ", "   "
		}
		if depth >= deepest {
			below = ""
		}
		outline(out, child, stem+fork, stem+below, depth+1)
	}
}

func describe(n *tree.Node) (label string, children []*tree.Node) {
	switch {
	case n.Form.Sort.Class != tree.Phrase:
		return Line(n), nil
	case len(n.Parts) == 0 && len(n.Form.Items) == 0:
		return "(none)", nil
	case isSequence(n):
		return "", n.Members()
	}
	// The label is the node itself, with a metavariable for each phrase.
	shape := *n
	shape.Parts = slices.Clone(n.Parts)
	for i, part := range n.Parts {
		if sort := part.Form.Sort; sort.Class == tree.Phrase {
			children = append(children, part)
			shape.Parts[i] = &tree.Node{Form: &tree.Form{Sort: &tree.Sort{Class: tree.Name}}, Text: sort.Metavariables[0]}
		}
	}
	return Line(&shape), children
}
