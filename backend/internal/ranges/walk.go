package ranges

import (
	"slices"
	"unicode"

	"lsem/internal/run/core"
)

type walker struct {
	*Facts
	*function
	f        *core.Func
	narrowed []narrowing // on the way to the block in hand
}

type narrowing struct {
	v   *core.Var
	was Range
}

func (w *walker) of(a core.Atom) Range {
	if v, ok := a.(*core.Var); ok {
		return w.vars[v.Index]
	}
	if c := a.(core.Const); c.Kind == core.Int32 || c.Kind == core.Str {
		return Range{int64(c.Int), int64(c.Int)}
	}
	return empty
}

func (w *walker) block(b *core.Block) {
	defer w.restore(len(w.narrowed))
	preds := w.flow.Preds[b.Index]
	for _, param := range b.Params {
		c := &w.params[param.Index]
		if w.vars[param.Index] = w.read(c); w.phase == shrinking && len(preds) > 0 && preds[len(preds)-1].Index < b.Index {
			w.vars[param.Index] = c.fresh // all that flows here has come
		}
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
func (w *walker) assuming(test *core.Instr, holds bool, b *core.Block) {
	if len(test.Args) != 2 || !(test.Args[0].Kinds() | test.Args[1].Kinds()).Within(core.Integer) {
		w.block(b)
		return
	}
	x, y := w.of(test.Args[0]), w.of(test.Args[1])
	narrowX, narrowY := narrow(test.Op, holds, x, y)
	defer w.restore(len(w.narrowed))
	w.set(test.Args[0], narrowX)
	w.set(test.Args[1], narrowY)
	w.block(b)
}

func (w *walker) restore(mark int) {
	for _, n := range slices.Backward(w.narrowed[mark:]) {
		w.vars[n.v.Index] = n.was
	}
	w.narrowed = w.narrowed[:mark]
}

func (w *walker) set(a core.Atom, r Range) {
	if v, ok := a.(*core.Var); ok {
		w.narrowed, w.vars[v.Index] = append(w.narrowed, narrowing{v, w.vars[v.Index]}), r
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

func (w *walker) instr(in *core.Instr) Range {
	switch in.Op {
	case core.Move, core.Expect:
		return w.of(in.Args[0])
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem, core.Add32, core.Sub32, core.Mul32, core.Div32:
		return w.arithmetic(in)
	case core.Less, core.LessEq, core.Equal, core.Within:
		w.record(in)
	case core.NewArray:
		w.add(w.field(core.Index, in), w.of(in.Args[1]), true)
		return w.record(in)[0].meet(lengths)
	case core.ArrayLen:
		if in.Args[0].Kinds()&core.Nil != 0 {
			return w.of(in.Args[0]).meet(lengths).join(Range{0, 0})
		}
		return w.of(in.Args[0]).meet(lengths)
	case core.MakePair:
		w.add(w.field(core.Fst, in), w.of(in.Args[0]), true)
		w.add(w.field(core.Snd, in), w.of(in.Args[1]), true)
	case core.NewCell, core.Store:
		w.add(w.field(core.Load, in), w.of(in.Args[1]), true)
	case core.SetIndex:
		w.add(w.field(core.Index, in), w.of(in.Args[2]), true)
	case core.Fst, core.Snd, core.Load, core.Index:
		return w.read(w.field(in.Op, in))
	case core.Ord, core.ReadChar:
		return Range{-1, unicode.MaxRune}
	case core.StrLen, core.StrHash:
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
	if in.Dst != nil && in.Dst.Holds&(core.Integer|core.Array|core.Str) == 0 {
		return empty
	}
	return Full
}

func (w *walker) record(in *core.Instr) [2]Range {
	both := [2]Range{w.of(in.Args[0]), w.of(in.Args[1])}
	w.operands[in] = both
	return both
}

// arithmetic also narrows the operands of an exact product, which has not overflowed if the run goes on.
func (w *walker) arithmetic(in *core.Instr) Range {
	operands := w.record(in)
	if division := w.Remainder(w.f, in); division != nil {
		return arithmetic(core.Rem, [2]Range{operands[0], w.of(division.Args[1])})
	}
	if in.Op != core.Mul {
		return arithmetic(in.Op, operands)
	}
	for i, other := range [...]Range{operands[1], operands[0]} {
		if in.Args[0] == in.Args[1] {
			operands[i] = operands[i].meet(Range{-squareRoot, squareRoot})
		} else if other.Lo > 1 {
			operands[i] = operands[i].meet(Range{Full.Lo / other.Lo, Full.Hi / other.Lo})
		}
		w.set(in.Args[i], operands[i])
	}
	return arithmetic(in.Op, operands)
}

// squareRoot is the largest integer whose square fits.
const squareRoot = 46340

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
