package partial

import (
	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/prelude"
)

// An intrinsic does natively what a definition of the prelude does. It is tied to that very
// definition, so a semantics that replaces it, or anything that it uses, gets no intrinsic.
type intrinsic struct {
	run    func(e *evaluator, definition value, args []value, site *lterm.Site) value
	memory bool // it works on cells, and so needs Options.Cells
}

func intrinsics() map[*lterm.Def]intrinsic {
	onCells := func(run func(*evaluator, []value, *lterm.Site) value) intrinsic {
		return intrinsic{func(e *evaluator, _ value, args []value, site *lterm.Site) value { return run(e, args, site) }, true}
	}
	return map[*lterm.Def]intrinsic{
		prelude.Lookup("efind"):   {run: (*evaluator).efind},
		prelude.Lookup("μ0"):      {memory: true},
		prelude.Lookup("mhas"):    onCells((*evaluator).mhas),
		prelude.Lookup("mget"):    onCells((*evaluator).mget),
		prelude.Lookup("mset"):    onCells((*evaluator).mset),
		prelude.Lookup("mnew"):    onCells((*evaluator).mnew),
		prelude.Lookup("alength"): onCells((*evaluator).alength),
		prelude.Lookup("anew"):    onCells((*evaluator).anew),
		prelude.Lookup("aget"):    onCells((*evaluator).aget),
		prelude.Lookup("aset"):    onCells((*evaluator).aset),
	}
}

// intrinsicOf gives what stands for a definition that has an intrinsic. Without cells, the memory is a
// dynamic list and its operations are calls: to unfold them would only make the code longer.
func (e *evaluator) intrinsicOf(rule intrinsic, definition value) value {
	c, isFunction := definition.(*closure)
	switch {
	case !isFunction && e.Cells:
		return e.emit(core.EmptyMemory, nil, core.Any)
	case !isFunction:
		return e.emit(core.Move, nil, core.Any, e.reify(definition))
	}
	return &native{len(parameters(c.lam)), func(args []value, site *lterm.Site) value {
		if rule.memory && !e.Cells {
			return e.call(c, args, site)
		}
		return rule.run(e, c, args, site)
	}}
}

// known gives the address that v is. One that is only known at run time might be any datum.
func known(v value) *address {
	a, ok := v.(*address)
	if !ok {
		panic(abort{ErrMemory})
	}
	return a
}

func (e *evaluator) reads(memory value, site *lterm.Site) {
	e.effect(core.UseMemory, site, e.reify(memory))
}

func (e *evaluator) wrote(memory value, site *lterm.Site) value {
	return e.emit(core.NextMemory, site, core.Any, e.reify(memory))
}

func (e *evaluator) mhas(args []value, site *lterm.Site) value {
	e.reads(args[1], site)
	return e.is(e.emit(core.Load, site, core.Any|core.Unset, known(args[0]).cell), core.Any)
}

func (e *evaluator) mget(args []value, site *lterm.Site) value {
	a := known(args[0])
	message := "unassigned variable"
	if label, static := a.label.(core.Const); static && label.Kind == core.Str {
		message += ": " + label.Str
	} else if a.label.Kinds()&core.Str != core.None {
		panic(abort{ErrMemory})
	}
	e.reads(args[1], site)
	return e.load(a.cell, message, site)
}

func (e *evaluator) mset(args []value, site *lterm.Site) value {
	e.effect(core.Store, site, known(args[0]).cell, e.reify(args[1]))
	return e.wrote(args[2], site)
}

func (e *evaluator) mnew(args []value, site *lterm.Site) value {
	return e.pairOf(e.newAddress(args[0], e.reify(args[1]), site), e.wrote(args[2], site))
}

// array gives the array that v is, or nil, and its length.
func (e *evaluator) array(v value, site *lterm.Site) (array, length core.Atom) {
	if _, isCell := v.(*address); isCell {
		panic(abort{ErrMemory})
	}
	array = e.expect(v, core.Array|core.Nil, site)
	return array, e.compute(core.ArrayLen, site, core.Int32, array)
}

func (e *evaluator) alength(args []value, site *lterm.Site) value {
	_, length := e.array(args[0], site)
	return length
}

func (e *evaluator) anew(args []value, site *lterm.Site) value {
	n := e.expect(args[0], core.Integer, site)
	negative := &core.Instr{Op: core.Less, Args: []core.Atom{n, core.IntConst(0)}, Site: site}
	return e.branch(negative,
		func() value { return e.fail(site, core.StrConst("negative array length: "), n) },
		func() value {
			array := e.emit(core.NewArray, site, core.Array, e.expect(n, core.Int32, site), e.reify(args[1]))
			return e.pairOf(array, e.wrote(args[2], site))
		})
}

// element checks that args start with an array and an index into it, and hands them to use.
func (e *evaluator) element(args []value, site *lterm.Site, use func(array, index core.Atom) value) value {
	array, length := e.array(args[0], site)
	index := e.expect(args[1], core.Integer, site)
	return e.branch(&core.Instr{Op: core.Within, Args: []core.Atom{index, length}, Site: site},
		func() value {
			return use(array, e.put(&core.Instr{Op: core.Move, Args: []core.Atom{index}, Want: core.Int32, Site: site}, core.Int32))
		},
		func() value { return e.apply(e.defs[prelude.Lookup("outOfBounds")], site, array, index) })
}

func (e *evaluator) aget(args []value, site *lterm.Site) value {
	return e.element(args, site, func(array, index core.Atom) value {
		e.reads(args[2], site)
		return e.emit(core.Index, site, core.Any, array, index)
	})
}

func (e *evaluator) aset(args []value, site *lterm.Site) value {
	return e.element(args, site, func(array, index core.Atom) value {
		e.effect(core.SetIndex, site, array, index, e.reify(args[2]))
		return e.wrote(args[3], site)
	})
}
