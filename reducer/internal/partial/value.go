package partial

import (
	"lsem/internal/run/core"
	"lsem/lterm"
)

// A value is a core.Const, a *core.Var, or one of the types below. It is nil where evaluation
// has met an error, and the code that follows is dead.
type value interface{ Kinds() core.Kinds }

// A structure is built at run time only if some code needs it whole.
type structure struct {
	home  place     // where it is built; nowhere for one that a fixed point's functions may need before then
	built *core.Var // at home
	maker *core.Func
	index *index
}

type pair struct {
	structure
	first, second value
	length        int // of its static spine
}

// half gives the result of Fst or Snd.
func (p *pair) half(which lterm.Prim) value {
	if which == lterm.Fst {
		return p.first
	}
	return p.second
}

// An address is the result of one newAddr.
type address struct {
	cell  *core.Var
	label value
}

// sharing says how many applications a closure may get.
type sharing uint8

const (
	unique sharing = iota // at most one
	shared                // any number
	stored                // any number, and it is held in data, as a routine is in an environment
)

type closure struct {
	lam     *lterm.Lam
	env     *binding
	name    string
	sharing sharing
	origin
	recursive   bool
	specialised bool // it has a variant with a fixed argument
}

// tiesProgram reports whether c is a fixed point of a piece of the program, as those of the prelude's fix are.
func (c *closure) tiesProgram() bool { return c.recursive && c.env.holdsHeavy() }

// A native is a primitive, or the intrinsic of a definition.
type native struct {
	arity int
	run   func(args []value, site *lterm.Site) value
}

// An unsaturated is a shared closure, or a native, that has only some of its arguments.
type unsaturated struct {
	fun  value
	args []value
}

// A procedure is a function that has been through asProc.
type procedure struct{ fun value }

// A knot is the variable of a fixed point.
type knot struct {
	site  *lterm.Site
	tied  bool
	value value     // if building it took no run-time work
	cell  *core.Var // otherwise, where it is kept
}

func (*pair) Kinds() core.Kinds        { return core.Pair }
func (*address) Kinds() core.Kinds     { return core.Cell }
func (*closure) Kinds() core.Kinds     { return core.Closure }
func (*native) Kinds() core.Kinds      { return core.Closure }
func (*unsaturated) Kinds() core.Kinds { return core.Closure }
func (*procedure) Kinds() core.Kinds   { return core.Closure }
func (*knot) Kinds() core.Kinds        { return core.Any }

// share records that v may be used many times.
func share(v value, level sharing) {
	switch v := v.(type) {
	case *closure:
		if v.sharing >= level {
			return
		}
		v.sharing = level
		// What a small definition makes out of a piece of the program is not small.
		if v.light && v.own && (level == stored || !v.recursive) && v.env.holdsHeavy() {
			v.light = false
		}
		// A light closure is entered at each use, and so uses again what it holds.
		for b := v.env; v.light && b != nil; b = b.next {
			share(b.value, level)
		}
	case *unsaturated:
		for _, arg := range v.args {
			share(arg, shared)
		}
	case *procedure:
		share(v.fun, level)
	}
}

// christen gives a name to the variable or the function that v is or wraps, unless it has one.
func christen(v value, name string) {
	switch v := v.(type) {
	case *core.Var:
		if v.Name == "" {
			v.Name = name
		}
	case *procedure:
		christen(v.fun, name)
	case *closure:
		if v.name != "" {
			return
		}
		v.name = name
		for b := v.env; v.light && b != nil; b = b.next {
			if inner, ok := b.value.(*closure); ok {
				christen(inner, name)
			}
		}
	}
}
