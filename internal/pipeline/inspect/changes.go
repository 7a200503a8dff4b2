package inspect

import (
	"slices"

	"lsem/internal/run/value"
)

// A Change is a cell that has been written, or one element of an array. An empty Value says that
// the cell is no longer assigned.
type Change struct {
	Cell
	Index *int64 `json:"index,omitempty"`
}

// Changes lists what was written between two memories, the earliest first. It reads only the
// cells that they do not share, which the machine has just had to make.
func (n Notation) Changes(before, after value.Value) (changes []Change) {
	was, now := unshared(before, after)
	old, written := map[*value.Address]*value.Pair{}, map[*value.Address]bool{}
	for _, entry := range slices.Backward(was) {
		if address, ok := entry.First.(*value.Address); ok {
			old[address] = entry
		}
	}
	for _, entry := range now {
		if address, ok := entry.First.(*value.Address); ok && !written[address] {
			if written[address] = true; old[address] != entry {
				changes = append(changes, n.written(address, old[address], entry.Second)...)
			}
		}
	}
	for _, entry := range was {
		if address, ok := entry.First.(*value.Address); ok && !written[address] {
			written[address] = true
			changes = append(changes, n.dropped(address, entry.Second, after))
		}
	}
	slices.Reverse(changes)
	return changes
}

func (n Notation) written(address *value.Address, old *value.Pair, contents value.Value) (changes []Change) {
	if a, ok := asArray(address, contents); ok && old != nil {
		if was, ok := asArray(address, old.Second); ok {
			for _, index := range a.differences(was) {
				changes = append(changes, Change{Cell{Address: address.Serial, Value: n.Datum(a.at(index))}, &index})
			}
			return changes
		}
	}
	return []Change{{Cell: n.cell(address, contents)}}
}

// dropped is the change of a cell that a semantics has rolled back. It may have been hiding an older one.
func (n Notation) dropped(address *value.Address, contents, memory value.Value) Change {
	for entry := range entries(memory) {
		if entry.First == address {
			return Change{Cell: n.cell(address, entry.Second)}
		}
	}
	return Change{Cell: Cell{Address: address.Serial, Name: n.cell(address, contents).Name}}
}

// unshared gives the entries of two lists that come before their common tail.
func unshared(a, b value.Value) (ofA, ofB []*value.Pair) {
	lists := [2]value.Value{a, b}
	var found [2][]*value.Pair
	places := map[value.Value]int{} // of each tail met so far, in its list
	for side, idle := 0, 0; idle < 2; side = 1 - side {
		entry, rest := split(lists[side])
		if idle++; entry == nil {
			continue
		}
		if place, met := places[lists[side]]; met {
			found[1-side] = found[1-side][:place]
			break
		}
		places[lists[side]] = len(found[side])
		found[side], lists[side], idle = append(found[side], entry), rest, 0
	}
	return found[0], found[1]
}
