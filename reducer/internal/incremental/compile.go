package incremental

import (
	"cmp"
	"slices"

	"lsem/internal/run/value"
	"lsem/lterm"
)

// A function is the code of a row of λs. Its frame holds its parameters, then its intermediate results.
type function struct {
	arity, size int
	code        []instruction
}

type instruction struct {
	op       opcode
	prim     lterm.Prim
	to       int // the slot that gets the result, or returned; of a jump, its target
	operands []operand
	function *function
	site     *lterm.Site // nil for the one in force at the function's call
}

// returned is the destination of a term in tail position.
const returned = -1

type opcode uint8

const (
	move opcode = iota
	call        // the first operand, with the others as arguments
	primitive
	makePair
	makeClosure // of function, over the operands
	makeKnot
	tieKnot // the first operand, to the second
	readKnot
	jump
	jumpUnless
)

// An operand is a constant, a slot of the frame, or, with the index ^i, the closure's captured value i.
type operand struct {
	constant value.Value
	index    int
}

// A binding says where a variable's value is.
type binding struct {
	operand
	owner *compiler
	knot  bool // the operand is a fixed point's knot, which holds the value
	arity int  // the number of arguments before which the value is known to do nothing
}

// A context is what surrounds a term.
type context struct {
	scope   []binding // the innermost last
	site    *lterm.Site
	free    int // the first slot that is not in use
	inlined int // the number of definitions being inlined
}

// Definitions are inlined if they are small, and only so deep, which keeps the code linear in the term.
const (
	inlineSize  = 32
	inlineDepth = 2
)

// A compiler makes one function.
type compiler struct {
	function
	defined  map[*lterm.Def]value.Value
	captures []binding
	captured map[binding]int
}

// compile gives the function of a closed term, which takes no argument.
func compile(t lterm.Term, defined map[*lterm.Def]value.Value) *function {
	c := &compiler{defined: defined}
	c.term(t, context{}, returned)
	return &c.function
}

func (c *compiler) emit(i instruction) int {
	c.code = append(c.code, i)
	return len(c.code) - 1
}

func (c *compiler) slot(at *context) int {
	at.free++
	c.size = max(c.size, at.free)
	return at.free - 1
}

// term emits the code that puts t's value in the destination to.
func (c *compiler) term(t lterm.Term, at context, to int) {
	switch t := t.(type) {
	case *lterm.Lam:
		c.closure(t, at, to)
	case *lterm.App:
		c.application(t, at, to)
	case *lterm.Let:
		b := c.evaluate(t.Value, &at)
		at.scope = append(at.scope, b)
		c.term(t.Body, at, to)
	case *lterm.Pair:
		c.emit(instruction{op: makePair, to: to, operands: c.operands(&at, t.First, t.Second)})
	case *lterm.If:
		test := c.emit(instruction{op: jumpUnless, operands: c.operands(new(at), t.Cond), site: cmp.Or(t.Site, at.site)})
		c.term(t.Then, at, to)
		skip := c.emit(instruction{op: jump})
		c.code[test].to = len(c.code)
		c.term(t.Else, at, to)
		c.code[skip].to = len(c.code)
	case *lterm.Fix:
		knot := binding{operand: operand{index: c.slot(&at)}, owner: c, knot: true, arity: arity(t.Body)}
		c.emit(instruction{op: makeKnot, to: knot.index, site: t.Site})
		at.scope = append(at.scope, knot)
		c.emit(instruction{op: tieKnot, to: to, operands: append([]operand{knot.operand}, c.operands(&at, t.Body)...)})
	case *lterm.Free:
		c.emit(instruction{op: primitive, prim: lterm.Error, operands: c.operands(&at, lterm.Str("unbound name: "+t.Name)), site: &lterm.Site{Pos: t.Pos}})
	default:
		c.emit(instruction{op: move, to: to, operands: c.operands(&at, t)})
	}
}

// evaluate says where t's value is, after whatever code it takes. It may use up a slot of at.
func (c *compiler) evaluate(t lterm.Term, at *context) binding {
	var constant value.Value = t
	switch t := t.(type) {
	case lterm.Var:
		b := at.scope[len(at.scope)-1-t.Index]
		if !b.knot {
			return b
		}
		slot := c.slot(at)
		c.emit(instruction{op: readKnot, to: slot, operands: []operand{c.reach(b)}, site: at.site})
		return binding{operand: operand{index: slot}, owner: c, arity: b.arity}
	case *lterm.Lam, *lterm.App, *lterm.Let, *lterm.Pair, *lterm.If, *lterm.Fix, *lterm.Free:
		slot := c.slot(at)
		c.term(t, *at, slot)
		return binding{operand: operand{index: slot}, owner: c, arity: arity(t)}
	case *lterm.Def:
		return binding{operand: operand{constant: c.defined[t]}, arity: arity(t.Term)}
	case *lterm.Int:
		constant = value.Integer(t.Value)
	}
	return binding{operand: operand{constant: constant}}
}

func (c *compiler) operands(at *context, terms ...lterm.Term) []operand {
	operands := make([]operand, len(terms))
	for i, t := range terms {
		operands[i] = c.reach(c.evaluate(t, at))
	}
	return operands
}

// reach gives the operand by which this function gets at b, which it may have to capture.
func (c *compiler) reach(b binding) operand {
	if b.constant != nil || b.owner == c {
		return b.operand
	}
	if _, ok := c.captured[b]; !ok {
		c.captured[b] = len(c.captures)
		c.captures = append(c.captures, b)
	}
	return operand{index: ^c.captured[b]}
}

func (c *compiler) closure(t lterm.Term, at context, to int) {
	inner := &compiler{defined: c.defined, captured: map[binding]int{}}
	inside := context{scope: at.scope, inlined: at.inlined}
	for lam, ok := t.(*lterm.Lam); ok; lam, ok = t.(*lterm.Lam) {
		inside.scope = append(inside.scope, binding{operand: operand{index: inner.slot(&inside)}, owner: inner})
		t, inner.arity = lam.Body, inner.arity+1
	}
	inner.term(t, inside, returned)
	made := instruction{op: makeClosure, to: to, function: new(inner.function)}
	for _, b := range inner.captures {
		made.operands = append(made.operands, c.reach(b))
	}
	c.emit(made)
}

// application gives a function as many arguments at a time as the order of evaluation allows.
func (c *compiler) application(t *lterm.App, at context, to int) {
	head, args, sites := spine(t)
	site := func(i int) *lterm.Site { return cmp.Or(sites[i], at.site) }
	last := len(args) - 1
	if prim, ok := head.(lterm.Prim); ok && prim.Arity() == len(args) {
		c.emit(instruction{op: primitive, prim: prim, to: to, operands: c.operands(&at, args...), site: site(last)})
		return
	}
	inlined := at.inlined
	if def, ok := head.(*lterm.Def); ok && inlined < inlineDepth && isSmall(def.Term) {
		if _, ok := def.Term.(*lterm.Lam); ok && arity(def.Term) == len(args) {
			head, inlined = def.Term, inlined+1
		}
	}
	if body, n := underLambdas(head); n == len(args) { // a redex is a row of lets
		var bound []binding
		for _, arg := range args {
			bound = append(bound, c.evaluate(arg, &at))
		}
		c.term(body, context{append(at.scope, bound...), site(last), at.free, inlined}, to)
		return
	}
	f := c.evaluate(head, &at)
	for start, end := 0, max(1, min(f.arity, len(args))); start <= last; start, end = end, end+1 {
		for end <= last && sites[end] == sites[end-1] && isInert(args[end], at) {
			end++
		}
		i := instruction{op: call, to: to, operands: append([]operand{c.reach(f)}, c.operands(&at, args[start:end]...)...), site: site(end - 1)}
		if end <= last {
			i.to = c.slot(&at)
		}
		c.emit(i)
		f = binding{operand: operand{index: i.to}, owner: c}
	}
}

// spine takes head a1 … an apart, with the site of each application.
func spine(t lterm.Term) (head lterm.Term, args []lterm.Term, sites []*lterm.Site) {
	for app, ok := t.(*lterm.App); ok; app, ok = t.(*lterm.App) {
		t, args, sites = app.Fun, append(args, app.Arg), append(sites, app.Site)
	}
	slices.Reverse(args)
	slices.Reverse(sites)
	return t, args, sites
}

func underLambdas(t lterm.Term) (body lterm.Term, count int) {
	for lam, ok := t.(*lterm.Lam); ok; lam, ok = t.(*lterm.Lam) {
		t, count = lam.Body, count+1
	}
	return t, count
}

// arity is the number of λs with which t starts, under a fixed point if there is one.
func arity(t lterm.Term) int {
	if fix, ok := t.(*lterm.Fix); ok {
		t = fix.Body
	}
	_, n := underLambdas(t)
	return n
}

// isInert reports whether evaluating t can neither fail nor have an effect.
func isInert(t lterm.Term, at context) bool {
	switch t := t.(type) {
	case *lterm.App, *lterm.Let, *lterm.Pair, *lterm.If, *lterm.Fix, *lterm.Free:
		return false
	case lterm.Var:
		return !at.scope[len(at.scope)-1-t.Index].knot
	}
	return true
}

func isSmall(t lterm.Term) bool {
	size := 0
	lterm.Walk(t, func(lterm.Term) bool { size++; return size <= inlineSize })
	return size <= inlineSize
}
