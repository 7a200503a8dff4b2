package derivation

import "slices"

// A helper is a value that is named under "where". In the last term, a let binds it as far out as
// its free variables allow, so that a row of continuations is flat.
type helper struct {
	name, value *term
	// root stands for the top of the closed term that the helper lies in, which it may not leave.
	root *variable

	closed bool
	// rank orders the helpers that are bound at one place. Each may use those of lower rank.
	rank int
	// missing counts the free variables, root included, whose binders have yet to be passed.
	missing int
}

// nameFunction names an argument. Unfolding it later adds no free variable but newer helpers.
func (d *deriver) nameFunction(hint string, function *term) *term {
	h := &helper{name: (&variable{hint: hint, helper: true}).use(), value: function, root: d.root, rank: -len(d.helpers)}
	d.helpers = append(d.helpers, h)
	return h.name
}

// nameClosed names a part or an address, which is bound around the whole of the last term.
func (d *deriver) nameClosed(hint string, value *term, rank int) *helper {
	h := &helper{name: &term{text: d.fresh(hint, true)}, value: value, root: &variable{}, closed: true, rank: rank}
	d.helpers = append(d.helpers, h)
	return h
}

// await has h wait for the binders of its free variables. It is called before h's value is unfolded.
func (h *helper) await() {
	for _, v := range append(h.value.freeVariables(), h.root) {
		v.awaitedBy = append(v.awaitedBy, h)
		h.missing++
	}
}

// assemble gives the whole term, once all calculations are made.
func (d *deriver) assemble(main *helper) *term {
	closed := slices.DeleteFunc(slices.Clone(d.helpers), func(h *helper) bool { return !h.closed })
	for _, h := range append(closed, main) {
		enter([]*variable{h.root}, h.value)
	}
	bindAround(closed, main.value)
	main.value.tidy()
	return main.value
}

// enter binds, at the start of the scope of some variables, the helpers that awaited no others.
func enter(variables []*variable, scope *term) {
	for ; scope.isFunction(); scope = scope.body() {
		variables = append(variables, scope.parts[0].variables()...)
	}
	var ready []*helper
	for _, v := range variables {
		for _, h := range v.awaitedBy {
			if h.missing--; h.missing == 0 {
				ready = append(ready, h)
			}
		}
	}
	bindAround(ready, scope)
	for _, part := range scope.parts {
		if scope.binds() && part == scope.body() {
			enter(scope.parts[0].variables(), part)
		} else {
			enter(nil, part)
		}
	}
}

func bindAround(helpers []*helper, t *term) {
	slices.SortStableFunc(helpers, func(a, b *helper) int { return a.rank - b.rank })
	for _, h := range slices.Backward(helpers) {
		*t = *node(let, h.name, h.value, t.copy())
	}
}
