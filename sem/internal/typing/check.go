package typing

import (
	"slices"

	"lsem/internal/text/written"
	"lsem/sem/internal/signature"
)

// A clauseChecker finds the domains within one clause.
type clauseChecker struct {
	*checker
	*Clause
	unifier
	printer
	self  *Definition // that is being inferred, or nil
	whole *domain     // of the clause

	binders   map[*written.Expr]*binder // by the name that binds
	bound     []*binder                 // in the order in which they were met
	named     []typedName
	pending   []*domain // the results of the choices that are being inferred
	tested    []tested
	sentinels []sentinel
	slip      *slip // the first
}

// A binder is a bound variable.
type binder struct {
	name     *written.Expr
	domain   *domain
	general  bool // a let binds it, so each use takes an instance
	level    int
	scheme   *domain        // if it may be polymorphic: what was known before its first use, and holds for the others
	group    *written.Expr  // the λ, the binding or the pattern of an arm to which it belongs
	value    *written.Expr  // if a let binds it alone
	narrowed *signature.Tag // its summand, where a test has told
	uses     int
	clashes  int
}

type typedName struct {
	*written.Expr
	domain *domain
}

// A role is what an expression is asked for, and by whom.
type role struct {
	want  *domain
	asker *written.Expr // the function that takes it, or the construct that it is part of; nil for a result
	more  bool          // other arguments follow
}

// check pushes what is wanted as far into e as it can.
func (c *clauseChecker) check(e *written.Expr, r role) {
	if c.spent() {
		return
	}
	switch e.Kind {
	case written.Lambda:
		c.lambda(e, r)
	case written.Fix:
		c.bind(e.Parts[0], r.want, e)
		c.check(e.Parts[1], r)
	case written.Let:
		for _, binding := range e.Leading() {
			c.binding(binding)
		}
		c.check(e.Last(), r)
	case written.If:
		c.conditional(e, r)
	case written.Case:
		c.cases(e, r)
	case written.Apply:
		c.call(e, r)
	case written.Tuple, written.Cons:
		c.tuple(e, e.Parts, r)
	case written.List:
		c.list(e, r)
	case written.Compose:
		c.compose(e, r)
	case written.Update:
		c.update(e, r)
	default:
		c.expect(e, c.simple(e), r)
	}
}

// infer gives the domain of e, of which nothing is wanted.
func (c *clauseChecker) infer(e *written.Expr) *domain {
	if isSimple(e) {
		return c.simple(e).resolved()
	}
	d := c.fresh()
	c.check(e, role{want: d})
	return d.resolved()
}

func isSimple(e *written.Expr) bool { return e.Kind <= written.Constant || e.Kind == written.Operator }

// simple gives the domain of an expression that passes on nothing of what is wanted of it.
func (c *clauseChecker) simple(e *written.Expr) *domain {
	switch e.Kind {
	case written.Name:
		d := c.name(e)
		c.named = append(c.named, typedName{e, d})
		return d
	case written.Operator:
		return c.standardDomain(e.Text)
	case written.Integer:
		return intDomain
	case written.String:
		return stringDomain
	case written.Unit:
		return unitDomain
	case written.Negate:
		c.check(e.Parts[0], role{want: intDomain, asker: e})
		return intDomain
	case written.And, written.Or:
		c.check(e.Parts[0], role{want: boolDomain, asker: e})
		defer c.assume(e.Parts[0], e.Kind == written.And)()
		c.check(e.Parts[1], role{want: boolDomain, asker: e})
		return boolDomain
	}
	return c.fresh() // ⊥
}

func (c *clauseChecker) name(e *written.Expr) *domain {
	if b := c.binder(e); b != nil {
		if b.uses++; b.scheme != nil {
			return c.instance(b.scheme, -1)
		}
		if c.polymorphic[b.name] {
			b.scheme = c.instance(b.domain, -1)
		}
		if b.general {
			return c.instance(b.domain, b.level)
		}
		return b.domain
	}
	switch m := c.meaning(e); {
	case m.Definition != nil && m.Definition == c.self:
		return c.whole
	case m.Definition != nil:
		return c.instance(c.definition(m.Definition), -1)
	case m.Function != nil:
		return c.instance(c.function(m.Function), -1)
	case m.Standard != "":
		return c.standardDomain(m.Standard)
	default:
		return m.Leaf.domain()
	}
}

// binder gives that of e, if e is a bound variable. A local function is unknown to those before it.
func (c *clauseChecker) binder(e *written.Expr) *binder { return c.binders[e.Binder] }

// meaning gives that of e, if e is a free name or an operator.
func (c *clauseChecker) meaning(e *written.Expr) Meaning {
	switch {
	case e.Kind == written.Name && e.Binder == nil:
		return c.Names[e.Start]
	case e.Kind == written.Operator:
		return Meaning{Standard: e.Text}
	}
	return Meaning{}
}

func (c *clauseChecker) bind(name *written.Expr, d *domain, group *written.Expr) *binder {
	b := &binder{name: name, domain: d, group: group}
	c.binders[name], c.bound, c.named = b, append(c.bound, b), append(c.named, typedName{name, d})
	return b
}

// parts gives those of the function or the pair that is wanted, if one may be.
func (c *clauseChecker) parts(want *domain, k kind) (left, right *domain, ok bool) {
	switch want = want.shape(); want.kind {
	case k:
		return want.parts[0], want.parts[1], true
	case variable:
		left, right = c.fresh(), c.fresh()
		c.unifier.bind(want, &domain{kind: k, parts: []*domain{left, right}})
		return left, right, true
	case anything:
		return want, want, true
	case unknown, data, either, projected:
		return unknownDomain, unknownDomain, true
	}
	return nil, nil, false
}

func (c *clauseChecker) lambda(e *written.Expr, r role) {
	for i, pattern := range e.Leading() {
		from, to, ok := c.parts(r.want, function)
		if !ok {
			c.surplusParameter(e, i, r)
			from, to = unknownDomain, unknownDomain
		}
		c.match(pattern, from, e, nil)
		r = role{want: to}
	}
	c.check(e.Last(), r)
}

func (c *clauseChecker) binding(e *written.Expr) {
	pattern, value := e.Parts[0], e.Last()
	if pattern.Kind != written.Name {
		c.match(pattern, c.infer(value), e, value)
		return
	}
	c.level++
	b := c.bind(pattern, c.fresh(), e) // a function may call itself
	c.check(value, role{want: b.domain})
	c.level--
	b.domain, b.general, b.level, b.value, b.scheme = b.domain.resolved(), true, c.level, value, nil
}

// tuple checks the components that are left of a tuple or of a :: b.
func (c *clauseChecker) tuple(e *written.Expr, components []*written.Expr, r role) {
	want := r.want.shape()
	switch {
	case len(components) == 1:
		c.check(components[0], r)
	case want.kind == list && (e.Kind == written.Cons || len(e.Parts) == 2):
		c.check(components[0], role{want: want.parts[0], asker: e})
		c.tuple(e, components[1:], role{want: r.want, asker: e})
	case want.kind == product, want.kind <= anything:
		first, rest, _ := c.parts(want, product)
		c.check(components[0], role{want: first, asker: e})
		c.tuple(e, components[1:], role{want: rest, asker: e})
	default:
		c.expect(e, c.chain(e.Kind, components), r)
	}
}

// chain infers nested pairs. A :: gives a list if it can.
func (c *clauseChecker) chain(k written.Kind, components []*written.Expr) *domain {
	first := c.infer(components[0])
	if len(components) == 1 {
		return first
	}
	rest := c.chain(k, components[1:])
	if tail := rest.shape(); k == written.Cons && tail.kind == list && c.fit(first, tail.parts[0]) {
		return rest
	}
	return pairOf(first, rest)
}

func (c *clauseChecker) list(e *written.Expr, r role) {
	element := c.fresh()
	switch want := r.want.shape(); {
	case want.kind <= anything:
		element = want
	case want.kind == list:
		element = want.parts[0]
	case want.kind == product && e.Parts != nil:
		d := nilDomain
		for _, part := range slices.Backward(e.Parts) {
			d = pairOf(c.infer(part), d)
		}
		c.expect(e, d, r)
		return
	}
	c.choice(e.Parts, role{want: element, asker: e}, nil)
	c.expect(e, listOf(element), r)
}

func (c *clauseChecker) compose(e *written.Expr, r role) {
	from, to, ok := c.parts(r.want, function)
	if !ok {
		from, to = c.fresh(), c.fresh()
	}
	between := c.fresh()
	c.check(e.Parts[1], role{want: arrow(from, between), asker: e})
	c.check(e.Parts[0], role{want: arrow(between, to), asker: e})
	if !ok {
		c.expect(e, arrow(from, to), r)
	}
}

func (c *clauseChecker) update(e *written.Expr, r role) {
	base := e
	var points, values []*written.Expr
	for ; base.Kind == written.Update; base = base.Parts[0] {
		for pair := range slices.Chunk(base.Parts[1:], 2) {
			points, values = append(points, pair[0]), append(values, pair[1])
		}
	}
	d, from, to := r.want, c.fresh(), c.fresh()
	if d.is(function) && base.Kind != written.Name {
		c.check(base, r)
	} else {
		d = c.infer(base)
	}
	c.expect(base, d, role{want: arrow(from, to), asker: e})
	if r.want.isVague() {
		c.blur(arrow(from, to), unknownDomain)
	}
	c.choice(points, role{want: from, asker: e}, nil)
	c.choice(values, role{want: to, asker: e}, nil)
	c.expect(e, d, r)
}
