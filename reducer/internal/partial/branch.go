package partial

import "lsem/internal/run/core"

// mergedPairs bounds the static structure that survives a run-time choice.
const mergedPairs = 8

// choose gives yes() if cond, a boolean, is true, and else no().
func (e *evaluator) choose(cond core.Atom, yes, no func() value) value {
	switch cond {
	case core.BoolConst(true):
		return yes()
	case core.BoolConst(false):
		return no()
	}
	return e.branch(&core.Instr{Op: core.Move, Args: []core.Atom{cond}}, yes, no)
}

// An arm is one side of a run-time test, once evaluated.
type arm struct {
	end  *core.Block
	args []value // for the join point
}

// branch emits a run-time test and both its arms. If one arm fails, the other's value stays
// static, and otherwise what the two have in common does.
func (e *evaluator) branch(test *core.Instr, yes, no func() value) value {
	if !e.live() {
		return nil
	}
	starts := []*core.Block{{}, {}}
	e.exit(core.Exit{Kind: core.Branch, Instr: test, To: starts, Site: test.Site})
	var arms [2]arm
	var values [2]value
	e.uncertain++
	before := e.facts
	for i, evaluate := range []func() value{yes, no} {
		e.block = starts[i]
		values[i] = evaluate()
		arms[i].end, e.facts = e.block, before
	}
	e.uncertain--
	for i := range arms {
		if arms[1-i].end == nil {
			e.block = arms[i].end
			return values[i]
		}
	}

	join := &core.Block{}
	budget := mergedPairs
	var merge func(a, b value) value
	merge = func(a, b value) value {
		if a == b {
			return a
		}
		p, isPair := a.(*pair)
		if q, both := b.(*pair); isPair && both && budget > 0 && !differentTags(p, q) {
			budget--
			return e.pairOf(merge(p.first, q.first), merge(p.second, q.second))
		}
		param := e.newVar("", a.Kinds()|b.Kinds())
		join.Params = append(join.Params, param)
		arms[0].args, arms[1].args = append(arms[0].args, a), append(arms[1].args, b)
		return param
	}
	e.block = join
	result := merge(values[0], values[1])
	for _, arm := range arms {
		e.block = arm.end
		e.exit(core.JumpTo(join, e.reifyAll(arm.args)...))
	}
	e.block = join
	return result
}

// differentTags reports whether p and q are of different summands. To merge them would part each tag from its value.
func differentTags(p, q *pair) bool {
	a, tagged := p.first.(core.Const)
	b, both := q.first.(core.Const)
	return tagged && both && a != b
}

// A fact is something that the code before the present place has found out about a value.
type fact struct {
	about   value
	halves  *pair // nil if the fact is that the value equals itself, as a key that was found does
	earlier *fact
}

// recalled bounds how many of the latest facts are looked through.
const recalled = 8

func (e *evaluator) learn(about value, halves *pair) { e.facts = &fact{about, halves, e.facts} }

func (e *evaluator) recall(about value, wanted func(*fact) bool) *fact {
	for f, n := e.facts, 0; f != nil && n < recalled; f, n = f.earlier, n+1 {
		if f.about == about && wanted(f) {
			return f
		}
	}
	return nil
}

// halves gives the halves of v if they are at hand, and else nil.
func (e *evaluator) halves(v value) *pair {
	if p, ok := v.(*pair); ok {
		return p
	} else if f := e.recall(v, func(f *fact) bool { return f.halves != nil }); f != nil {
		return f.halves
	}
	return nil
}
