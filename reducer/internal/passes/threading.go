package passes

import (
	"cmp"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// A threading checks that a map is single-threaded (Schmidt, 1985): it is only ever handed from one
// place to the next, alone or in pairs, and none is used once a newer one has been made.
type threading struct {
	*analysis
	class   int
	holders []bool                 // the classes that are the map, or are pairs that may hold it
	writes  func(*core.Instr) bool // whether a call may make a new version
	version []*core.Var            // for a variable that holds the map, the first that held that same version
	site    *lterm.Site            // the latest that the check has passed
}

// Two versions have no variable: the one before any update, and that of a pair which holds no map after all.
var initial, vacuous = new(core.Var), new(core.Var)

// checkThreading reports whether m is single-threaded, and if not, gives a place that shows it.
func (a *analysis) checkThreading(m *finiteMap) (*lterm.Site, bool) {
	t := &threading{analysis: a, class: m.class, holders: make([]bool, len(a.all)), version: make([]*core.Var, a.Vars)}
	wholes := newGraph(len(a.all))
	for class := range a.all {
		a.eachHalf(class, func(half int) { wholes.add(half, class, core.None) })
	}
	wholes.mark(m.class, t.holders)
	_, t.writes = a.callers(a, func(f *core.Func) bool {
		for _, in := range f.Instrs() {
			if t.renews(in) {
				return true
			}
		}
		return false
	}, everyCall)
	failed := slices.ContainsFunc(a.Funcs, func(f *core.Func) bool { return a.reached[f.Index] != nil && !t.holdsIn(f) })
	return t.site, !failed
}

// renews reports whether in makes a new version. A function that is a root counts as one.
func (t *threading) renews(in *core.Instr) bool {
	return (in.Op == core.Update || in.Op == core.NextMemory || in.Op == core.MakeClosure) && t.mapOf(in) == t.class
}

func (t *threading) holds(x core.Atom) bool {
	class := t.analysis.class(x)
	return t.holders[class] && (class == t.class || t.kinds(x)&core.Pair != 0)
}

// holdsIn follows the latest version through f. A block with no map among its parameters goes
// on with the one that all its predecessors agree on, and with none if they do not.
func (t *threading) holdsIn(f *core.Func) bool {
	disputed := make([]bool, len(f.Blocks))
	for again := true; again; {
		again = false
		reached := make([]bool, len(f.Blocks))
		onEntry := make([]*core.Var, len(f.Blocks))
		if reached[0] = true; f.Index == 0 {
			onEntry[0] = initial
		}
		for _, b := range f.Blocks {
			latest, own := onEntry[b.Index], t.received(b)
			if own != nil || disputed[b.Index] {
				latest = own
			}
			latest, ok := t.through(b, latest)
			if !ok {
				return false
			}
			for _, next := range b.Exit.To {
				if i := next.Index; !reached[i] {
					reached[i], onEntry[i] = true, latest
				} else if onEntry[i] != latest && !disputed[i] && t.received(next) == nil {
					disputed[i], again = true, again || i <= b.Index
				}
			}
		}
	}
	return true
}

// received gives the first of b's parameters that holds the map. If there are several, they hold the same.
func (t *threading) received(b *core.Block) (first *core.Var) {
	for _, param := range b.Params {
		if t.holds(param) {
			first = cmp.Or(first, param)
			t.version[param.Index] = first
		}
	}
	return first
}

// look reports whether the map is among the operands, and whether it is the latest version each time.
func (t *threading) look(operands []core.Atom, latest *core.Var) (passed, current bool) {
	for i, x := range operands {
		version := vacuous
		if t.holds(x) {
			version = t.version[x.(*core.Var).Index]
		} else if x == core.NilConst && t.rootAt(&operands[i]) == t.class {
			version = initial
		}
		if version != vacuous {
			if passed = true; latest == nil || version != latest {
				return true, false
			}
		}
	}
	return passed, true
}

// rootAt gives the class that an operand which is nil flows to.
func (a *analysis) rootAt(operand *core.Atom) int {
	if node, ok := a.nils[operand]; ok {
		return a.sets.find(int(a.nodes[node].class))
	}
	return 0
}

// through checks b, entered with the given version, and gives the latest one at its end.
func (t *threading) through(b *core.Block, latest *core.Var) (last *core.Var, ok bool) {
	for in := range b.Instrs() {
		t.site = cmp.Or(in.Site, t.site)
		makes := in.Dst != nil && t.holds(in.Dst)
		passed, current := t.look(in.Args, latest)
		switch in.Op {
		case core.Fst, core.Snd, core.Expect, core.Move:
			// The other half of an old pair is still good, and an old map is refused where it is used.
			if v, ok := in.Args[0].(*core.Var); ok && makes {
				t.version[in.Dst.Index] = t.version[v.Index]
				continue
			} else if ok {
				continue
			}
		case core.Is, core.Equal:
			continue
		case core.MakeClosure:
			current = !makes || latest == initial
		case core.Lookup, core.Update, core.UseMemory, core.NextMemory:
			kept, _ := t.look(in.Args[1:], latest)
			current = current && !kept
		case core.MakePair, core.Call, core.Apply:
		default:
			current = !passed && !makes
		}
		if !current || makes && (in.Op == core.Lookup || in.Op == core.Apply && t.mapOf(in) != 0) {
			return nil, false
		}
		version := latest
		if t.renews(in) || t.writes(in) {
			if latest = nil; makes {
				latest, version = in.Dst, in.Dst
			}
		} else if !passed && in.Op == core.MakePair {
			version = vacuous
		}
		if makes {
			t.version[in.Dst.Index] = version
		}
	}
	_, current := t.look(b.Exit.Args, latest)
	return latest, current
}
