// Package value holds the values of terms, as the evaluators that work on terms make them. They
// never change once made, so whoever keeps one keeps all that it refers to.
package value

import (
	"math/big"

	"lsem/lterm"
)

// A Value is the result of evaluating a term. It is one of:
//
//	int64, *big.Int            an integer; big only if it does not fit an int64
//	lterm.Str, Bool, Nil, Unit the constant
//	*Pair, *Address
//	lterm.Prim, *Partial       a primitive
//	Procedure                  a function that prints as <proc>
//	any other type             a closure, in the form that its evaluator gives it
type Value interface{}

type (
	// A Pair is also a list of First and then the elements of Second.
	Pair struct{ First, Second Value }

	// An Address is known by its identity. Its serial number only tells it apart for the reader.
	Address struct {
		Label  Value
		Serial int
	}

	// A Partial is a primitive with the first Count of its operands.
	Partial struct {
		Prim     lterm.Prim
		Count    uint8
		Operands [4]Value
	}

	// A Procedure is the result of asProc.
	Procedure struct{ Function Value }
)

// Integer gives n in its one representation.
func Integer(n *big.Int) Value {
	if n.IsInt64() {
		return n.Int64()
	}
	return n
}

// IsFunction reports whether v can be applied.
func IsFunction(v Value) bool {
	switch v.(type) {
	case int64, *big.Int, lterm.Str, lterm.Bool, lterm.Nil, lterm.Unit, *Pair, *Address:
		return false
	}
	return true
}
