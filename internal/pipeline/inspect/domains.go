// Package inspect reads environments and memories out of values, and words them for people.
//
// It knows a finite map by its shape alone: an association list, or a function built by updates.
// In any other value it finds no binding and no cell, and the value can still be shown as it is.
package inspect

import (
	"cmp"
	"iter"
	"slices"
	"strconv"
	"strings"

	"lsem/internal/run/value"
	"lsem/lterm"
)

// IsEnvironment reports whether v is a map that starts with a name's binding.
func IsEnvironment(v value.Value) bool {
	first, _, _ := split(v)
	return keyKind(first.key) == ByName
}

// IsMemory reports whether v is a map that starts with an address's cell.
func IsMemory(v value.Value) bool { return kindOf(v) == ByAddress }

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

// A Cell is an address in a memory. Where the memory's keys are not addresses, Address is 0, and Name shows the key.
type Cell struct {
	Address int    `json:"address"`
	Name    string `json:"name,omitempty"` // the variable for which it was made; none for an array
	Value   string `json:"value"`          // an array is shown by its elements
}

// Bindings yields the visible names of env, the latest first. It stops where the environment outer starts.
func (n Notation) Bindings(env, outer value.Value) iter.Seq[Binding] {
	return func(yield func(Binding) bool) {
		end, _, _ := split(outer)
		seen := map[lterm.Str]bool{}
		for entry := range entries(env) {
			name, ok := entry.key.(lterm.Str)
			if !ok || entry.origin == end.origin || !seen[name] && !yield(n.binding(string(name), entry.value)) {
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
		seen := map[value.Value]bool{}
		for entry := range entries(memory) {
			if key := n.identity(entry.key); !seen[key] {
				if seen[key] = true; !yield(n.cell(entry.key, entry.value)) {
					return
				}
			}
		}
	}
}

// identity gives equal keys one Go value.
func (n Notation) identity(key value.Value) value.Value {
	if keyKind(key) == NoStore {
		return n.Datum(key)
	}
	return key
}

func (n Notation) cell(key, contents value.Value) Cell {
	switch key := key.(type) {
	case *value.Address:
		if a, ok := asArray(key, contents); ok {
			return Cell{Address: key.Serial, Value: n.elements(a)}
		}
		name, _ := key.Label.(lterm.Str)
		return Cell{Address: key.Serial, Name: string(name), Value: n.Datum(contents)}
	case lterm.Str:
		return Cell{Name: string(key), Value: n.Datum(contents)}
	case int64:
		return Cell{Name: "#" + strconv.FormatInt(key, 10), Value: n.Datum(contents)}
	}
	return Cell{Name: n.Datum(key), Value: n.Datum(contents)}
}

// Sorted puts cells in the order in which their addresses were made, or else in that of their names.
func Sorted(cells []Cell) []Cell {
	slices.SortFunc(cells, func(a, b Cell) int { return cmp.Or(a.Address-b.Address, strings.Compare(a.Name, b.Name)) })
	return cells
}
