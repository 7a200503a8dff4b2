package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// A filter is what tests have shown of the first half of a pair: that it is a tag, or is not.
type filter struct {
	tag     core.Const
	holds   bool
	earlier *filter
	length  int
}

// mostFilters bounds the tags that one filter rules out.
const mostFilters = 8

// separateSummands makes each use of the value of a tagged pair read it after the tests of its tag,
// and gives what those tests have shown at each Snd.
func (p *program) separateSummands() map[*core.Instr]*filter {
	filters := map[*core.Instr]*filter{}
	var defs []*core.Instr
	for _, f := range p.Funcs {
		if len(f.Blocks) > 1 && performs(core.Snd)(f) {
			if defs == nil {
				defs = p.definitions()
			}
			p.separateIn(f, defs, filters)
		}
	}
	if len(filters) > 0 {
		p.dropDead()
	}
	return filters
}

func (p *program) separateIn(f *core.Func, defs []*core.Instr, filters map[*core.Instr]*filter) {
	flow := f.Flow()
	var t trail
	known := map[core.Atom]*filter{}
	values := map[core.Atom]*core.Instr{} // the Snd of each pair
	better := map[core.Atom]core.Atom{}
	var marks []int
	flow.Walk(f.Blocks[0], func(b *core.Block) {
		marks = append(marks, len(t))
		pair, tag, holds := shownOnEntry(b, flow, defs)
		if before := known[pair]; pair != nil && (before == nil || holds || before.length < mostFilters) {
			now := &filter{tag: tag, holds: holds, earlier: before}
			if before != nil {
				now.length = before.length + 1
			}
			remember(&t, known, pair, now)
			if snd := values[pair]; snd != nil {
				b.Body = slices.Insert(b.Body, 0, &core.Instr{Op: core.Snd, Dst: p.like(snd.Dst), Args: slices.Clone(snd.Args), Site: snd.Site})
			}
		}
		improve := func(operands []core.Atom) {
			for i := range operands {
				for better[operands[i]] != nil {
					operands[i] = better[operands[i]]
				}
			}
		}
		for _, in := range b.Body {
			if improve(in.Args); in.Op != core.Snd || in.Dst == nil {
				continue
			}
			pair := origin(in.Args[0], defs)
			if known[pair] != nil {
				if filters[in] = known[pair]; values[pair] != nil {
					remember(&t, better, core.Atom(values[pair].Dst), core.Atom(in.Dst))
				}
			}
			remember(&t, values, pair, in)
		}
		improve(b.Exit.Operands())
	}, func(*core.Block) { t.undoTo(pop(&marks)) })
}

// shownOnEntry gives what the latest test before b has shown of some pair's tag. Where a pattern has
// failed, a value is no pair or has another tag: so if it is a pair after all, it has another tag.
func shownOnEntry(b *core.Block, flow *core.Flow, defs []*core.Instr) (pair core.Atom, tag core.Const, holds bool) {
	arms := []*core.Block{b}
	if preds := flow.Preds[b.Index]; len(preds) == 2 {
		arms = preds
	}
	var noPair core.Atom
	for _, arm := range arms {
		preds := flow.Preds[arm.Index]
		if len(preds) != 1 || preds[0].Exit.Kind != core.Branch {
			return nil, tag, false
		}
		if test, outcome := preds[0].Exit.Instr, preds[0].Exit.To[0] == arm; test.Op == core.Is && test.Want == core.Pair && !outcome {
			noPair = origin(test.Args[0], defs)
		} else {
			pair, tag, holds = testedTag(test, outcome, defs)
		}
	}
	if len(arms) == 2 && pair != noPair {
		return nil, tag, false
	}
	return pair, tag, holds
}

// testedTag gives the pair whose first half a test compares with a constant, and what its outcome shows.
func testedTag(test *core.Instr, outcome bool, defs []*core.Instr) (pair core.Atom, tag core.Const, holds bool) {
	subject, other := test.Args[0], core.Atom(core.BoolConst(outcome))
	if test.Op == core.Move {
		outcome = true
	} else if test.Op != core.Equal {
		return nil, tag, false
	} else if other = test.Args[1]; definition(subject, defs) == nil {
		subject, other = other, subject
	}
	tag, isConstant := other.(core.Const)
	if def := definition(origin(subject, defs), defs); isConstant && def != nil && def.Op == core.Fst {
		return origin(def.Args[0], defs), tag, outcome
	}
	return nil, tag, false
}

// definitions gives the instruction that defines each variable, if one does.
func (p *program) definitions() []*core.Instr {
	defs := make([]*core.Instr, p.Vars)
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for _, in := range b.Body {
			if in.Dst != nil {
				defs[in.Dst.Index] = in
			}
		}
	})
	return defs
}

func definition(a core.Atom, defs []*core.Instr) *core.Instr {
	if v, ok := a.(*core.Var); ok && v.Index < len(defs) {
		return defs[v.Index]
	}
	return nil
}

func isAlias(in *core.Instr) bool { return in.Op == core.Move || in.Op == core.Expect }

// origin gives the first name of the value that a is a checked copy of.
func origin(a core.Atom, defs []*core.Instr) core.Atom {
	for def := definition(a, defs); def != nil && isAlias(def); def = definition(a, defs) {
		a = def.Args[0]
	}
	return a
}

// A trail lists how to undo what a walk down a dominator tree has recorded.
type trail []func()

// remember sets m[key] until that is undone.
func remember[K, V comparable](t *trail, m map[K]V, key K, value V) {
	before, had := m[key]
	m[key] = value
	*t = append(*t, func() {
		if had {
			m[key] = before
		} else {
			delete(m, key)
		}
	})
}

func (t *trail) undoTo(length int) {
	for len(*t) > length {
		pop((*[]func())(t))()
	}
}
