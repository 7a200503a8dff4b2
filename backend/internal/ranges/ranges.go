// Package ranges bounds the integers of a core program, so that needless checks can be left out.
//
// It is an abstract interpretation over intervals. Parameters, results and globals start empty and
// grow until a walk of the whole program changes none. A walk follows the dominator tree, and below
// a branch it narrows the operands of the test. The range of an array is that of its length.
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
	changed  bool
	gaveUp   bool
}

type function struct {
	flow   *core.Flow
	vars   []Range
	params []cell // by variable, for the parameters of every block
	result cell
}

// A cell gathers the values that flow to one place.
type cell struct {
	Range
	growths int
}

const (
	exactGrowths = 3 // how often a cell on a cycle grows before it is widened
	// The analysis gives up after maxWalks, or sooner if it has visited about budget instructions.
	minWalks, maxWalks = 8, 60
	budget             = 2_000_000
)

// Analyze finds the ranges in p.
func Analyze(p *core.Program) *Facts {
	facts := &Facts{operands: map[*core.Instr][2]Range{}, globals: cells(len(p.Globals))}
	for _, f := range p.Funcs {
		facts.funcs = append(facts.funcs, function{f.Flow(), make([]Range, f.Vars), cells(f.Vars), cell{Range: empty}})
	}
	for walks := min(max(budget/p.Size(), minWalks), maxWalks); ; walks-- {
		facts.changed, facts.gaveUp = false, walks == 0
		for _, f := range p.Funcs {
			w := walker{facts, &facts.funcs[f.Index], f}
			w.block(f.Blocks[0])
		}
		if !facts.changed || facts.gaveUp {
			return facts
		}
	}
}

func cells(n int) []cell { return slices.Repeat([]cell{{Range: empty}}, n) }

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

func orFull(r Range) Range {
	if r.isEmpty() {
		return Full
	}
	return r
}

func (facts *Facts) read(c *cell) Range {
	if facts.gaveUp {
		return Full
	}
	return c.Range
}

func (facts *Facts) add(c *cell, r Range, onCycle bool) {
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

type walker struct {
	*Facts
	*function
	f *core.Func
}

func (w walker) of(a core.Atom) Range {
	if v, ok := a.(*core.Var); ok {
		return w.vars[v.Index]
	}
	n := int64(a.(core.Const).Int)
	return Range{n, n}
}

func (w walker) block(b *core.Block) {
	for _, param := range b.Params {
		w.vars[param.Index] = w.read(&w.params[param.Index])
	}
	if b.Index == 0 && w.f.Escapes {
		for _, v := range slices.Concat(b.Params, w.f.Captures) {
			w.vars[v.Index] = Full
		}
	}
	for _, in := range b.Body {
		if r := w.instr(in); in.Dst != nil {
			w.vars[in.Dst.Index] = r
		}
	}
	exit := &b.Exit
	switch exit.Kind {
	case core.Jump:
		for i, param := range exit.To[0].Params {
			w.add(&w.params[param.Index], w.of(exit.Args[i]), exit.To[0].Index <= b.Index)
		}
	case core.Branch:
		w.instr(exit.Instr)
	case core.Return:
		for _, result := range exit.Args {
			w.add(&w.result, w.of(result), true)
		}
	case core.TailCall:
		w.add(&w.result, w.instr(exit.Instr), true)
	}
	for _, child := range w.flow.Children[b.Index] {
		if exit.Kind == core.Branch && slices.Contains(exit.To, child) {
			w.assuming(exit.Instr, child == exit.To[0], child)
		} else {
			w.block(child)
		}
	}
}

// assuming walks b, where the test is known to have had the given outcome.
func (w walker) assuming(test *core.Instr, holds bool, b *core.Block) {
	if len(test.Args) != 2 || !(test.Args[0].Kinds() | test.Args[1].Kinds()).Within(core.Integer) {
		w.block(b)
		return
	}
	x, y := w.of(test.Args[0]), w.of(test.Args[1])
	narrowX, narrowY := narrow(test.Op, holds, x, y)
	w.set(test.Args[0], narrowX)
	w.set(test.Args[1], narrowY)
	w.block(b)
	w.set(test.Args[0], x)
	w.set(test.Args[1], y)
}

func (w walker) set(a core.Atom, r Range) {
	if v, ok := a.(*core.Var); ok {
		w.vars[v.Index] = r
	}
}

func narrow(op core.Op, holds bool, x, y Range) (Range, Range) {
	below := func(x, y Range, gap int64) (Range, Range) {
		return x.meet(Range{Full.Lo, y.Hi - gap}), y.meet(Range{x.Lo + gap, Full.Hi})
	}
	switch {
	case x.isEmpty() || y.isEmpty():
		return empty, empty
	case op == core.Less && holds:
		x, y = below(x, y, 1)
	case op == core.Less:
		y, x = below(y, x, 0)
	case op == core.LessEq && holds:
		x, y = below(x, y, 0)
	case op == core.LessEq:
		y, x = below(y, x, 1)
	case op == core.Within && holds:
		x, y = below(x.meet(Range{0, Full.Hi}), y, 1)
	case op == core.Equal && holds:
		return x.meet(y), x.meet(y)
	case op == core.Equal:
		return x.without(y), y.without(x)
	}
	return x, y
}

func (w walker) instr(in *core.Instr) Range {
	switch in.Op {
	case core.Move, core.Expect:
		return w.of(in.Args[0])
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem, core.Add32, core.Sub32, core.Mul32, core.Div32:
		return arithmetic(in.Op, w.record(in))
	case core.Less, core.LessEq, core.Equal, core.Within:
		w.record(in)
	case core.NewArray:
		return w.record(in)[0].meet(lengths)
	case core.ArrayLen:
		return w.of(in.Args[0]).meet(lengths)
	case core.StrLen:
		return Range{0, Full.Hi}
	case core.GetGlobal:
		return w.read(&w.globals[in.Global.Index])
	case core.SetGlobal:
		w.add(&w.globals[in.Global.Index], w.of(in.Args[0]), true)
	case core.Call:
		callee := &w.funcs[in.Func.Index]
		for i, param := range in.Func.Params() {
			w.add(&callee.params[param.Index], w.of(in.Args[i]), true)
		}
		return w.read(&callee.result)
	}
	return Full
}

func (w walker) record(in *core.Instr) [2]Range {
	both := [2]Range{w.of(in.Args[0]), w.of(in.Args[1])}
	w.operands[in] = both
	return both
}

func arithmetic(op core.Op, operands [2]Range) Range {
	a, b := operands[0], operands[1]
	var r Range
	switch {
	case a.isEmpty() || b.isEmpty():
		return empty
	case op == core.Add || op == core.Add32:
		r = a.Plus(b)
	case op == core.Sub || op == core.Sub32:
		r = a.Minus(b)
	case op == core.Mul || op == core.Mul32:
		r = a.Times(b)
	case op == core.Rem:
		r = a.remainder(b)
	default:
		r = a.quotient(b)
	}
	if wraps := op == core.Add32 || op == core.Sub32 || op == core.Mul32 || op == core.Div32; wraps && !r.Fits() {
		return Full
	}
	return r.meet(Full)
}
