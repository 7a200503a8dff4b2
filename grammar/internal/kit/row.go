package kit

import "lsem/grammar/tree"

// A Row groups operands and the operators between them, all of which associate to the left. A grammar can thus read
// an expression with one rule, and not one for each level of precedence. It is Dijkstra's shunting yard.
type Row struct {
	// Level is an operator's precedence: the higher, the tighter.
	Level func(sign string) int
	// Join makes the node of one operation. Messages about it will point at its operator.
	Join func(left *tree.Node, sign Token, right *tree.Node, span Span) *tree.Node

	operands []operand
	signs    []Token // of rising levels
}

type operand struct {
	node *tree.Node
	Span
}

// Operand adds an operand, whose span includes any parentheses round it.
func (r *Row) Operand(node *tree.Node, span Span) {
	r.operands = append(r.operands, operand{node, span})
}

// Operator adds the operator that follows an operand.
func (r *Row) Operator(sign Token) {
	for len(r.signs) > 0 && r.Level(r.signs[len(r.signs)-1].Value) >= r.Level(sign.Value) {
		r.reduce()
	}
	r.signs = append(r.signs, sign)
}

// Finish gives the node of the whole row.
func (r *Row) Finish() *tree.Node {
	for len(r.signs) > 0 {
		r.reduce()
	}
	return r.operands[0].node
}

func (r *Row) reduce() {
	n := len(r.signs) - 1
	left, sign, right := r.operands[n], r.signs[n], r.operands[n+1]
	span := Span{left.Start, right.End}
	node := r.Join(left.node, sign, right.node, span)
	node.Pos.Offset = sign.Pos.Offset
	r.operands, r.signs = append(r.operands[:n], operand{node, span}), r.signs[:n]
}
