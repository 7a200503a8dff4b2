// Package flat holds a term as the list of its nodes in prefix order, at about a byte a node and
// with no pointers. That is how a normal form of millions of nodes waits to be printed.
package flat

import "encoding/binary"

// An Op is the kind of a node. The node's parts follow it.
type Op uint8

// The kinds, with their operands.
const (
	Var  Op = iota // a de Bruijn index
	Atom           // an index in Atoms
	Lam            // an index in Names, as for the next two
	Fix
	Let
	Mark // its part is to be shown in square brackets
	App
	Pair
	If
)

// Parts is the number of a node's parts.
func (op Op) Parts() int {
	return [...]int{Lam: 1, Fix: 1, Let: 2, Mark: 1, App: 2, Pair: 2, If: 3}[op]
}

// A Code is a term, whose leaves other than variables are of type A.
type Code[A any] struct {
	Nodes
	Atoms []A      // each occurs in the term
	Names []string // of binders
}

// Nodes are a byte each: the Op in the low half, and in the high half the operand, or else
// longOperand and then the operand as a varint.
type Nodes []byte

const longOperand = 15

// MaxNodeSize is the most bytes that a node takes.
const MaxNodeSize = 1 + binary.MaxVarintLen64

// Add appends a node.
func (n *Nodes) Add(op Op, operand int) {
	if operand < longOperand {
		*n = append(*n, byte(op)|byte(operand)<<4)
	} else {
		*n = binary.AppendUvarint(append(*n, byte(op)|longOperand<<4), uint64(operand))
	}
}

// Op is the kind of the node at an offset.
func (n Nodes) Op(at int) Op { return Op(n[at] & 0xf) }

// Read gives the node at an offset, and the offset of the next.
func (n Nodes) Read(at int) (op Op, operand, next int) {
	op, operand, next = n.Op(at), int(n[at]>>4), at+1
	if operand == longOperand {
		long, size := binary.Uvarint(n[next:])
		operand, next = int(long), next+size
	}
	return op, operand, next
}

// An OpSet is a set of kinds.
type OpSet uint16

// Has reports whether op is in the set.
func (s OpSet) Has(op Op) bool { return s&(1<<op) != 0 }

// Ops gives the kinds that occur.
func (n Nodes) Ops() (ops OpSet) {
	for at := 0; at < len(n); at++ {
		if ops |= 1 << n.Op(at); n[at]>>4 == longOperand {
			_, _, next := n.Read(at)
			at = next - 1
		}
	}
	return ops
}
