package inspect

import (
	"strings"

	"lsem/internal/run/value"
)

// An array is the contents of an array's cell: see prelude/arrays.lam.
type array struct {
	length        int64
	initial, tree value.Value
}

func asArray(address *value.Address, contents value.Value) (array, bool) {
	length, hasLength := address.Label.(int64)
	cell, isPair := contents.(*value.Pair)
	if !hasLength || !isPair {
		return array{}, false
	}
	return array{length, cell.First, cell.Second}, true
}

// open gives the element at the root of one of a's trees, and the two trees under it.
func (a array) open(tree value.Value) (element value.Value, below value.Pair) {
	if root, ok := tree.(*value.Pair); ok {
		if below, ok := root.Second.(*value.Pair); ok {
			return root.First, *below
		}
	}
	return a.initial, value.Pair{}
}

func (a array) at(index int64) value.Value {
	element, below := a.open(a.tree)
	for ; index > 0; index = (index - 1) / 2 {
		if index%2 == 1 {
			element, below = a.open(below.First)
		} else {
			element, below = a.open(below.Second)
		}
	}
	return element
}

// differences lists the indices at which a and old differ. It skips the trees that they share.
func (a array) differences(old array) (indices []int64) {
	var visit func(now, before value.Value, index, stride int64)
	visit = func(now, before value.Value, index, stride int64) {
		p, _ := now.(*value.Pair)
		if q, _ := before.(*value.Pair); p == q || index >= a.length {
			return
		}
		x, nowBelow := a.open(now)
		y, beforeBelow := old.open(before)
		if x != y {
			indices = append(indices, index)
		}
		visit(nowBelow.First, beforeBelow.First, index+stride, 2*stride)
		visit(nowBelow.Second, beforeBelow.Second, index+2*stride, 2*stride)
	}
	visit(a.tree, old.tree, 0, 1)
	return indices
}

func (n Notation) elements(a array) string {
	var text strings.Builder
	for i := int64(0); i < a.length && text.Len() <= n.Width; i++ {
		if i > 0 {
			text.WriteString(", ")
		}
		text.WriteString(n.Datum(a.at(i)))
	}
	return n.Clip("[" + text.String() + "]")
}
