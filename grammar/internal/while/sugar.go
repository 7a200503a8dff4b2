package while

import (
	"fmt"
	"strings"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// addLocals declares the variables of a function that are not its parameters, each at its first occurrence.
func addLocals(b *kit.Builder, f *tree.Node) *tree.Node {
	name, parameters, body, results := f.Parts[0], f.Parts[1], f.Parts[2], f.Parts[3]
	seen := map[string]bool{}
	variables(b, parameters, seen)
	locals := append(variables(b, body, seen), variables(b, results, seen)...)
	return b.Instead(f, function, name, parameters, b.Sequence("Xs", kit.Of(f), locals), body, results)
}

// variables lists those of a phrase that have not been seen yet.
func variables(b *kit.Builder, phrase *tree.Node, seen map[string]bool) (found []*tree.Node) {
	sort := b.Forms.Syntax.SortOf("X")
	kit.Walk(phrase, func(n *tree.Node) {
		if n.Form.Sort == sort && !seen[n.Text] {
			variable := *n
			seen[n.Text], found = true, append(found, &variable)
		}
	})
	return found
}

func addElse(b *kit.Builder, n *tree.Node) *tree.Node {
	return b.Instead(n, conditional, n.Parts[0], n.Parts[1], b.Sequence("Cs", kit.Of(n), nil))
}

// takeOne sees that hd or tl has one operand.
func takeOne(b *kit.Builder, n *tree.Node) *tree.Node {
	head, operands := n.Form.Items[1].Word, b.Members(n.Parts[0])
	if len(operands) != 1 {
		b.Refuse(n.Start+max(0, strings.Index(b.File.Text[n.Start:n.End], head)), fmt.Sprintf("wrong number of arguments: %s takes 1, and has %d", source.Quote(head), len(operands)), "")
		return n
	}
	return b.Node("( "+head+" E )", kit.Of(n), operands...)
}
