package partial

import (
	"cmp"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// An update is a finite map with one more entry: a function λy. if y = key then value else base y,
// or a list in which an entry is replaced.
type update struct {
	structure
	base, key, value value
	kind             core.Kinds // Closure or Pair
	source           *lterm.Lam
	site             *lterm.Site // of a function's application of its base
	lastSite         *lterm.Site // the one in force when a look-up has gone through all the updates
}

func (u *update) Kinds() core.Kinds { return u.kind }

// A remainder is what follows the entry that a search has found. A list whose remainder is needed is no map.
type remainder struct{ list value }

func (*remainder) Kinds() core.Kinds { return core.Any }

// lambda gives the value of a λ, which is an update if it has that shape.
func (e *evaluator) lambda(lam *lterm.Lam, s scope) value {
	plain := func() value { return &closure{lam: lam, env: s.env, origin: s.origin} }
	terms, site, ok := updateParts(lam)
	if !ok || !e.Maps.allow(lam) {
		return plain()
	}
	var parts [len(terms)]value
	for i, term := range terms {
		var unchecked *core.Var
		if parts[i], unchecked = e.atomic(term, s.env.with(nil)); unchecked != nil {
			// The λ takes apart a value that may be no pair, and must then fail only once it is applied.
			return e.choose(e.is(unchecked, core.Pair), func() value {
				e.project(lterm.Fst, unchecked, s.site)
				return e.lambda(lam, s)
			}, plain)
		} else if parts[i] == nil {
			return plain()
		}
	}
	return e.updateOf(&update{base: parts[0], key: parts[1], value: parts[2], kind: core.Closure, source: lam, site: site})
}

// updateParts gives the terms for the base, the key and the value, if lam has the shape of an update.
func updateParts(lam *lterm.Lam) (terms [3]lterm.Term, site *lterm.Site, ok bool) {
	parameter := lterm.Term(lterm.Var{})
	choice, ok := lam.Body.(*lterm.If)
	if !ok {
		return terms, nil, false
	}
	outer, ok := choice.Cond.(*lterm.App)
	if !ok {
		return terms, nil, false
	}
	inner, ok := outer.Fun.(*lterm.App)
	if !ok || inner.Fun != lterm.Equal && inner.Fun != lterm.NotEqual {
		return terms, nil, false
	}
	asked, key, hit, miss := inner.Arg, outer.Arg, choice.Then, choice.Else
	if key == parameter {
		asked, key = key, asked
	}
	if inner.Fun == lterm.NotEqual {
		hit, miss = miss, hit
	}
	rest, ok := miss.(*lterm.App)
	if !ok || asked != parameter || rest.Arg != parameter {
		return terms, nil, false
	}
	return [...]lterm.Term{rest.Fun, key, hit}, rest.Site, true
}

func (e *evaluator) updateOf(u *update) *update {
	share(u.base, shared)
	share(u.key, stored)
	share(u.value, stored)
	if name, ok := u.key.(core.Const); ok && name.Kind == core.Str {
		christen(u.value, name.Str)
		if tagged, ok := u.value.(*pair); ok {
			christen(tagged.second, name.Str)
		}
	}
	u.lastSite = u.site
	if older, ok := u.base.(*update); ok {
		u.lastSite = cmp.Or(older.lastSite, u.site)
	}
	e.postpone(&u.structure)
	return u
}

// consult applies an updated function. What is not static is asked of the newest map, and not of the
// base, so that a state stays single-threaded.
func (e *evaluator) consult(u *update, key value, site *lterm.Site) value {
	found, end := e.search(u, core.Closure, key)
	if found != nil {
		return found.(*update).value
	}
	switch end.(type) {
	case *core.Var, *update:
		return e.applyUnknown(u, key, site)
	}
	return e.apply(end, cmp.Or(u.lastSite, site), key)
}

// entryOf takes apart a map of the given kind, if its newest key is static.
func entryOf(m value, kind core.Kinds) (key, datum, rest value, s *structure) {
	switch m := m.(type) {
	case *update:
		if m.kind == kind && isKey(m.key) {
			return m.key, m.value, m.base, &m.structure
		}
	case *pair:
		if entry, ok := m.first.(*pair); ok && kind == core.Pair && isKey(entry.first) {
			return entry.first, entry.second, m.second, &m.structure
		}
	}
	return nil, nil, nil, nil
}

// isKey reports whether v equals another such value only if it is that very value.
func isKey(v value) bool {
	switch v.(type) {
	case core.Const, *address:
		return true
	}
	return false
}

// isEnvironment reports whether v is a map from names that is worth keeping static. An updated map
// that has just been given a mere datum is more likely a state.
func isEnvironment(v value) bool {
	key, datum, _, _ := entryOf(v, v.Kinds())
	if key == nil || key.Kinds() != core.Str {
		return false
	}
	switch datum.(type) {
	case core.Const, *core.Var:
		_, isList := v.(*pair)
		return isList
	}
	return true
}

// search finds, in logarithmic time, the part of m that starts with the entry for key. Failing that,
// it gives what follows the entries that are known to have other keys.
func (e *evaluator) search(m value, kind core.Kinds, key value) (found, end value) {
	if !isKey(key) {
		return nil, m
	}
	var todo []value
	var known *index
	for known == nil {
		if _, _, rest, s := entryOf(m, kind); s == nil {
			known = &index{end: m}
		} else if known = s.index; known == nil {
			todo, m = append(todo, m), rest
		}
	}
	for _, m := range slices.Backward(todo) {
		key, _, _, s := entryOf(m, kind)
		known = &index{known.entries.with(e.number(key), m), known.end}
		s.index = known
	}
	return known.entries.get(e.number(key)), known.end
}

func (e *evaluator) number(key value) uint {
	n := e.keys[key]
	if n == 0 {
		n = uint(len(e.keys)) + 1
		e.keys[key] = n
	}
	return n
}

// An index finds the keys of a static map. Each suffix of the map has its own, which shares all but
// one path with the next.
type index struct {
	entries *trie
	end     value // what follows the entries whose keys are static
}

// A trie is a persistent map from positive numbers, read from their lowest bit.
type trie struct {
	suffix value
	kids   [2]*trie
}

func (t *trie) with(key uint, suffix value) *trie {
	var copied trie
	if t != nil {
		copied = *t
	}
	if key == 1 {
		copied.suffix = suffix
	} else {
		copied.kids[key&1] = copied.kids[key&1].with(key>>1, suffix)
	}
	return &copied
}

func (t *trie) get(key uint) value {
	for ; t != nil; t, key = t.kids[key&1], key>>1 {
		if key == 1 {
			return t.suffix
		}
	}
	return nil
}
