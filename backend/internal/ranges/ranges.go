// Package ranges bounds the integers of a core program, so that needless checks can be left out.
//
// It is an abstract interpretation over intervals. Parameters, results, globals and fields start empty and
// grow until a walk of the whole program changes none. A few more walks then take back what widening has added.
// A walk follows the dominator tree, and below a branch it narrows the operands of the test.
//
// The range of an array is that of its length. A constant string counts as 0 and any other as Full, which tells
// where strings can be compared by address. Other values add nothing.
// Exact arithmetic stops the run on overflow, so its results are cut to 32 bits.
package ranges

import (
	"slices"

	"lsem/internal/run/core"
)

// Facts are what the analysis proved.
type Facts struct {
	operands map[*core.Instr][2]Range
	funcs    []function
	globals  []cell
	fields   map[field]*cell
	walks    int
	changed  bool
	phase    phase
}

type phase uint8

const (
	growing phase = iota
	shrinking
	gaveUp
)

type function struct {
	flow        *core.Flow
	definitions []*core.Instr
	vars        []Range
	params      []cell // by variable, for the parameters of every block
	result      cell
}

// A field is one in all the objects whose fields have the same kinds.
type field struct {
	readBy core.Op
	kinds  [2]core.Kinds
}

// A cell gathers the values that flow to one place.
type cell struct {
	Range
	growths int
	// While ranges shrink, a walk reads what the last one gathered, and gathers afresh.
	fresh Range
	walk  int
}

var emptyCell = cell{Range: empty}

const (
	exactGrowths = 3 // how often a cell on a cycle grows before it is widened
	// The analysis gives up after maxWalks, or sooner if it has visited about budget instructions.
	minWalks, maxWalks = 8, 60
	budget             = 2_000_000
	shrinkingWalks     = 4
)

// Analyze finds the ranges in p.
func Analyze(p *core.Program) *Facts {
	facts := &Facts{operands: map[*core.Instr][2]Range{}, globals: cells(len(p.Globals)), fields: map[field]*cell{}}
	for _, f := range p.Funcs {
		definitions := make([]*core.Instr, f.Vars)
		for _, in := range f.Instrs() {
			if in.Dst != nil {
				definitions[in.Dst.Index] = in
			}
		}
		facts.funcs = append(facts.funcs, function{f.Flow(), definitions, make([]Range, f.Vars), cells(f.Vars), emptyCell})
	}
	most := min(max(budget/p.Size(), minWalks), maxWalks)
	for facts.changed = true; facts.changed && facts.phase != gaveUp; {
		if facts.walks == most {
			facts.phase = gaveUp
		}
		facts.walk(p)
	}
	for range min(shrinkingWalks, most-facts.walks) {
		facts.phase = shrinking
		facts.walk(p)
	}
	return facts
}

func (facts *Facts) walk(p *core.Program) {
	facts.changed = false
	facts.walks++
	for _, f := range p.Funcs {
		w := &walker{Facts: facts, function: &facts.funcs[f.Index], f: f}
		w.block(f.Blocks[0])
	}
}

func cells(n int) []cell { return slices.Repeat([]cell{emptyCell}, n) }

// Operands bounds the first two operands of an arithmetic instruction, a comparison or a NewArray.
func (facts *Facts) Operands(in *core.Instr) (a, b Range) {
	both, ok := facts.operands[in]
	if !ok {
		return Full, Full
	}
	return orFull(both[0]), orFull(both[1])
}

// Of bounds the variable v of f.
func (facts *Facts) Of(f *core.Func, v *core.Var) Range {
	return orFull(facts.funcs[f.Index].vars[v.Index])
}

// Definition is the instruction of f that defines a, if it is of one of the given operations, and else nil.
func (facts *Facts) Definition(f *core.Func, a core.Atom, ops ...core.Op) *core.Instr {
	if v, ok := a.(*core.Var); ok {
		if in := facts.funcs[f.Index].definitions[v.Index]; in != nil && slices.Contains(ops, in.Op) {
			return in
		}
	}
	return nil
}

// Remainder gives the division a / b, if in is a - a / b * b, which is how a language without one takes a remainder.
func (facts *Facts) Remainder(f *core.Func, in *core.Instr) *core.Instr {
	product := facts.Definition(f, in.Args[1], core.Mul, core.Mul32)
	if product == nil || in.Op != core.Sub && in.Op != core.Sub32 {
		return nil
	}
	for i, factor := range product.Args {
		if d := facts.Definition(f, factor, core.Div, core.Div32); d != nil && d.Args[0] == in.Args[0] && d.Args[1] == product.Args[1-i] {
			return d
		}
	}
	return nil
}

func orFull(r Range) Range {
	if r.isEmpty() {
		return Full
	}
	return r
}

func (facts *Facts) field(readBy core.Op, in *core.Instr) *cell {
	key := field{readBy, in.Fields}
	if readBy == core.Load || readBy == core.Index {
		key.kinds[1] = core.None
	}
	if facts.fields[key] == nil {
		facts.fields[key] = new(emptyCell)
	}
	return facts.fields[key]
}

// advance brings c to the walk in hand.
func (facts *Facts) advance(c *cell) {
	if c.walk == facts.walks {
		return
	}
	if c.walk > 0 {
		c.Range = c.meet(c.fresh)
	}
	c.fresh, c.walk = empty, facts.walks
}

func (facts *Facts) read(c *cell) Range {
	switch facts.phase {
	case gaveUp:
		return Full
	case shrinking:
		facts.advance(c)
	}
	return c.Range
}

func (facts *Facts) add(c *cell, r Range, onCycle bool) {
	if facts.phase == shrinking {
		facts.advance(c)
		c.fresh = c.fresh.join(r)
		return
	}
	if r.isEmpty() || c.join(r) == c.Range {
		return
	}
	grown := c.join(r)
	if onCycle {
		if c.growths++; c.growths > exactGrowths {
			grown = grown.widen(c.Range)
		}
	}
	c.Range, facts.changed = grown, true
}
