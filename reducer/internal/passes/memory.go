package passes

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/reducer/internal/partial"
)

// eraseMemory checks that the memory is single-threaded (Schmidt, 1985): it is only ever handed
// from one place to the next, and none is used once a newer one has been made. The cells then
// hold exactly what the latest memory would, and the memory itself can go.
func (p *program) eraseMemory() {
	r := p.findRoles()
	writes, closuresWrite := p.spread(performs(core.NextMemory), everyCall)
	t := threading{roles: r, writes: writes, closuresWrite: closuresWrite, version: make([]*core.Var, p.Vars)}
	if slices.Contains(r.of, mixed) || slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return !t.holdsIn(f) }) {
		p.err = partial.ErrMemory
		return
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for _, in := range b.Body {
			erase(in, r)
		}
		b.EachDefinition(func(v *core.Var) {
			if r.atom(v).hasMemory() {
				v.Holds = core.Any
			}
		})
	})
}

// erase makes a memory (), and a pair that holds one its other half.
func erase(in *core.Instr, r roles) {
	var kept core.Atom = core.UnitConst
	switch in.Op {
	case core.EmptyMemory, core.UseMemory:
	case core.NextMemory:
		kept = in.Args[0]
	case core.MakePair:
		if role := r.structural(in); role == memoryFirst {
			kept = in.Args[1]
		} else if role == memorySecond {
			kept = in.Args[0]
		} else {
			return
		}
	case core.Fst, core.Snd, core.Expect:
		if !r.atom(in.Args[0]).hasMemory() {
			return
		}
		if in.Op == core.Expect || r.structural(in) == datum {
			kept = in.Args[0]
		}
	default:
		return
	}
	*in = core.Instr{Op: core.Move, Dst: in.Dst, Args: []core.Atom{kept}}
}

type threading struct {
	roles
	writes        []bool      // whether each function may make a new memory
	closuresWrite bool        // whether any closure may
	version       []*core.Var // for a variable that holds a memory, the first that held that same memory
}

// holdsIn follows the latest memory through f. A block with no memory among its parameters goes
// on with the one that all its predecessors agree on, and with none if they do not.
func (t *threading) holdsIn(f *core.Func) bool {
	disputed := make([]bool, len(f.Blocks))
	for again := true; again; {
		again = false
		reached := make([]bool, len(f.Blocks))
		onEntry := make([]*core.Var, len(f.Blocks))
		reached[0] = true
		for _, b := range f.Blocks {
			if !reached[b.Index] {
				continue
			}
			latest, own := onEntry[b.Index], t.received(b)
			if own != nil || disputed[b.Index] {
				latest = own
			}
			latest, returns, ok := t.through(b, latest)
			if !ok {
				return false
			}
			for _, next := range b.Exit.To {
				if i := next.Index; returns && !reached[i] && i > b.Index {
					reached[i], onEntry[i] = true, latest
				} else if returns && !reached[i] {
					return false
				} else if returns && onEntry[i] != latest && !disputed[i] && t.received(next) == nil {
					disputed[i], again = true, again || i <= b.Index
				}
			}
		}
	}
	return true
}

// received gives the memory among b's parameters. If there are several, they are the same.
func (t *threading) received(b *core.Block) (first *core.Var) {
	for _, param := range b.Params {
		if t.atom(param).hasMemory() {
			if first == nil {
				first = param
			}
			t.version[param.Index] = first
		}
	}
	return first
}

// through checks b, entered with the given memory. It gives the latest one at its end, if that is reached.
func (t *threading) through(b *core.Block, latest *core.Var) (last *core.Var, returns, ok bool) {
	// passed reports whether a memory is among the operands, and current whether each one is the latest.
	look := func(operands []core.Atom) (passed, current bool) {
		for _, a := range operands {
			if t.atom(a).hasMemory() {
				if passed = true; latest == nil || t.version[a.(*core.Var).Index] != latest {
					return true, false
				}
			}
		}
		return passed, true
	}
	for in := range b.Instrs() {
		passed, current := look(in.Args)
		makes := in.Dst != nil && t.atom(in.Dst).hasMemory()
		switch in.Op {
		case core.Fst, core.Snd, core.Expect:
			// The datum of an old pair is still good, and an old memory is refused where it is used.
			if passed && (t.atom(in.Args[0]) == memory || in.Op == core.Expect && in.Want != core.Pair) {
				return nil, false, false
			} else if makes {
				t.version[in.Dst.Index] = t.version[in.Args[0].(*core.Var).Index]
			}
			continue
		case core.UseMemory, core.NextMemory:
			current = current && t.atom(in.Args[0]) == memory
		case core.Apply:
			current = current && !t.atom(in.Args[0]).hasMemory()
		case core.MakePair, core.Call, core.EmptyMemory:
		default:
			current = !passed
		}
		if !current {
			return nil, false, false
		}
		if in.Dst != nil && t.atom(in.Dst) == unreached {
			return nil, false, true
		}
		if in.Op == core.NextMemory || in.Op == core.EmptyMemory ||
			in.Op == core.Call && t.writes[in.Func.Index] || in.Op == core.Apply && t.closuresWrite {
			if latest = nil; makes {
				latest = in.Dst
			}
		}
		if makes {
			t.version[in.Dst.Index] = latest
		}
	}
	passed, current := look(b.Exit.Args)
	return latest, true, current && !(passed && b.Exit.Kind == core.Fail)
}
