package partial

// A binding is an environment of the evaluator. With its jump pointers (Myers, 1983), a look-up
// takes logarithmic time.
type binding struct {
	value value
	next  *binding
	*level
}

type level struct {
	depth int
	jump  *binding // or nil
}

// shallow are the levels that need no jump. Nearly all bindings share them, since a denotation is
// closed, and an equation binds few variables.
var shallow = func() (levels [16]level) {
	for i := range levels {
		levels[i].depth = i
	}
	return levels
}()

func (b *binding) with(v value) *binding {
	if b == nil {
		return &binding{v, nil, &shallow[0]}
	} else if b.depth+1 < len(shallow) {
		return &binding{v, b, &shallow[b.depth+1]}
	}
	jump := b
	if j := b.jump; j != nil && j.jump != nil && b.depth-j.depth == j.depth-j.jump.depth {
		jump = j.jump
	}
	return &binding{v, b, &level{b.depth + 1, jump}}
}

// holdsHeavy reports whether b binds a closure that is not light.
func (b *binding) holdsHeavy() bool {
	for ; b != nil; b = b.next {
		if c, ok := b.value.(*closure); ok && !c.light {
			return true
		}
	}
	return false
}

func (b *binding) holds(v value) bool {
	for ; b != nil && b.value != v; b = b.next {
	}
	return b != nil
}

func (b *binding) at(index int) value {
	for depth := b.depth - index; b.depth > depth; {
		if b.jump != nil && b.jump.depth >= depth {
			b = b.jump
		} else {
			b = b.next
		}
	}
	return b.value
}
