package typing

import (
	"slices"

	"lsem/internal/text/written"
	"lsem/sem/internal/signature"
)

// A test tells the equation something about a value. The checker follows the tests of summands,
// and after the others stops claiming to know.

var kindTests = []string{"isInteger", "isBoolean", "isString", "isPair", "isLocation"}

// tested says that the expression with this text has been tested for a summand, so a case may leave that out.
type tested struct {
	text string
	tag  signature.Tag
}

// A sentinel is a constant with which a value was compared, before its domain was known.
type sentinel struct{ compared, constant *domain }

// testOf gives the summand of which e is the test, if it is one.
func (c *clauseChecker) testOf(e *written.Expr) (signature.Tag, bool) {
	m := c.meaning(e)
	if d := m.Definition; d != nil && d.Summand != nil {
		return *d.Summand, d.Name != d.Summand.Maker()
	}
	for _, tag := range signature.PreludeTags {
		if m.Standard == "is"+tag.Name {
			return tag, c.prelude.standard["Val"] == someSum
		}
	}
	return signature.Tag{}, false
}

func (c *clauseChecker) testSummand(test, subject *written.Expr, tag signature.Tag) {
	d := c.infer(subject)
	if d.is(declared) && !d.shape().declaration.standard {
		c.expect(subject, d, role{want: taggedBy(tag), asker: test})
		if !slices.Contains(d.summands(), tag) {
			c.clash(subject, d, role{want: taggedBy(tag), asker: test}, true)
		}
	} else if !d.is(either) {
		c.expect(subject, d, role{want: someSum, asker: test})
	}
	c.noteTested(subject, tag)
}

func (c *clauseChecker) noteTested(subject *written.Expr, tag signature.Tag) {
	c.tested = append(c.tested, tested{c.text(subject), tag})
	if b := c.binder(subject); b != nil && b.domain.is(tagged) {
		b.domain = someSum
	}
}

// assume narrows the variables of which a condition tells the summand when it has the outcome. What it gives ends that.
func (c *clauseChecker) assume(condition *written.Expr, outcome bool) (end func()) {
	switch parts := condition.Parts; {
	case condition.Kind == written.And && outcome, condition.Kind == written.Or && !outcome:
		first, second := c.assume(parts[0], outcome), c.assume(parts[1], outcome)
		return func() { second(); first() }
	case condition.Kind != written.Apply || len(parts) != 2:
	case c.meaning(parts[0]).Standard == "not":
		return c.assume(parts[1], !outcome)
	default:
		if tag, ok := c.testOf(parts[0]); ok && outcome {
			return c.narrow(parts[1], &tag)
		}
	}
	return func() {}
}

func (c *clauseChecker) narrow(subject *written.Expr, tag *signature.Tag) (end func()) {
	b := c.binder(subject)
	if b == nil || tag == nil || tag.Constant {
		return func() {}
	}
	before := b.narrowed
	b.narrowed = tag
	return func() { b.narrowed = before }
}

// projection gives the domain of valOf e.
func (c *clauseChecker) projection(valOf, e *written.Expr) *domain {
	d := c.infer(e)
	c.expect(e, d, role{want: someSum, asker: valOf})
	if b := c.binder(e); b != nil && b.narrowed != nil {
		return c.summand(*b.narrowed, d)
	}
	if !d.is(declared) {
		return unknownDomain
	}
	var parts []*domain
	for _, tag := range d.summands() {
		if !tag.Constant {
			parts = append(parts, c.summand(tag, d))
		}
	}
	if parts == nil {
		return unknownDomain
	}
	return &domain{kind: projected, parts: parts}
}

// testKind is for isInteger and its kin. What needs such a test may be of several kinds.
func (c *clauseChecker) testKind(e *written.Expr) {
	d := c.infer(e)
	if d.is(variable) {
		c.fit(anyDomain, d)
	}
	if b := c.binder(e); b != nil && !d.is(declared) {
		b.domain = anyDomain
	}
}

func (c *clauseChecker) equality(left, right *written.Expr) {
	l, r := c.infer(left), c.infer(right)
	c.compare(left, l, right, r)
	c.compare(right, r, left, l)
}

// compare checks e, whose domain is d, as the operand of an = beside another.
func (c *clauseChecker) compare(e *written.Expr, d *domain, other *written.Expr, its *domain) {
	if tags := its.summands(); its.is(tagged) && len(tags) == 1 {
		c.noteTested(e, tags[0])
	}
	if !c.tolerates(e, d, its) {
		c.incomparable(e, d, other, its)
	}
}

// tolerates reports whether e may be equal to a value of the other domain. If e's domain was only
// inferred, the comparison may show that it is too narrow: the other is then a mark, as in v = "unbound".
func (c *clauseChecker) tolerates(e *written.Expr, d, other *domain) bool {
	b := c.binder(e)
	switch {
	case b != nil && d.is(either):
		b.domain = unknownDomain
	case !other.is(basic) && !other.is(empty), d.is(either):
	case d.is(variable):
		c.sentinels = append(c.sentinels, sentinel{d.shape(), other})
	case c.couldFit(other, d) || other.is(empty) || other.shape() == unitDomain || d.is(rigid) || d.is(empty) || d.shape() == unitDomain:
	case b != nil && b.domain.kind == variable && b.domain.resolved().kind != declared && !d.is(tagged):
		b.domain.same = anyDomain
	default:
		return false
	}
	return true
}

func (c *clauseChecker) settleSentinels() {
	for _, s := range c.sentinels {
		if !c.couldFit(s.constant, s.compared) {
			s.compared.same = anyDomain
		}
	}
}

var ordered = &domain{kind: projected, parts: []*domain{intDomain, stringDomain}}

func (c *clauseChecker) order(operator, left, right *written.Expr) {
	l, r := c.infer(left), c.infer(right)
	want := ordered
	for _, d := range []*domain{r, l} {
		if d.shape() == intDomain || d.shape() == stringDomain {
			want = d
		}
	}
	for i, d := range []*domain{l, r} {
		operand, asked := []*written.Expr{left, right}[i], role{want: want, asker: operator}
		if want != ordered {
			c.expect(operand, d, asked)
		} else if !d.is(rigid) && !c.couldFit(d, intDomain) && !c.couldFit(d, stringDomain) {
			c.clash(operand, d, asked, true)
		}
	}
}
