package passes

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/partial"
)

// mostRaisings bounds the parameters that raiseArities may add to a function.
const mostRaisings = 6

// raiseArities uncurries. Where the result of every call to a function, or to a class of closures, is
// only applied, the function takes that argument too, and no closure is made in between.
func (p *program) raiseArities() {
	for range mostRaisings {
		if !p.hasApply() {
			return
		}
		p.tidy()
		p.callDirectly()
		a := p.propagate()
		if a == nil || !a.raise() {
			return
		}
	}
}

// A raising works on groups, which are the known functions and then the classes of closures.
type raising struct {
	*analysis
	group   []int // of each function
	refused []bool
	called  []bool
	tails   graph // a group that is refused refuses those that it tail-calls

	applies map[core.Atom]*core.Instr // for each closure that is only applied, one place that does
	others  map[core.Atom]int         // how often it is used otherwise
	uses    map[core.Atom]int
	delayed map[*core.Instr]bool // the calls to the raised functions
}

func (r *raising) callee(call *core.Instr) int {
	if call.Op == core.Call {
		return call.Func.Index
	}
	return len(r.group) + r.class(call.Args[0])
}

func (a *analysis) raise() (changed bool) {
	groups := len(a.Funcs) + len(a.all)
	r := &raising{
		analysis: a, group: make([]int, len(a.Funcs)), refused: make([]bool, groups), called: make([]bool, groups), tails: newGraph(groups),
		applies: map[core.Atom]*core.Instr{}, others: map[core.Atom]int{}, uses: map[core.Atom]int{}, delayed: map[*core.Instr]bool{},
	}
	impure := make([]bool, groups)
	working, _ := a.callers(a, func(f *core.Func) bool { return !onlyBuilds(f) }, everyCall)
	for _, f := range a.Funcs {
		if r.group[f.Index] = f.Index; f.Escapes {
			r.group[f.Index] = len(r.group) + a.sets.find(int(a.nodes[a.closure(f)].class))
		}
		impure[r.group[f.Index]] = impure[r.group[f.Index]] || working[f.Index]
	}
	r.countUses()
	_, borrows := a.callers(a, failsWithoutSite, func(in *core.Instr) bool { return in.Site == nil })
	refusals := []int{0}
	a.eachBlock(func(f *core.Func, b *core.Block) {
		for i, call := range b.Body {
			if !isCall(call) {
				continue
			}
			callee, apply := r.callee(call), r.applies[call.Dst]
			next := nextWork(b.Body[i+1:], call.Dst, a.defs)
			switch r.called[callee] = true; {
			case a.mapOf(call) != 0 || call.Dst == nil:
			case r.others[call.Dst] == 0 && apply != nil && !impure[callee]:
				continue
			case r.uses[call.Dst] != 1:
			case apply != nil && next == apply && (partial.SameSite(call.Site, apply.Site) || !borrows(call)):
				continue
			case next == nil && b.Exit.Kind == core.Return && len(b.Exit.Args) == 1 && origin(b.Exit.Args[0], a.defs) == call.Dst &&
				!slices.ContainsFunc(b.Body[i+1:], hasEffect) && (call.Site == nil || !borrows(call)):
				r.tails.add(r.group[f.Index], callee, core.None)
				continue
			}
			refusals = append(refusals, callee)
		}
	})
	r.refuse(refusals)
	// The closures that are about to vanish wait for the next round, with any others of their class.
	refusals = nil
	for _, f := range a.Funcs {
		if class := a.nodes[a.result(f)].class; r.isRaised(r.group[f.Index]) && class != 0 {
			refusals = append(refusals, len(r.group)+a.sets.find(int(class)))
		}
	}
	r.refuse(refusals)
	a.eachBlock(func(_ *core.Func, b *core.Block) {
		for _, in := range b.Body {
			if isCall(in) && r.isRaised(r.callee(in)) {
				r.delayed[in] = true
			}
		}
	})
	for _, f := range a.Funcs {
		if r.isRaised(r.group[f.Index]) {
			changed = true
			r.addParameter(f)
		}
	}
	a.eachBlock(func(_ *core.Func, b *core.Block) { b.Body = slices.DeleteFunc(b.Body, r.fuse) })
	a.prune()
	return changed
}

func (r *raising) isRaised(group int) bool { return r.called[group] && !r.refused[group] }

func (r *raising) refuse(groups []int) {
	for group, called := range r.called {
		if !called {
			groups = append(groups, group)
		}
	}
	for _, group := range groups {
		r.tails.mark(group, r.refused)
	}
}

// onlyBuilds reports whether f's own code just makes its result, as a curried function's does.
func onlyBuilds(f *core.Func) bool {
	return len(f.Blocks) == 1 && f.Blocks[0].Exit.Kind == core.Return && !slices.ContainsFunc(f.Blocks[0].Body, func(in *core.Instr) bool {
		return !isMovable(in) && (in.Op != core.Call || in.Func.Index <= f.Index)
	})
}

// isMovable reports whether in may change places with a call.
func isMovable(in *core.Instr) bool {
	return in.Op == core.MakeClosure || in.Op == core.MakePair || in.Op == core.Move || in.Op == core.Fst || in.Op == core.Snd ||
		in.Op == core.Update && in.Want == core.Closure
}

func checksClosure(in *core.Instr) bool {
	return isAlias(in) && (in.Want == core.Closure || in.Want == core.None)
}

// nextWork gives the first instruction that neither is movable nor checks that result is a closure.
func nextWork(body []*core.Instr, result *core.Var, defs []*core.Instr) *core.Instr {
	for _, in := range body {
		if !isMovable(in) && (!checksClosure(in) || origin(in.Args[0], defs) != core.Atom(result)) {
			return in
		}
	}
	return nil
}

// countUses counts the uses of the results of calls.
func (r *raising) countUses() {
	use := func(in *core.Instr, operands []core.Atom) {
		for i, x := range operands {
			x = origin(x, r.defs)
			if def := definition(x, r.defs); def == nil || !isCall(def) || in != nil && in.Dst != nil && checksClosure(in) {
				continue
			}
			if r.uses[x]++; in != nil && in.Op == core.Apply && i == 0 && len(operands) == 2 && r.mapOf(in) == 0 {
				r.applies[x] = in
			} else {
				r.others[x]++
			}
		}
	}
	r.eachBlock(func(_ *core.Func, b *core.Block) {
		for _, in := range b.Body {
			use(in, in.Args)
		}
		use(nil, b.Exit.Operands())
	})
}

// addParameter makes f apply what it would return.
func (r *raising) addParameter(f *core.Func) {
	param := r.NewVar("")
	param.Holds = core.Any
	f.Blocks[0].Params = append(slices.Clip(f.Blocks[0].Params), param)
	for _, b := range f.Blocks {
		if b.Exit.Kind != core.Return || len(b.Exit.Args) == 0 {
			continue
		}
		callee, result := b.Exit.Args[0], r.NewVar("")
		if r.raisedCall(callee) == nil {
			check := &core.Instr{Op: core.Expect, Dst: r.NewVar(""), Args: []core.Atom{callee}, Want: core.Closure, Text: host.WantFunction}
			b.Body, callee = append(b.Body, check), check.Dst
		}
		b.Body = append(b.Body, &core.Instr{Op: core.Apply, Dst: result, Args: []core.Atom{callee, param}})
		b.Exit.Args = []core.Atom{result}
	}
}

// raisedCall gives the call to a raised function whose result x is, or nil.
func (r *raising) raisedCall(x core.Atom) *core.Instr {
	if def := definition(origin(x, r.defs), r.defs); def != nil && r.delayed[def] {
		return def
	}
	return nil
}

// fuse moves a call to a raised function to where its result is applied. It reports whether in is to go.
func (r *raising) fuse(in *core.Instr) bool {
	if r.delayed[in] || isAlias(in) && r.raisedCall(in.Args[0]) != nil {
		return true
	}
	if in.Op == core.Apply {
		if call := r.raisedCall(in.Args[0]); call != nil {
			in.Op, in.Func, in.Args = call.Op, call.Func, slices.Concat(call.Args, in.Args[1:])
		}
	}
	return false
}
