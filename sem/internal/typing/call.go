package typing

import (
	"slices"

	"lsem/internal/text/written"
)

// call checks an application. A function's result may be known to be a function only once its
// first arguments are checked, so the arguments are taken in rounds.
func (c *clauseChecker) call(e *written.Expr, r role) {
	head, arguments := e.Parts[0], e.Parts[1:]
	d, given := c.callee(head, arguments, r)
	for given < len(arguments) {
		var wants []*domain
		for ; given+len(wants) < len(arguments) && d.is(function); d = d.shape().parts[1] {
			wants = append(wants, d.shape().parts[0])
		}
		if given+len(wants) == len(arguments) {
			c.lastRound(e, wants, d, r)
			return
		}
		if wants == nil {
			d = c.applicable(e, given, d)
		}
		c.arguments(e, given, wants, false)
		c.arguments(e, given, wants, true)
		given += len(wants)
	}
	c.expect(e, d, r)
}

// lastRound first fits the result, so that a polymorphic function passes on to its arguments what is wanted of it.
func (c *clauseChecker) lastRound(e *written.Expr, wants []*domain, result *domain, r role) {
	given := len(e.Parts) - 1 - len(wants)
	fits := r.want.is(variable) || c.propagate(result, r.want)
	c.arguments(e, given, wants, false)
	before := c.slip
	c.arguments(e, given, wants, true)
	if inLambda := c.slip; !fits && inLambda != before && !c.couldFit(result, r.want) {
		c.slip = before // the λ is in the place of another argument
		c.clash(e, result, r, false)
		return
	}
	c.expect(e, result, r)
}

// arguments checks either those that are λs or the others. The others go first, and tell the domains of the parameters.
func (c *clauseChecker) arguments(e *written.Expr, given int, wants []*domain, lambdas bool) {
	for i, want := range wants {
		if argument := e.Parts[1+given+i]; (argument.Kind == written.Lambda) == lambdas {
			c.check(argument, role{want: want, asker: e.Parts[0], more: 2+given+i < len(e.Parts)})
		}
	}
}

// applicable gives d as a function, since it is to take one more argument.
func (c *clauseChecker) applicable(e *written.Expr, given int, d *domain) *domain {
	function := arrow(c.fresh(), c.fresh())
	if !c.fit(d, function) {
		c.surplusArgument(e, given, d)
		c.blur(function, unknownDomain)
	}
	return function
}

// callee gives the domain of a function once it has so many of its arguments. It takes those whose
// rule no signature can state.
func (c *clauseChecker) callee(head *written.Expr, arguments []*written.Expr, r role) (d *domain, given int) {
	if head.Kind == written.Lambda || head.Kind == written.Fix {
		return c.redex(head, arguments, r), len(arguments)
	}
	d = c.infer(head)
	if tag, ok := c.testOf(head); ok {
		c.testSummand(head, arguments[0], tag)
		return boolDomain, 1
	}
	switch name := c.meaning(head).Standard; {
	case name == "valOf" && c.prelude.standard["Val"] == someSum:
		return c.projection(head, arguments[0]), 1
	case slices.Contains(kindTests, name):
		c.testKind(arguments[0])
		return boolDomain, 1
	case len(arguments) < 2:
	case name == "=" || name == "<>":
		c.equality(arguments[0], arguments[1])
		return boolDomain, 2
	case name == "<" || name == "<=" || name == ">" || name == ">=":
		c.order(head, arguments[0], arguments[1])
		return boolDomain, 2
	}
	return d, 0
}

// redex checks a function that is applied where it is written, as a let would be.
func (c *clauseChecker) redex(function *written.Expr, arguments []*written.Expr, r role) *domain {
	domains := make([]*domain, len(arguments))
	for i, argument := range arguments {
		if domains[i] = c.infer(argument); domains[i].is(empty) {
			domains[i] = unknownDomain
		}
	}
	want := r.want
	for _, d := range slices.Backward(domains) {
		want = arrow(d, want)
	}
	c.check(function, role{want: want})
	return r.want
}

// expect lets e, whose domain is got, play its role.
func (c *clauseChecker) expect(e *written.Expr, got *domain, r role) {
	if choice := got.shape(); choice.kind == either && !r.want.is(variable) {
		for i, part := range choice.parts {
			if !c.couldFit(part, r.want) {
				c.clashOfArm(e, choice.origins[i], part, r)
				return
			}
		}
	}
	unfinished := r.want.is(data) && got.is(function) && c.meaning(headOf(e)).Function != nil
	if unfinished || !c.fit(got, r.want) && !widen(got, r.want) {
		c.clash(e, got, r, true)
	}
}

// widen reconciles two basic domains, if one was inferred in another arm: which arm runs may depend
// on the value's kind, as in op = "and" → a ∧ b, a + b.
func widen(got, want *domain) bool {
	if !got.is(basic) || !want.is(basic) {
		return false
	}
	for _, v := range []*domain{got, want} {
		for ; v.same != nil; v = v.same {
			if v.boundIn != nil && v.boundIn.left {
				v.same = anyDomain
				return true
			}
		}
	}
	return false
}

func headOf(e *written.Expr) *written.Expr {
	for e.Kind == written.Apply {
		e = e.Parts[0]
	}
	return e
}
