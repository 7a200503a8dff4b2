package partial

import (
	"cmp"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// An emitter builds the open core.
type emitter struct {
	open  *Open
	block *core.Block // nil after an error
	// back, if it is somewhere, is the earlier place at which instructions go for now.
	back    place
	late    map[*core.Block][]insertion
	emitted int
	places  int
}

// A place lies before the instruction of that index. Places with no instruction between them
// keep their order, since a closure made at one may turn out to need a pair built at an earlier one.
type place struct {
	block         *core.Block
	index, serial int
}

type insertion struct {
	place
	instr *core.Instr
}

func (e *emitter) live() bool { return e.block != nil }

func (e *emitter) here() place {
	if !e.live() {
		return place{}
	}
	e.places++
	return place{e.block, len(e.block.Body), e.places}
}

// at sends what emit emits to an earlier place.
func (e *emitter) at(p place, emit func()) {
	before := e.back
	e.back = p
	emit()
	e.back = before
}

func (e *emitter) newFunc(name string, params []*core.Var) *core.Func {
	f := &core.Func{Name: name, Blocks: []*core.Block{{Params: params}}}
	e.open.Funcs = append(e.open.Funcs, f)
	return f
}

func (e *emitter) newVar(name string, kinds core.Kinds) *core.Var {
	v := e.open.NewVar(name)
	v.Holds = kinds
	return v
}

// put emits in, and names its result unless kinds is None.
func (e *emitter) put(in *core.Instr, kinds core.Kinds) *core.Var {
	if kinds != core.None {
		in.Dst = e.newVar("", kinds)
	}
	e.emitted++
	if e.back.block != nil {
		e.late[e.back.block] = append(e.late[e.back.block], insertion{e.back, in})
	} else if e.live() {
		e.block.Body = append(e.block.Body, in)
	}
	return in.Dst
}

func (e *emitter) emit(op core.Op, site *lterm.Site, kinds core.Kinds, args ...core.Atom) *core.Var {
	return e.put(&core.Instr{Op: op, Site: site, Args: args}, kinds)
}

// effect emits an operation that has no result, and gives ().
func (e *emitter) effect(op core.Op, site *lterm.Site, args ...core.Atom) value {
	e.emit(op, site, core.None, args...)
	return core.UnitConst
}

// compute gives the result of an operation, which it emits unless the operands decide it.
func (e *emitter) compute(op core.Op, site *lterm.Site, kinds core.Kinds, args ...core.Atom) core.Atom {
	if result, ok := core.Fold(&core.Instr{Op: op, Args: args}); ok {
		return result
	}
	return e.emit(op, site, kinds, slices.Clone(args)...)
}

func (e *emitter) exit(exit core.Exit) {
	if e.live() {
		e.emitted++
		e.block.Exit, e.block = exit, nil
	}
}

// finish puts the late instructions in their places.
func (e *emitter) finish() *Open {
	for b, late := range e.late {
		slices.SortStableFunc(late, func(a, b insertion) int { return cmp.Compare(a.serial, b.serial) })
		body := make([]*core.Instr, 0, len(b.Body)+len(late))
		done := 0
		for _, in := range late {
			body = append(append(body, b.Body[done:in.index]...), in.instr)
			done = in.index
		}
		b.Body = append(body, b.Body[done:]...)
	}
	for _, f := range e.open.Funcs {
		f.Order()
	}
	return e.open
}
