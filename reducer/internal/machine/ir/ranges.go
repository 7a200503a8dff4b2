package ir

import (
	"math"
	"math/bits"

	"lsem/internal/run/core"
)

// An interval analysis, in one pass: a variable's interval follows from its kinds and its operands',
// and narrows in the blocks that a comparison of it dominates. It spares checks for overflow, for
// big integers and for signs, and the reduction to 32 bits of a counter that is under a bound.

// An interval holds a value if that is an integer. A bound of ±far is no bound.
type interval struct{ low, high int64 }

const (
	far = 1<<62 - 1
	// maxConditions is how many of the latest conditions are consulted.
	maxConditions = 12
)

var (
	unbounded = interval{-far, far}
	int32s    = interval{math.MinInt32, math.MaxInt32}
	lengths   = interval{0, math.MaxInt32}
)

func (a interval) meet(b interval) interval { return interval{max(a.low, b.low), min(a.high, b.high)} }
func (a interval) within(b interval) bool   { return b.low <= a.low && a.high <= b.high }
func (a interval) isSmall() bool            { return -far < a.low && a.high < far }
func (a interval) magnitude() int64         { return max(-a.low, a.high, 0) }

// upTo is the interval of a quotient or a remainder, whose magnitude is at most m.
func upTo(m int64, natural bool) interval {
	if natural {
		return interval{0, m}
	}
	return interval{-m, m}
}

// A condition is what a branch has shown of a variable. It leads to those that held already.
type condition struct {
	v *core.Var
	interval
	earlier *condition
}

type ranges struct {
	flow       *core.Flow
	intervals  []interval   // by variable
	conditions []*condition // by block
	current    *condition
}

func newRanges(f *core.Func, flow *core.Flow) ranges {
	r := ranges{flow: flow, intervals: make([]interval, f.Vars), conditions: make([]*condition, len(f.Blocks))}
	for i := range r.intervals {
		r.intervals[i] = unbounded
	}
	return r
}

func (r *ranges) of(a core.Atom) interval {
	v, ok := a.(*core.Var)
	if !ok {
		return interval{int64(a.(core.Const).Int), int64(a.(core.Const).Int)}
	}
	known := r.intervals[v.Index]
	if v.Holds&core.Wide == 0 {
		known = known.meet(int32s)
	}
	for c, n := r.current, 0; c != nil && n < maxConditions; c, n = c.earlier, n+1 {
		if c.v == v {
			return known.meet(c.interval)
		}
	}
	return known
}

func (r *ranges) facts(v *core.Var) (facts Facts) {
	if v.Holds&core.Integer == 0 {
		return 0
	}
	known := r.of(v)
	if known.isSmall() && v.Holds.Within(core.Integer) {
		facts |= Small
	}
	if known.low >= 0 {
		facts |= Natural
	}
	return facts
}

// enter goes on to a block. Its dominators have been entered before.
func (r *ranges) enter(b *core.Block) {
	parent := r.flow.Idom[b.Index]
	if parent == nil {
		return
	}
	r.current = r.conditions[parent.Index]
	if exit := &parent.Exit; exit.Kind == core.Branch && (exit.To[0] == b || exit.To[1] == b) {
		switch args, holds := exit.Instr.Args, exit.To[0] == b; {
		case exit.Instr.Op == core.Within && holds:
			r.assume(args[0], interval{0, r.of(args[1]).meet(lengths).high - 1})
		case exit.Instr.Op == core.Less && holds:
			r.order(args[0], args[1], 1)
		case exit.Instr.Op == core.Less:
			r.order(args[1], args[0], 0)
		case exit.Instr.Op == core.LessEq && holds:
			r.order(args[0], args[1], 0)
		case exit.Instr.Op == core.LessEq:
			r.order(args[1], args[0], 1)
		}
	}
	r.conditions[b.Index] = r.current
}

// order assumes that a + gap ≤ b.
func (r *ranges) order(a, b core.Atom, gap int64) {
	low, high := r.of(a).low, r.of(b).high
	if high < far {
		r.assume(a, interval{-far, high - gap})
	}
	if low > -far {
		r.assume(b, interval{low + gap, far})
	}
}

func (r *ranges) assume(a core.Atom, known interval) {
	if v, ok := a.(*core.Var); ok {
		r.current = &condition{v, r.of(v).meet(known), r.current}
	}
}

// compute notes the interval of an instruction's result. It reports whether that is sure neither
// to wrap nor to be big.
func (r *ranges) compute(in *core.Instr) (fits bool) {
	result := unbounded
	switch in.Op {
	case core.Move, core.Expect:
		result = r.of(in.Args[0])
	case core.BigConst:
		if in.Big.BitLen() <= 62 {
			result = interval{in.Big.Int64(), in.Big.Int64()}
		}
	case core.ArrayLen, core.StrLen, core.StrHash:
		result = lengths
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem:
		result = exact(in.Op, r.of(in.Args[0]), r.of(in.Args[1]))
		fits = result.isSmall() || in.Dst != nil && in.Dst.Holds == core.Int32
	case core.Add32, core.Sub32, core.Mul32, core.Div32:
		result = exact(in.Op-core.Add32+core.Add, r.of(in.Args[0]), r.of(in.Args[1]))
		if fits = result.within(int32s); !fits {
			result = int32s
		}
	}
	if in.Dst != nil {
		r.intervals[in.Dst.Index] = result.meet(unbounded)
	}
	return fits
}

// exact is the interval of the result of exact arithmetic.
func exact(op core.Op, a, b interval) interval {
	switch {
	case op == core.Rem && b.isSmall():
		return upTo(b.magnitude()-1, a.low >= 0)
	case op == core.Rem:
		return upTo(a.magnitude(), a.low >= 0)
	case op == core.Div && b.low > 0 && a.isSmall():
		return interval{min(a.low/b.low, 0), max(a.high/b.low, 0)}
	case op == core.Div:
		return upTo(a.magnitude(), a.low >= 0 && b.low >= 0)
	case !a.isSmall() || !b.isSmall():
		return unbounded
	case op == core.Add:
		return interval{a.low + b.low, a.high + b.high}
	case op == core.Sub:
		return interval{a.low - b.high, a.high - b.low}
	case bits.Len64(uint64(a.magnitude()))+bits.Len64(uint64(b.magnitude())) > 63:
		return unbounded
	}
	w, x, y, z := a.low*b.low, a.low*b.high, a.high*b.low, a.high*b.high
	return interval{min(w, x, y, z), max(w, x, y, z)}
}
