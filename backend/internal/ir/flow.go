package ir

import (
	"slices"

	"lsem/internal/run/core"
)

// Analyze puts f's graph in the shape that the passes expect, and finds its dominators, loops and cold blocks.
// The blocks are those that the entry reaches, in reverse postorder with each loop's together. No branch
// is decided, a branch's successors have no other predecessor, and a loop is entered from its first one alone.
func (f *Func) Analyze() {
	f.reach()
	f.splitEdges()
	f.order()
	if f.addPreheaders() {
		f.order()
	}
	f.findCold()
}

func (f *Func) reach() {
	blocks := []*Block{f.Blocks[0]}
	blocks[0].Index = 0
	for i := 0; i < len(blocks); i++ {
		blocks[i].SettleBranch()
		for _, succ := range blocks[i].Succs {
			if succ.Index >= len(blocks) || blocks[succ.Index] != succ {
				succ.Index, blocks = len(blocks), append(blocks, succ)
			}
		}
	}
	f.Blocks = blocks
	f.Link()
}

// SettleBranch turns a branch whose outcome is known into a jump.
func (b *Block) SettleBranch() {
	if exit := b.Exit(); exit.Op == Branch {
		if holds, decided := exit.Decided(); decided {
			if !holds {
				b.Succs[0] = b.Succs[1]
			}
			*exit, b.Succs = Instr{Op: Jump}, b.Succs[:1]
		}
	}
}

// JumpTo makes a block that only goes to another.
func JumpTo(target *Block, args ...Reg) *Block {
	return &Block{Instrs: []Instr{{Op: Jump, Args: slices.Clone(args)}}, Succs: []*Block{target}}
}

func (f *Func) splitEdges() {
	for _, b := range f.Blocks {
		for i, succ := range b.Succs {
			if len(b.Succs) > 1 && len(succ.Preds) > 1 {
				b.Succs[i] = JumpTo(succ)
				f.Blocks = append(f.Blocks, b.Succs[i])
			}
		}
	}
}

// order leaves the analysis to the core, by way of a function that has f's graph and no instructions.
func (f *Func) order() {
	skeleton, nodes := &core.Func{}, make([]core.Block, len(f.Blocks))
	blockOf := make(map[*core.Block]*Block, len(nodes))
	for i, b := range f.Blocks {
		b.Index, blockOf[&nodes[i]] = i, b
		skeleton.Blocks = append(skeleton.Blocks, &nodes[i])
	}
	for i, b := range f.Blocks {
		for _, succ := range b.Succs {
			nodes[i].Exit.To = append(nodes[i].Exit.To, &nodes[succ.Index])
		}
	}
	skeleton.Order()
	skeleton.GroupLoops()
	flow, loops := skeleton.Flow(), map[*core.Loop]*Loop{}
	for i, node := range skeleton.Blocks {
		b, loop := blockOf[node], flow.Loop[i]
		if flow.IsHeader(node) {
			aside := func(pred *core.Block) bool { return pred.Index > i && !flow.Dominates(node, pred) }
			loops[loop] = &Loop{Header: b, Outer: loops[loop.Parent], Depth: loop.Depth, SideEntry: slices.ContainsFunc(flow.Preds[i], aside)}
		}
		f.Blocks[i], b.Loop, b.Idom, b.Children = b, loops[loop], blockOf[flow.Idom[i]], nil
		if b.Idom != nil {
			b.Idom.Children = append(b.Idom.Children, b)
		}
	}
	f.Link()
}

func (f *Func) addPreheaders() (added bool) {
	for _, b := range f.Blocks {
		if !b.IsHeader() || b.Preds[1].Index >= b.Index {
			continue
		}
		var params []Reg
		for _, param := range b.Params {
			params = append(params, f.NewValue(f.Values[param]))
		}
		preheader := JumpTo(b, params...)
		preheader.Params = params
		for _, pred := range b.Preds {
			if pred.Index < b.Index {
				pred.Succs[0] = preheader
			}
		}
		f.Blocks, added = append(f.Blocks, preheader), true
	}
	return added
}

func (f *Func) findCold() {
	for i, b := range slices.Backward(f.Blocks) {
		b.Cold = len(b.Succs) > 0 || b.Exit().Op == Fail || b.Exit().Op == Unreachable
		for _, succ := range b.Succs {
			b.Cold = b.Cold && succ.Index > i && succ.Cold
		}
	}
}
