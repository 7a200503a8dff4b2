package elsa

import (
	"iter"

	"lsem/internal/run/alpha"
)

// A calculus is the pure λ-calculus, with a file's definitions.
type calculus struct {
	*alpha.Rewriter
	definitions map[alpha.Class]*alpha.Term // each expanded, by the class of its name
}

// expand replaces the defined names of t, a term as written.
func (c calculus) expand(t *alpha.Term) *alpha.Term {
	if t.Parts == nil {
		if meaning := c.definitions[t.Class]; meaning != nil {
			return meaning
		}
		return t
	}
	c.Enter()
	defer c.Leave()
	parts := make([]*alpha.Term, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = c.expand(part)
	}
	return alpha.New(t.Kind, t.Name, parts...)
}

// A rule contracts a redex. It gives nil for any other term.
type rule func(calculus, *alpha.Term) *alpha.Term

func isRedex(t *alpha.Term) bool { return t.Kind == alpha.App && t.Parts[0].Kind == alpha.Lam }

func (c calculus) beta(t *alpha.Term) *alpha.Term {
	if !isRedex(t) {
		return nil
	}
	return c.Open(t.Parts[0], t.Parts[1])
}

func (c calculus) eta(t *alpha.Term) *alpha.Term {
	if t.Kind != alpha.Lam || t.Parts[0].Kind != alpha.App {
		return nil
	}
	function, arg := t.WithPart(0, t.Parts[0].Parts[0]), t.Parts[0].Parts[1]
	if arg.Kind != alpha.Var || arg.Index != 0 || c.Uses(function) > 0 {
		return nil
	}
	return c.Open(function, arg)
}

// An order says whether a redex comes before those inside it. Both go from left to right.
type order bool

const (
	normalOrder      order = true
	applicativeOrder order = false
)

// reducts lists the terms that are one use of a rule away from t.
func (c calculus) reducts(t *alpha.Term, contract rule, outermostFirst order) iter.Seq[*alpha.Term] {
	var search func(t *alpha.Term, yield func(*alpha.Term) bool) bool
	search = func(t *alpha.Term, yield func(*alpha.Term) bool) bool {
		c.Enter()
		defer c.Leave()
		here := func() bool {
			reduct := contract(c, t)
			return reduct == nil || yield(reduct)
		}
		if outermostFirst == normalOrder && !here() {
			return false
		}
		for i, part := range t.Parts {
			if !search(part, func(reduct *alpha.Term) bool { c.Spend(); return yield(t.WithPart(i, reduct)) }) {
				return false
			}
		}
		return outermostFirst == normalOrder || here()
	}
	return func(yield func(*alpha.Term) bool) { search(t, yield) }
}

// step takes the β-step that comes first in an order, or gives nil.
func (c calculus) step(t *alpha.Term, o order) *alpha.Term {
	for reduct := range c.reducts(t, calculus.beta, o) {
		return reduct
	}
	return nil
}

// headStep contracts the redex at the head of t, unless it is under a λ, or gives nil.
func (c calculus) headStep(t *alpha.Term) *alpha.Term {
	if t.Kind != alpha.App || isRedex(t) {
		return c.beta(t)
	}
	c.Enter()
	defer c.Leave()
	if function := c.headStep(t.Parts[0]); function != nil {
		return t.WithPart(0, function)
	}
	return nil
}

// A form is a kind of normal form: one that has no redex in certain places.
type form struct {
	letter, name             string
	underLambda, inArguments bool
}

var (
	strong = &form{"s", "normal form", true, true}
	forms  = []*form{strong, {"w", "weak normal form", false, true}, {"h", "head normal form", true, false}}
)

func formNamed(letter string) *form {
	for _, f := range forms {
		if f.letter == letter {
			return f
		}
	}
	return nil
}

// obstacle gives the first redex that keeps t from a form, with the binders around it, or nil.
func (c calculus) obstacle(t *alpha.Term, f *form) (redex *alpha.Term, binders []string) {
	c.Enter()
	defer c.Leave()
	switch {
	case isRedex(t):
		return t, nil
	case t.Kind == alpha.Lam && f.underLambda:
		redex, binders = c.obstacle(t.Parts[0], f)
		return redex, append(binders, t.Name)
	case t.Kind == alpha.App:
		if redex, binders = c.obstacle(t.Parts[0], f); redex == nil && f.inArguments {
			return c.obstacle(t.Parts[1], f)
		}
	}
	return redex, binders
}

func (c calculus) isNormal(t *alpha.Term) bool {
	redex, _ := c.obstacle(t, strong)
	return redex == nil
}
