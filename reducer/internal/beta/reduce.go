package beta

import (
	"cmp"
	"errors"
	"slices"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// A Step is one contraction.
type Step struct {
	Term  lterm.Term // the whole term, before the step
	Redex lterm.Term // a pointer that occurs in Term once
	Rule  Rule
}

// A Rule names a kind of redex.
type Rule string

// The rules.
const (
	Beta       Rule = "beta"
	Delta      Rule = "delta"
	Let        Rule = "let"
	If         Rule = "if"
	Unfold     Rule = "fix"
	Definition Rule = "def"
)

// Reduce gives the normal form of t by normal-order reduction, and reports each step first.
func Reduce(t lterm.Term, h *host.Host, report func(Step) error) (lterm.Term, error) {
	r := &rewriter{meter: meter{host: h}}
	const few, enoughToSee = 1000, 4
	watchful := h.Limits.Steps == 0 || h.Limits.Steps > few // whoever asks for a few steps wants to see them all
	for taken, check := 0, enoughToSee; ; taken++ {
		found := r.leftmost(t)
		if watchful && (taken == check || r.err != nil) {
			check *= 4
			r.err = cmp.Or(repeats(t, h), r.err)
		}
		if r.err != nil || found == nil {
			return t, r.err
		}
		if err := r.step(); err != nil {
			return nil, err
		}
		if err := report(Step{found.before, found.redex, found.rule}); err != nil {
			return nil, err
		}
		t = found.after
	}
}

// repeats gives the repetition that a short run of the machine finds in t, or nil.
func repeats(t lterm.Term, h *host.Host) error {
	_, err := Normalize(t, host.New(h.Context(), nil, nil, host.Limits{Steps: firstRepetitionCheck, Memory: h.Limits.Memory}))
	if errors.As(err, new(*repetition)) {
		return err
	}
	return nil
}

// A contraction is a step as seen from a subterm that holds the redex.
type contraction struct {
	before, after lterm.Term
	redex         lterm.Term
	rule          Rule
}

// contract makes a redex of its own copy of a node, since a term may share the node itself.
func contract[Node any, Pointer interface {
	*Node
	lterm.Term
}](rule Rule, node Pointer, after lterm.Term) *contraction {
	redex := Pointer(new(*node))
	return &contraction{redex, after, redex, rule}
}

// within turns a contraction of t's i-th part into one of t.
func (c *contraction) within(t lterm.Term, i int) *contraction {
	if c != nil {
		with := func(part lterm.Term) lterm.Term {
			return rebuild(t, slices.Replace(parts(t), i, i+1, part))
		}
		c.before, c.after = with(c.before), with(c.after)
	}
	return c
}

// leftmost finds the next step, or nil if t is normal.
func (r *rewriter) leftmost(t lterm.Term) *contraction {
	if c := r.head(t); c != nil {
		return c
	}
	return r.inside(t)
}

// inside is leftmost for a term in weak head normal form.
func (r *rewriter) inside(t lterm.Term) *contraction {
	defer r.leave()
	if !r.enter() {
		return nil
	}
	for i, part := range parts(t) {
		search := r.leftmost
		if i == 0 && (is[*lterm.App](t) || is[*lterm.If](t)) {
			search = r.inside
		}
		if c := search(part); c != nil {
			return c.within(t, i)
		}
	}
	return nil
}

// head finds the next step toward weak head normal form.
func (r *rewriter) head(t lterm.Term) *contraction {
	c := r.spine(t)
	if c != nil && c.rule == Unfold && is[*lterm.Fix](headOf(t)) && !r.progresses(c.after) {
		return nil
	}
	return c
}

// inspect is head for an operand or a test, where a fixed point unfolds with no argument.
func (r *rewriter) inspect(t lterm.Term) *contraction {
	if fix, ok := t.(*lterm.Fix); ok {
		if c := r.unfold(fix); r.progresses(c.after) {
			return c
		}
	}
	return r.head(t)
}

func (r *rewriter) unfold(fix *lterm.Fix) *contraction {
	return contract(Unfold, fix, r.substitute(fix.Body, fix))
}

// progresses reports whether an unfolding leads to anything but an undecided conditional.
// The steps that it tries out count toward the limit, since they may have no end.
func (r *rewriter) progresses(t lterm.Term) bool {
	defer r.leave()
	r.enter()
	for r.err == nil {
		first := headOf(t)
		if prim, isPrim := first.(lterm.Prim); is[*lterm.Fix](first) || isPrim && prim < lterm.Equal {
			return true // neither another fixed point nor arithmetic ends in a conditional
		}
		c := r.head(t)
		if c == nil {
			return !is[*lterm.If](first)
		}
		t = c.after
		r.fail(r.step())
	}
	return false
}

// spine is head, but takes for granted that an applied fixed point unfolds.
func (r *rewriter) spine(t lterm.Term) *contraction {
	defer r.leave()
	if !r.enter() {
		return nil
	}
	switch t := t.(type) {
	case *lterm.Def:
		return contract(Definition, t, t.Term)
	case *lterm.Let:
		return contract(Let, t, r.substitute(t.Body, t.Value))
	case *lterm.If:
		switch t.Cond {
		case lterm.Bool(true):
			return contract(If, t, t.Then)
		case lterm.Bool(false):
			return contract(If, t, t.Else)
		}
		return r.inspect(t.Cond).within(t, 0)
	case *lterm.App:
		switch f := t.Fun.(type) {
		case *lterm.Lam:
			return contract(Beta, t, r.substitute(f.Body, t.Arg))
		case *lterm.Fix:
			return r.unfold(f).within(t, 0)
		}
		if prim, operands := asOperation(t); operands != nil && len(operands) == prim.Arity() {
			return r.act(t, prim, operands)
		}
		return r.spine(t.Fun).within(t, 0)
	}
	return nil
}

// act finds the step of t, which gives prim all its operands.
func (r *rewriter) act(t *lterm.App, prim lterm.Prim, operands []lterm.Term) *contraction {
	if c := r.inspectOperands(t); c != nil {
		return c
	}
	var shapes []delta.Shape
	var components []lterm.Term
	for _, operand := range operands {
		shapes = append(shapes, shapeOf(operand))
		if is[*lterm.Pair](operand) {
			components = append(components, parts(operand)...)
		}
	}
	result, err := r.delta(prim, shapes)
	if r.fail(err); result == nil {
		return nil
	}
	return contract(Delta, t, r.substitute(result, components...))
}

func (r *rewriter) inspectOperands(t *lterm.App) *contraction {
	if earlier, ok := t.Fun.(*lterm.App); ok {
		if c := r.inspectOperands(earlier); c != nil {
			return c.within(t, 0)
		}
	}
	return r.inspect(t.Arg).within(t, 1)
}

// asOperation matches a pure primitive with some or all of its operands, and no more.
func asOperation(t lterm.Term) (prim lterm.Prim, operands []lterm.Term) {
	for app, ok := t.(*lterm.App); ok && len(operands) < mostOperands; app, ok = t.(*lterm.App) {
		t, operands = app.Fun, append(operands, app.Arg)
	}
	prim, ok := delta.OfAtom(t).(lterm.Prim)
	if !ok || len(operands) > prim.Arity() {
		return 0, nil
	}
	slices.Reverse(operands)
	return prim, operands
}

// shapeOf is the shape of a term in weak head normal form.
func shapeOf(t lterm.Term) delta.Shape {
	switch prim, operands := asOperation(t); {
	case operands != nil && len(operands) < prim.Arity() || is[*lterm.Lam](t):
		return delta.Function
	case is[*lterm.Pair](t):
		return delta.Pair
	case parts(t) != nil:
		return nil
	}
	return delta.OfAtom(t)
}

func is[T lterm.Term](t lterm.Term) bool {
	_, ok := t.(T)
	return ok
}

func headOf(t lterm.Term) lterm.Term {
	for is[*lterm.App](t) {
		t = t.(*lterm.App).Fun
	}
	return t
}
