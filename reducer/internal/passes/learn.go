package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// A computation identifies the result of an instruction.
type computation struct {
	op     core.Op
	want   core.Kinds
	a, b   core.Atom
	global *core.Global
}

// computationOf also serves an access to a cell, an array or a global, whose result lasts only until
// a store. The assignment of a global tells the result of reading it.
func computationOf(in *core.Instr) computation {
	if in.Global != nil {
		return computation{op: core.GetGlobal, global: in.Global}
	}
	return computation{op: in.Op, want: in.Want, a: in.Args[0], b: in.Args[len(in.Args)-1]}
}

// isPure reports whether an operation always gives the same result on the same operands.
func isPure(op core.Op) bool {
	return core.Add <= op && op <= core.Not || op == core.Fst || op == core.Snd || op == core.ArrayLen || op == core.StrLen || op == core.StrHash
}

// sharedWithin bounds, in instructions, how far back an earlier result is looked for. To keep one
// for longer would cost a register more than it saves.
const sharedWithin = 64

// A learner walks down a dominator tree with the facts that hold there.
type learner struct {
	*program
	flow     *core.Flow
	better   []*core.Var          // for a variable, the same value with fewer kinds
	narrowed []int                // the variables that have one, in order
	outcomes map[computation]bool // of the tests
	results  []result             // in order
	clock    int
	barrier  int // when paths last met, or a function was called
	stored   int // when a cell or an array was last written
	trail
}

type result struct {
	of    *core.Instr
	value core.Atom
	when  int
}

func (p *program) learn() {
	l := &learner{program: p, outcomes: map[computation]bool{}, results: make([]result, 0, p.Size()/2)}
	type mark struct{ undo, narrowed, results, clock, barrier, stored int }
	var marks []mark
	for _, f := range p.Funcs {
		l.flow = f.Flow()
		l.flow.Walk(f.Blocks[0], func(b *core.Block) {
			marks = append(marks, mark{len(l.trail), len(l.narrowed), len(l.results), l.clock, l.barrier, l.stored})
			l.block(b)
		}, func(*core.Block) {
			m := pop(&marks)
			for l.undoTo(m.undo); len(l.narrowed) > m.narrowed; {
				l.better[pop(&l.narrowed)] = nil
			}
			l.results, l.clock, l.barrier, l.stored = l.results[:m.results], m.clock, m.barrier, m.stored
		})
	}
}

// narrow makes better stand for v, which is the best name so far of its value.
func (l *learner) narrow(v, better *core.Var) {
	if v.Index >= len(l.better) {
		l.better = slices.Grow(l.better, l.Vars-len(l.better))[:l.Vars]
	}
	l.better[v.Index], l.narrowed = better, append(l.narrowed, v.Index)
}

// recall gives the latest result of what in computes, if that came after some time and not long ago.
func (l *learner) recall(in *core.Instr, after int) core.Atom {
	c := computationOf(in)
	after = max(after, l.clock-sharedWithin)
	for i := len(l.results) - 1; i >= 0 && l.results[i].when > after; i-- {
		if r := &l.results[i]; r.of.Global == in.Global && (in.Global != nil || r.of.Op == in.Op && computationOf(r.of) == c) {
			return r.value
		}
	}
	return nil
}

func (l *learner) record(in *core.Instr, value core.Atom) {
	l.results = append(l.results, result{in, value, l.clock})
}

func (l *learner) block(b *core.Block) {
	l.clock++
	var narrowed *core.Instr
	if preds := l.flow.Preds[b.Index]; len(preds) != 1 {
		l.barrier = l.clock
	} else if exit := preds[0].Exit; exit.Kind == core.Branch {
		narrowed = l.assume(exit.Instr, exit.To[0] == b)
	}
	b.Body = slices.DeleteFunc(b.Body, l.instr)
	if narrowed != nil {
		b.Body = slices.Insert(b.Body, 0, narrowed)
	}
	l.improve(b.Exit.Operands())
	if b.Exit.Kind == core.Branch {
		if outcome, known := l.outcomes[computationOf(b.Exit.Instr)]; known {
			b.Exit.Instr = &core.Instr{Op: core.Move, Args: []core.Atom{core.BoolConst(outcome)}}
		}
	}
}

func (l *learner) improve(operands []core.Atom) {
	l.resolveAll(operands)
	for i, a := range operands {
		for v, ok := a.(*core.Var); ok && v.Index < len(l.better) && l.better[v.Index] != nil; {
			v = l.better[v.Index]
			operands[i] = v
		}
	}
}

// assume records the outcome of a test. It may give an instruction that narrows the value tested.
func (l *learner) assume(test *core.Instr, holds bool) *core.Instr {
	if isPure(test.Op) {
		remember(&l.trail, l.outcomes, computationOf(test), holds)
		l.record(test, core.BoolConst(holds))
	}
	subject, kinds := test.Args[0], test.Want
	if test.Op == core.Equal && test.Args[1] == core.NilConst {
		kinds = core.Nil
	} else if test.Op == core.Equal && subject == core.NilConst {
		subject, kinds = test.Args[1], core.Nil
	} else if test.Op != core.Is {
		return nil
	}
	if !holds {
		kinds = ^kinds
	}
	v, ok := subject.(*core.Var)
	if !ok || v.Holds.Within(kinds) || v.Holds&kinds == core.None {
		return nil
	}
	narrowed := &core.Instr{Op: core.Move, Dst: l.like(v), Args: []core.Atom{v}, Want: kinds & (core.Any | core.Unset), Site: test.Site}
	narrowed.Dst.Holds &= kinds
	l.narrow(v, narrowed.Dst)
	return narrowed
}

// instr reports whether in is needless.
func (l *learner) instr(in *core.Instr) bool {
	l.clock++
	l.improve(in.Args)
	reuse := func(earlier core.Atom) bool {
		if in.Dst != nil {
			l.replace(in.Dst, earlier)
		}
		return true
	}
	share := func(after int) bool {
		if earlier := l.recall(in, after); earlier != nil {
			return reuse(earlier)
		} else if in.Dst != nil {
			l.record(in, in.Dst)
		}
		return false
	}
	switch in.Op {
	case core.Expect, core.Move:
		if same, ok := core.Fold(in); ok {
			return reuse(same)
		}
		if v, ok := in.Args[0].(*core.Var); ok && (in.Op == core.Expect || in.Dst != nil) {
			if in.Dst == nil {
				in.Dst = l.like(v)
			}
			in.Dst.Name, in.Dst.Holds = v.Name, v.Holds&in.Want
			l.narrow(v, in.Dst)
		}
	case core.Call, core.Apply:
		l.barrier = l.clock
	case core.Store, core.SetIndex:
		l.stored = l.clock
	case core.Load, core.Index:
		return share(max(l.barrier, l.stored))
	case core.SetGlobal:
		l.record(in, in.Args[0])
	case core.GetGlobal:
		return share(l.barrier)
	default:
		return isPure(in.Op) && in.Dst != nil && share(0)
	}
	return false
}
