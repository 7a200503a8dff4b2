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
	old, written := map[value.Value]entry{}, map[value.Value]bool{}
	for _, e := range slices.Backward(was) {
		old[n.identity(e.key)] = e
	}
	for _, e := range now {
		if key := n.identity(e.key); !written[key] {
			if written[key] = true; old[key].origin != e.origin {
				changes = append(changes, n.written(e, old[key])...)
			}
		}
	}
	for _, e := range was {
		if key := n.identity(e.key); !written[key] {
			written[key] = true
			changes = append(changes, n.dropped(e, after))
		}
	}
	slices.Reverse(changes)
	return changes
}

// written gives the changes from old, which may be the zero entry, to e.
func (n Notation) written(e, old entry) (changes []Change) {
	if address, ok := e.key.(*value.Address); ok {
		a, isArray := asArray(address, e.value)
		if was, wasArray := asArray(address, old.value); isArray && wasArray {
			for _, index := range a.differences(was) {
				changes = append(changes, Change{Cell{Address: address.Serial, Value: n.Datum(a.at(index))}, &index})
			}
			return changes
		}
	}
	return []Change{{Cell: n.cell(e.key, e.value)}}
}

// dropped is the change of a cell that a semantics has rolled back. It may have been hiding an older one.
func (n Notation) dropped(gone entry, memory value.Value) Change {
	key := n.identity(gone.key)
	for e := range entries(memory) {
		if n.identity(e.key) == key {
			return Change{Cell: n.cell(e.key, e.value)}
		}
	}
	cell := n.cell(gone.key, gone.value)
	cell.Value = ""
	return Change{Cell: cell}
}

// unshared gives the entries of two maps that come before their common tail.
func unshared(a, b value.Value) (ofA, ofB []entry) {
	maps := [2]value.Value{a, b}
	var found [2][]entry
	places := map[value.Value]int{} // of each tail met so far, in its map
	for side, idle := 0, 0; idle < 2; side = 1 - side {
		first, rest, ok := split(maps[side])
		if idle++; !ok {
			continue
		}
		if place, met := places[maps[side]]; met {
			found[1-side] = found[1-side][:place]
			break
		}
		places[maps[side]] = len(found[side])
		found[side], maps[side], idle = append(found[side], first), rest, 0
	}
	return found[0], found[1]
}
