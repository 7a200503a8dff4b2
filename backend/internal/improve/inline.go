package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// The sizes, in usual instructions, up to which code is inlined.
const (
	maxCallee    = 24  // a function that is called again and again
	maxRecursion = 160 // a function with its own copies in it
	maxBaseCase  = 12
	maxLevels    = 3 // of a recursion, in one frame
)

// inline copies into f the small functions that it calls often. If f calls itself, it takes in a few levels of
// the recursion, and then the base case alone: in a tree, half the calls would do no more than that.
func inline(f *ir.Func, room *budget) {
	if *room <= 0 {
		return
	}
	expand(f, room, func(b *ir.Block, callee *ir.Func) []*ir.Block {
		if callee != f && (b.Loop != nil || !f.Main) && usualSize(callee.Blocks) <= maxCallee && selfCalls(callee) == 0 {
			return callee.Blocks
		}
		return nil
	})
	calls := selfCalls(f)
	if calls == 0 {
		return
	}
	body, size, base := ir.CopyBlocks(f.Blocks), usualSize(f.Blocks), baseCase(f)
	branches := calls > 1 || slices.ContainsFunc(f.Blocks, func(b *ir.Block) bool { return b.Loop != nil && slices.ContainsFunc(b.Instrs, isCallOf(f)) })
	itself := func(blocks []*ir.Block) {
		// All the calls or none, so that a frame grows only as the recursion gets shallower.
		if selfCalls(f)*sizeOf(blocks) <= int(*room) {
			expand(f, room, func(_ *ir.Block, callee *ir.Func) []*ir.Block {
				if callee == f {
					return blocks
				}
				return nil
			})
		}
	}
	for level := 1; level < maxLevels && usualSize(f.Blocks)+selfCalls(f)*size <= maxRecursion; level++ {
		itself(body)
	}
	if branches && base != nil {
		itself(base)
	}
}

func isCallOf(f *ir.Func) func(ir.Instr) bool {
	return func(in ir.Instr) bool { return in.Op == ir.Call && in.Callee.Func == f }
}

func selfCalls(f *ir.Func) (calls int) {
	for in := range f.Instrs() {
		if isCallOf(f)(*in) {
			calls++
		}
	}
	return calls
}

// baseCase is a body for f that makes its first tests, and follows them to a quick return. Otherwise it calls f,
// which starts again. It is nil if f has no such return.
func baseCase(f *ir.Func) []*ir.Block {
	// The cost of the longest way from each block to a return, if none has a call or a loop.
	cost := make([]int, len(f.Blocks))
	for i, b := range slices.Backward(f.Blocks) {
		for _, succ := range b.Succs {
			if cost[i] = max(cost[i], cost[succ.Index]); succ.Index <= i {
				cost[i] = maxBaseCase + 1
			}
		}
		if cost[i] += usualSize(f.Blocks[i : i+1]); b.Effects()&ir.Calls != 0 {
			cost[i] = maxBaseCase + 1
		}
	}
	quick := func(b *ir.Block) bool { return cost[b.Index] <= maxBaseCase }
	repeatable := func(in ir.Instr) bool { return in.Effects() == 0 && in.Callee == nil }
	again := &ir.Block{Instrs: []ir.Instr{{Op: ir.TailCall, Callee: &ir.Callee{Func: f}, Args: f.Blocks[0].Params}}}
	// The tests are one path, on which no jump is left out.
	var blocks []*ir.Block
	for b, size := f.Blocks[0], 0; ; {
		if size += len(b.Instrs); size > maxBaseCase/2 || len(b.Succs) == 0 || slices.ContainsFunc(b.Instrs, func(in ir.Instr) bool { return !repeatable(in) }) {
			return nil
		}
		blocks = append(blocks, b)
		rest := slices.IndexFunc(b.Succs, func(succ *ir.Block) bool { return !quick(succ) })
		if rest < 0 || len(b.Succs) == 2 && !quick(b.Succs[1-rest]) {
			return nil
		}
		if len(b.Succs) == 2 && !b.Succs[1-rest].Cold {
			last := len(blocks) - 1
			for i := 0; i < len(blocks); i++ {
				for _, succ := range blocks[i].Succs {
					if quick(succ) && !slices.Contains(blocks, succ) {
						blocks = append(blocks, succ)
					}
				}
			}
			blocks = ir.CopyBlocks(append(blocks, again))
			blocks[last].Succs[rest] = blocks[len(blocks)-1]
			return blocks
		}
		b = b.Succs[rest]
	}
}

// expand replaces calls in f by the blocks that bodyFor gives, if any, which belong to the callee.
func expand(f *ir.Func, room *budget, bodyFor func(*ir.Block, *ir.Func) []*ir.Block) {
	changed := false
	for _, b := range f.Blocks {
		for i, call := range slices.Backward(b.Instrs) {
			if call.Op != ir.Call || call.Callee.Func == nil || b.Cold {
				continue
			}
			body := bodyFor(b, call.Callee.Func)
			if body == nil || !room.spend(sizeOf(body)) {
				continue
			}
			after := &ir.Block{Instrs: b.Instrs[i+1:], Succs: b.Succs}
			if call.Dst != ir.Zero {
				after.Params = []ir.Reg{call.Dst}
			}
			body = adopt(f, call.Callee.Func, body)
			for _, block := range body {
				returnTo(f, block, after)
			}
			b.Instrs, b.Succs, changed = append(b.Instrs[:i:i], ir.Instr{Op: ir.Jump, Args: call.Args}), []*ir.Block{body[0]}, true
		}
	}
	if changed {
		f.Analyze()
		simplify(f, room)
	}
}

// adopt copies blocks of owner into f, with new values.
func adopt(f, owner *ir.Func, blocks []*ir.Block) []*ir.Block {
	renamed := map[ir.Reg]ir.Reg{}
	rename := func(v *ir.Reg) {
		switch old := owner.Values[*v]; {
		case *v < ir.FirstValue:
			return
		case old.Constant != nil:
			renamed[*v] = f.Constant(*old.Constant)
		case renamed[*v] == ir.Zero:
			renamed[*v] = f.NewValue(old)
		}
		*v = renamed[*v]
	}
	blocks = ir.CopyBlocks(blocks)
	for _, b := range blocks {
		for i := range b.Params {
			rename(&b.Params[i])
		}
		for i := range b.Instrs {
			rename(&b.Instrs[i].Dst)
			for k := range b.Instrs[i].Args {
				rename(&b.Instrs[i].Args[k])
			}
		}
	}
	return blocks
}

// returnTo makes b go to after, if it leaves its function with a result.
func returnTo(f *ir.Func, b, after *ir.Block) {
	exit, result := b.Exit(), ir.Zero
	switch {
	case exit.Op == ir.Return:
		if len(exit.Args) > 0 {
			result = exit.Args[0]
		}
		b.Instrs = b.Body()
	case exit.Op != ir.TailCall:
		return
	default:
		if len(after.Params) > 0 {
			result = f.NewValue(f.Values[after.Params[0]])
		}
		exit.Op, exit.Dst = ir.Call, result
	}
	b.Instrs, b.Succs = append(b.Instrs, ir.Instr{Op: ir.Jump, Args: []ir.Reg{result}[:len(after.Params)]}), []*ir.Block{after}
}
