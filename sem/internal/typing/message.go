package typing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/text/written"
)

// A slip is a warning, with what is needed to find a better place for it.
type slip struct {
	*source.Diagnostic
	in        *clauseChecker
	about     *binder     // if a variable does not fit
	callee    *Definition // whose call does not fit
	got, want *domain
}

func (c *clauseChecker) at(offset int) source.Pos {
	return source.Pos{File: c.Pos.File, Offset: offset}
}

func (c *clauseChecker) text(e *written.Expr) string { return c.Pos.File.Text[e.Start:e.End] }

// quote gives e's text, as far as its first line goes.
func (c *clauseChecker) quote(e *written.Expr) string {
	if e.Kind == written.Name || e.Kind == written.Operator {
		return source.Quote(c.text(e))
	}
	line, _, cut := strings.Cut(c.text(e), "\n")
	if line, _, _ = strings.Cut(line, " --"); cut {
		line = strings.TrimSpace(line) + " …"
	}
	return source.Quote(line)
}

// report keeps the first slip of the clause. It is about e, which is given to asker unless that is nil.
func (c *clauseChecker) report(at int, e, asker *written.Expr, message, hint string) *slip {
	s := &slip{Diagnostic: warning(c.at(at), message, hint), in: c, about: c.binder(e), callee: c.meaning(headOf(e)).Definition}
	if asker != nil && (s.callee == nil || s.callee.Summand != nil || s.callee.Signature != nil && !s.callee.Replaces) {
		s.callee = cmp.Or(c.meaning(asker).Definition, s.callee)
	}
	if s.about != nil {
		s.about.clashes++
		if name := c.at(s.about.name.Start); name.Line() != s.Pos.Line() && s.about.group != c.Written {
			s.Notes = []source.Note{{Pos: name, Message: c.quote(e) + " is bound here"}}
		}
	}
	c.slip = cmp.Or(c.slip, s)
	return s
}

// asks words a role.
func (c *clauseChecker) asks(r role) string {
	want := c.show(r.want)
	if r.asker == nil {
		return "the result should be " + want + " here"
	}
	switch r.asker.Kind {
	case written.If, written.And, written.Or:
		return "a condition should be " + want
	case written.Tuple:
		return "this part of the tuple should be " + want
	case written.Cons, written.List:
		return "this part of the list should be " + want
	case written.Compose:
		return "the composition needs " + want + " here"
	case written.Update:
		return "the update needs " + want + " here"
	case written.Negate:
		return "`-` takes " + want
	case written.Injection, written.Constant:
		return "the patterns of this case match " + want
	}
	return c.quote(r.asker) + " takes " + want + " here"
}

// clash reports that e is not what its role wants. If it lacks an argument, and those that it has fit, the place is its end.
func (c *clauseChecker) clash(e *written.Expr, got *domain, r role, argumentsFit bool) {
	if c.slip != nil {
		c.report(e.Start, e, nil, "", "")
		return
	}
	at, message := e.Start, c.asks(r)+", but "+c.quote(e)+" is "+c.show(got)
	lacks := c.lacks(got, r.want)
	if lacks > 0 && (e.Kind == written.Apply || c.meaning(e) != Meaning{}) {
		message += ": it lacks " + arguments(lacks)
		if argumentsFit && strings.Contains(c.text(e), "\n") {
			at = e.End - 1
			for c.Pos.File.Text[at]&0xC0 == 0x80 { // inside a character
				at--
			}
		}
	}
	s := c.report(at, e, r.asker, message, c.hint(e, got, r))
	s.got, s.want = got, r.want
}

// lacks counts the arguments after which got would fit want, or gives 0.
func (c *clauseChecker) lacks(got, want *domain) int {
	for count := 1; count <= 8 && got.is(function); count++ {
		if got = got.shape().parts[1]; !got.isVague() && !got.is(variable) && c.couldFit(got, want) {
			return count
		}
	}
	return 0
}

// clashOfArm blames the arm of a choice from which e has its value.
func (c *clauseChecker) clashOfArm(e *written.Expr, from origin, got *domain, r role) {
	if c.slip != nil || !from.in.Custom {
		c.clash(e, got, r, true)
		return
	}
	for choice := got.shape(); choice.kind == either; choice = got.shape() {
		i := max(0, slices.IndexFunc(choice.parts, func(part *domain) bool { return !c.couldFit(part, r.want) }))
		got, from = choice.parts[i], choice.origins[i]
	}
	s := c.report(e.Start, from.arm, nil, fmt.Sprintf("%s is %s, but this arm should give %s", from.in.quote(from.arm), c.show(got), c.show(r.want)), c.conversion(got, r.want))
	s.Pos, s.about, s.callee = from.in.at(from.arm.Start), nil, nil
	if use := c.at(e.Start); use != s.Pos {
		s.Notes = []source.Note{{Pos: use, Message: c.asks(r)}}
	}
}

func (c *clauseChecker) hint(e *written.Expr, got *domain, r role) string {
	if got.is(function) && r.more && e.Kind == written.Name && c.meaning(e).Definition != nil {
		return "an argument that is itself a call needs parentheses"
	}
	if c.lacks(got, r.want) > 0 && c.signatureOf(headOf(e)) != "" {
		return c.signatureOf(headOf(e))
	}
	if r.asker != nil {
		return cmp.Or(c.conversion(got, r.want), c.signatureOf(r.asker))
	}
	return cmp.Or(c.conversion(got, r.want), c.ownSignature())
}

// conversion names the injection, the projection or the definition that would make got fit, or gives "".
func (c *clauseChecker) conversion(got, want *domain) string {
	if got.isVague() || got.is(variable) || want.is(tagged) {
		return ""
	}
	fits := func(got, want *domain) bool {
		return !got.isVague() && !want.isVague() && c.couldFit(got, want) && (!got.is(data) || want.is(basic)) && (!want.is(data) || got.is(basic) || got.is(data))
	}
	for _, tag := range want.summands() {
		if !tag.Constant && fits(got, c.summand(tag, want)) {
			return source.Quote(tag.Maker()) + " injects it into " + c.show(want)
		}
	}
	for _, tag := range got.summands() {
		if !tag.Constant && got.is(declared) && fits(c.summand(tag, got), want) {
			return "`valOf`, or a case with the pattern " + source.Quote(tag.Maker()+" _") + ", takes the tag off"
		}
	}
	for _, d := range c.Definitions {
		if s := c.signed(d.Signature, false); s != nil && len(s.Parts) == 2 && c.isVariable(s.Parts[0].Name) && s.Parts[1].Parts != nil && want.resolved().kind == declared &&
			s.Parts[1].Name == want.resolved().declaration.Name && (!got.is(function) || !want.resolved().parts[0].is(variable)) {
			if c.couldFit(c.instance(c.definition(d), -1), arrow(got, want)) {
				return "is " + source.Quote(d.Name) + " missing? " + d.Name + " :" + d.Signature.Text
			}
		}
	}
	return ""
}

// signatureOf recalls that of a definition, a primitive or a semantic function, or gives "".
func (c *clauseChecker) signatureOf(e *written.Expr) string {
	switch m := c.meaning(e); {
	case m.Function != nil && m.Function.Signature != nil:
		return m.Function.Name + " :" + m.Function.Signature.Text
	case m.Definition != nil && m.Definition.Signature != nil:
		return m.Definition.Name + " :" + m.Definition.Signature.Text
	case m.Definition != nil && m.Definition.Summand == nil && m.Definition != c.self:
		return "without a signature, " + m.Definition.Name + " : " + c.show(c.definition(m.Definition))
	case e.Kind == written.Name && StandardSignatures()[m.Standard] != "":
		return m.Standard + " : " + StandardSignatures()[m.Standard]
	}
	return ""
}

func (c *clauseChecker) ownSignature() string {
	for _, f := range c.Functions {
		if f.Signature != nil && slices.Contains(f.Equations, c.Clause) {
			return f.Name + " :" + f.Signature.Text
		}
	}
	for _, d := range c.Definitions {
		if d.Signature != nil && &d.Clause == c.Clause {
			return d.Name + " :" + d.Signature.Text
		}
	}
	return ""
}

func (c *clauseChecker) surplusArgument(e *written.Expr, given int, d *domain) {
	head, surplus := e.Parts[0], e.Parts[given+1]
	if surplus.Kind == written.Operator && !surplus.Enclosed {
		c.report(surplus.Start, surplus, nil, c.quote(surplus)+" stands between its operands, so what precedes it is applied to it",
			"operators come first, unless the file has the clause `notation infix`")
		return
	}
	so := head
	if given > 0 {
		so = &written.Expr{Kind: written.Apply, Parts: e.Parts[:given+1], Start: e.Start, End: e.Start + len(strings.TrimRight(c.Pos.File.Text[e.Start:surplus.Start], " \t\n("))}
	}
	at, hint := head.Start, c.conversion(d, arrow(unknownDomain, unknownDomain))
	if given > 0 && hint == "" {
		at, hint = surplus.Start, c.signatureOf(head)
	}
	c.report(at, so, nil, fmt.Sprintf("%s is %s, which is no function, but it is applied to %s", c.quote(so), c.show(d), c.quote(surplus)), hint)
}

func (c *clauseChecker) surplusParameter(lambda *written.Expr, i int, r role) {
	switch pattern := lambda.Parts[i]; {
	case i == 0 && (lambda != c.Written || c.Parameters == 0):
		c.report(lambda.Start, lambda, r.asker, c.asks(r)+", but "+c.quote(lambda)+" is a function", c.hint(lambda, arrow(unknownDomain, unknownDomain), r))
	default:
		hint := ""
		if lambda == c.Written {
			hint = c.ownSignature()
		}
		c.report(pattern.Start, lambda, nil,
			fmt.Sprintf("the parameter %s is one too many: the result should be %s here, which is no function", c.quote(pattern), c.show(r.want)), hint)
	}
}

// misfit reports a pattern of one domain that meets a value of another.
func (c *clauseChecker) misfit(pattern *written.Expr, its, d *domain, subject *written.Expr) {
	matched := map[kind]string{product: "a pair", list: "a list"}[its.kind]
	if matched == "" {
		matched = c.show(its)
	}
	if subject != nil && c.lacks(d, its) > 0 {
		c.report(subject.Start, subject, nil, fmt.Sprintf("%s matches %s, but %s is %s: it lacks %s",
			c.quote(pattern), matched, c.quote(subject), c.show(d), arguments(c.lacks(d, its))), c.signatureOf(headOf(subject)))
		return
	}
	met, hint := "the value here", c.conversion(d, its)
	if subject != nil {
		met = c.quote(subject)
	} else if hint == "" {
		hint = c.ownSignature()
	}
	c.report(pattern.Start, pattern, nil, fmt.Sprintf("%s matches %s, but %s is %s", c.quote(pattern), matched, met, c.show(d)), hint)
}

func (c *clauseChecker) incomparable(e *written.Expr, d *domain, other *written.Expr, its *domain) {
	s := c.report(e.Start, e, nil, fmt.Sprintf("%s is %s and %s is %s, so they are never equal", c.quote(e), c.show(d), c.quote(other), c.show(its)),
		c.conversion(d, its))
	s.got, s.want = d, its
}

func (c *clauseChecker) missedSummand(e *written.Expr, d *domain, pattern string) {
	of := ""
	if d.is(declared) {
		of = " of " + c.show(d)
	}
	c.report(e.Start, e, nil, "this case misses a summand"+of+": no arm matches "+source.Quote(pattern), "add an arm, or end with `_ → ⊥` if the run should stop")
}

func arguments(n int) string {
	switch n {
	case 0:
		return "no argument"
	case 1:
		return "an argument"
	}
	return fmt.Sprintf("%d arguments", n)
}
