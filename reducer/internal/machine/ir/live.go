package ir

import (
	"maps"
	"slices"
)

// A value that lives along more edges than this is private: it keeps a slot to itself, and counts
// as live wherever its definition dominates. Following every value to its end would take time
// quadratic in a long program.
const maxLiveEdges = 160

// A life is what is known of a value.
type life struct {
	home    int32 // the block that defines it, by its index in the core
	slot    Slot
	flowsTo Value // a parameter that takes its value
	used    bool
	private bool
}

// Values is the number of f's values.
func (f *Func) Values() int { return len(f.lives) }

// Slot is where v is kept.
func (f *Func) Slot(v Value) Slot { return f.lives[v].slot }

// IsUsed reports whether v is an operand anywhere.
func (f *Func) IsUsed(v Value) bool { return f.lives[v].used }

// IsPrivate reports whether v must be in its slot from its definition on.
func (f *Func) IsPrivate(v Value) bool { return f.lives[v].private }

// FlowsTo is a parameter that takes v's value, or NoValue.
func (f *Func) FlowsTo(v Value) Value { return f.lives[v].flowsTo }

// Inherits reports whether v is live when b starts, other than as a parameter of b.
func (b *Block) Inherits(v Value) bool {
	if l := &b.Func.lives[v]; l.private {
		home := b.Func.Source.Blocks[l.home]
		return home != b.Source && b.Func.flow.Dominates(home, b.Source)
	}
	_, found := slices.BinarySearch(b.liveIn, v)
	return found
}

// Dominates reports whether every path to other goes through b, or other is b.
func (b *Block) Dominates(other *Block) bool { return b.Func.flow.Dominates(b.Source, other.Source) }

// A use is a block that needs a value from another. Those of one value form a list.
type use struct{ block, next int32 }

// findLiveness walks back from each value's uses to its definition.
func (f *Func) findLiveness() {
	first, uses := f.findUses()
	seen := slices.Repeat([]Value{NoValue}, len(f.Blocks))
	var live []int
	for i := range f.lives {
		v, l := Value(i), &f.lives[i]
		live = live[:0]
		reach := func(b int) {
			if b != int(l.home) && seen[b] != v {
				seen[b], live = v, append(live, b)
			}
		}
		for u := first[v]; u != 0; u = uses[u].next {
			reach(int(uses[u].block))
		}
		for next, edges := 0, 0; next < len(live) && !l.private; next++ {
			preds := f.flow.Preds[live[next]]
			edges += len(preds)
			for l.private = edges > maxLiveEdges; !l.private && len(preds) > 0; preds = preds[1:] {
				reach(preds[0].Index)
			}
		}
		if l.private {
			f.private = append(f.private, v)
			continue
		}
		for _, b := range live {
			f.Blocks[b].liveIn = append(f.Blocks[b].liveIn, v)
		}
	}
	f.findLastUses()
}

// findUses gives the first use of each value, in a table whose entry 0 ends every list.
func (f *Func) findUses() (first []int32, uses []use) {
	first, uses = make([]int32, len(f.lives)), make([]use, 1)
	for i, b := range f.Blocks {
		born := life{home: int32(i), slot: noSlot, flowsTo: NoValue}
		for _, p := range b.Params {
			f.lives[p] = born
		}
		for j := range b.Nodes {
			n := &b.Nodes[j]
			for _, arg := range n.Args {
				if arg.IsConst() {
					continue
				}
				if f.lives[arg.Value].used = true; f.lives[arg.Value].home != born.home {
					uses = append(uses, use{born.home, first[arg.Value]})
					first[arg.Value] = int32(len(uses) - 1)
				}
			}
			if n.Dst != NoValue {
				f.lives[n.Dst] = born
			}
		}
	}
	return first, uses
}

func (f *Func) findLastUses() {
	neededIn := make([]*Block, len(f.lives)) // the current block, if something further on needs the value
	for _, b := range f.Blocks {
		for _, to := range b.To {
			for _, v := range to.liveIn {
				neededIn[v] = b
			}
		}
		for i := len(b.Nodes) - 1; i >= 0; i-- {
			args := b.Nodes[i].Args
			for j, arg := range args {
				args[j].Last = !arg.IsConst() && neededIn[arg.Value] != b && !f.IsPrivate(arg.Value)
			}
			for _, arg := range args {
				if !arg.IsConst() {
					neededIn[arg.Value] = b
				}
			}
		}
	}
}

// Kept gives the slots of the values that live on across n: the collector's map of a frame that
// waits there. Few nodes are ever asked, so it is worked out on demand.
func (n *Node) Kept() []Slot {
	if n.kept == nil {
		n.kept = new(n.findKept())
	}
	return *n.kept
}

func (n *Node) findKept() []Slot {
	b, f := n.Block, n.Block.Func
	live := map[Value]Slot{}
	for _, v := range f.private {
		if f.lives[v].home == int32(b.Source.Index) || b.Inherits(v) {
			live[v] = f.Slot(v)
		}
	}
	for _, to := range b.To {
		for _, v := range to.liveIn {
			live[v] = f.Slot(v)
		}
	}
	for i := len(b.Nodes) - 1; ; i-- {
		later := &b.Nodes[i]
		if delete(live, later.Dst); later == n {
			return slices.Sorted(maps.Values(live))
		}
		for _, arg := range later.Args {
			if !arg.IsConst() {
				live[arg.Value] = f.Slot(arg.Value)
			}
		}
	}
}
