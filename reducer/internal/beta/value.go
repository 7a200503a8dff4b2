package beta

import "lsem/lterm"

// A value is a term in weak head normal form.
type value interface {
	// shape is what a primitive sees of the value.
	shape() shape
}

type (
	// A constant is a literal, or a pure primitive that has no operand yet.
	constant struct{ lterm.Term }

	closure struct {
		lam *lterm.Lam
		env *env
	}

	pair struct{ first, second *thunk }

	// A section is a binary primitive with its first operand.
	section struct {
		prim  lterm.Prim
		first *thunk
	}

	// A fixedPoint is folded. Its unfolding is its body, with itself for the bound name.
	fixedPoint struct {
		fix       *lterm.Fix
		env       *env
		unfolding *thunk
	}

	// A glued value is a function that came of applying a fixed point. It remembers that
	// application, to fold back into it if a later argument leads to an undecided conditional.
	glued struct{ function, folded value }
)

// The neutral values.
type (
	// A variable is bound by the normal form. It is a de Bruijn level, so it never needs shifting.
	variable int

	// An inert value is a free name, or a primitive that has no rule.
	inert struct{ lterm.Term }

	// A stuck fixed point was inspected, and its unfolding was undecided.
	stuck struct{ folded *fixedPoint }

	application struct {
		function  value
		argument  *thunk
		undecided bool // its head is a conditional
	}

	conditional struct {
		test value
		arms *lterm.If
		env  *env
	}
)

func (c constant) shape() shape   { return c.Term }
func (*closure) shape() shape     { return aFunction }
func (*section) shape() shape     { return aFunction }
func (*glued) shape() shape       { return aFunction }
func (*pair) shape() shape        { return aPair }
func (*fixedPoint) shape() shape  { return nil }
func (variable) shape() shape     { return nil }
func (*stuck) shape() shape       { return nil }
func (inert) shape() shape        { return nil }
func (*application) shape() shape { return nil }
func (*conditional) shape() shape { return nil }

// undecided reports whether v's head is a conditional that cannot choose.
func undecided(v value) bool {
	app, isApplication := v.(*application)
	return is[*conditional](v) || isApplication && app.undecided
}

func applied(function value, argument *thunk) *application {
	return &application{function, argument, undecided(function)}
}

// A thunk is a term in its environment until it is forced, and then a value.
type thunk struct {
	term  lterm.Term
	env   *env
	value value
}

func ready(v value) *thunk { return &thunk{value: v} }

func delay(t lterm.Term, e *env) *thunk {
	if v, isVar := t.(lterm.Var); isVar {
		return e.lookUp(v.Index)
	}
	return &thunk{term: t, env: e}
}

// An env is a list with a second, longer link in each cell (Myers, 1983), so that reaching an
// index takes logarithmic time. The empty one is nil.
type env struct {
	thunk      *thunk
	next, jump *env
	span       int // the cells that jump passes
}

func (e *env) bind(t *thunk) *env {
	if e != nil && e.jump != nil && e.span == e.jump.span {
		return &env{t, e, e.jump.jump, 2*e.span + 1}
	}
	return &env{t, e, e, 1}
}

func (e *env) lookUp(index int) *thunk {
	for index > 0 {
		if e.span <= index {
			e, index = e.jump, index-e.span
		} else {
			e, index = e.next, index-1
		}
	}
	return e.thunk
}
