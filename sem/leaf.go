package sem

import (
	"math/big"
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/text/decimal"
	"lsem/lterm"
	"lsem/prelude"
)

func (b *builder) here(in *instance) *lterm.Def {
	if b.places[in.node] == nil {
		b.places[in.node] = &lterm.Def{Name: "here", Term: apply(in.site(), lterm.NewAddr, label(in.holes))}
	}
	return b.places[in.node]
}

// label is the first name among some nodes, or ().
func label(nodes []*tree.Node) lterm.Term {
	for _, node := range nodes {
		if node.Form.Sort.Class == tree.Name {
			return lterm.Str(node.Text)
		}
	}
	return lterm.Unit{}
}

// shownLabel is the label of node, paired with the name as it was written if the grammar has renamed it.
func shownLabel(node *tree.Node) lterm.Term {
	for _, part := range node.Parts {
		if part.Form.Sort.Class == tree.Name && part.Written != nil {
			return &lterm.Pair{First: lterm.Str(part.Text), Second: lterm.Str(part.Written.Text)}
		}
	}
	return label(node.Parts)
}

// leaf gives the term for a node that stands for itself.
func (b *builder) leaf(in *instance, node *tree.Node) lterm.Term {
	if node.Meaning != "" && len(node.Parts) > 0 { // an argument that is read at launch
		var t lterm.Term = prelude.Lookup(node.Meaning)
		for _, part := range node.Parts {
			t = apply(in.site(), t, b.leaf(in, part))
		}
		return t
	}
	switch node.Form.Sort.Class {
	case tree.Names, tree.Phrase:
		var list lterm.Term = lterm.Nil{}
		for _, token := range slices.Backward(node.Members()) {
			list = &lterm.Pair{First: b.leaf(in, token), Second: list}
		}
		return list
	case tree.Constant:
		return constant(in, node)
	case tree.Operator:
		// A primitive comes first: a file's own helper named length must not change an operator.
		if prim, ok := lterm.PrimNamed(node.Meaning); ok {
			return prim
		}
		t := b.scope.lookup(node.Meaning)
		if t == nil {
			b.found.add(node.Pos, "the semantics does not define `"+node.Meaning+"`, the meaning of this operator", "")
		}
		return t
	}
	return lterm.Str(node.Text)
}

// tail is leaf for the rest of a sequence of tokens. An equation may want it at every member, so
// each rest is a definition that the longer ones share.
func (b *builder) tail(in *instance, node *tree.Node) lterm.Term {
	var cells []*tree.Node
	for ; len(node.Parts) == 2 && b.tails[node] == nil; node = node.Parts[1] {
		cells = append(cells, node)
	}
	list := b.tails[node]
	if list == nil {
		list = lterm.Nil{}
	}
	for _, cell := range slices.Backward(cells) {
		list = &lterm.Def{Name: "rest", Term: &lterm.Pair{First: b.leaf(in, cell.Parts[0]), Second: list}}
		b.tails[cell] = list
	}
	return list
}

func constant(in *instance, node *tree.Node) lterm.Term {
	switch node.Literal.Kind {
	case tree.Integer:
		site := in.site()
		site.Pos = node.Pos
		return &lterm.Int{Value: integer(node), Site: site}
	case tree.Boolean:
		return lterm.Bool(node.Literal.Text == "true")
	}
	return lterm.Str(node.Literal.Text)
}

func integer(node *tree.Node) *big.Int { return decimal.Value(node.Literal.Text) }
