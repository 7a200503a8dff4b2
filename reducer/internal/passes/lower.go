package passes

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/partial"
)

// A lowering rewrites the operations on maps, adding to one block after another.
type lowering struct {
	*analysis
	library *partial.Library // nil until it is needed
	block   *core.Block
	site    *lterm.Site
}

func (a *analysis) lower(maps []*finiteMap) {
	byClass := map[int]*finiteMap{}
	for _, m := range maps {
		byClass[m.class] = m
	}
	a.forget(func(class int) bool { return class != 0 && byClass[class] != nil })
	start := &core.Block{}
	l := &lowering{analysis: a, block: start}
	for _, m := range maps {
		l.layOut(m)
	}
	l.block.Exit = core.JumpTo(a.main().Blocks[0])
	for operand := range a.nils {
		if m := byClass[a.rootAt(operand)]; m != nil && m.empty != nil {
			*operand = m.empty
		}
	}
	for _, f := range a.Funcs[:len(a.reached)] {
		for _, b := range f.Blocks {
			l.rewriteBlock(b, byClass)
		}
	}
	a.main().Blocks = []*core.Block{start}
	if l.library != nil {
		l.library.Finish()
	}
	a.prune()
	a.rewrite()
}

func (l *lowering) use(routine string, args ...core.Atom) (result core.Atom) {
	if l.library == nil {
		l.library = partial.NewLibrary(l.ctx, l.Open)
	}
	result, l.block = l.library.Use(l.block, l.site, routine, args...)
	return result
}

func (l *lowering) emit(in core.Instr, kinds core.Kinds) *core.Var {
	if in.Site = l.site; kinds != core.None {
		in.Dst = l.NewVar("")
		in.Dst.Holds = kinds
	}
	l.block.Body = append(l.block.Body, &in)
	return in.Dst
}

func (l *lowering) newCell(name string, contents core.Atom) *core.Var {
	cell := l.emit(core.Instr{Op: core.NewCell, Args: []core.Atom{core.UnitConst, contents}}, core.Cell)
	cell.Name = name
	return cell
}

func (l *lowering) rewriteBlock(b *core.Block, maps map[int]*finiteMap) {
	if b.Exit.Kind == core.TailCall && l.mapOf(b.Exit.Instr) != 0 {
		call := b.Exit.Instr
		call.Dst = l.NewVar("")
		b.Body, b.Exit = append(b.Body, call), core.Exit{Kind: core.Return, Args: []core.Atom{call.Dst}}
	}
	tail := tailResult(b)
	b.EachDefinition(func(v *core.Var) {
		if m := maps[l.class(v)]; m != nil && v != tail && m.class != 0 && m.inPlace && m.updates > 0 {
			l.replace(v, core.NilConst)
		}
	})
	body, exit := b.Body, b.Exit
	l.block, b.Body = b, make([]*core.Instr, 0, len(body))
	for _, in := range body {
		class := l.mapOf(in)
		if class == 0 && in.Op < core.UseMemory || l.inCell(maps[class], in) {
			l.block.Body = append(l.block.Body, in)
			continue
		}
		l.site = in.Site
		if result := l.operation(maps[class], in); in.Dst != nil {
			l.replace(in.Dst, result)
		}
	}
	l.block.Exit = exit
}

// inCell makes in a load or a store, if its key is known to be a cell that holds its own datum.
func (l *lowering) inCell(m *finiteMap, in *core.Instr) bool {
	if !m.inPlace || !m.owns || in.Op != core.Lookup && (in.Op != core.Update || in.Dst == nil) || in.Args[1].Kinds() != core.Cell {
		return false
	}
	if in.Args, in.Want, in.Text = in.Args[1:], core.None, ""; in.Op == core.Lookup {
		in.Op = core.Load
	} else {
		in.Op, in.Dst = core.Store, nil
	}
	return true
}

func (l *lowering) operation(m *finiteMap, in *core.Instr) core.Atom {
	switch in.Op {
	case core.MakeClosure:
		return l.set(m, m.empty, rootSlot, l.emit(*in, core.Closure))
	case core.Update:
		if m.class != 0 && in.Dst != nil {
			return l.set(m, in.Args[0], in.Args[1], in.Args[2])
		}
	case core.Lookup:
		if m.slots == nil || m.class == 0 {
			return core.UnsetConst
		}
		return l.get(m, in.Args[0], in.Args[1])
	case core.Apply:
		routine := "orElse"
		if n := len(l.block.Body) - 1; n >= 0 && l.block.Body[n].Op == core.At && l.block.Body[n].Site == in.Site {
			routine, l.block.Body = "orElseAt", l.block.Body[:n]
		}
		return l.use(routine, l.get(m, in.Args[0], in.Args[1]), l.slot(m, in.Args[0], rootSlot), in.Args[1])
	}
	return core.NilConst
}

// narrowed gives a key with the kinds that the analysis found, so that the library needs fewer tests.
func (l *lowering) narrowed(key core.Atom) core.Atom {
	if kinds := l.kinds(key); kinds != key.Kinds() && kinds != core.None {
		return l.emit(core.Instr{Op: core.Move, Args: []core.Atom{key}, Want: kinds}, kinds)
	}
	return key
}

func (l *lowering) slot(m *finiteMap, of, key core.Atom) core.Atom {
	if m.inPlace {
		return l.emit(core.Instr{Op: core.Load, Args: []core.Atom{m.cells[m.slots[key]]}}, anything)
	}
	return l.leaf(of, m.slots[key], len(m.slots))
}

func (l *lowering) get(m *finiteMap, of, key core.Atom) core.Atom {
	owns := core.BoolConst(m.owns)
	switch _, known := m.slots[key]; {
	case known && m.inPlace:
		return l.slot(m, of, key)
	case known:
		return l.use("present", m.absent, l.slot(m, of, key))
	case !m.inPlace:
		return l.use("get", owns, m.absent, l.slot(m, of, otherKeys), l.narrowed(key))
	case m.owns && l.kinds(key) == core.Cell:
		return l.emit(core.Instr{Op: core.Load, Args: []core.Atom{l.narrowed(key)}}, anything)
	}
	return l.use("getInPlace", slices.Concat([]core.Atom{owns, m.absent}, m.shared, []core.Atom{l.narrowed(key)})...)
}

func (l *lowering) set(m *finiteMap, of, key, datum core.Atom) core.Atom {
	owns := core.BoolConst(m.owns)
	switch i, known := m.slots[key]; {
	case known && m.inPlace:
		l.emit(core.Instr{Op: core.Store, Args: []core.Atom{m.cells[i], datum}}, core.None)
	case known:
		return l.withLeaf(of, i, len(m.slots), datum)
	case !m.inPlace:
		return l.set(m, of, otherKeys, l.use("put", owns, m.absent, l.slot(m, of, otherKeys), l.narrowed(key), datum))
	case m.owns && l.kinds(key) == core.Cell:
		l.emit(core.Instr{Op: core.Store, Args: []core.Atom{l.narrowed(key), datum}}, core.None)
	default:
		l.use("setInPlace", slices.Concat([]core.Atom{owns, m.absent}, m.shared, []core.Atom{l.narrowed(key), datum})...)
	}
	return core.NilConst
}
