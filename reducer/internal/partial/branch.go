package partial

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// An outcome is one way in which some code may end: where, with what value, and knowing what.
type outcome struct {
	end   *core.Block
	value value
	facts *fact
}

// A fork is a value whose outcomes have different tags, and have not met yet. If the next thing is a
// test of the tag, each goes straight to its arm: so an environment stays static beside an exception.
// Only run, and what it calls in tail position, gives a fork.
type fork struct{ outcomes []outcome }

func (*fork) Kinds() core.Kinds { return core.Any }

// mostOutcomes bounds the outcomes of a fork.
const mostOutcomes = 6

// mergedPairs bounds the static structure that survives where outcomes meet.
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

// branch emits a run-time test and both its arms. If one arm fails, the other's value stays
// static, and otherwise what the two have in common does.
func (e *evaluator) branch(test *core.Instr, yes, no func() value) value {
	return e.settle(e.fork(test, yes, no))
}

func (e *evaluator) fork(test *core.Instr, yes, no func() value) value {
	if !e.live() {
		return nil
	}
	starts := []*core.Block{{}, {}}
	e.exit(core.Exit{Kind: core.Branch, Instr: test, To: starts, Site: test.Site})
	var outcomes []outcome
	before := e.facts
	e.uncertain++
	for i, evaluate := range []func() value{yes, no} {
		if e.block, e.facts = starts[i], before; test.Op == core.Move {
			e.assume(test.Args[0], i == 0)
		}
		outcomes = e.collect(outcomes, evaluate())
	}
	e.uncertain--
	return e.forkOf(outcomes)
}

// collect adds the outcomes of the code that has just given v, each to any other with the same tags.
func (e *evaluator) collect(outcomes []outcome, v value) []outcome {
	if !e.live() {
		return outcomes
	}
	more := []outcome{{e.block, v, e.facts}}
	if f, ok := v.(*fork); ok {
		more = f.outcomes
	}
	for _, o := range more {
		tags := o.signature()
		if i := slices.IndexFunc(outcomes, func(other outcome) bool { return other.signature() == tags }); i >= 0 {
			outcomes[i] = e.join(outcomes[i], o)
		} else {
			outcomes = append(outcomes, o)
		}
	}
	return outcomes
}

func (e *evaluator) forkOf(outcomes []outcome) value {
	if len(outcomes) == 0 {
		e.block = nil
		return nil
	}
	f := &fork{outcomes}
	if e.block = outcomes[0].end; len(outcomes) == 1 || len(outcomes) > mostOutcomes {
		return e.settle(f)
	}
	return f
}

// settle makes the outcomes of v meet, if it is a fork, and goes on from there.
func (e *evaluator) settle(v value) value {
	f, ok := v.(*fork)
	if !ok {
		return v
	}
	all := f.outcomes[0]
	for _, o := range f.outcomes[1:] {
		all = e.join(all, o)
	}
	e.block, e.facts = all.end, all.facts
	return all.value
}

// join makes two outcomes meet in a new block, whose parameters are where their values differ.
func (e *evaluator) join(a, b outcome) outcome {
	join := &core.Block{}
	e.block, e.facts = join, a.facts.common(b.facts)
	var left, right []value
	budget := mergedPairs
	var merge func(x, y value) value
	merge = func(x, y value) value {
		if x == y {
			return x
		}
		p, q := a.facts.halves(x), b.facts.halves(y)
		var s, t *tags
		if p != nil && q != nil {
			s, t = a.facts.tags(p.first), b.facts.tags(q.first)
			_, static := x.(*pair)
			_, both := y.(*pair)
			// To merge different summands would part each tag from its value.
			if budget > 0 && (static && both && (s == nil || t == nil || p.first == q.first) || (static || both) && s == nil && t == nil) {
				budget--
				return e.pairOf(merge(p.first, q.first), merge(p.second, q.second))
			}
		}
		param := e.newVar("", x.Kinds()|y.Kinds())
		join.Params, left, right = append(join.Params, param), append(left, x), append(right, y)
		if s != nil && t != nil {
			e.learn(fact{about: e.takeApart(param, e.narrow(param, core.Pair, nil), nil).first, among: s.union(t)})
		}
		return param
	}
	result := outcome{join, merge(a.value, b.value), e.facts}
	e.block = a.end
	e.exit(core.JumpTo(join, e.reifyAll(left)...))
	e.block = b.end
	e.exit(core.JumpTo(join, e.reifyAll(right)...))
	e.block = join
	return result
}

// A signature says what is known of the tag of a value, and of the tags of its halves.
type signature [3]struct {
	known bool
	tag   core.Const // if there is only one
}

func (o outcome) signature() (s signature) {
	whole := o.facts.halves(o.value)
	if whole == nil {
		return s
	}
	for i, p := range []*pair{whole, o.facts.halves(whole.first), o.facts.halves(whole.second)} {
		if p == nil {
			continue
		} else if t := o.facts.tags(p.first); t != nil {
			if s[i].known = true; !t.except && len(t.constants) == 1 {
				s[i].tag = t.constants[0]
			}
		}
	}
	return s
}

// dispatch evaluates the body of a let whose value is a fork, once for each arm that the body's first
// tests lead to, and applies it to so many ready operands. It gives false if they all lead to the same.
func (e *evaluator) dispatch(f *fork, let *lterm.Let, s scope, ready int) (value, bool) {
	type group struct {
		path string
		fork
	}
	var groups []group
	for _, o := range f.outcomes {
		e.facts = o.facts
		next := group{e.path(let.Body, s.env.with(o.value)), fork{[]outcome{o}}}
		// Where one goes is not known beyond its path, so it stays with those that go further.
		for again := true; again; {
			again = false
			groups = slices.DeleteFunc(groups, func(g group) bool {
				n := min(len(g.path), len(next.path))
				if g.path[:n] != next.path[:n] {
					return false
				}
				next.path, next.outcomes, again = next.path[:n], append(g.outcomes, next.outcomes...), true
				return true
			})
		}
		groups = append(groups, next)
	}
	if len(groups) == 1 {
		return nil, false
	}
	taken, rest := e.take(ready)
	var outcomes []outcome
	e.uncertain++
	for _, g := range groups {
		inner := s
		inner.env = e.bind(let, e.settle(&g.fork), s.env)
		e.operands = append(e.operands, taken...)
		outcomes = e.collect(outcomes, e.run(let.Body, inner, rest))
	}
	e.uncertain--
	return e.forkOf(outcomes), true
}

// path spells the arms that term takes, for as long as it only takes values apart and tests what is known.
func (e *evaluator) path(term lterm.Term, env *binding) (path string) {
	p := &probe{evaluator: e, fuel: probeFuel}
	for {
		switch t := term.(type) {
		case *lterm.Let:
			v := p.eval(t.Value, env)
			if _, isCode := v.(*closure); v == nil || isCode {
				return path
			}
			term, env = t.Body, env.with(v)
		case *lterm.If:
			switch p.eval(t.Cond, env) {
			case core.BoolConst(true):
				term, path = t.Then, path+"t"
			case core.BoolConst(false):
				term, path = t.Else, path+"f"
			default:
				return path
			}
		default:
			return path
		}
	}
}
