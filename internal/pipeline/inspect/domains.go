// Package inspect reads environments and memories out of values, and words them for people.
//
// It knows the prelude's domains by their shape alone. Where a semantics builds them otherwise, it
// finds no binding and no cell, and the value can still be shown as it is.
package inspect

import (
	"iter"
	"slices"

	"lsem/internal/run/value"
	"lsem/lterm"
)

// entries yields the pairs of an association list, as far as it is one.
func entries(list value.Value) iter.Seq[*value.Pair] {
	return func(yield func(*value.Pair) bool) {
		for entry, rest := split(list); entry != nil && yield(entry); {
			entry, rest = split(rest)
		}
	}
}

// split gives the first pair of an association list, or nil, and the rest.
func split(list value.Value) (entry *value.Pair, rest value.Value) {
	if p, ok := list.(*value.Pair); ok {
		entry, _ = p.First.(*value.Pair)
		return entry, p.Second
	}
	return nil, nil
}

func startsWith[Key value.Value](list value.Value) bool {
	entry, _ := split(list)
	if entry == nil {
		return false
	}
	_, ok := entry.First.(Key)
	return ok
}

// IsEnvironment reports whether v is a list that starts with a name's binding.
func IsEnvironment(v value.Value) bool { return startsWith[lterm.Str](v) }

// IsMemory reports whether v is a list that starts with an address's cell.
func IsMemory(v value.Value) bool { return startsWith[*value.Address](v) }

// A Kind is what a name stands for.
type Kind string

// The kinds. The first four are the summands of Val.
const (
	Constant  Kind = "constant"
	Variable  Kind = "variable"
	Function  Kind = "function"
	Procedure Kind = "procedure"
	Other     Kind = "value"
)

// A Binding is a name in an environment.
type Binding struct {
	Name    string `json:"name"`
	Kind    Kind   `json:"kind"`
	Value   string `json:"value,omitempty"`   // of a constant, or of a value of another kind
	Address int    `json:"address,omitempty"` // of a variable
}

// A Cell is an address in a memory.
type Cell struct {
	Address int    `json:"address"`
	Name    string `json:"name,omitempty"` // the variable for which it was made; none for an array
	Value   string `json:"value"`          // an array is shown by its elements
}

// Bindings yields the visible names of env, the latest first. It stops where the environment outer starts.
func (n Notation) Bindings(env, outer value.Value) iter.Seq[Binding] {
	return func(yield func(Binding) bool) {
		end, _ := split(outer)
		seen := map[lterm.Str]bool{}
		for entry := range entries(env) {
			name, ok := entry.First.(lterm.Str)
			if !ok || entry == end || !seen[name] && !yield(n.binding(string(name), entry.Second)) {
				return
			}
			seen[name] = true
		}
	}
}

func (n Notation) binding(name string, v value.Value) Binding {
	if tagged, ok := v.(*value.Pair); ok {
		address, isAddress := tagged.Second.(*value.Address)
		switch tag := tagged.First; {
		case tag == int64(0):
			return Binding{Name: name, Kind: Constant, Value: n.Datum(tagged.Second)}
		case tag == int64(1) && isAddress:
			return Binding{Name: name, Kind: Variable, Address: address.Serial}
		case tag == int64(2):
			return Binding{Name: name, Kind: Function}
		case tag == int64(3):
			return Binding{Name: name, Kind: Procedure}
		}
	}
	return Binding{Name: name, Kind: Other, Value: n.Datum(v)}
}

// Cells yields the cells of a memory, in its own order.
func (n Notation) Cells(memory value.Value) iter.Seq[Cell] {
	return func(yield func(Cell) bool) {
		seen := map[*value.Address]bool{}
		for entry := range entries(memory) {
			address, ok := entry.First.(*value.Address)
			if !ok || !seen[address] && !yield(n.cell(address, entry.Second)) {
				return
			}
			seen[address] = true
		}
	}
}

func (n Notation) cell(address *value.Address, contents value.Value) Cell {
	if a, ok := asArray(address, contents); ok {
		return Cell{Address: address.Serial, Value: n.elements(a)}
	}
	name, _ := address.Label.(lterm.Str)
	return Cell{Address: address.Serial, Name: string(name), Value: n.Datum(contents)}
}

// ByAddress sorts cells in the order in which their addresses were made.
func ByAddress(cells []Cell) []Cell {
	slices.SortFunc(cells, func(a, b Cell) int { return a.Address - b.Address })
	return cells
}
