package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// A function that calls no other is copied into its callers if it is no larger than the call
// itself, or if it is small and the call is likely to be repeated.
const (
	tinyFunction  = 5
	smallFunction = 24
	inlineGrowth  = 1000 // the instructions that all copies of small functions may add
)

func (p *program) inline() {
	growth := 0
	for range 2 { // a caller may have become a leaf
		found := false
		sizes := make([]int, len(p.Funcs))
		for i, f := range p.Funcs {
			sizes[i] = leafSize(f)
		}
		if !slices.ContainsFunc(sizes[1:], func(size int) bool { return size <= smallFunction }) {
			return
		}
		flow := p.main().Flow()
		for _, f := range p.Funcs {
			for _, b := range f.Blocks {
				repeated := f.Index > 0 || flow.Depth(b) > 0
				p.inlineIn(b, func(callee *core.Func) bool {
					size := sizes[callee.Index]
					if size > tinyFunction && size <= smallFunction && repeated && growth < inlineGrowth {
						growth += size
					} else if size > tinyFunction {
						return false
					}
					found = true
					return true
				})
			}
		}
		if !found {
			return
		}
		p.prune()
		p.tidy()
	}
}

// leafSize estimates the code of f once its checks are gone. It is too large if f calls a function.
func leafSize(f *core.Func) int {
	size := 0
	for _, in := range f.Instrs() {
		if isCall(in) || in.Op == core.MakeClosure || size > smallFunction {
			return smallFunction + 1
		}
		if in.Op != core.Expect && in.Op != core.Move {
			size++
		}
	}
	return max(size, len(f.Blocks)/2)
}

func (p *program) inlineIn(b *core.Block, wanted func(*core.Func) bool) {
	if call := b.Exit.Instr; b.Exit.Kind == core.TailCall && call.Op == core.Call && wanted(call.Func) {
		b.Exit = core.JumpTo(p.copyBlocks(call.Func)[0], call.Args...)
	}
	for i, call := range slices.Backward(b.Body) {
		if call.Op != core.Call || !wanted(call.Func) {
			continue
		}
		point := &core.Block{Body: b.Body[i+1:], Exit: b.Exit}
		if call.Dst != nil {
			point.Params = []*core.Var{call.Dst}
		}
		copied := p.copyBlocks(call.Func)
		for _, block := range copied {
			p.returnTo(block, point)
		}
		b.Body, b.Exit = b.Body[:i:i], core.JumpTo(copied[0], call.Args...)
	}
}

func (p *program) copyBlocks(f *core.Func) []*core.Block {
	renamed := map[core.Atom]*core.Var{}
	define := func(v *core.Var) *core.Var {
		renamed[v] = p.like(v)
		return renamed[v]
	}
	copyInstr := func(in core.Instr) *core.Instr {
		if in.Args = slices.Clone(in.Args); in.Dst != nil {
			in.Dst = define(in.Dst)
		}
		return &in
	}
	blocks := make([]*core.Block, len(f.Blocks))
	for i := range blocks {
		blocks[i] = &core.Block{}
	}
	for i, b := range f.Blocks {
		copied := blocks[i]
		for _, param := range b.Params {
			copied.Params = append(copied.Params, define(param))
		}
		for _, in := range b.Body {
			copied.Body = append(copied.Body, copyInstr(*in))
		}
		copied.Exit = core.Exit{Kind: b.Exit.Kind, Args: slices.Clone(b.Exit.Args), Site: b.Exit.Site}
		if b.Exit.Instr != nil {
			copied.Exit.Instr = copyInstr(*b.Exit.Instr)
		}
		for _, next := range b.Exit.To {
			copied.Exit.To = append(copied.Exit.To, blocks[next.Index])
		}
		copied.EachOperand(func(a *core.Atom) {
			if v := renamed[*a]; v != nil {
				*a = v
			}
		})
	}
	return blocks
}
