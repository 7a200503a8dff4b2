package calculation

import (
	"cmp"
	"slices"

	"lsem/internal/run/alpha"
)

// An equality says whether two terms are equal by the rules. The zero one says that they are.
type equality struct {
	differ  *difference // the smallest parts that are not, or nil
	unknown bool
}

func (e equality) holds() bool { return e == equality{} }

// and asks the second question, unless the answer to the first is no.
func (e equality) and(second func() equality) equality {
	if e.differ != nil {
		return e
	}
	if f := second(); !f.holds() {
		return f
	}
	return e
}

// A converter decides equality as a proof assistant does: it reduces both sides to weak head normal
// form and compares their parts, but first tries whether they apply the same thing to equal
// arguments. That way a loop that both sides share is never run.
type converter struct {
	*reducer
	patience int // the steps of one trail
	known    map[alpha.Class]equality
	trails   [2]map[alpha.Class]trail // without computing, and with
	depth    int
}

// equal tries with ever more patience, until the answer is known or the budget is spent.
func (w *world) equal(a, b *alpha.Term) *difference {
	r := &reducer{world: w, normal: map[alpha.Class]*alpha.Term{}, entered: map[alpha.Class]int{}, generic: map[alpha.Class][]*alpha.Term{}}
	for patience := 400; ; patience *= 8 {
		c := &converter{reducer: r, patience: patience, known: map[alpha.Class]equality{}, trails: [2]map[alpha.Class]trail{{}, {}}}
		if answer := c.terms(a, b); !answer.unknown {
			return answer.differ
		}
		for range patience {
			w.Spend()
		}
	}
}

func (c *converter) terms(a, b *alpha.Term) equality {
	question := a.Class.With(b.Class)
	answer, asked := c.known[question]
	if asked || a.Class == b.Class || a == unseen || b == unseen {
		return answer
	}
	if c.depth > c.patience {
		return equality{unknown: true}
	}
	c.Enter()
	c.depth++
	c.known[question] = equality{unknown: true} // a question cannot rest on itself
	answer = c.search(a, b)
	c.known[question] = answer
	c.depth--
	c.Leave()
	return answer
}

func (c *converter) trail(t *alpha.Term, computing int) trail {
	walked, known := c.trails[computing][t.Class]
	if !known {
		c.fuel = c.patience
		walked = c.follow(t, computing == 1)
		c.trails[computing][t.Class] = walked
	}
	return walked
}

func (c *converter) search(a, b *alpha.Term) equality {
	var x, y trail
	var asWritten *difference // between the arguments of a call, before that is computed
	for computing := range 2 {
		if x, y = c.trail(a, computing), c.trail(b, computing); c.meet(x, y) {
			return equality{}
		}
		for _, s := range c.landmarks(x) {
			for _, t := range c.landmarks(y) {
				if answer, alike := c.calls(s, t); alike && answer.holds() {
					return answer
				} else if alike && computing == 0 && s.Head().Kind != alpha.Lam {
					asWritten = cmp.Or(asWritten, answer.differ)
				}
			}
		}
	}
	answer := c.loops(x, y)
	if x.end != nil && y.end != nil {
		answer = c.ends(x.end, y.end)
	}
	if d := answer.differ; d != nil && d.before.Size+d.after.Size > 2 { // two atoms say it best
		answer.differ = cmp.Or(asWritten, d)
	}
	return answer
}

func (c *converter) meet(x, y trail) bool {
	seen := make(map[alpha.Class]bool, len(x.terms))
	for _, t := range x.terms {
		c.Spend()
		seen[t.Class] = true
	}
	return slices.ContainsFunc(y.terms, func(t *alpha.Term) bool { return seen[t.Class] })
}

// landmarks picks the first and the last few terms of a trail that the other side may well have too.
// A λ is one only if it has been entered before, as a continuation is from each branch.
func (c *converter) landmarks(walked trail) []*alpha.Term {
	const few = 2
	var all []*alpha.Term
	for _, t := range walked.terms {
		if head := t.Head(); head.Kind != alpha.Lam || t != head && c.entered[head.Class] > 1 {
			all = append(all, t)
		}
	}
	if len(all) > 2*few {
		return slices.Delete(all, few, len(all)-few)
	}
	return all
}

// calls compares two terms part by part, if they apply like heads to as many arguments.
func (c *converter) calls(a, b *alpha.Term) (answer equality, alike bool) {
	aHead, as := a.Spine()
	bHead, bs := b.Spine()
	if aHead.Kind != bHead.Kind || len(as) != len(bs) ||
		aHead.Kind == alpha.Atom && aHead.Class != bHead.Class && aHead != unseen && bHead != unseen && !c.mayBeOne(aHead, bHead) {
		return answer, false
	}
	if aHead.Kind == alpha.Lam { // the arguments tell sooner that two redexes have nothing to do with each other
		return c.rows(as, bs).and(func() equality { return c.bodies(aHead, bHead) }), true
	}
	if aHead.Kind == alpha.Fix {
		answer = c.bodies(aHead, bHead)
	} else {
		answer = c.rows(aHead.Parts, bHead.Parts)
	}
	return answer.and(func() equality { return c.rows(as, bs) }), true
}

func (c *converter) rows(as, bs []*alpha.Term) (answer equality) {
	for i := range as {
		answer = answer.and(func() equality { return c.terms(as[i], bs[i]) })
	}
	return answer
}

// bodies compares two functions at a generic argument, and then at each name that they have
// compared it with. Two states are thus equal whatever the order of their updates.
func (c *converter) bodies(a, b *alpha.Term) equality {
	x := c.variable(b.Name, a.Class.With(b.Class))
	if _, known := c.generic[x.Class]; !known && a.Kind == alpha.Lam {
		c.generic[x.Class] = nil
	}
	answer := c.terms(c.Open(a, x), c.Open(b, x))
	for i := 0; i < len(c.generic[x.Class]); i++ {
		name := c.generic[x.Class][i]
		answer = answer.and(func() equality { return c.terms(c.Open(a, name), c.Open(b, name)) })
	}
	return answer
}

// ends compares two weak head normal forms. A fixed point that stays folded is unfolded once to meet what is not one.
func (c *converter) ends(a, b *alpha.Term) equality {
	if answer, alike := c.calls(a, b); alike {
		return answer
	}
	unfolded := func(t *alpha.Term) *alpha.Term {
		head, args := t.Spine()
		return alpha.Apply(c.Open(head, head), args...)
	}
	switch aFolded, bFolded := a.Head().Kind == alpha.Fix, b.Head().Kind == alpha.Fix; {
	case aFolded && !bFolded:
		return c.terms(unfolded(a), b)
	case bFolded && !aFolded:
		return c.terms(a, unfolded(b))
	}
	return equality{differ: &difference{a, b}}
}

// loops compares two trails of which one has not ended. They are equal if one side is the other
// some turns later. They differ if a loop is proved endless, and the other side ends or is another such loop.
func (c *converter) loops(x, y trail) equality {
	if x.end != nil && y.end != nil {
		return equality{}
	}
	isTurn := func(t *alpha.Term) bool { return t.Kind == alpha.App && t.Head().Kind == alpha.Fix }
	turns := func(walked trail) []*alpha.Term {
		return slices.DeleteFunc(slices.Clone(walked.terms), func(t *alpha.Term) bool { return !isTurn(t) })
	}
	xs, ys := turns(x), turns(y)
	for i := 0; len(xs) > 0 && len(ys) > 0 && i*i < c.patience && i < max(len(xs), len(ys)); i++ {
		for _, pair := range [][2]*alpha.Term{{xs[min(i, len(xs)-1)], ys[0]}, {xs[0], ys[min(i, len(ys)-1)]}} {
			if answer, alike := c.calls(pair[0], pair[1]); alike && answer.holds() {
				return answer
			}
		}
	}
	a, b := cmp.Or(x.end, c.endless(x, xs)), cmp.Or(y.end, c.endless(y, ys))
	switch {
	case a == nil || b == nil:
		return equality{unknown: true}
	case x.end != nil || y.end != nil:
		return equality{differ: &difference{a, b}}
	}
	if answer := c.bodies(a.Head(), b.Head()); answer.differ != nil {
		return answer
	}
	return equality{unknown: true}
}

// endless gives a turn of a loop that comes back to itself whatever its arguments are, or nil.
func (c *converter) endless(walked trail, turns []*alpha.Term) *alpha.Term {
	if walked.end != nil || len(turns) == 0 {
		return nil
	}
	loop, args := turns[len(turns)-1].Spine()
	general := loop
	for range args {
		general = alpha.Apply(general, c.variable(ellipsis, general.Class.With(alpha.Class{})))
	}
	isAgain := func(t *alpha.Term) bool {
		head, its := t.Spine()
		return head.Class == loop.Class && len(its) >= len(args)
	}
	if !slices.ContainsFunc(c.trail(general, 1).terms[1:], isAgain) {
		return nil
	}
	return turns[slices.IndexFunc(turns, isAgain)]
}
