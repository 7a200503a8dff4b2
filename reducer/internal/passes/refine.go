package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// refine uses what has been checked or computed on the way to each instruction, and the kinds
// that inference then finds, to remove checks and repeated work.
func (p *program) refine() {
	p.infer()
	p.cutImpossible()
	for _, f := range p.Funcs {
		p.learn(f)
	}
	p.rewrite()
	p.infer()
	p.cutImpossible()
	p.dropSites()
	p.refined = true
	p.tidy()
}

// refineAgain uses what the first time, and the loops that have been closed since, make plain.
func (p *program) refineAgain() {
	if p.rounds > 1 {
		p.refine()
	}
}

// cutImpossible ends a block where a value of no kind would be made, or a check must fail.
// It reports whether it found any such place.
func (p *program) cutImpossible() (found bool) {
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for i, in := range b.Body {
			if in.Dst != nil && in.Dst.Holds == core.None || in.Op == core.Expect && in.Args[0].Kinds()&in.Want == core.None {
				found = found || in.Dst != nil || i+1 < len(b.Body) || b.Exit.Kind != core.Unreachable
				if in.Dst = nil; hasEffect(in) {
					i++
				}
				b.Body, b.Exit = b.Body[:i], core.Exit{Kind: core.Unreachable}
				return
			}
		}
	})
	p.prune()
	return found
}

// A computation identifies the result of an instruction that always gives the same.
type computation struct {
	op     core.Op
	a, b   core.Atom
	want   core.Kinds
	global *core.Global
}

func computationOf(in *core.Instr) (c computation, ok bool) {
	if !(core.Add <= in.Op && in.Op <= core.Not || in.Op == core.Fst || in.Op == core.Snd || in.Op == core.ArrayLen || in.Op == core.StrLen) {
		return c, false
	}
	c = computation{op: in.Op, a: in.Args[0], want: in.Want}
	if len(in.Args) > 1 {
		c.b = in.Args[1]
	}
	return c, true
}

// sharedWithin bounds, in instructions, how far back an earlier result is looked for. To keep one
// for longer would cost a register more than it saves.
const sharedWithin = 64

// A learner walks down a dominator tree with the facts that hold there.
type learner struct {
	*program
	flow     *core.Flow
	better   map[core.Atom]core.Atom // a variable, and the same value with fewer kinds
	computed map[computation]result
	globals  map[*core.Global]result // forgotten wherever paths meet
	clock    int
	barrier  int // when that last happened, or a function was called
	stored   int // when a cell or an array was last written
	trail
}

type result struct {
	value core.Atom
	when  int
}

func (p *program) learn(f *core.Func) {
	l := &learner{program: p, flow: f.Flow(), better: map[core.Atom]core.Atom{}, computed: map[computation]result{}, globals: map[*core.Global]result{}}
	type mark struct{ undo, clock, barrier, stored int }
	var marks []mark
	l.flow.Walk(f.Blocks[0], func(b *core.Block) {
		marks = append(marks, mark{len(l.trail), l.clock, l.barrier, l.stored})
		l.block(b)
	}, func(*core.Block) {
		m := pop(&marks)
		l.undoTo(m.undo)
		l.clock, l.barrier, l.stored = m.clock, m.barrier, m.stored
	})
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
		if c, ok := computationOf(b.Exit.Instr); ok {
			if outcome, known := l.computed[c].value.(core.Const); known {
				b.Exit.Instr = &core.Instr{Op: core.Move, Args: []core.Atom{outcome}}
			}
		}
	}
}

func (l *learner) improve(operands []core.Atom) {
	for i, a := range operands {
		a = l.resolve(a)
		for l.better[a] != nil {
			a = l.better[a]
		}
		operands[i] = a
	}
}

// assume records the outcome of a test. It may give an instruction that narrows the value tested.
func (l *learner) assume(test *core.Instr, holds bool) *core.Instr {
	if c, ok := computationOf(test); ok {
		remember(&l.trail, l.computed, c, result{core.BoolConst(holds), l.clock})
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
	remember(&l.trail, l.better, subject, core.Atom(narrowed.Dst))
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
			remember(&l.trail, l.better, in.Args[0], core.Atom(in.Dst))
		}
	case core.Call, core.Apply:
		l.barrier = l.clock
	case core.Store, core.SetIndex:
		l.stored = l.clock
	case core.Load, core.Index:
		c := computation{op: in.Op, a: in.Args[0], b: in.Args[len(in.Args)-1]}
		if earlier := l.computed[c]; earlier.when > max(l.barrier, l.stored, l.clock-sharedWithin) {
			return reuse(earlier.value)
		} else if in.Dst != nil {
			remember(&l.trail, l.computed, c, result{in.Dst, l.clock})
		}
	case core.SetGlobal:
		remember(&l.trail, l.globals, in.Global, result{in.Args[0], l.clock})
	case core.GetGlobal:
		if earlier := l.globals[in.Global]; earlier.when > max(l.barrier, l.clock-sharedWithin) {
			return reuse(earlier.value)
		}
		remember(&l.trail, l.globals, in.Global, result{in.Dst, l.clock})
	default:
		c, ok := computationOf(in)
		if !ok || in.Dst == nil {
			break
		}
		if earlier := l.computed[c]; earlier.when > max(0, l.clock-sharedWithin) {
			return reuse(earlier.value)
		}
		remember(&l.trail, l.computed, c, result{in.Dst, l.clock})
	}
	return false
}
