package passes

import (
	"slices"
	"sync"

	"lsem/internal/run/core"
)

// dropDead removes what no effect and no test depends on: instructions, the parameters of
// blocks and functions, and the results of functions.
func (p *program) dropDead() {
	live := p.liveness()
	noResult := map[*core.Func]bool{}
	for _, f := range p.Funcs {
		noResult[f] = !live.has(live.result(f))
		p.changed = p.changed || noResult[f] != p.noResult[f]
	}
	p.noResult = noResult
	var keep []bool
	keeps := func(params []*core.Var) []bool {
		keep = cleared(keep, len(params))
		for i, param := range params {
			keep[i] = live.has(param.Index)
			p.changed = p.changed || !keep[i]
		}
		return keep
	}
	p.eachBlock(func(f *core.Func, b *core.Block) {
		size := len(b.Body)
		b.Body = slices.DeleteFunc(b.Body, func(in *core.Instr) bool {
			if in.Dst != nil && !live.has(in.Dst.Index) {
				in.Dst = nil
			}
			return in.Dst == nil && !hasEffect(in)
		})
		p.changed = p.changed || len(b.Body) == 0 && size > 0
		for in := range b.Instrs() {
			if in.Op == core.Call {
				in.Args = kept(in.Args, keeps(in.Func.Params()))
			} else if in.Op == core.MakeClosure {
				in.Args = kept(in.Args, keeps(in.Func.Captures))
			}
		}
		if b.Exit.Kind == core.Jump && len(b.Exit.Args) > 0 {
			b.Exit.Args = kept(b.Exit.Args, keeps(b.Exit.To[0].Params))
		} else if b.Exit.Kind == core.Return && noResult[f] {
			b.Exit.Args = nil
		}
	})
	p.eachBlock(func(_ *core.Func, b *core.Block) { b.Params = kept(b.Params, keeps(b.Params)) })
	for _, f := range p.Funcs {
		f.Captures = kept(f.Captures, keeps(f.Captures))
	}
}

// hasEffect reports whether an instruction must run even if its result is not used.
func hasEffect(in *core.Instr) bool {
	switch in.Op {
	case core.Store, core.SetIndex, core.SetGlobal, core.Call, core.Apply,
		core.Write, core.WriteQuoted, core.WriteByte, core.FreshLine, core.ReadChar,
		core.At, core.RestoreSite, core.UseMemory, core.NextMemory:
		return true
	case core.Lookup, core.Update:
		return in.Want != core.Closure // it would fail on a list that is no map, which is still to be ruled out
	}
	return in.CanFail() && in.Op != core.BigConst // a literal that nothing uses need not fit
}

// A needs is a graph in which a node that is needed makes its successors so.
// Its nodes are the variables, then the functions' results, then a root.
type needs struct {
	*graph
	vars   int
	uses   func() []int32
	needed []bool
}

func (n *needs) result(f *core.Func) int { return n.vars + f.Index }
func (n *needs) has(node int) bool       { return n.needed[node] }

func (n *needs) link(node int, atoms ...core.Atom) {
	for _, a := range atoms {
		if v, ok := a.(*core.Var); ok {
			n.add(node, v.Index, core.None)
		}
	}
}

func (n *needs) bind(params []*core.Var, args []core.Atom) {
	for i, param := range params {
		n.link(param.Index, args[i])
	}
}

func (p *program) liveness() *needs {
	root := p.Vars + len(p.Funcs)
	p.scratch.reset(root + 1)
	n := &needs{graph: &p.scratch, vars: p.Vars, uses: sync.OnceValue(p.countUses), needed: make([]bool, root+1)}
	for _, f := range p.Funcs {
		if f.Escapes {
			n.add(root, n.result(f), core.None)
			for _, param := range f.Params() {
				n.link(root, param)
			}
		}
	}
	p.eachBlock(func(f *core.Func, b *core.Block) {
		for in := range b.Instrs() {
			n.instr(in, root)
		}
		switch exit := b.Exit; exit.Kind {
		case core.Jump:
			n.bind(exit.To[0].Params, exit.Args)
		case core.Return:
			n.link(n.result(f), exit.Args...)
		case core.TailCall:
			// Both sides of a tail call return a value, or neither does.
			callee := root
			if exit.Instr.Op == core.Call {
				callee = n.result(exit.Instr.Func)
			}
			n.add(n.result(f), callee, core.None)
			n.add(callee, n.result(f), core.None)
		default:
			n.link(root, exit.Operands()...)
		}
	})
	n.mark(root, n.needed)
	return n
}

func (n *needs) instr(in *core.Instr, root int) {
	switch {
	case in.Op == core.Call:
		n.bind(in.Func.Params(), in.Args)
		if in.Dst != nil {
			n.add(in.Dst.Index, n.result(in.Func), core.None)
		}
	case in.Op == core.MakeClosure:
		n.bind(in.Func.Captures, in.Args)
	case hasEffect(in):
		n.link(root, in.Args...)
	case (in.Op == core.MakePair || in.Op == core.Concat) && in.Dst != nil && n.uses()[in.Dst.Index] > 0:
		// A loop that only makes data grow must reach the limit on memory, not spin for ever.
		n.link(root, in.Args...)
	case in.Dst != nil:
		n.link(in.Dst.Index, in.Args...)
	}
}
