package domains

import (
	"cmp"
	"fmt"
	"strings"

	"lsem/grammar/source"
	"lsem/lterm"
)

func (c *checker) warn(at source.Pos, message, hint string, unless use) {
	c.findings = append(c.findings, finding{c.Clause, &source.Diagnostic{Pos: at, Warning: true, Message: message, Hint: hint}, unless})
}

// placeOf is the call that takes t; for a result, t itself if it has a place.
func placeOf(t lterm.Term, r role) source.Pos {
	if r.head == nil || r.inside {
		switch t := t.(type) {
		case *lterm.App:
			return siteOr(t.Site, r.at)
		case *lterm.Free:
			return t.Pos
		}
	}
	return r.at
}

func (c *checker) warnClash(t lterm.Term, got *domain, r role, unless use) {
	var asked string
	switch want := r.want.noun(); {
	case r.head != nil && r.inside:
		asked = "the function that " + r.asker + " takes should give " + want
	case r.head != nil:
		asked = r.asker + " takes " + want + " here"
	default:
		asked = "the result should be " + want + " here"
	}
	found := c.quote(t) + " is " + got.noun()
	switch _, isLambda := t.(*lterm.Lam); {
	case isLambda && len(c.binders) < c.Parameters:
		asked, found = fmt.Sprintf("%s takes %s", c.Name, arguments(len(c.binders))), fmt.Sprintf("the left side has %d", c.Parameters)
	case got.is(arrow) && r.want.is(arrow):
		found = c.quote(t) + " " + differs(got.resolved(), r.want.resolved())
	case got.is(arrow) && (isCall(t) || c.isDenotation(t)):
		found = c.quote(t) + " lacks an argument, and is still waiting for " + got.resolved().left.noun()
	}
	c.warn(placeOf(t, r), asked+", but "+found, c.hint(t, got, r), unless)
}

// differs tells a function from the one that is wanted.
func differs(got, want *domain) string {
	if takes := got.left.noun(); takes != want.left.noun() && takes != nouns[anything] {
		return "is a function of " + takes
	}
	return "is a function that gives " + got.right.noun()
}

func isCall(t lterm.Term) bool {
	_, ok := t.(*lterm.App)
	return ok
}

func (c *checker) hint(t lterm.Term, got *domain, r role) string {
	head, _ := spine(t)
	_, takenByLambda := r.head.(*lterm.Lam)
	_, isName := t.(*lterm.Free)
	_, isLoop := t.(*lterm.Fix)
	switch want := r.want.resolved().kind; {
	case got.is(value) && want >= datum:
		return "valOf takes the tag off"
	case want == value && !got.resolved().kind.abstract():
		return "inData, inAddr, inFun or inProc puts a tag on"
	case want == address && got.is(name):
		return "the address of the variable x is valOf (eget x σ)"
	case takenByLambda && want == arrow:
		return "a function that calls itself is written !k. λm. …"
	case isLoop && want == memory:
		return "a loop starts when it is applied to a memory: κ ((!k. λm. …) μ)"
	case got.is(arrow) && r.more && isName:
		return "an argument that is itself a call needs parentheses"
	case got.is(arrow) && c.signature(head) != "":
		return c.signature(head)
	}
	if r.head == nil {
		return cmp.Or(c.parameterHint(t), c.ownSignature())
	}
	return cmp.Or(c.signature(r.head), c.parameterHint(t))
}

// parameterHint explains the domain of a parameter, which goes by its place and not by its name.
func (c *checker) parameterHint(t lterm.Term) string {
	if v, ok := t.(lterm.Var); ok && c.binder(v).place > 0 && c.ownSignature() != "" {
		return fmt.Sprintf("%s is parameter %d on the left, and %s", c.quote(t), c.binder(v).place, c.ownSignature())
	}
	return ""
}

func (c *checker) warnSurplus(d *domain, head lterm.Term, takes, has int, at source.Pos, unless use) {
	if takes == 0 {
		c.warn(at, c.quote(head)+" is applied here, but it is "+d.noun()+", not a function", c.parameterHint(head), unless)
		return
	}
	c.warn(at, fmt.Sprintf("%s takes %s, but has %d", c.quote(head), arguments(takes), has), c.signature(head), unless)
}

func (c *checker) warnInfix(operator lterm.Prim, at source.Pos) {
	c.warn(at, source.Quote(operator.String())+" stands between its operands, so what precedes it is applied to it",
		"operators come first, as in "+operator.String()+" a (f b), unless the file has the clause `notation infix`", use{})
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// signature recalls the domain of a semantic function or of a well-known definition, or gives "".
func (c *checker) signature(head lterm.Term) string {
	if def, ok := c.global(head).(*lterm.Def); ok {
		return c.preludeSignature(def.Name)
	}
	if free, ok := head.(*lterm.Free); ok {
		return c.functionSignature(c.Names[free].Function)
	}
	return ""
}

func (c *checker) ownSignature() string {
	return c.functionSignature(c.Name) + c.preludeSignature(c.Name)
}

func (c *checker) functionSignature(function string) string {
	if !c.trusting || c.Signatures[function] == "" {
		return ""
	}
	text, _, _ := strings.Cut(c.Signatures[function], "--")
	return function + " : " + strings.Join(strings.Fields(text), " ")
}

func (c *checker) preludeSignature(name string) string {
	if !c.trusting || preludeDomains[name] == "" {
		return ""
	}
	return name + " : " + strings.NewReplacer("Storable", "Data", "_", "…").Replace(preludeDomains[name])
}

// quote names a term in a message.
func (c *checker) quote(t lterm.Term) string {
	switch t.(type) {
	case *lterm.Lam:
		return "this λ"
	case *lterm.Fix:
		return "this fixed point"
	case *lterm.Pair:
		return "this"
	}
	head, arguments := spine(t)
	words := []string{c.word(head)}
	for _, argument := range arguments {
		words = append(words, c.word(argument))
	}
	return source.Quote(strings.Join(words, " "))
}

func (c *checker) word(t lterm.Term) string {
	switch t := t.(type) {
	case lterm.Var:
		return c.binder(t).name
	case lterm.Prim:
		return t.String()
	case *lterm.Free, *lterm.Def, *lterm.Int, lterm.Str, lterm.Bool, lterm.Nil, lterm.Unit:
		return lterm.Line(t, lterm.LineOptions{})
	}
	return "(…)"
}
