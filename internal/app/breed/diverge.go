package breed

import "lsem/lterm"

// A divergence is where a program's term under one semantics is not its term under another. A run of
// the first that meets none of these places is, step for step, a run of the second.
type divergence struct {
	atOnce   bool
	suspects map[lterm.Term]bool // a λ is met when it is entered, and any other term when it is evaluated
	compared map[[2]*lterm.Def]bool
}

func diverge(a, b lterm.Term) divergence {
	d := divergence{suspects: map[lterm.Term]bool{}, compared: map[[2]*lterm.Def]bool{}}
	d.atOnce = !d.alike(a, b)
	return d
}

// alike reports whether two terms start alike. If their parts do not, it suspects the first.
func (d *divergence) alike(a, b lterm.Term) bool {
	switch a := a.(type) {
	case *lterm.Def:
		b, ok := b.(*lterm.Def)
		if !ok || a == b {
			return ok
		}
		alike, done := d.compared[[2]*lterm.Def{a, b}]
		if !done {
			alike = d.alike(a.Term, b.Term)
			d.compared[[2]*lterm.Def{a, b}] = alike
		}
		return alike
	case *lterm.Int:
		b, ok := b.(*lterm.Int)
		return ok && a.Value.Cmp(b.Value) == 0
	}
	ours, kind := partsOf(a)
	theirs, other := partsOf(b)
	if kind == leaf || kind != other {
		return a == b
	}
	for i, part := range ours {
		if part == nil || d.alike(part, theirs[i]) {
			continue
		}
		if _, kind := partsOf(part); kind == leaf || kind == abstraction {
			part = a
		}
		d.suspects[part] = true
	}
	return true
}

type termKind int

const (
	leaf termKind = iota
	abstraction
	application
	fixedPoint
	binding
	conditional
	pair
)

func partsOf(t lterm.Term) ([3]lterm.Term, termKind) {
	switch t := t.(type) {
	case *lterm.Lam:
		return [3]lterm.Term{t.Body}, abstraction
	case *lterm.App:
		return [3]lterm.Term{t.Fun, t.Arg}, application
	case *lterm.Fix:
		return [3]lterm.Term{t.Body}, fixedPoint
	case *lterm.Let:
		return [3]lterm.Term{t.Value, t.Body}, binding
	case *lterm.If:
		return [3]lterm.Term{t.Cond, t.Then, t.Else}, conditional
	case *lterm.Pair:
		return [3]lterm.Term{t.First, t.Second}, pair
	}
	return [3]lterm.Term{}, leaf
}
