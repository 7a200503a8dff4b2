package pascal

import (
	"strconv"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
)

func dropName(b *kit.Builder, n *tree.Node) *tree.Node { return b.Instead(n, program, n.Parts[1:]...) }

// splitSection makes a declaration of each name after var. The first prints them all.
func splitSection(b *kit.Builder, section *tree.Node) (all []*tree.Node) {
	for _, binding := range section.Parts[0].Members() {
		all = append(all, split(b, binding, variable)...)
	}
	if len(all) > 0 {
		all[0].Written = section
	}
	return all
}

func splitFormals(b *kit.Builder, binding *tree.Node) []*tree.Node {
	all := split(b, binding, "x : T")
	if len(all) > 0 {
		all[0].Written = binding
	}
	return all
}

// split makes a node for each name of x, y : T, which prints nothing.
func split(b *kit.Builder, binding *tree.Node, pattern string) []*tree.Node {
	nothing, t := b.Node("", kit.Of(binding)), binding.Parts[1]
	return kit.Each(b.Members(binding.Parts[0]), func(x *tree.Node) *tree.Node {
		n := b.Node(pattern, kit.Between(x, t), x, t)
		n.Written = nothing
		return n
	})
}

func addElse(b *kit.Builder, n *tree.Node) *tree.Node {
	end := kit.Span{Start: n.End, End: n.End}
	return b.Instead(n, conditional, n.Parts[0], n.Parts[1], b.Node(block, end, b.Sequence("Ss", end, nil)))
}

// printElement prints the left side of an assignment as the expression that it is, with any parentheses.
func printElement(b *kit.Builder, n *tree.Node) *tree.Node {
	n.Written = b.Node("E1 := E2", kit.Of(n), b.Node("E1 [ E2 ]", kit.Span{Start: n.Start, End: n.Parts[1].End + 1}, n.Parts[0], n.Parts[1]), n.Parts[2])
	return n
}

// wrap makes an integer one of 32 bits: 0xFFFFFFFF is -1.
func wrap(_ *kit.Builder, n *tree.Node) *tree.Node {
	literal := &n.Parts[0].Literal
	if value, err := strconv.ParseUint(literal.Text, 10, 32); err == nil && int32(value) < 0 {
		literal.Text = strconv.Itoa(int(int32(value)))
	}
	return n
}
