package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// classes are the sets of objects that an analysis cannot tell apart. They are numbered from 1.
type classes struct {
	sets     partition
	all      []class
	fields   map[selector]int // the node of each
	excluded [][]int32        // the sets of tags that some reader rules out
	joins    [][2]int         // classes that are still to be merged
}

func newClasses() classes {
	return classes{sets: newPartition(1), all: make([]class, 1), fields: map[selector]int{}, excluded: make([][]int32, 1)}
}

type class struct {
	fields  []selector
	sweeps  []selector // those that gather the variants of a field
	is      [properties]bool
	waiting [properties][]func()
}

type property int

const (
	applied property = iota
	isMap
	properties
)

type fieldName int8

// The fields of objects. The second half of a pair has a variant for each constant that the first is,
// which keeps summands apart, and the entry of a map has one for each constant key.
const (
	first fieldName = iota
	second
	contents
	element
	label
	parameter
	outcome
	entry
)

// A selector names a field. Its variant is the number of a constant, or 0 for an unknown one. A sweep
// has a negative variant, and gathers all those that are not among excluded[-variant-1].
type selector struct {
	class   int32
	variant int32
	name    fieldName
}

func (a *analysis) classOf(node int) int {
	if a.nodes[node].class == 0 {
		a.nodes[node].class = int32(len(a.all))
		a.sets, a.all = append(a.sets, int32(len(a.all))), append(a.all, class{})
	}
	return a.sets.find(int(a.nodes[node].class))
}

// class gives the class of what x may hold, or 0.
func (a *analysis) class(x core.Atom) int {
	if v, ok := x.(*core.Var); ok && v != nil && v.Index < a.vars {
		return a.sets.find(int(a.nodes[v.Index].class))
	}
	return 0
}

func (a *analysis) unify(from, to int) {
	if class := a.classOf(from); a.nodes[to].class == 0 {
		a.nodes[to].class = int32(class)
	} else if other := a.classOf(to); other != class {
		a.joins = append(a.joins, [2]int{class, other})
	}
}

func (c *class) size() int {
	return len(c.fields) + len(c.sweeps) + len(c.waiting[applied]) + len(c.waiting[isMap])
}

func (a *analysis) merge(both [2]int) {
	large, small := a.sets.find(both[0]), a.sets.find(both[1])
	if large == small {
		return
	} else if a.all[large].size() < a.all[small].size() {
		large, small = small, large
	}
	a.sets.union(large, small)
	gone := a.all[small]
	a.all[small] = class{}
	for _, s := range slices.Concat(gone.fields, gone.sweeps) {
		node := a.fields[s]
		delete(a.fields, s)
		s.class = int32(large)
		if same, ok := a.fields[s]; ok {
			a.flow(node, same, anything)
			a.flow(same, node, anything)
		} else {
			a.adopt(s, node)
		}
	}
	for p := range properties {
		for _, action := range gone.waiting[p] {
			a.when(large, p, action)
		}
		if gone.is[p] {
			a.mark(large, p)
		}
	}
}

// when runs action once the class has a property.
func (a *analysis) when(class int, p property, action func()) {
	if c := &a.all[class]; c.is[p] {
		action()
	} else {
		c.waiting[p] = append(c.waiting[p], action)
	}
}

func (a *analysis) mark(class int, p property) {
	c := &a.all[class]
	waiting := c.waiting[p]
	c.is[p], c.waiting[p] = true, nil
	for _, action := range waiting {
		action()
	}
}

func (a *analysis) field(class int, name fieldName, variant int32) int {
	s := selector{int32(class), variant, name}
	node, ok := a.fields[s]
	if !ok {
		node = a.newNode()
		a.adopt(s, node)
	}
	return node
}

func (a *analysis) adopt(s selector, node int) {
	a.fields[s] = node
	gather := func(field, sweep selector) {
		if field.name == sweep.name && !slices.Contains(a.excluded[-sweep.variant-1], field.variant) {
			a.flow(a.fields[field], a.fields[sweep], anything)
		}
	}
	if c := &a.all[s.class]; s.variant < 0 {
		c.sweeps = append(c.sweeps, s)
		for _, field := range c.fields {
			gather(field, s)
		}
	} else {
		c.fields = append(c.fields, s)
		for _, sweep := range c.sweeps {
			gather(s, sweep)
		}
	}
}

// mostExclusions bounds the different sets of tags that readers may rule out.
const mostExclusions = 64

// read makes a field flow into a node, as far as a filter lets its variants through.
func (a *analysis) read(class int, name fieldName, f *filter, into int) {
	if name != second && name != entry {
		a.flow(a.field(class, name, 0), into, anything)
		return
	}
	var excluded []int32
	for ; f != nil; f = f.earlier {
		if f.holds {
			a.flow(a.field(class, name, a.number(f.tag)), into, anything)
			a.flow(a.field(class, name, 0), into, anything)
			return
		}
		excluded = append(excluded, a.number(f.tag))
	}
	set := slices.IndexFunc(a.excluded, func(other []int32) bool { return slices.Equal(other, excluded) })
	if set < 0 && len(a.excluded) < mostExclusions {
		set, a.excluded = len(a.excluded), append(a.excluded, excluded)
	}
	a.flow(a.field(class, name, int32(-max(set, 0)-1)), into, anything)
}

// eachHalf visits the class of each half that the pairs of a class may have.
func (a *analysis) eachHalf(class int, visit func(half int)) {
	for _, s := range a.all[class].fields {
		if n := a.nodes[a.fields[s]]; s.name <= second && n.kinds&tracked != 0 && n.class != 0 {
			visit(a.sets.find(int(n.class)))
		}
	}
}
