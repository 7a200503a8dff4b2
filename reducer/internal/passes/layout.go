package passes

import (
	"lsem/internal/run/core"
	"lsem/lterm"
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
