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
		e.learn(fact{about: key, reflexive: true})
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
