package lterm

import (
	"math/big"
	"slices"

	"lsem/grammar/source"
	"lsem/internal/text/decimal"
	"lsem/internal/text/written"
)

// Expand gives the term that a resolved right side abbreviates. Every name that it does not bind is Free.
// It serves package sem; other modules read terms with [Parse] and [ParseRightSide].
func Expand(file *source.File, e *written.Expr) Term {
	return newExpander(file, func(string) Term { return nil }).term(e)
}

// An expander removes abbreviations. What it puts in their place holds primitives and no names,
// so no definition can change its meaning.
type expander struct {
	file   *source.File
	global func(name string) Term // nil for a Free name
	slots  map[*written.Expr]slot
	depth  int    // the number of binders around the term that is being made
	lets   []*Let // the bindings that await their body
}

// A slot is where the value of a name is found.
type slot struct {
	level   int    // of a binder: the number of binders around it
	closed  Term   // stands instead of that binder's variable, unless nil
	path    []Prim // the projections to apply
	unready bool   // the binder is a fixed point, whose value may not be there yet
}

func (p slot) then(projection Prim) slot {
	p.path = append(slices.Clip(p.path), projection)
	return p
}

func newExpander(file *source.File, global func(string) Term) *expander {
	return &expander{file: file, global: global, slots: map[*written.Expr]slot{}}
}

func (x *expander) pos(e *written.Expr) source.Pos { return source.Pos{File: x.file, Offset: e.Start} }

func (x *expander) site(e *written.Expr) *Site { return &Site{Pos: x.pos(e)} }

func apply(site *Site, fun Term, args ...Term) Term {
	for _, arg := range args {
		fun = &App{fun, arg, site}
	}
	return fun
}

// fetch gives the term for the value in a slot.
func (x *expander) fetch(p slot, site *Site) Term {
	t := p.closed
	if t == nil {
		t = Var{x.depth - 1 - p.level}
	}
	for _, projection := range p.path {
		t = &App{projection, t, site}
	}
	return t
}

// enter goes under a binder.
func (x *expander) enter() slot {
	x.depth++
	return slot{level: x.depth - 1}
}

// let binds a value until the end of the enclosing block.
func (x *expander) let(name string, value Term) slot {
	x.lets = append(x.lets, &Let{Name: name, Value: value})
	return x.enter()
}

// block makes a term inside the bindings that were made for it.
func (x *expander) block(body func() Term) Term {
	outer := len(x.lets)
	t := body()
	for _, let := range slices.Backward(x.lets[outer:]) {
		let.Body, t = t, let
		x.depth--
	}
	x.lets = x.lets[:outer]
	return t
}

// evaluated gives a slot for the value of e. A variable is one already.
func (x *expander) evaluated(name string, e *written.Expr) slot {
	if p := x.slots[e.Binder]; e.Binder != nil && !p.unready {
		return p
	}
	return x.let(name, x.term(e))
}

func (x *expander) term(e *written.Expr) Term {
	switch e.Kind {
	case written.Name:
		return x.name(e)
	case written.Integer:
		return &Int{decimal.Value(e.Text), x.site(e)}
	case written.String:
		return Str(e.Text)
	case written.Unit:
		return Unit{}
	case written.Operator, written.Constant:
		return Builtin(e.Text)
	case written.Bottom:
		return &App{Error, Str("undefined"), x.site(e)}
	case written.Tuple, written.Cons:
		return x.pairs(e.Leading(), x.term(e.Last()))
	case written.List:
		return x.pairs(e.Parts, Nil{})
	case written.Apply:
		return x.application(e)
	case written.Negate:
		return apply(x.site(e), Sub, &Int{new(big.Int), x.site(e)}, x.term(e.Last()))
	case written.And:
		return &If{x.term(e.Parts[0]), x.term(e.Last()), Bool(false), x.site(e)}
	case written.Or:
		return &If{x.term(e.Parts[0]), Bool(true), x.term(e.Last()), x.site(e)}
	case written.If:
		return &If{x.term(e.Parts[0]), x.term(e.Parts[1]), x.term(e.Last()), x.site(e)}
	case written.Compose:
		return x.composition(e)
	case written.Update:
		return x.update(e)
	case written.Lambda:
		return x.lambda(e)
	case written.Fix:
		return x.fix(e)
	case written.Case:
		return x.cases(e)
	}
	return x.block(func() Term {
		for ; e.Kind == written.Let; e = e.Last() {
			x.bindings(e.Leading())
		}
		return x.term(e)
	})
}

func (x *expander) name(e *written.Expr) Term {
	if e.Binder != nil {
		return x.fetch(x.slots[e.Binder], nil)
	}
	if t := x.global(e.Text); t != nil {
		return t
	}
	return &Free{e.Text, x.pos(e)}
}

func (x *expander) pairs(firsts []*written.Expr, last Term) Term {
	for _, first := range slices.Backward(firsts) {
		last = &Pair{x.term(first), last}
	}
	return last
}

// application has the place of its operator, if that is infix.
func (x *expander) application(e *written.Expr) Term {
	site := x.site(e)
	if e.Parts[1].Start < e.Parts[0].Start {
		site = x.site(e.Parts[0])
	}
	t := x.term(e.Parts[0])
	for _, arg := range e.Parts[1:] {
		t = &App{t, x.term(arg), site}
	}
	return t
}

// composition makes one λ of a whole row: λx. f (g (h x)).
func (x *expander) composition(e *written.Expr) Term {
	x.enter()
	var row []*written.Expr
	for ; e.Kind == written.Compose; e = e.Last() {
		row = append(row, e.Parts[0])
	}
	var t Term = Var{}
	for _, function := range slices.Backward(append(row, e)) {
		t = &App{x.term(function), t, x.site(function)}
	}
	x.depth--
	return &Lam{Name: "x", Body: t}
}

// update leaves its λ without sites, so that a failure in the function that was updated cites the look-up.
func (x *expander) update(e *written.Expr) Term {
	operand := func(name string, e *written.Expr) slot {
		if e.Binder == nil && len(e.Parts) == 0 && e.Kind != written.Bottom && !e.IsDenotation() {
			return slot{closed: x.term(e)}
		}
		return x.evaluated(name, e)
	}
	return x.block(func() (t Term) {
		function := operand("s", e.Parts[0])
		for change := range slices.Chunk(e.Parts[1:], 2) {
			if t != nil {
				function = x.let("s", t)
			}
			point, value := operand("x", change[0]), operand("v", change[1])
			x.enter()
			t = &Lam{Name: "y", Body: &If{
				Cond: apply(nil, Equal, Var{}, x.fetch(point, nil)),
				Then: x.fetch(value, nil),
				Else: apply(nil, x.fetch(function, nil), Var{}),
			}}
			x.depth--
		}
		return t
	})
}

// lambda takes all its arguments before it takes any apart, so that it is one function of them all.
func (x *expander) lambda(e *written.Expr) Term {
	patterns, outer := e.Leading(), x.depth
	for _, pattern := range patterns {
		x.slots[pattern] = x.enter()
	}
	t := x.block(func() Term {
		for _, pattern := range patterns {
			x.destructure(pattern, x.slots[pattern])
		}
		return x.term(e.Last())
	})
	for _, pattern := range slices.Backward(patterns) {
		t = &Lam{Name: hint(pattern, "p"), Body: t}
	}
	x.depth = outer
	return t
}

// hint names the binder of a pattern.
func hint(pattern *written.Expr, ofTuple string) string {
	switch pattern.Kind {
	case written.Tuple:
		return ofTuple
	case written.Unit:
		return "_"
	}
	return pattern.Text
}

// fix binds the first part of e, a Fix or a Function, to the value of the last.
func (x *expander) fix(e *written.Expr) Term {
	name := e.Parts[0]
	outer, self := x.slots[name], x.enter()
	self.unready = e.Last().Kind != written.Lambda
	x.slots[name] = self
	body := x.term(e.Last())
	x.slots[name] = outer
	x.depth--
	return &Fix{name.Text, body, x.site(e)}
}
