package passes

import "lsem/internal/run/core"

// instr says what flows through an instruction, whose result goes into a node if that is not negative.
func (a *analysis) instr(in *core.Instr, into int) {
	if into < 0 {
		into = a.newNode()
	}
	read := func(name fieldName) {
		if object, ok := in.Args[0].(*core.Var); ok {
			a.read(a.classOf(object.Index), name, a.filters[in], into)
		}
	}
	write := func(object int, name fieldName, operand int) {
		a.put(&in.Args[operand], a.field(a.classOf(object), name, 0))
	}
	switch in.Op {
	case core.Move, core.Expect:
		if v, ok := in.Args[0].(*core.Var); ok && in.Want != core.None {
			a.flow(v.Index, into, in.Want)
		} else if in.Want == core.None || in.Args[0].Kinds().Within(in.Want) {
			a.put(&in.Args[0], into)
		}
	case core.Equal, core.Is, core.Not:
		a.watch(in.Args, func() {
			for i, possible := range a.outcomes(in) {
				if possible {
					a.add(into, core.Bool, a.number(core.BoolConst(i == 1)))
				}
			}
		})
	case core.Fst:
		read(first)
	case core.Snd:
		read(second)
	case core.Load:
		read(contents)
	case core.Index:
		read(element)
	case core.Label:
		read(label)
		a.add(into, core.Int32|core.Unit, several)
	case core.MakePair:
		a.add(into, core.Pair, several)
		write(into, first, 0)
		a.put(&in.Args[1], a.field(a.classOf(into), second, a.tag(in.Args[0])))
		if entry := a.entryOf(in); entry != nil {
			a.when(a.classOf(into), isMap, func() { a.update(into, &in.Args[1], entry.Args[0], &entry.Args[1]) })
		}
	case core.NewCell:
		a.add(into, core.Cell, several)
		write(into, label, 0)
		write(into, contents, 1)
	case core.NewArray:
		a.add(into, core.Array, several)
		write(into, element, 1)
	case core.Store, core.SetIndex:
		if object, ok := in.Args[0].(*core.Var); ok && in.Op == core.Store {
			write(object.Index, contents, 1)
		} else if ok {
			write(object.Index, element, 2)
		}
	case core.GetGlobal:
		a.flow(a.global(in.Global), into, anything)
	case core.SetGlobal:
		a.put(&in.Args[0], a.global(in.Global))
	case core.Call:
		a.putAll(in.Args, in.Func.Params())
		a.flow(a.result(in.Func), into, anything)
		a.reach(in.Func, in.Func.Blocks[0])
	case core.MakeClosure:
		a.putAll(in.Args, in.Func.Captures)
		a.makeClosure(in.Func)
		a.flow(a.closure(in.Func), into, core.Closure)
	case core.Apply:
		if callee, ok := in.Args[0].(*core.Var); ok {
			a.apply(in, callee, into)
		}
	case core.Lookup, core.UseMemory:
		a.add(into, core.Unset, 0)
		if list, ok := in.Args[0].(*core.Var); ok {
			if a.mark(a.classOf(list.Index), isMap); in.Op == core.Lookup {
				a.lookUp(list.Index, in.Args[1], into)
			}
		}
	case core.Update, core.NextMemory:
		if a.add(into, in.Want, several); in.Op == core.Update {
			a.update(into, &in.Args[0], in.Args[1], &in.Args[2])
		} else {
			a.extend(into, &in.Args[0])
		}
		a.mark(a.classOf(into), isMap)
	case core.Div, core.Rem:
		a.add(into, core.Integer, several)
	default:
		a.add(into, resultKinds[in.Op], several)
	}
}

func (a *analysis) tag(x core.Atom) int32 {
	if c, ok := x.(core.Const); ok {
		return a.number(c)
	}
	return 0
}

// entryOf gives the instruction that made the first half of a pair, if that is a pair too.
func (a *analysis) entryOf(cons *core.Instr) *core.Instr {
	if def := definition(cons.Args[0], a.defs); def != nil && def.Op == core.MakePair {
		return def
	}
	return nil
}

func (a *analysis) makeClosure(f *core.Func) {
	self := a.closure(f)
	if a.nodes[self].kinds != core.None {
		return
	}
	a.add(self, core.Closure, several)
	class := a.classOf(self)
	for i, param := range f.Params() {
		a.flow(a.field(class, parameter, int32(i)), param.Index, anything)
	}
	a.flow(a.result(f), a.field(class, outcome, 0), anything)
	a.when(class, applied, func() { a.reach(f, f.Blocks[0]) })
}

func (a *analysis) apply(in *core.Instr, callee *core.Var, into int) {
	class := a.classOf(callee.Index)
	for i := range in.Args[1:] {
		a.put(&in.Args[1+i], a.field(class, parameter, int32(i)))
	}
	a.flow(a.field(class, outcome, 0), into, anything)
	a.mark(class, applied)
	a.when(class, isMap, func() { a.lookUp(callee.Index, in.Args[1], into) })
}

// extend makes base the map that the one in a node comes from.
func (a *analysis) extend(node int, base *core.Atom) {
	if v, ok := (*base).(*core.Var); ok {
		a.unify(v.Index, node)
	} else if *base == core.NilConst {
		a.nils[base] = node
	}
}

func (a *analysis) update(node int, base *core.Atom, key core.Atom, datum *core.Atom) {
	a.extend(node, base)
	a.byKey(key, func(cell int) { a.put(datum, a.field(a.classOf(cell), contents, 0)) },
		func() { a.put(datum, a.field(a.classOf(node), entry, a.tag(key))) })
}

func (a *analysis) lookUp(node int, key core.Atom, into int) {
	a.byKey(key, func(cell int) { a.flow(a.field(a.classOf(cell), contents, 0), into, core.Any) }, func() {
		var only *filter
		if c, ok := key.(core.Const); ok {
			only = &filter{tag: c, holds: true}
		}
		a.read(a.classOf(node), entry, only, into)
	})
}

// byKey calls ofCell if a key may be an address, whose datum goes with the class of that address, and
// other if it may be anything else.
func (a *analysis) byKey(key core.Atom, ofCell func(node int), other func()) {
	v, ok := key.(*core.Var)
	if !ok {
		other()
		return
	} else if v.Holds == core.Cell {
		ofCell(v.Index)
		return
	}
	var seen core.Kinds
	a.watch([]core.Atom{v}, func() {
		before := seen
		if seen = a.kinds(v); seen&core.Cell != before&core.Cell {
			ofCell(v.Index)
		}
		if seen&^core.Cell != 0 && before&^core.Cell == 0 {
			other()
		}
	})
}
