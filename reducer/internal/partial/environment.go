package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// An index finds a name in a static environment in logarithmic time. Each suffix of the list has
// its own, which shares all but one path with the next.
type index struct {
	names *trie
	end   value // what follows the entries whose names are static
}

// A trie is a persistent map from positive numbers, read from their lowest bit.
type trie struct {
	suffix *pair
	kids   [2]*trie
}

func (t *trie) with(key uint, suffix *pair) *trie {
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

func (t *trie) get(key uint) *pair {
	for ; t != nil; t, key = t.kids[key&1], key>>1 {
		if key == 1 {
			return t.suffix
		}
	}
	return nil
}

// firstName is the name that an environment starts by binding, if that is static.
func firstName(env value) (string, bool) {
	if list, ok := env.(*pair); ok {
		if entry, ok := list.first.(*pair); ok {
			name, ok := entry.first.(core.Const)
			return name.Str, ok && name.Kind == core.Str
		}
	}
	return "", false
}

func (e *evaluator) key(name string) uint {
	if e.keys[name] == 0 {
		e.keys[name] = uint(len(e.keys)) + 1
	}
	return e.keys[name]
}

func (e *evaluator) indexOf(env value) *index {
	var todo []*pair
	var found *index
	for found == nil {
		if _, static := firstName(env); !static {
			found = &index{end: env}
		} else if list := env.(*pair); list.index != nil {
			found = list.index
		} else {
			todo, env = append(todo, list), list.second
		}
	}
	for _, list := range slices.Backward(todo) {
		name, _ := firstName(list)
		found = &index{found.names.with(e.key(name), list), found.end}
		list.index = found
	}
	return found
}

// efind is the intrinsic for the prelude's search. It leaves to that search whatever is not static.
func (e *evaluator) efind(definition value, args []value, site *lterm.Site) value {
	name, env := args[0], args[1]
	if text, ok := name.(core.Const); ok && text.Kind == core.Str {
		index := e.indexOf(env)
		if suffix := index.names.get(e.key(text.Str)); suffix != nil {
			return suffix
		}
		env = index.end
	}
	return e.apply(definition, site, name, env)
}
