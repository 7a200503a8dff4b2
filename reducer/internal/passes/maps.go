package passes

import (
	"cmp"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/partial"
)

// A finiteMap is a class of states, stores, memories or environments that exist at run time. Each
// starts from a root, which is nil or a function, and is then only updated and consulted.
type finiteMap struct {
	class      int
	function   bool
	operations []*core.Instr
	updates    int
	arrays     bool // it is the memory of the prelude's arrays

	inPlace bool // it is single-threaded
	owns    bool // it may keep the datum of an address in that address's cell
	layout
}

// mapOf gives the class of the map on which in operates, or 0.
func (a *analysis) mapOf(in *core.Instr) int {
	var class int
	switch in.Op {
	case core.Lookup, core.UseMemory, core.Apply:
		class = a.class(in.Args[0])
	case core.MakeClosure, core.MakePair:
		class = a.class(in.Dst)
	case core.Update, core.NextMemory:
		class = cmp.Or(a.class(in.Dst), a.class(in.Args[0]))
	}
	if !a.all[class].is[isMap] {
		return 0
	}
	return class
}

// findMaps lists the maps, the busiest first. Operations on the constant nil are those of class 0.
func (a *analysis) findMaps() (maps []*finiteMap) {
	byClass := map[int]*finiteMap{}
	a.eachBlock(func(_ *core.Func, b *core.Block) {
		for in := range b.Instrs() {
			class := a.mapOf(in)
			if class == 0 && in.Op < core.UseMemory {
				continue
			}
			m := byClass[class]
			if m == nil {
				m = &finiteMap{class: class}
				byClass[class], maps = m, append(maps, m)
			}
			m.operations = append(m.operations, in)
			m.function = m.function || in.Op == core.Update && in.Want == core.Closure
			m.arrays = m.arrays || in.Op == core.UseMemory || in.Op == core.NextMemory
			if in.Op == core.Update {
				m.updates++
			}
		}
	})
	slices.SortStableFunc(maps, func(m, n *finiteMap) int { return cmp.Compare(len(n.operations), len(m.operations)) })
	return maps
}

// vetMaps refuses the maps that the program uses in any other way.
func (a *analysis) vetMaps() error {
	maps := a.findMaps()
	if len(maps) == 0 && !slices.ContainsFunc(a.Funcs, performs(core.ArrayLen)) {
		return nil
	}
	misuses := a.inspections()
	var mixed *core.Instr // one that may take an array for a cell, or a cell for an array
	var arrays, numberedCells bool
	var cellAsArray *core.Instr
	a.eachBlock(func(_ *core.Func, b *core.Block) {
		for in := range b.Instrs() {
			switch in.Op {
			case core.Fst, core.Snd:
				if class := a.class(in.Args[0]); a.all[class].is[isMap] && misuses[class] == nil {
					misuses[class] = &core.Remark{Site: in.Site, Text: "taken apart"}
				}
			case core.NewArray:
				arrays = true
			case core.NewCell:
				numberedCells = numberedCells || a.kinds(in.Args[0])&core.Integer != 0
			case core.Lookup, core.Update:
				if in.Want != core.Closure && a.kinds(in.Args[1])&core.Array != 0 {
					mixed = in
				}
			case core.Expect:
				if in.Text == partial.NoArray && a.kinds(in.Args[0])&core.Cell != 0 {
					cellAsArray = in
				}
			}
		}
	})
	var refusal partial.Refusal
	withArrays := 0
	for _, m := range maps {
		if misuse := cmp.Or(misuses[m.class], a.impurity(m)); misuse != nil {
			refusal.Remark = core.Remark{Site: misuse.Site, Text: a.describe(m) + " stays as it is written, since it may be " + misuse.Text + " here"}
			refusal.Sources = append(refusal.Sources, a.sources(m)...)
		} else if m.arrays {
			if withArrays++; withArrays > 1 || m.class == 0 {
				mixed, arrays = m.operations[0], true
			}
		}
	}
	if numberedCells && cellAsArray != nil {
		mixed, arrays = cellAsArray, true
	}
	if refusal.Sources != nil {
		return &refusal
	} else if arrays && mixed != nil {
		return &partial.Refusal{Arrays: true, Remark: core.Remark{Site: mixed.Site, Text: partial.ArrayOfCell}}
	}
	return nil
}

// impurity finds an operation of m whose operand may be no such map.
func (a *analysis) impurity(m *finiteMap) *core.Remark {
	want, citing, borrowing := core.Pair|core.Nil, (*lterm.Site)(nil), false
	if m.function {
		want = core.Closure
	}
	for _, in := range m.operations {
		var pure bool
		switch in.Op {
		case core.MakeClosure:
			pure, borrowing = m.function, borrowing || a.needsSite[in.Func]
		case core.MakePair:
			pure = !m.function && a.entryOf(in) != nil && a.kinds(in.Args[1]).Within(want)
		case core.Apply:
			pure = m.function
		default:
			pure = m.function == (in.Want == core.Closure) && a.kinds(in.Args[0]).Within(want)
			citing = cmp.Or(citing, in.Site)
		}
		if !pure {
			return &core.Remark{Site: in.Site, Text: "mixed with other values"}
		}
	}
	if borrowing && citing != nil {
		return &core.Remark{Site: citing, Text: "cited by a failure of its first function"}
	}
	return nil
}

func (a *analysis) sources(m *finiteMap) (sources []*lterm.Lam) {
	for _, in := range m.operations {
		if source, ok := a.Sources[in]; ok || in.Text == partial.Memory {
			sources = append(sources, source)
		}
	}
	return sources
}

func (a *analysis) describe(m *finiteMap) string {
	if m.function {
		return "an updated function"
	} else if slices.Contains(a.sources(m), nil) {
		return "the memory"
	}
	return "an association list"
}

// updateLists makes an Update of each pair that adds an entry to a map, and reports whether there was one.
func (a *analysis) updateLists(maps []*finiteMap) (found bool) {
	for _, m := range maps {
		for _, in := range m.operations {
			if in.Op == core.MakePair {
				entry := a.entryOf(in)
				in.Op, in.Want, in.Args = core.Update, core.Pair, []core.Atom{in.Args[1], entry.Args[0], entry.Args[1]}
				found = true
			}
		}
	}
	return found
}

// mostThreaded bounds the maps that are checked for single threading, since each check reads the whole program.
const mostThreaded = 6

// representMaps chooses how each map exists at run time, and puts that in the place of its operations.
// A single-threaded one is updated in place, and so is no value at all. Any other is persistent.
func (p *program) representMaps() {
	a, maps := p.mapsOnce()
	if a != nil && (a.updateLists(maps) || slices.ContainsFunc(maps, func(m *finiteMap) bool { return !m.inPlace })) {
		p.rounds = mostRounds
		p.tidy() // what has just been folded may be all that spoke against them
		a, maps = p.mapsOnce()
	}
	if a == nil {
		return
	}
	owners := map[int]*finiteMap{}
	for _, m := range maps {
		if m.arrays && !m.inPlace {
			p.err = &partial.Refusal{Arrays: true, Remark: core.Remark{Site: m.stale, Text: "arrays stay trees, since the memory is not single-threaded here"}}
			return
		} else if !m.inPlace {
			p.remark(m.stale, a.describe(m)+" is a persistent map, since an old version of it may be used or kept here")
		}
		if m.owns = a.claimCells(m, owners); !m.owns && m.updates > 0 {
			p.remark(m.operations[0].Site, a.describe(m)+" is searched, since another map has the same addresses for keys")
		}
	}
	a.lower(maps)
	if p.rounds > 1 || p.passesPairs() {
		p.tidy()
	}
}

func (p *program) mapsOnce() (*analysis, []*finiteMap) {
	a := p.propagate()
	if a == nil {
		return nil, nil
	}
	maps := a.findMaps()
	for i, m := range maps {
		if m.inPlace = m.class == 0 || m.updates == 0 && !m.arrays; !m.inPlace && (i < mostThreaded || m.arrays) {
			m.stale, m.inPlace = a.checkThreading(m)
		}
	}
	return a, maps
}

// claimCells makes m the owner of the addresses that it assigns, unless some have another.
func (a *analysis) claimCells(m *finiteMap, owners map[int]*finiteMap) bool {
	claimed := map[int]bool{}
	for _, in := range m.operations {
		if key := keyOf(in); key != nil && a.kinds(key)&core.Cell != 0 {
			if claimed[a.class(key)] = true; owners[a.class(key)] != nil {
				return false
			}
		}
	}
	for class := range claimed {
		if m.updates > 0 {
			owners[class] = m
		}
	}
	return m.updates > 0
}

func keyOf(in *core.Instr) core.Atom {
	if in.Op == core.Lookup || in.Op == core.Update || in.Op == core.Apply {
		return in.Args[1]
	}
	return nil
}
