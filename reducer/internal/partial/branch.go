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
	for i, evaluate := range []func() value{yes, no} {
		e.block = starts[i]
		values[i] = evaluate()
		arms[i].end = e.block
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
		if q, both := b.(*pair); isPair && both && budget > 0 {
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
