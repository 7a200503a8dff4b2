package calculation

import (
	"lsem/internal/run/alpha"
	"lsem/lterm"
)

// A term, evaluated by value with nothing computed, is a series of events: calls of what has no λ
// to enter, such as a definition, a primitive or a fixed point; tests; and last its return.
// Equations, lets and the order in which they are written out leave no trace in that series.

// A state is a term under evaluation.
type state struct {
	focus *alpha.Term
	rest  *frame
}

// A frame is a term that waits for the value of one of its parts. Those before it are values.
type frame struct {
	term  *alpha.Term
	part  int
	next  *frame
	class alpha.Class // of it and those after it, whatever the part is
}

func (f *frame) classOf() alpha.Class {
	if f == nil {
		return alpha.Class{}
	}
	return f.class
}

func (s state) class() alpha.Class { return s.rest.classOf().With(s.focus.Class) }

func descend(t *alpha.Term, part int, rest *frame) state {
	class := rest.classOf().With(alpha.Class{uint64(t.Kind), uint64(part)})
	for i, other := range t.Parts {
		if i != part {
			class = class.With(other.Class)
		}
	}
	return state{t.Parts[part], &frame{t, part, rest, class}}
}

func (f *frame) hasArgument() bool { return f != nil && f.term.Kind == alpha.App && f.part == 0 }

// An event is a state whose focus is a value, a call with values for its arguments, a conditional
// with a value for its test, or a fixed point that is no function.
type event struct {
	state
	returns bool
}

// next evaluates as far as an event. It also lists the calls of phrases on the way, the event included.
func (w *world) next(s state) (_ event, phrases []state) {
	for evaluated := false; ; w.Spend() {
		t, f := s.focus, s.rest
		if !evaluated {
			switch {
			case t.Kind == alpha.Fix && t.Parts[0].Kind != alpha.Lam:
				return event{state: s}, phrases
			case t.Parts != nil && !t.Binds() && !w.values[t.Class]:
				s = descend(t, 0, f)
				continue
			case w.phraseOf(t) == nil:
				evaluated = true
				continue
			}
		} else if f == nil {
			return event{s, true}, phrases
		} else if t = f.term.WithPart(f.part, t); t.Kind == alpha.If {
			return event{state: state{t, f.next}}, phrases
		} else if f.part == 0 {
			s, evaluated = descend(t, 1, f.next), false
			continue
		} else {
			f = f.next
		}

		// t is a phrase, or a pair or an application whose parts are values.
		s, evaluated = state{t, f}, true
		head, args := t.Spine()
		switch p := w.phraseOf(head); {
		case t.Kind == alpha.Pair:
			w.values[t.Class] = true
		case head.Kind == alpha.Lam:
			s.focus, evaluated = w.Open(head, args[0]), false
		case (head.Atom == lterm.Fst || head.Atom == lterm.Snd) && len(args) == 1 && args[0].Kind == alpha.Pair:
			s.focus = args[0].Parts[head.Atom.(lterm.Prim)-lterm.Fst]
		case (head.Atom == lterm.Fst || head.Atom == lterm.Snd || head.Atom == lterm.NewAddr) && len(args) == 1:
			w.values[t.Class] = true // a derivation moves these as it does values
		case f.hasArgument() && (p == nil || len(args) < w.Arity(p.Function)):
			// The call waits for its other arguments.
		case p == nil:
			return event{state: s}, phrases
		default:
			if phrases = append(phrases, s); w.unfold(head) == nil {
				return event{state: s}, phrases
			}
			s.focus, evaluated = alpha.Apply(w.unfold(head), args...), false
		}
	}
}
