package calculation

import (
	"slices"

	"lsem/internal/run/alpha"
	"lsem/internal/run/delta"
	"lsem/lterm"
)

// A reducer takes steps at the head of a closed term, by the rules of --normalize and the equations.
// Equal terms share their work, so it is lazy.
type reducer struct {
	*world
	fuel    int
	normal  map[alpha.Class]*alpha.Term // weak head normal forms
	entered map[alpha.Class]int         // for each λ, how often
	// generic has the variables that stand for any argument but the names listed, which they have been compared with.
	generic map[alpha.Class][]*alpha.Term
}

// A trail is a term and its reducts.
type trail struct {
	terms []*alpha.Term
	end   *alpha.Term // the weak head normal form, or nil if the fuel ran out first
}

// follow takes every step that it can. Unless it computes, those are only β-steps and equations.
func (r *reducer) follow(t *alpha.Term, computes bool) (walked trail) {
	r.Enter()
	defer r.Leave()
	var folded *alpha.Term
	for ; r.fuel > 0; r.fuel-- {
		walked.terms = append(walked.terms, t)
		next := r.step(t, computes)
		if next == nil {
			break
		}
		if t.Head().Kind == alpha.Fix {
			folded = t
		}
		t = next
	}
	if r.fuel > 0 {
		if walked.end = t; folded != nil && t.Head().Kind == alpha.If {
			walked.end = folded // it would only come to a conditional that cannot choose
		}
	}
	return walked
}

// step gives nil if there is none, or if the fuel runs out.
func (r *reducer) step(t *alpha.Term, computes bool) *alpha.Term {
	head, args := t.Spine()
	for range args {
		r.Spend()
	}
	if right := r.unfold(head); right != nil {
		return alpha.Apply(right, args...)
	}
	prim, isPure := delta.OfAtom(head.Atom).(lterm.Prim)
	switch {
	case head.Kind == alpha.Lam && len(args) > 0:
		r.entered[head.Class]++
		return alpha.Apply(r.Open(head, args[0]), args[1:]...)
	case !computes:
	case head.Kind == alpha.Fix && len(args) > 0:
		return alpha.Apply(r.Open(head, head), args...)
	case head.Kind == alpha.If:
		if holds, decided := r.shape(r.inspect(head.Parts[0])).(lterm.Bool); decided && bool(holds) {
			return alpha.Apply(head.Parts[1], args...)
		} else if decided {
			return alpha.Apply(head.Parts[2], args...)
		}
	case isPure && len(args) >= prim.Arity():
		operands := slices.Clone(args[:prim.Arity()])
		for i, operand := range operands {
			operands[i] = r.inspect(operand)
		}
		if result := r.decide(prim, operands); result != nil && r.fuel > 0 {
			return alpha.Apply(result, args[len(operands):]...)
		}
	case r.body(head) != nil:
		return alpha.Apply(r.body(head), args...)
	}
	return nil
}

// inspect gives the value of a test or an operand, or unseen if the fuel runs out.
func (r *reducer) inspect(t *alpha.Term) *alpha.Term {
	if r.normal[t.Class] != nil {
		return r.normal[t.Class]
	}
	value := r.follow(t, true).end
	for ; value != nil && value.Kind == alpha.Fix; r.fuel-- {
		unfolded := r.follow(r.Open(value, value), true).end
		if unfolded != nil && unfolded.Head().Kind == alpha.If {
			break
		}
		value = unfolded
	}
	if value == nil {
		return unseen
	}
	r.normal[t.Class] = value
	return value
}

// decide is act, and also takes a generic variable to differ from a name.
func (r *reducer) decide(prim lterm.Prim, operands []*alpha.Term) *alpha.Term {
	for i, operand := range operands {
		names, isGeneric := r.generic[operand.Class]
		other := operands[len(operands)-1-i]
		if _, isName := other.Atom.(lterm.Str); isGeneric && isName && (prim == lterm.Equal || prim == lterm.NotEqual) {
			if !slices.ContainsFunc(names, func(name *alpha.Term) bool { return name.Class == other.Class }) {
				r.generic[operand.Class] = append(names, other)
			}
			return r.constant(lterm.Bool(prim == lterm.NotEqual))
		}
	}
	return r.act(prim, operands)
}

// shape is what a primitive sees of a value.
func (w *world) shape(t *alpha.Term) delta.Shape {
	head, args := t.Spine()
	prim, isPure := delta.OfAtom(head.Atom).(lterm.Prim)
	switch {
	case t.Kind == alpha.Lam || isPure && len(args) < prim.Arity():
		return delta.Function
	case t.Kind == alpha.Pair:
		return delta.Pair
	}
	return delta.OfAtom(t.Atom)
}

// act gives what a pure primitive makes of some values, or nil.
func (w *world) act(prim lterm.Prim, operands []*alpha.Term) *alpha.Term {
	var shapes []delta.Shape
	var components []*alpha.Term
	for _, operand := range operands {
		shapes = append(shapes, w.shape(operand))
		for range delta.Size(shapes[len(shapes)-1]) / 8 {
			w.Spend()
		}
		if operand.Kind == alpha.Pair {
			components = append(components, operand.Parts...)
		}
	}
	plain, err := delta.Apply(w.host, prim, shapes)
	if w.Check(err); plain == nil {
		return nil
	}
	result := w.closed(plain)
	for _, component := range slices.Backward(components) {
		result = w.Open(alpha.New(alpha.Lam, "", result), component)
	}
	return result
}
