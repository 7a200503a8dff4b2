package partial

import (
	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/prelude"
)

// An intrinsic does natively what a definition of the prelude does. It is tied to that definition's
// term, so a copy has it too, and a semantics that changes it, or anything that it uses, has not.
type intrinsic struct {
	run   func(e *evaluator, definition *closure, args []value, site *lterm.Site) value
	needs func(Maps) bool
}

var intrinsics map[string]intrinsic

func init() {
	always := func(Maps) bool { return true }
	memory := func(m Maps) bool { return m.allow(nil) }
	arrays := func(m Maps) bool { return m.allow(nil) && !m.NoArrays }
	intrinsics = map[string]intrinsic{
		"efind": {(*evaluator).efind, always}, "eget": {(*evaluator).eget, always}, "μ0": {},
		"mhas": {(*evaluator).mhas, memory}, "mget": {(*evaluator).mget, memory},
		"mset": {(*evaluator).mset, memory}, "mnew": {(*evaluator).mnew, memory},
		"alength": {(*evaluator).alength, arrays}, "anew": {(*evaluator).anew, arrays},
		"aget": {(*evaluator).aget, arrays}, "aset": {(*evaluator).aset, arrays},
	}
}

// intrinsicOf gives what stands for a definition that has an intrinsic. Where that is ruled out, the
// definition is called: to unfold it would only make the code longer.
func (e *evaluator) intrinsicOf(rule intrinsic, definition value) value {
	c, isFunction := definition.(*closure)
	if !isFunction {
		return e.emit(core.EmptyMemory, nil, core.Any)
	}
	return &native{arity(c.lam), func(args []value, site *lterm.Site) value {
		if !rule.needs(e.Maps) {
			return e.call(c, args, site)
		}
		return rule.run(e, c, args, site)
	}}
}

// efind leaves to the prelude's search whatever is not static.
func (e *evaluator) efind(definition *closure, args []value, site *lterm.Site) value {
	found, end := e.search(args[1], core.Pair, args[0])
	if _, replaced := args[1].(*update); replaced {
		end = args[1]
	} else if suffix, ok := found.(*pair); ok {
		return suffix
	} else if found != nil {
		end = args[1]
	}
	return e.apply(definition, site, args[0], end)
}

func (e *evaluator) eget(definition *closure, args []value, site *lterm.Site) value {
	if !e.Maps.allow(definition.lam) {
		return e.apply(definition, site, args...)
	}
	return e.lookUp(args[1], args[0], definition.lam, site, func(datum value) value { return datum },
		func() value { return e.apply(definition, site, args[0], core.NilConst) })
}

// onMemory emits an operation on the prelude's memory.
func (e *evaluator) onMemory(op core.Op, site *lterm.Site, kinds core.Kinds, args ...value) *core.Var {
	return e.put(&core.Instr{Op: op, Args: e.reifyAll(args), Want: core.Pair, Text: Memory, Site: site}, kinds)
}

func (e *evaluator) mhas(_ *closure, args []value, site *lterm.Site) value {
	return e.is(e.onMemory(core.Lookup, site, core.Any|core.Unset, args[1], args[0]), core.Any)
}

func (e *evaluator) mget(definition *closure, args []value, site *lterm.Site) value {
	if datum := e.justStored(args[0], args[1]); datum != nil {
		return datum
	}
	contents := e.onMemory(core.Lookup, site, core.Any|core.Unset, args[1], args[0])
	if a, ok := args[0].(*address); ok {
		if label, ok := a.label.(core.Const); ok && label.Kind == core.Str {
			return e.assigned(contents, "unassigned variable: "+label.Str, site)
		} else if ok {
			return e.assigned(contents, "unassigned variable", site)
		}
	}
	return e.ifAssigned(contents, func(datum value) value { return datum },
		func() value { return e.body(definition, []value{args[0], core.NilConst}, site, len(e.operands)) })
}

func (e *evaluator) mset(_ *closure, args []value, site *lterm.Site) value {
	return e.store(args[0], args[1], args[2], site)
}

// A store is how a memory was made: from an older one, by putting a datum at an address that is static.
type store struct {
	newer, older value
	address      *address
	datum        core.Atom
}

// recentStores bounds how far back justStored looks, since the datum takes a register meanwhile.
const recentStores = 4

func (e *evaluator) store(key, datum, memory value, site *lterm.Site) *core.Var {
	atom := e.reify(datum)
	newer := e.onMemory(core.Update, site, core.Any, memory, key, atom)
	if a, ok := key.(*address); ok {
		copy(e.stores[1:], e.stores[:])
		e.stores[0] = store{newer, memory, a, atom}
	}
	return newer
}

// justStored gives the datum of a key if the latest stores that led to a memory tell it, and else nil.
func (e *evaluator) justStored(key, memory value) core.Atom {
	if a, static := key.(*address); static {
		for _, s := range e.stores {
			if s.newer == memory && s.address == a {
				return s.datum
			} else if s.newer == memory {
				memory = s.older
			}
		}
	}
	return nil
}

func (e *evaluator) mnew(_ *closure, args []value, site *lterm.Site) value {
	a := e.newAddress(args[0], site)
	return e.pairOf(a, e.store(a, args[1], args[2], site))
}

// array gives the array that v is, or nil, and its length.
func (e *evaluator) array(v value, site *lterm.Site) (array, length core.Atom) {
	if _, isCell := v.(*address); isCell {
		panic(abort{&Refusal{Arrays: true, Remark: core.Remark{Site: site, Text: ArrayOfCell}}})
	}
	array = e.expect(v, arrayKinds, site)
	return array, e.compute(core.ArrayLen, site, core.Int32, array)
}

const arrayKinds = core.Array | core.Nil

func (e *evaluator) alength(_ *closure, args []value, site *lterm.Site) value {
	_, length := e.array(args[0], site)
	return length
}

func (e *evaluator) anew(_ *closure, args []value, site *lterm.Site) value {
	n := e.expect(args[0], core.Integer, site)
	negative := &core.Instr{Op: core.Less, Args: []core.Atom{n, core.IntConst(0)}, Site: site}
	return e.branch(negative,
		func() value { return e.fail(site, core.StrConst("negative array length: "), n) },
		func() value {
			array := e.emit(core.NewArray, site, core.Array, e.expect(n, core.Int32, site), e.reify(args[1]))
			return e.pairOf(array, e.onMemory(core.NextMemory, site, core.Any, args[2]))
		})
}

// element checks that args start with an array and an index into it, and hands them to use.
func (e *evaluator) element(args []value, site *lterm.Site, use func(array, index core.Atom) value) value {
	array, length := e.array(args[0], site)
	index := e.expect(args[1], core.Integer, site)
	return e.branch(&core.Instr{Op: core.Within, Args: []core.Atom{index, length}, Site: site},
		func() value { return use(array, e.narrow(index, core.Int32, site)) },
		func() value { return e.apply(e.standard[prelude.Lookup("outOfBounds")], site, array, index) })
}

func (e *evaluator) aget(_ *closure, args []value, site *lterm.Site) value {
	return e.element(args, site, func(array, index core.Atom) value {
		e.onMemory(core.UseMemory, site, core.None, args[2])
		return e.emit(core.Index, site, core.Any, array, index)
	})
}

func (e *evaluator) aset(_ *closure, args []value, site *lterm.Site) value {
	return e.element(args, site, func(array, index core.Atom) value {
		e.effect(core.SetIndex, site, array, index, e.reify(args[2]))
		return e.onMemory(core.NextMemory, site, core.Any, args[3])
	})
}
