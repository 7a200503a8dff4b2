package lterm

import (
	"slices"

	"lsem/internal/text/written"
)

const groupSuffix = "_group"

// bindings makes those of a let or a where, in the current block.
func (x *expander) bindings(row []*written.Expr) {
	for _, group := range written.Groups(row, true) {
		x.define(group, x.let)
	}
}

// define makes the values of a group, and lets bind give each its slot.
//
// Functions that call each other make a list that is its own fixed point. Each is also one by
// itself, which tells the normaliser that it must not be unfolded at every call.
func (x *expander) define(group []*written.Expr, bind func(name string, value Term) slot) {
	first, left := group[0], group[0].Parts[0]
	if len(group) == 1 {
		var value Term
		if first.Kind == written.Function && slices.Contains(slices.Collect(first.Last().Binders()), left) {
			value = x.fix(first)
		} else {
			value = x.term(first.Last())
		}
		x.destructure(left, bind(hint(left, ""), value))
		return
	}
	locate := func(list slot) {
		for _, function := range group {
			x.slots[function.Parts[0]], list = list.then(Fst), list.then(Snd)
		}
	}
	locate(x.enter())
	var list Term = Nil{}
	for _, function := range slices.Backward(group) {
		list = &Pair{x.fix(function), list}
	}
	x.depth--
	locate(bind(left.Text+groupSuffix, &Fix{"group", list, x.site(first)}))
	for _, function := range group {
		name := function.Parts[0]
		x.slots[name] = bind(name.Text, x.fetch(x.slots[name], nil))
	}
}

// destructure binds the names of a parameter to the parts of the value in a slot.
func (x *expander) destructure(pattern *written.Expr, whole slot) {
	if x.slots[pattern] = whole; pattern.Kind != written.Tuple {
		return
	}
	site := x.site(pattern)
	for i, component := range pattern.Leading() {
		x.destructure(component, x.let(hint(component, ""), x.fetch(whole.then(Fst), site)))
		name := "" // the rest of a tuple has none
		if i == len(pattern.Parts)-2 {
			name = hint(pattern.Last(), "")
		}
		whole = x.let(name, x.fetch(whole.then(Snd), site))
	}
	x.destructure(pattern.Last(), whole)
}
