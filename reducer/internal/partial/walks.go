package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// A walk is a recursion down an association list that looks a key up, or replaces its entry. It is
// recognised by what it does to symbolic arguments, so its text may be any.
type walk struct {
	symbols    []value // stand for the arguments
	list       int     // which of them is the list
	key, datum value   // symbols, or values that the closure holds; a look-up has no datum
}

// walkOf gives the walk that c is, or nil.
func (e *evaluator) walkOf(c *closure) *walk {
	if !c.own || !e.Maps.allow(c.lam) {
		return nil
	}
	w, tried := e.walks[c]
	for list := 0; !tried && w == nil && list < arity(c.lam); list++ {
		w = e.recognise(c, list)
	}
	e.walks[c] = w
	return w
}

func symbol() *core.Var { return &core.Var{Holds: core.Any} }

func (e *evaluator) recognise(c *closure, list int) *walk {
	w := &walk{list: list}
	for range arity(c.lam) {
		w.symbols = append(w.symbols, symbol())
	}
	p := &probe{evaluator: e, walk: w, self: c, other: symbol(), tail: symbol(), rest: symbol()}
	entry := &pair{first: p.other, second: symbol()}
	longer := &pair{first: entry, second: p.tail}
	missed := p.try(longer, false)
	if w.key == nil {
		return nil
	} else if missed == value(p.rest) {
		return w
	}
	// A replacement keeps the other entries, puts its own in the place of the old, and else adds it.
	added, ok := p.try(core.NilConst, false).(*pair)
	if !ok {
		return nil
	}
	if fresh, ok := added.first.(*pair); ok {
		w.datum = fresh.second
		replaced := p.try(longer, true)
		if !p.isNew(w.datum) && starts(added, w.key, w.datum, core.NilConst) && starts(missed, p.other, entry.second, p.rest) &&
			(starts(replaced, w.key, w.datum, p.tail) || starts(replaced, p.other, w.datum, p.tail)) {
			return w
		}
	}
	return nil
}

// starts reports whether list is ((key, datum), rest).
func starts(list, key, datum, rest value) bool {
	if l, ok := list.(*pair); ok && l.second == rest {
		entry, ok := l.first.(*pair)
		return ok && entry.first == key && entry.second == datum
	}
	return false
}

// takeWalk gives the result of a walk without going down the list.
func (e *evaluator) takeWalk(c *closure, w *walk, args []value, site *lterm.Site) value {
	actual := func(v value) value {
		if i := slices.Index(w.symbols, v); i >= 0 {
			return args[i]
		}
		return v
	}
	list, key := args[w.list], actual(w.key)
	if w.datum != nil {
		u := e.updateOf(&update{base: list, key: key, value: actual(w.datum), kind: core.Pair, source: c.lam})
		if older, ok := list.(*update); list != core.NilConst && (!ok || older.kind != core.Pair) {
			e.reify(u) // for the passes to check that the base is a map
		}
		return u
	}
	for _, arg := range args {
		share(arg, shared)
	}
	from := func(suffix value) value {
		args := slices.Clone(args)
		args[w.list] = suffix
		return e.body(c, args, site, len(e.operands))
	}
	if found, _ := e.search(list, core.Pair, key); found != nil {
		if _, isUpdate := found.(*update); !isUpdate {
			return from(found)
		}
		list = found
	}
	return e.lookUp(list, key, c.lam, site, func(datum value) value {
		e.learn(key, nil)
		return from(e.pairOf(e.pairOf(key, datum), &remainder{list}))
	}, func() value { return from(core.NilConst) })
}

// lookUp goes on with the datum that an association list gives a key, or without.
func (e *evaluator) lookUp(list, key value, source *lterm.Lam, site *lterm.Site, hit func(datum value) value, miss func() value) value {
	found, end := e.search(list, core.Pair, key)
	if found != nil {
		_, datum, _, _ := entryOf(found, core.Pair)
		return hit(datum)
	} else if end == core.NilConst {
		return miss()
	}
	in := &core.Instr{Op: core.Lookup, Args: e.reifyAll([]value{list, key}), Site: site}
	e.open.Sources[in] = source
	return e.ifAssigned(e.put(in, core.Any|core.Unset), hit, miss)
}

func (e *evaluator) ifAssigned(contents *core.Var, hit func(datum value) value, miss func() value) value {
	return e.choose(e.is(contents, core.Any), func() value { return hit(e.narrow(contents, core.Any, nil)) }, miss)
}

// A probe evaluates a closure on symbols, and emits nothing. It gives nil if it cannot tell the result.
type probe struct {
	*evaluator
	*walk
	self              *closure
	other, tail, rest *core.Var // the first entry's key, the entries after it, and the result for those
	equal             bool      // whether that key is the one sought
	fuel              int
}

const probeFuel = 300

func (p *probe) try(list value, equal bool) value {
	p.equal, p.fuel = equal, probeFuel
	env, lam := p.self.env, p.self.lam
	for i, arg := range p.symbols {
		if i == p.list {
			arg = list
		}
		env = env.with(arg)
	}
	return p.eval(innermost(lam), env)
}

// isNew reports whether v may be of the probe's making, and so mean nothing outside it.
func (p *probe) isNew(v value) bool {
	switch v := v.(type) {
	case core.Const, *address:
		return false
	case *core.Var:
		return !slices.Contains(p.symbols, value(v)) && !p.self.env.holds(v)
	}
	return true
}

func (p *probe) eval(term lterm.Term, env *binding) value {
	if p.fuel--; p.fuel < 0 {
		return nil
	}
	switch t := term.(type) {
	case lterm.Var:
		v, _ := p.atomic(t, env)
		return v
	case *lterm.Lam:
		return &closure{lam: t, env: env}
	case *lterm.Let:
		if v := p.eval(t.Value, env); v != nil {
			return p.eval(t.Body, env.with(v))
		}
	case *lterm.If:
		switch p.eval(t.Cond, env) {
		case core.BoolConst(true):
			return p.eval(t.Then, env)
		case core.BoolConst(false):
			return p.eval(t.Else, env)
		}
	case *lterm.Pair:
		if first, second := p.eval(t.First, env), p.eval(t.Second, env); first != nil && second != nil {
			return &pair{first: first, second: second}
		}
	case *lterm.App:
		var args []value
		for ok := true; ok; t, ok = term.(*lterm.App) {
			args, term = slices.Insert(args, 0, p.eval(t.Arg, env)), t.Fun
		}
		if slices.Contains(args, nil) {
			return nil
		} else if prim, ok := term.(lterm.Prim); ok {
			return p.primitive(prim, args)
		}
		return p.apply(p.eval(term, env), args)
	default:
		return p.constant(term)
	}
	return nil
}

func (p *probe) apply(fun value, args []value) value {
	if fun == value(p.self) {
		want := slices.Clone(p.symbols)
		if want[p.list] = p.tail; slices.Equal(args, want) {
			return p.rest
		}
		return nil
	}
	for _, arg := range args {
		c, ok := fun.(*closure)
		if !ok {
			return nil
		}
		fun = p.eval(c.lam.Body, c.env.with(arg))
	}
	return fun
}

func (p *probe) primitive(prim lterm.Prim, args []value) value {
	if len(args) != prim.Arity() {
		return nil
	}
	a, b := args[0], args[len(args)-1]
	if kinds, ok := kindTests[prim]; ok && (a.Kinds().Within(kinds) || a.Kinds()&kinds == core.None) {
		return core.BoolConst(a.Kinds().Within(kinds))
	}
	switch prim {
	case lterm.Fst, lterm.Snd:
		if known, ok := a.(*pair); ok {
			return known.half(prim)
		}
	case lterm.Not:
		if a == core.BoolConst(true) || a == core.BoolConst(false) {
			return core.BoolConst(a == core.BoolConst(false))
		}
	case lterm.Equal, lterm.NotEqual:
		if b == value(p.other) {
			a, b = b, a
		}
		switch {
		case a == value(p.other) && (p.key == b || p.key == nil && !p.isNew(b)):
			p.key = b
			return core.BoolConst(p.equal == (prim == lterm.Equal))
		case isKey(a) && isKey(b) || a.Kinds()&b.Kinds() == core.None:
			return core.BoolConst(a == b == (prim == lterm.Equal))
		}
	}
	return nil
}
