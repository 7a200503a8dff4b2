package passes

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/partial"
)

// A layout says where the data of a map are. Each key that is known, and that no other can equal, has
// a slot; the others go to the routines of the library. In place, a slot is a cell. A persistent
// map is a balanced tree of pairs over its slots, so flatten can make it the variables of a loop.
type layout struct {
	stale *lterm.Site // where an old version is used

	slots  map[core.Atom]int // by key; also for the root of a function, and for all the other keys
	absent core.Atom         // stands for Unset in a pair or an array
	cells  []core.Atom       // in place: one for each slot
	shared []core.Atom       // in place: the three that the library needs
	empty  core.Atom         // persistent: the map without entries
}

// The slots that belong to no key.
var rootSlot, otherKeys = new(core.Var), new(core.Var)

// mostSlots bounds the slots of a persistent map, since each update copies a path to one.
const mostSlots = 256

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

// keys sorts m's keys into those that get slots, and tells whether there are others.
func (l *lowering) keys(m *finiteMap) (known []core.Atom, others bool) {
	once := map[core.Atom]bool{} // the addresses that are made once in a run
	if !m.inPlace {
		for i, single := range acyclicBlocks(l.main()) {
			for _, in := range l.main().Blocks[i].Body {
				once[in.Dst] = single && in.Op == core.NewCell
			}
		}
	}
	var unknown core.Kinds
	shadowed := map[int]bool{}
	for _, in := range m.operations {
		if v, ok := keyOf(in).(*core.Var); ok && !once[v] {
			unknown, shadowed[l.class(v)] = unknown|l.kinds(v), true
		}
	}
	seen := map[core.Atom]bool{}
	for _, in := range m.operations {
		key := keyOf(in)
		if key == nil || seen[key] || m.inPlace && m.owns && l.kinds(key) == core.Cell {
			continue
		}
		seen[key] = true
		_, constant := key.(core.Const)
		if (constant && key.Kinds()&unknown == 0 || once[key] && !shadowed[l.class(key)]) && (m.inPlace || len(known) < mostSlots) {
			known = append(known, key)
		} else {
			others = true
		}
	}
	return known, others
}

func (l *lowering) layOut(m *finiteMap) {
	if m.updates == 0 && !m.function {
		return
	}
	keys, others := l.keys(m)
	var data core.Kinds
	for _, in := range m.operations {
		if in.Op == core.Update {
			data |= l.kinds(in.Args[2])
		}
	}
	// A datum may itself be a map, which is about to become any value.
	if m.absent = core.UnitConst; data&(core.Unit|core.Pair|core.Nil|core.Closure) != 0 && (others || !m.inPlace) {
		m.absent = l.newCell("absent", core.UnitConst)
	}
	if m.function {
		keys = append(keys, rootSlot)
	}
	if !m.inPlace && (others || len(keys) == 0) {
		keys = append(keys, otherKeys)
	}
	m.slots = map[core.Atom]int{}
	var start []core.Atom
	for i, key := range keys {
		m.slots[key] = i
		switch c, _ := key.(core.Const); {
		case m.inPlace:
			m.cells = append(m.cells, l.newCell(c.Str, core.UnsetConst))
		case key == otherKeys:
			start = append(start, l.use("emptyMap", core.UnitConst))
		default:
			start = append(start, m.absent)
		}
	}
	if !m.inPlace {
		m.empty = l.tree(start)
	} else if others {
		m.shared = []core.Atom{l.newCell("dense", core.NilConst), l.newCell("used", core.IntConst(0)), l.newCell("sparse", core.NilConst)}
	}
}

func (l *lowering) tree(leaves []core.Atom) core.Atom {
	if len(leaves) == 1 {
		return leaves[0]
	}
	return l.use("both", l.tree(leaves[:len(leaves)/2]), l.tree(leaves[len(leaves)/2:]))
}

// leaf gives leaf i of a tree of n.
func (l *lowering) leaf(tree core.Atom, i, n int) core.Atom {
	switch {
	case n == 1:
		return tree
	case i < n/2:
		return l.leaf(l.use("left", tree), i, n/2)
	}
	return l.leaf(l.use("right", tree), i-n/2, n-n/2)
}

func (l *lowering) withLeaf(tree core.Atom, i, n int, leaf core.Atom) core.Atom {
	switch {
	case n == 1:
		return leaf
	case i < n/2:
		return l.use("both", l.withLeaf(l.use("left", tree), i, n/2, leaf), l.use("right", tree))
	}
	return l.use("both", l.use("left", tree), l.withLeaf(l.use("right", tree), i-n/2, n-n/2, leaf))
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
