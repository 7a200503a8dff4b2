package calculation

import (
	"cmp"
	"slices"

	"lsem/internal/run/alpha"
)

// A difference is a part of the term before a step, and the part of the term after it that has its place.
type difference struct{ before, after *alpha.Term }

// A likeness says how two series of events compare. The zero one says that they are the same.
type likeness struct {
	differ  *difference // the first place where they do, or nil
	several bool        // they differ in other ways too
	unlike  bool        // they differ in more than names, constants and the order of arguments
	trusted bool        // an ellipsis hides what some events of the other side may be
	doubt   *difference // what is wrong there, if the ellipsis hides just the phrase that the other side shows
}

// then compares what follows, unless the two series have parted.
func (l likeness) then(rest func() likeness) likeness {
	if l.unlike {
		return l
	}
	m := rest()
	several := l.several || m.several || l.differ != nil && m.differ != nil && l.differ.after.Class != m.differ.after.Class
	return likeness{cmp.Or(l.differ, m.differ), several, m.unlike, l.trusted || m.trusted, cmp.Or(l.doubt, m.doubt)}
}

// A lockstep compares two terms event by event. It computes nothing, so a loop costs no more than
// its text. Both sides get one new variable for the result of a call, which is named after what
// waits for it: the branches that share a continuation thus come to the same question, and it is
// answered once.
type lockstep struct {
	*world
	known map[alpha.Class]likeness
}

func (l lockstep) terms(a, b *alpha.Term) likeness { return l.states(state{focus: a}, state{focus: b}) }

func (l lockstep) states(a, b state) likeness {
	question := a.class().With(b.class())
	answer, asked := l.known[question]
	if asked || a.class() == b.class() {
		return answer
	}
	l.Enter()
	defer l.Leave()
	x, xPhrases := l.next(a)
	y, yPhrases := l.next(b)
	switch {
	case l.isHidden(x.focus.Head()) || l.isHidden(y.focus.Head()):
		answer = l.hidden(x.state, y.state, xPhrases, yPhrases)
	case x.returns != y.returns:
		answer = likeness{differ: &difference{x.focus, y.focus}, unlike: true}
	case x.returns:
		answer = l.parts(x.focus, y.focus)
	default:
		answer = l.parts(x.focus, y.focus).then(func() likeness { return l.resume(x.state, y.state) })
	}
	l.known[question] = answer
	return answer
}

func (l lockstep) resume(a, b state) likeness {
	name := ellipsis
	if f := b.rest; f != nil && f.part == 1 && f.term.Parts[0].Kind == alpha.Lam {
		name = cmp.Or(f.term.Parts[0].Name, name)
	}
	result := l.variable(name, a.rest.classOf().With(b.rest.classOf()).With(alpha.Class{}))
	return l.states(state{result, a.rest}, state{result, b.rest})
}

// parts compares two values, or two events.
func (l lockstep) parts(a, b *alpha.Term) (answer likeness) {
	if a.Class == b.Class || a == unseen || b == unseen {
		return answer
	}
	l.Enter()
	defer l.Leave()
	here := likeness{differ: &difference{a, b}, unlike: a.Parts != nil || b.Parts != nil}
	aHead, as := a.Spine()
	bHead, bs := b.Spine()
	switch {
	case a.Kind != b.Kind || a.Kind == alpha.Atom || len(as) != len(bs):
		return here
	case a.Binds():
		x := l.variable(b.Name, a.Class.With(b.Class))
		return l.terms(l.Open(a, x), l.Open(b, x))
	case a.Kind == alpha.If:
		return l.parts(a.Parts[0], b.Parts[0]).
			then(func() likeness { return l.terms(a.Parts[1], b.Parts[1]) }).
			then(func() likeness { return l.terms(a.Parts[2], b.Parts[2]) })
	case a.Kind == alpha.Pair:
		return l.rows(a.Parts, b.Parts)
	}
	return l.parts(aHead, bHead).then(func() likeness { return l.rows(as, bs) })
}

// rows compares as many values on each side.
func (l lockstep) rows(as, bs []*alpha.Term) (answer likeness) {
	for i := range as {
		for j := range i {
			if as[i].Class != as[j].Class && as[i].Class == bs[j].Class && as[j].Class == bs[i].Class {
				bs = slices.Clone(bs)
				answer.differ, bs[i], bs[j] = &difference{as[j], bs[j]}, bs[j], bs[i]
			}
		}
	}
	for i := range as {
		answer = answer.then(func() likeness { return l.parts(as[i], bs[i]) })
	}
	return answer
}

// hidden compares two events of which one is a phrase that an ellipsis hides. That may be any of the
// phrases that the other side has just unfolded, or one whose unfolding the other side has written out.
func (l lockstep) hidden(x, y state, xPhrases, yPhrases []state) likeness {
	var slip, doubt *difference
	fits := false
	for _, pair := range slices.Concat(l.candidates(x, yPhrases, false), l.candidates(y, xPhrases, true)) {
		aHead, as := pair[0].focus.Spine()
		bHead, bs := pair[1].focus.Spine()
		answer := l.rows(as, bs).then(func() likeness { return l.resume(pair[0], pair[1]) })
		if answer.differ == nil && (!answer.trusted || aHead.Class == bHead.Class) {
			return answer
		}
		if answer.differ == nil {
			fits = true
		} else if doubt = cmp.Or(doubt, answer.differ); aHead.Class == bHead.Class || !answer.unlike && !answer.trusted {
			slip = cmp.Or(slip, answer.differ)
		}
	}
	if slip != nil {
		return likeness{differ: slip}
	}
	if fits {
		doubt = nil
	}
	return likeness{trusted: true, doubt: doubt}
}

// candidates pairs a hidden phrase with those that it may be, the side before the step first.
func (l lockstep) candidates(hidden state, others []state, isAfter bool) (pairs [][2]state) {
	head, args := hidden.focus.Spine()
	for _, other := range others {
		if otherHead, otherArgs := other.focus.Spine(); l.isHidden(head) && l.mayBeOne(head, otherHead) && len(args) == len(otherArgs) {
			if pairs = append(pairs, [2]state{hidden, other}); isAfter {
				slices.Reverse(pairs[len(pairs)-1][:])
			}
		}
	}
	return pairs
}
