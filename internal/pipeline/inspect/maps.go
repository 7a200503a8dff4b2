package inspect

import (
	"iter"

	"lsem/internal/run/value"
	"lsem/lterm"
	"lsem/reducer"
)

// An entry is the first key of a finite map, with its value.
type entry struct {
	key, value value.Value
	origin     value.Value // the pair or the closure that holds the two, by which an entry is known
}

// entries yields the entries of a map, the latest first, hidden ones too.
func entries(m value.Value) iter.Seq[entry] {
	return func(yield func(entry) bool) {
		for e, rest, ok := split(m); ok && yield(e); {
			e, rest, ok = split(rest)
		}
	}
}

// split gives the first entry of an association list, or of a function built by updates, and the rest.
func split(m value.Value) (first entry, rest value.Value, ok bool) {
	switch m := m.(type) {
	case *value.Pair:
		if p, ok := m.First.(*value.Pair); ok && keyKind(p.First) != NoStore {
			return entry{p.First, p.Second, p}, m.Second, true
		}
	case *reducer.Closure:
		return splitUpdate(m)
	}
	return entry{}, nil, false
}

// splitUpdate reads λy. if y = k then v else f y, in whichever order it is written.
func splitUpdate(c *reducer.Closure) (first entry, rest value.Value, ok bool) {
	key, then, otherwise := updateParts(c.Lam)
	if key == nil {
		return entry{}, nil, false
	}
	first = entry{peek(key, c.Env), peek(then, c.Env), c}
	if call, isCall := otherwise.(*lterm.App); isCall {
		if rest = peek(call.Fun, c.Env); call.Arg != parameter { // as in: lookup y f
			rest = peek(call.Arg, c.Env)
		}
	}
	return first, rest, first.key != nil && first.value != nil
}

// parameter is a λ's own variable, seen from its body.
var parameter lterm.Term = lterm.Var{}

// updateParts gives the parts of a λ that has the shape of an update, or nil.
func updateParts(lam *lterm.Lam) (key, then, otherwise lterm.Term) {
	choice, ok := lam.Body.(*lterm.If)
	if !ok {
		return nil, nil, nil
	}
	second, _ := choice.Cond.(*lterm.App)
	if second == nil {
		return nil, nil, nil
	}
	first, _ := second.Fun.(*lterm.App)
	if first == nil || first.Fun != lterm.Equal && first.Fun != lterm.NotEqual || (first.Arg == parameter) == (second.Arg == parameter) {
		return nil, nil, nil
	}
	if key = first.Arg; key == parameter {
		key = second.Arg
	}
	if then, otherwise = choice.Then, choice.Else; first.Fun == lterm.NotEqual {
		then, otherwise = otherwise, then
	}
	if _, isNumber := key.(*lterm.Int); isNumber || !passesOn(otherwise) { // as factorial does not
		return nil, nil, nil
	}
	return key, then, otherwise
}

// passesOn reports whether t is a call with the λ's own variable among its arguments.
func passesOn(t lterm.Term) bool {
	call, ok := t.(*lterm.App)
	return ok && (call.Arg == parameter || passesOn(call.Fun))
}

// IsUpdate reports whether lam builds a finite map, and so is data rather than a computation.
func IsUpdate(lam *lterm.Lam) bool {
	key, _, _ := updateParts(lam)
	return key != nil
}

// peek gives the value of a part of a closure's body, if that takes no call; or else nil.
// An injection, which is a call, is left out, and its operand given.
func peek(t lterm.Term, env *reducer.Env) value.Value {
	switch t := t.(type) {
	case lterm.Var:
		if t.Index > 0 {
			return env.Value(t.Index - 1)
		}
	case *lterm.Int:
		return value.Integer(t.Value)
	case lterm.Str, lterm.Bool, lterm.Nil, lterm.Unit:
		return t
	case *lterm.Pair:
		if first, second := peek(t.First, env), peek(t.Second, env); first != nil && second != nil {
			return &value.Pair{First: first, Second: second}
		}
	case *lterm.App:
		operand := peek(t.Arg, env)
		p, isPair := operand.(*value.Pair)
		switch _, isDefined := t.Fun.(*lterm.Def); {
		case isPair && t.Fun == lterm.Fst:
			return p.First
		case isPair && t.Fun == lterm.Snd:
			return p.Second
		case isDefined:
			return operand
		}
	}
	return nil
}

// A StoreKind says what the keys of a map are. The greater it is, the surer that the map is a store.
type StoreKind int

// The kinds of keys.
const (
	NoStore StoreKind = iota
	ByName
	ByNumber
	ByAddress
)

func keyKind(key value.Value) StoreKind {
	switch key.(type) {
	case lterm.Str:
		return ByName
	case int64:
		return ByNumber
	case *value.Address:
		return ByAddress
	}
	return NoStore
}

// kindOf tells a map by its first entry. Since a list of pairs may be mere data, a list must go on as it starts.
func kindOf(m value.Value) StoreKind {
	first, rest, ok := split(m)
	if !ok {
		return NoStore
	}
	kind := keyKind(first.key)
	if _, isList := m.(*value.Pair); !isList {
		return max(kind, ByName)
	}
	if second, _, ok := split(rest); kind == ByAddress || rest == (lterm.Nil{}) || ok && keyKind(second.key) == kind {
		return kind
	}
	return NoStore
}

// StoreIn finds the map that a state is, or has among its first three components.
func StoreIn(state value.Value) (store value.Value, kind StoreKind) {
	candidates := [5]value.Value{state}
	var startsWithFunction bool // then a list of numbers after it is rather an input or an output
	if p, ok := state.(*value.Pair); ok {
		_, startsWithFunction = p.First.(*reducer.Closure)
		candidates[1], candidates[2] = p.Second, p.First
		if q, ok := p.Second.(*value.Pair); ok {
			candidates[3], candidates[4] = q.First, q.Second
		}
	}
	for _, v := range candidates {
		_, isList := v.(*value.Pair)
		if found := kindOf(v); found > kind && !(found == ByNumber && isList && startsWithFunction) {
			store, kind = v, found
		}
	}
	return store, kind
}
