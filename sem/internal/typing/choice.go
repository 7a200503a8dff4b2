package typing

import (
	"slices"

	"lsem/internal/text/written"
	"lsem/sem/internal/signature"
)

// An origin is an arm of a choice, in its clause.
type origin struct {
	in  *clauseChecker
	arm *written.Expr
}

// choice checks expressions of which any may play the role. Unless nil, enter opens the scope of
// one of them, and gives what closes it.
func (c *clauseChecker) choice(arms []*written.Expr, r role, enter func(i int) (leave func())) {
	open := r.want.is(variable) && len(arms) > 1
	var domains []*domain
	var origins []origin
	pending := len(c.pending)
	if open {
		c.pending = append(c.pending, r.want.resolved())
	}
	for i, e := range arms {
		outer, leave := c.arm, func() {}
		if c.arm = (&arm{}); enter != nil {
			leave = enter(i)
		}
		if !open {
			c.check(e, r)
		} else if d := c.infer(e); !slices.Contains(c.pending, d) { // a recursive call gives what the other arms do
			domains, origins = append(domains, d), append(origins, origin{c, e})
		}
		leave()
		c.arm.left, c.arm = true, outer
	}
	if c.pending = c.pending[:pending]; domains != nil {
		c.expect(arms[0], c.join(domains, origins), r)
	}
}

func (c *clauseChecker) conditional(e *written.Expr, r role) {
	c.check(e.Parts[0], role{want: boolDomain, asker: e})
	c.choice(e.Parts[1:], r, func(i int) func() { return c.assume(e.Parts[0], i == 0) })
}

func (c *clauseChecker) cases(e *written.Expr, r role) {
	subject := e.Parts[0]
	var patterns, arms []*written.Expr
	for pair := range slices.Chunk(e.Parts[1:], 2) {
		patterns, arms = append(patterns, pair[0]), append(arms, pair[1])
	}
	d := c.subject(subject, patterns)
	var rows [][]*test
	var passed []signature.Tag // what the arms before have asked for
	c.choice(arms, r, func(i int) func() {
		tests := len(c.tested)
		end := c.narrow(subject, c.tagOf(patterns[i]))
		rows = append(rows, []*test{c.match(patterns[i], d, patterns[i], subject)})
		for _, tag := range passed {
			c.tested = append(c.tested, tested{c.text(subject), tag}, tested{c.text(patterns[i]), tag})
		}
		if tag := c.tagOf(patterns[i]); tag != nil {
			passed = append(passed, *tag)
			c.tested = append(c.tested, c.allBut(*tag, subject, d)...)
		}
		return func() { end(); c.tested = c.tested[:tests] }
	})
	if missed := c.missed(rows, 1); missed != nil {
		c.missedSummand(e, d, missed[0])
	}
}

// allBut rules out the other summands, in an arm for one of them.
func (c *clauseChecker) allBut(tag signature.Tag, subject *written.Expr, d *domain) (others []tested) {
	for _, other := range d.summands() {
		if other != tag {
			others = append(others, tested{c.text(subject), other})
		}
	}
	return others
}

// subject gives the domain of what a case examines. If no injection among the patterns could match it, the slip is its own.
func (c *clauseChecker) subject(e *written.Expr, patterns []*written.Expr) *domain {
	d := c.infer(e)
	var tags []signature.Tag
	for _, p := range patterns {
		if tag := c.tagOf(p); tag != nil {
			tags = append(tags, *tag)
		} else if d.is(either) && p.Kind != written.Name {
			return unknownDomain
		}
	}
	if len(tags) > 1 && d.is(declared) && !overlap(tags, d.summands()) || tags != nil && !c.couldFit(d, someSum) && !d.is(either) {
		c.clash(e, d, role{want: taggedBy(tags...), asker: patterns[0]}, true)
		return unknownDomain
	}
	return d
}

// tagOf gives the summand for which a pattern asks, or nil.
func (c *clauseChecker) tagOf(pattern *written.Expr) *signature.Tag {
	if tag, ok := c.makers[pattern.Text]; ok && (pattern.Kind == written.Injection || pattern.Kind == written.Constant) {
		return &tag
	}
	return nil
}

// match binds the names of a pattern that meets a value of domain d, which is that of subject unless that is nil.
func (c *clauseChecker) match(pattern *written.Expr, d *domain, group, subject *written.Expr) *test {
	switch tag := c.tagOf(pattern); {
	case c.spent():
		return nil
	case tag != nil:
		return c.matchSummand(pattern, *tag, d, group, subject)
	case pattern.Kind == written.Name:
		c.bind(pattern, d, group)
		return nil
	case pattern.Kind == written.Injection: // into a sum that is made by hand
		return &test{key: pattern.Text, parts: []*test{c.match(pattern.Parts[0], unknownDomain, group, nil)}}
	case pattern.Kind == written.Tuple, pattern.Kind == written.Cons, pattern.Kind == written.List:
		return c.matchChain(pattern, pattern.Parts, d, group, subject)
	}
	constant := c.standardDomain(pattern.Text)
	if pattern.Kind != written.Constant {
		constant = c.simple(pattern)
	}
	if !c.tolerates(pattern, d, constant) {
		c.misfit(pattern, constant, d, subject)
	}
	return &test{key: c.text(pattern)}
}

func (c *clauseChecker) matchSummand(pattern *written.Expr, tag signature.Tag, d *domain, group, subject *written.Expr) *test {
	foreign := d.is(declared) && !d.shape().declaration.standard && !slices.Contains(d.summands(), tag)
	if foreign || !d.is(either) && !c.fit(d, someSum) {
		c.misfit(pattern, taggedBy(tag), d, subject)
	}
	t := &test{tag: &tag, subject: d}
	for _, before := range c.tested {
		if !c.spent() && subject != nil && before.text == c.text(subject) {
			t.excused = append(t.excused, before.tag)
		}
	}
	if !tag.Constant {
		t.parts = []*test{c.match(pattern.Parts[0], c.summand(tag, d), group, nil)}
	}
	return t
}

// matchChain matches the components that are left of a tuple, of a list, or of p :: q.
func (c *clauseChecker) matchChain(pattern *written.Expr, components []*written.Expr, d *domain, group, subject *written.Expr) *test {
	var first, rest *written.Expr // of the subject, where that is a tuple too
	if subject != nil && subject.Kind == written.Tuple && len(subject.Parts) == len(pattern.Parts) {
		first, rest = subject.Parts[len(pattern.Parts)-len(components)], subject
	}
	if len(components) == 1 && pattern.Kind != written.List {
		return c.match(components[0], d, group, first)
	}
	head, tail, t := c.fresh(), c.fresh(), &test{key: pairKey}
	want := pairOf(head, tail)
	if pattern.Kind != written.Tuple {
		if t.key = consKey; components == nil || !d.is(product) {
			want, tail = listOf(head), d
		}
	}
	if len(components) == 0 && (d.is(product) || len(pattern.Parts) > 0) {
		return &test{key: "[]"}
	}
	if !c.fit(d, want) {
		c.misfit(pattern, want, d, subject)
		c.blur(want, unknownDomain)
	}
	if len(components) == 0 {
		return &test{key: "[]"}
	}
	t.parts = []*test{c.match(components[0], head.resolved(), group, first), c.matchChain(pattern, components[1:], tail.resolved(), group, rest)}
	return t
}
