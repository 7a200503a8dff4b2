package lterm

import (
	"slices"

	"lsem/internal/text/written"
)

// A match is what a pattern asks of a value, and the names that it then binds.
type match struct {
	tests []Term
	names []*written.Expr
	at    []slot // of each name's value
}

// cases tries the arms in turn. All the tests of a pattern make one condition, so no arm is copied,
// and none has to become a function.
func (x *expander) cases(e *written.Expr) Term {
	return x.block(func() Term {
		subject := x.evaluated("t", e.Parts[0])
		arms := slices.Collect(slices.Chunk(e.Parts[1:], 2))
		// Only beside patterns of another kind may a summand's pattern meet a value that has no tag.
		mixed := slices.ContainsFunc(arms, func(arm []*written.Expr) bool { return arm[0].Test == nil && arm[0].Kind != written.Name })
		var t Term = &App{Error, Str("no pattern of the case matches"), x.site(e)}
		for _, arm := range slices.Backward(arms) {
			var m match
			site := x.site(arm[0])
			if mixed && arm[0].Test != nil {
				m.tests = []Term{apply(site, IsPair, x.fetch(subject, site))}
			}
			x.match(arm[0], subject, &m)
			body := x.block(func() Term {
				for i, name := range m.names {
					x.slots[name] = x.let(name.Text, x.fetch(m.at[i], site))
				}
				return x.term(arm[1])
			})
			if len(m.tests) == 0 {
				t = body
			} else {
				t = &If{conjunction(m.tests, site), body, t, site}
			}
		}
		return t
	})
}

func conjunction(tests []Term, site *Site) Term {
	t := tests[len(tests)-1]
	for _, test := range slices.Backward(tests[:len(tests)-1]) {
		t = &If{test, t, Bool(false), site}
	}
	return t
}

func (x *expander) match(pattern *written.Expr, at slot, m *match) {
	site := x.site(pattern)
	test := func(predicate Term, args ...Term) { m.tests = append(m.tests, apply(site, predicate, args...)) }
	firsts := func(patterns []*written.Expr) {
		for _, first := range patterns {
			test(IsPair, x.fetch(at, site))
			x.match(first, at.then(Fst), m)
			at = at.then(Snd)
		}
	}
	switch {
	case pattern.Test != nil:
		if pattern.Test.Kind == written.Integer {
			test(Equal, x.fetch(at.then(Fst), site), x.term(pattern.Test))
		} else {
			test(x.term(pattern.Test), x.fetch(at, site))
		}
		if pattern.Kind == written.Injection {
			x.match(pattern.Last(), at.then(Snd), m)
		}
	case pattern.Kind == written.Name:
		if pattern.Text != "_" {
			m.names, m.at = append(m.names, pattern), append(m.at, at)
		}
	case pattern.Kind == written.Tuple, pattern.Kind == written.Cons:
		firsts(pattern.Leading())
		x.match(pattern.Last(), at, m)
	case pattern.Kind == written.List:
		firsts(pattern.Parts)
		test(Equal, x.fetch(at, site), Nil{})
	default:
		test(Equal, x.fetch(at, site), x.term(pattern))
	}
}
