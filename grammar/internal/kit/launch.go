package kit

import (
	"strconv"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// AtLaunch makes an expression for each of the parameters, which stands for the argument that it takes at launch.
// That is a leaf, in the form that has its metavariable for a pattern. Its meaning is applied to the parameter's
// number, the names of all of them, the header that declares them, and any more operands.
func (b *Builder) AtLaunch(metavariable, meaning string, parameters *tree.Node, header string, more ...*tree.Node) []*tree.Node {
	var arguments []*tree.Node
	for i, parameter := range parameters.Parts {
		w := lex.Word{Value: strconv.Itoa(i)}
		number, title, leaf := b.Integer("n", Span{}, w.Value), b.Leaf("n", w), b.Leaf(metavariable, w)
		title.Literal = tree.Literal{Kind: tree.String, Text: source.Quote(header)}
		leaf.Meaning, leaf.Parts = meaning, append([]*tree.Node{number, parameters, title}, more...)
		arguments = append(arguments, b.Node(metavariable, Of(parameter), leaf))
	}
	return arguments
}
