package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// contify turns a function that always returns to one place into blocks of the function that
// holds that place, and its calls into jumps. A shared continuation becomes a join point, and a
// recursive one a loop.
//
// The method is Fluet and Weeks's (2001). In a graph where a return point leads to the functions
// called with it, and a function to those that it tail-calls, a function's dominator below the
// root is where it always returns.
func (p *program) contify() {
	const root = 0
	if len(p.Funcs) == 1 {
		return
	}
	node := func(f *core.Func) int { return 1 + f.Index }
	successors := make([][]int, 1+len(p.Funcs))
	points := map[*core.Block]int{}
	blocks := make([]*core.Block, len(successors)) // each return point's block
	uses := p.countUses()
	for _, f := range p.Funcs {
		if f.Index == 0 || f.Escapes {
			successors[root] = append(successors[root], node(f))
		}
		p.endBlocksAtCalls(f, uses)
		for _, b := range f.Blocks {
			call, point := callOf(b)
			if call == nil {
				continue
			}
			from := node(f)
			if point != nil {
				if points[point] == 0 {
					points[point] = len(successors)
					successors[root] = append(successors[root], len(successors))
					successors, blocks = append(successors, nil), append(blocks, point)
				}
				from = points[point]
			}
			successors[from] = append(successors[from], node(call.Func))
		}
	}

	order, idom := core.Dominators(successors)
	home := make([]int, len(successors))
	for _, n := range order[1:] {
		if home[n] = n; idom[n] != root {
			home[n] = home[idom[n]]
		}
	}
	absorbed := func(f *core.Func) bool { return home[node(f)] != node(f) }
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			if call, point := callOf(b); call != nil && absorbed(call.Func) {
				if point != nil {
					b.Body = b.Body[:len(b.Body)-1]
				}
				b.Exit = core.JumpTo(call.Func.Blocks[0], call.Args...)
			} else if point := blocks[home[node(f)]]; point != nil {
				p.returnTo(b, point)
			}
		}
	}
	p.prune()
	p.tidy()
}

// endBlocksAtCalls makes each direct call the last instruction of its block, followed by a jump
// that passes its result and nothing else.
func (p *program) endBlocksAtCalls(f *core.Func, uses []int32) {
	end := &core.Block{Exit: core.Exit{Kind: core.Return}} // main makes no tail call, but ends in one place
	for _, b := range f.Blocks {
		if n := len(b.Body); f.Index == 0 && b.Exit.Kind == core.Return && n > 0 && b.Body[n-1].Op == core.Call {
			b.Exit = core.JumpTo(end)
		}
		for i, in := range slices.Backward(b.Body) {
			if in.Op != core.Call || i == len(b.Body)-1 && passesOnly(b.Exit, in.Dst, uses) {
				continue
			}
			point := &core.Block{Body: b.Body[i+1:], Exit: b.Exit}
			b.Body, b.Exit = b.Body[:i+1:i+1], core.JumpTo(point)
			if in.Dst != nil {
				point.Params, in.Dst = []*core.Var{in.Dst}, p.like(in.Dst)
				b.Exit.Args = []core.Atom{in.Dst}
			}
		}
	}
	f.Order()
}

func passesOnly(exit core.Exit, result *core.Var, uses []int32) bool {
	if exit.Kind != core.Jump || result == nil {
		return exit.Kind == core.Jump && len(exit.Args) == 0
	}
	return len(exit.Args) == 1 && exit.Args[0] == result && uses[result.Index] == 1
}

// callOf gives the direct call that ends b, if one does, and its return point unless it is a tail call.
func callOf(b *core.Block) (call *core.Instr, point *core.Block) {
	if b.Exit.Kind == core.TailCall && b.Exit.Instr.Op == core.Call {
		return b.Exit.Instr, nil
	}
	if n := len(b.Body); n > 0 && b.Body[n-1].Op == core.Call {
		return b.Body[n-1], b.Exit.To[0]
	}
	return nil, nil
}

// returnTo makes b, if it leaves its function, go to point instead.
func (p *program) returnTo(b, point *core.Block) {
	switch b.Exit.Kind {
	case core.Return:
		b.Exit = core.JumpTo(point, b.Exit.Args[:len(point.Params)]...)
	case core.TailCall:
		call := b.Exit.Instr
		b.Body, b.Exit = append(b.Body, call), core.JumpTo(point)
		if len(point.Params) > 0 {
			call.Dst = p.NewVar("")
			b.Exit.Args = []core.Atom{call.Dst}
		}
	}
}

// closeLoops turns each tail call of a function to itself into a jump.
func (p *program) closeLoops() {
	found := false
	for _, f := range p.Funcs {
		header := f.Blocks[0]
		looped := false
		for _, b := range f.Blocks {
			if b.Exit.Kind == core.TailCall && b.Exit.Instr.Func == f {
				b.Exit, looped = core.JumpTo(header, b.Exit.Instr.Args...), true
			}
		}
		if !looped {
			continue
		}
		entry := &core.Block{Exit: core.JumpTo(header)}
		for _, param := range header.Params {
			outer := p.like(param)
			entry.Params, entry.Exit.Args = append(entry.Params, outer), append(entry.Exit.Args, outer)
		}
		f.Blocks = []*core.Block{entry}
		f.Order()
		found = true
	}
	if found {
		p.tidy()
	}
}
