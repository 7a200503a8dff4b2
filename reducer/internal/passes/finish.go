package passes

import "lsem/internal/run/core"

// finish settles the kinds, and numbers everything as package core says.
func (p *program) finish() {
	for p.infer(); p.cutImpossible(); p.infer() {
		p.tidy()
	}
	p.agreeOnResults()
	p.explain()
	for _, f := range p.Funcs {
		f.GroupLoops()
		number := func(v *core.Var) { v.Index = f.Vars; f.Vars++ }
		for _, v := range f.Captures {
			number(v)
		}
		for _, b := range f.Blocks {
			b.EachDefinition(number)
		}
	}
}

// agreeOnResults gives the two sides of each tail call the same result kinds. A caller that knew
// better gets its knowledge back with a Move.
func (p *program) agreeOnResults() {
	closures := len(p.Funcs)
	groups := newPartition(closures + 1)
	p.eachBlock(func(f *core.Func, b *core.Block) {
		if f.Escapes || b.Exit.Kind == core.TailCall && b.Exit.Instr.Op == core.Apply {
			groups.union(closures, f.Index)
		}
		if b.Exit.Kind == core.TailCall && b.Exit.Instr.Op == core.Call {
			groups.union(f.Index, b.Exit.Instr.Func.Index)
		}
	})
	kinds := make([]core.Kinds, closures+1)
	kinds[groups.find(closures)] = core.Any
	for _, f := range p.Funcs {
		kinds[groups.find(f.Index)] |= f.Result
	}
	for _, f := range p.Funcs {
		f.Result = kinds[groups.find(f.Index)]
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.Body = expand(b.Body, func(in *core.Instr) bool {
			return in.Op == core.Call && in.Dst != nil && in.Dst.Holds != in.Func.Result
		}, func(in *core.Instr) []*core.Instr {
			narrowed := &core.Instr{Op: core.Move, Dst: in.Dst, Want: in.Dst.Holds, Site: in.Site}
			in.Dst = p.NewVar(in.Dst.Name)
			in.Dst.Holds, narrowed.Args = in.Func.Result, []core.Atom{in.Dst}
			return []*core.Instr{in, narrowed}
		})
	})
}

// explain remarks on the first closure that is called, and on the first cell that is made.
func (p *program) explain() {
	for _, f := range p.Funcs {
		for _, in := range f.Instrs() {
			if in.Op == core.Apply && in.Site != nil {
				p.remark(in.Site, "closures stay, since only the run knows which function is called here")
			} else if in.Op == core.NewCell && in.Site != nil {
				p.remark(in.Site, "cells stay, since the address that is made here is kept in data or by a function")
			}
		}
	}
}
