package written

import (
	"cmp"
	"iter"
	"slices"
)

// Groups sorts resolved bindings so that each group comes after those that it needs. A group is one
// binding, or several that all need one another. If inSequence, the values keep their order.
func Groups(bindings []*Expr, inSequence bool) [][]*Expr {
	if !slices.ContainsFunc(bindings, func(b *Expr) bool { return b.Kind == Function }) {
		return slices.Collect(slices.Chunk(bindings, 1))
	}
	owners := map[*Expr]*Expr{}
	for _, b := range bindings {
		for _, name := range b.Parts[0].names() {
			owners[name] = b
		}
	}
	needs := map[*Expr][]*Expr{}
	var lastValue *Expr
	for _, b := range bindings {
		if b.Kind == Binding && inSequence {
			if lastValue != nil {
				needs[b] = []*Expr{lastValue}
			}
			lastValue = b
		}
		for binder := range b.Last().Binders() {
			if owner := owners[binder]; owner != nil {
				needs[b] = append(needs[b], owner)
			}
		}
	}
	return components(bindings, needs)
}

// Binders gives the binder of each name in e that has one.
func (e *Expr) Binders() iter.Seq[*Expr] {
	return func(yield func(*Expr) bool) {
		more := true
		e.Walk(func(e *Expr) {
			if binder := cmp.Or(e.Test, e).Binder; binder != nil && more {
				more = yield(binder)
			}
		})
	}
}

// components is Tarjan's search for those that are strongly connected.
func components(nodes []*Expr, needs map[*Expr][]*Expr) (groups [][]*Expr) {
	done := len(nodes) + 1
	numbers := map[*Expr]int{} // in the order of visits, from 1
	var stack []*Expr
	var visit func(*Expr) int
	visit = func(node *Expr) int {
		if numbers[node] > 0 {
			return numbers[node]
		}
		number, start := len(numbers)+1, len(stack)
		numbers[node], stack = number, append(stack, node)
		least := number
		for _, needed := range needs[node] {
			least = min(least, visit(needed))
		}
		if least == number {
			group := slices.SortedFunc(slices.Values(stack[start:]), func(a, b *Expr) int { return a.Start - b.Start })
			for _, member := range group {
				numbers[member] = done
			}
			groups, stack = append(groups, group), stack[:start]
		}
		return least
	}
	for _, node := range nodes {
		visit(node)
	}
	return groups
}
