package passes

import "lsem/internal/run/core"

// A role says whether a variable holds a memory. A pair of a datum and a memory, the result of
// an expression with side effects, counts as both at once.
type role uint8

const (
	unreached role = iota // nothing flows into it
	datum
	memory
	memoryFirst  // (memory, datum)
	memorySecond // (datum, memory)
	mixed
)

func (r role) hasMemory() bool { return r > datum }

// roles holds the role of each variable, then of each function's result, and last of the argument
// and the result that all closures have in common, since an Apply may enter any of them.
type roles struct {
	of   []role
	vars int
}

func (r roles) atom(a core.Atom) role {
	if v, ok := a.(*core.Var); ok {
		return r.of[v.Index]
	}
	return datum
}

func (r roles) result(f *core.Func) int { return r.vars + f.Index }
func (r roles) closureArgument() int    { return len(r.of) - 2 }
func (r roles) closureResult() int      { return len(r.of) - 1 }

// findRoles follows the empty memory forwards through the program.
func (p *program) findRoles() roles {
	r := roles{of: make([]role, p.Vars+len(p.Funcs)+2), vars: p.Vars}
	copies := newGraph(len(r.of)) // an edge passes a role on as it is
	readers := map[int][]*core.Instr{}
	var work []int
	raise := func(node int, to role) {
		if r.of[node] != unreached && to != unreached && to != r.of[node] {
			to = mixed
		}
		if to != unreached && to != r.of[node] {
			r.of[node], work = to, append(work, node)
		}
	}
	flow := func(a core.Atom, node int) {
		if v, ok := a.(*core.Var); ok {
			copies.add(v.Index, node, core.None)
		} else {
			raise(node, datum)
		}
	}
	p.eachBlock(func(f *core.Func, b *core.Block) {
		eachFlow(b, func(a core.Atom, param *core.Var) { flow(a, param.Index) })
		for in := range b.Instrs() {
			if in.Op == core.Apply {
				flow(in.Args[1], r.closureArgument())
			}
			into := r.result(f)
			if in.Dst != nil {
				into = in.Dst.Index
			} else if in != b.Exit.Instr || b.Exit.Kind != core.TailCall {
				continue
			}
			switch in.Op {
			case core.Call:
				copies.add(r.result(in.Func), into, core.None)
			case core.Apply:
				copies.add(r.closureResult(), into, core.None)
			case core.Move, core.Expect:
				flow(in.Args[0], into)
			case core.EmptyMemory, core.NextMemory:
				raise(into, memory)
			case core.MakePair, core.Fst, core.Snd:
				raise(into, r.structural(in))
				for _, a := range in.Args {
					if v, ok := a.(*core.Var); ok {
						readers[v.Index] = append(readers[v.Index], in)
					}
				}
			default:
				raise(into, datum)
			}
		}
		if b.Exit.Kind == core.Return && len(b.Exit.Args) > 0 {
			flow(b.Exit.Args[0], r.result(f))
		}
		if b.Index == 0 && f.Escapes {
			copies.add(r.closureArgument(), b.Params[0].Index, core.None)
			copies.add(r.result(f), r.closureResult(), core.None)
		}
	})
	for len(work) > 0 {
		node := work[len(work)-1]
		work = work[:len(work)-1]
		for next := range copies.successors(node) {
			raise(next, r.of[node])
		}
		for _, in := range readers[node] {
			raise(in.Dst.Index, r.structural(in))
		}
	}
	return r
}

// structural is the role of the result of a MakePair, a Fst or a Snd.
func (r roles) structural(in *core.Instr) role {
	a := r.atom(in.Args[0])
	if in.Op != core.MakePair {
		switch {
		case a == memoryFirst && in.Op == core.Fst, a == memorySecond && in.Op == core.Snd:
			return memory
		case a == memoryFirst, a == memorySecond:
			return datum
		case a == memory:
			return mixed
		}
		return a
	}
	switch b := r.atom(in.Args[1]); {
	case a == unreached || b == unreached:
		return unreached
	case a == datum && b == datum:
		return datum
	case a == memory && b == datum:
		return memoryFirst
	case a == datum && b == memory:
		return memorySecond
	}
	return mixed
}

// eachFlow visits each argument that b passes to a parameter of a block or a function, or to a capture.
func eachFlow(b *core.Block, visit func(arg core.Atom, param *core.Var)) {
	pass := func(args []core.Atom, params []*core.Var) {
		for i, param := range params {
			visit(args[i], param)
		}
	}
	for in := range b.Instrs() {
		switch in.Op {
		case core.Call:
			pass(in.Args, in.Func.Params())
		case core.MakeClosure:
			pass(in.Args, in.Func.Captures)
		}
	}
	if b.Exit.Kind == core.Jump {
		pass(b.Exit.Args, b.Exit.To[0].Params)
	}
}
