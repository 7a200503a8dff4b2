package partial

import (
	"slices"

	"lsem/internal/run/core"
)

// A fact is something that the code before the present place has found out about a value. It has
// one of its middle fields, and leads to the earlier facts.
type fact struct {
	about value

	pair      *pair       // the value's halves
	among     *tags       // the constants that it may be
	compares  *comparison // it is the result of this
	reflexive bool        // it equals itself, as a key that was found does

	earlier *fact
	depth   int
}

// tags are some constants, or all values but those.
type tags struct {
	constants []core.Const
	except    bool
}

type comparison struct {
	subject value
	tag     core.Const
	equal   bool
}

// recalled bounds how many of the latest facts are looked through.
const recalled = 24

func (e *evaluator) learn(f fact) {
	if f.earlier = e.facts; e.facts != nil {
		f.depth = e.facts.depth + 1
	}
	e.facts = &f
}

func (f *fact) recall(about value, wanted func(*fact) bool) *fact {
	for n := 0; f != nil && n < recalled; f, n = f.earlier, n+1 {
		if f.about == about && wanted(f) {
			return f
		}
	}
	return nil
}

// common gives the facts that were known before the paths to f and g parted.
func (f *fact) common(g *fact) *fact {
	for f != g && f != nil && g != nil {
		if f.depth < g.depth {
			f, g = g, f
		}
		f = f.earlier
	}
	if f != g {
		return nil
	}
	return f
}

// halves gives the halves of v if they are at hand, and else nil.
func (f *fact) halves(v value) *pair {
	switch v := v.(type) {
	case *pair:
		return v
	case *core.Var:
		if f = f.recall(v, func(f *fact) bool { return f.pair != nil }); f != nil {
			return f.pair
		}
	}
	return nil
}

// tags gives what is known of the constant that v is, or nil.
func (f *fact) tags(v value) *tags {
	switch v := v.(type) {
	case core.Const:
		return &tags{constants: []core.Const{v}}
	case *core.Var:
		if f = f.recall(v, func(f *fact) bool { return f.among != nil }); f != nil {
			return f.among
		}
	}
	return nil
}

// equal tells whether a = b, if the facts decide it.
func (f *fact) equal(a, b value) (equal, known bool) {
	if _, constant := a.(core.Const); constant {
		a, b = b, a
	}
	if _, dynamic := a.(*core.Var); !dynamic {
		return false, false
	} else if tag, ok := b.(core.Const); !ok {
		return true, a == b && f.recall(a, func(f *fact) bool { return f.reflexive }) != nil
	} else if t := f.tags(a); t != nil {
		return t.allows(tag), !t.allows(tag) || !t.except && len(t.constants) == 1
	}
	return false, false
}

func (t *tags) allows(c core.Const) bool { return slices.Contains(t.constants, c) != t.except }

// mostTags bounds the constants that are kept in mind for one value.
const mostTags = 8

func (t *tags) union(u *tags) *tags {
	both := &tags{except: t.except || u.except}
	for _, c := range slices.Concat(t.constants, u.constants) {
		if (t.allows(c) || u.allows(c)) != both.except && !slices.Contains(both.constants, c) {
			both.constants = append(both.constants, c)
		}
	}
	if len(both.constants) > mostTags {
		return &tags{except: true}
	}
	return both
}

// assume learns what the outcome of a test shows.
func (e *evaluator) assume(test value, holds bool) {
	f := e.facts.recall(test, func(f *fact) bool { return f.compares != nil })
	if f == nil {
		return
	}
	c := f.compares
	now := &tags{[]core.Const{c.tag}, holds != c.equal}
	if before := e.facts.tags(c.subject); now.except && before != nil && !before.except {
		now = &tags{constants: slices.DeleteFunc(slices.Clone(before.constants), func(other core.Const) bool { return other == c.tag })}
	} else if now.except && before != nil && len(before.constants) < mostTags {
		now.constants = append(now.constants, before.constants...)
	}
	e.learn(fact{about: c.subject, among: now})
}
