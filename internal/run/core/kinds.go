package core

import "strings"

// Kinds is a set of kinds of value.
type Kinds uint16

// The kinds of value.
const (
	Int32 Kinds = 1 << iota // an integer that fits 32 bits
	Wide                    // one that does not: a 32-bit target stops before making it
	Bool
	Str
	Nil
	Unit
	Pair
	Closure
	Cell  // an address, with its label and its contents; it prints as <addr>
	Array // an address too, whose label is its length
	Unset // the contents of a variable that has not been assigned; it reaches only Expect, moves and stores

	None    Kinds = 0
	Integer       = Int32 | Wide
	Any           = Unset - 1
)

// Within reports whether every kind in k is in other.
func (k Kinds) Within(other Kinds) bool { return k&^other == 0 }

var kindNames = []struct {
	kinds Kinds
	name  string
}{
	{Any, "any"}, {Integer, "integer"}, {Int32, "int32"}, {Wide, "wide"}, {Bool, "boolean"}, {Str, "string"},
	{Pair, "pair"}, {Closure, "function"}, {Cell, "cell"}, {Array, "array"}, {Nil, "nil"}, {Unit, "unit"}, {Unset, "unset"},
}

// String names the kinds, as in "pair|nil".
func (k Kinds) String() string {
	if k == None {
		return "none"
	}
	var names []string
	for _, kind := range kindNames {
		if kind.kinds.Within(k) {
			names = append(names, kind.name)
			k &^= kind.kinds
		}
	}
	return strings.Join(names, "|")
}
