package core

import "slices"

// Order rebuilds f.Blocks as the blocks that the entry reaches, in reverse postorder.
func (f *Func) Order() {
	type visit struct{ block, left int32 }   // its place in seen, and how many of its successors are left
	seen := make([]*Block, 0, len(f.Blocks)) // a block's Index is its place here, until the end
	path := make([]visit, 0, len(f.Blocks))
	order := make([]*Block, 0, len(f.Blocks))
	enter := func(b *Block) {
		b.Index, seen = len(seen), append(seen, b)
		path = append(path, visit{int32(b.Index), int32(len(b.Exit.To))})
	}
	for enter(f.Blocks[0]); len(path) > 0; {
		top := &path[len(path)-1]
		if top.left--; top.left < 0 {
			order, path = append(order, seen[top.block]), path[:len(path)-1]
		} else if next := seen[top.block].Exit.To[top.left]; next.Index >= len(seen) || seen[next.Index] != next {
			enter(next)
		}
	}
	slices.Reverse(order)
	for i, b := range order {
		b.Index = i
	}
	f.Blocks = order
}

func successors(blocks []*Block) [][]int {
	edges := make([]int, 0, 2*len(blocks))
	graph := make([][]int, len(blocks))
	for i, b := range blocks {
		for _, next := range b.Exit.To {
			edges = append(edges, next.Index)
		}
		graph[i] = edges[len(edges)-len(b.Exit.To):]
	}
	return graph
}

// Predecessors lists, for each block by its index, the blocks that lead to it, in order.
func (f *Func) Predecessors() [][]*Block {
	preds := roomForLists[*Block](len(f.Blocks), 2)
	for _, b := range f.Blocks {
		for _, next := range b.Exit.To {
			preds[next.Index] = append(preds[next.Index], b)
		}
	}
	return preds
}

// roomForLists gives n empty lists in one allocation. Each can take so many items before it needs its own.
func roomForLists[T any](n, each int) [][]T {
	lists, room := make([][]T, n), make([]T, n*each)
	for i := range lists {
		lists[i] = room[i*each : i*each : (i+1)*each]
	}
	return lists
}

// HasCycle reports whether some jump goes backwards. The blocks must be in order.
func (f *Func) HasCycle() bool {
	return slices.ContainsFunc(f.Blocks, func(b *Block) bool {
		return slices.ContainsFunc(b.Exit.To, func(next *Block) bool { return next.Index <= b.Index })
	})
}

// A Flow is the dominator tree and the loops of a function. Its slices go by block index.
type Flow struct {
	Preds    [][]*Block
	Idom     []*Block   // nil for the entry
	Children [][]*Block // in the dominator tree, in order
	Loop     []*Loop    // the innermost loop that holds the block, or nil

	enter, leave []int // when a walk of the dominator tree does so
}

// A Loop is a natural loop: the blocks that lead back to a header that dominates them.
type Loop struct {
	Header *Block
	Parent *Loop
	Depth  int // 1 for an outermost loop

	root *Loop // an enclosing loop, the outermost found so far or on the way to it
}

// Flow analyses f, whose blocks must be in order.
func (f *Func) Flow() *Flow {
	n := len(f.Blocks)
	flow := &Flow{
		Preds: f.Predecessors(), Idom: make([]*Block, n), Children: roomForLists[*Block](n, 1),
		Loop: make([]*Loop, n), enter: make([]int, n), leave: make([]int, n),
	}
	_, idom := Dominators(successors(f.Blocks))
	for _, b := range f.Blocks[1:] {
		parent := idom[b.Index]
		flow.Idom[b.Index] = f.Blocks[parent]
		flow.Children[parent] = append(flow.Children[parent], b)
	}
	clock := 0
	flow.Walk(f.Blocks[0],
		func(b *Block) { flow.enter[b.Index] = clock; clock++ },
		func(b *Block) { flow.leave[b.Index] = clock })
	for _, b := range slices.Backward(f.Blocks) {
		flow.findLoop(b)
	}
	for _, b := range f.Blocks {
		if flow.IsHeader(b) {
			loop := flow.Loop[b.Index]
			if loop.Depth = 1; loop.Parent != nil {
				loop.Depth += loop.Parent.Depth
			}
		}
	}
	return flow
}

// Walk visits the dominator tree below b, calling enter before a block's children and leave after them.
func (flow *Flow) Walk(b *Block, enter, leave func(*Block)) {
	enter(b)
	for _, child := range flow.Children[b.Index] {
		flow.Walk(child, enter, leave)
	}
	leave(b)
}

// Dominates reports whether every path to b goes through a, or a is b.
func (flow *Flow) Dominates(a, b *Block) bool {
	return flow.enter[a.Index] <= flow.enter[b.Index] && flow.enter[b.Index] < flow.leave[a.Index]
}

// IsHeader reports whether b is the header of a loop.
func (flow *Flow) IsHeader(b *Block) bool {
	loop := flow.Loop[b.Index]
	return loop != nil && loop.Header == b
}

// Depth is the number of loops that hold b.
func (flow *Flow) Depth(b *Block) int {
	if loop := flow.Loop[b.Index]; loop != nil {
		return loop.Depth
	}
	return 0
}

// findLoop collects the loop of header, if it has one, once the loops inside it are known.
func (flow *Flow) findLoop(header *Block) {
	var work []*Block
	for _, pred := range flow.Preds[header.Index] {
		if flow.Dominates(header, pred) {
			work = append(work, pred)
		}
	}
	if work == nil {
		return
	}
	loop := &Loop{Header: header}
	flow.Loop[header.Index] = loop
	for len(work) > 0 {
		b := work[len(work)-1]
		work = work[:len(work)-1]
		if flow.Loop[b.Index] == nil {
			flow.Loop[b.Index] = loop
			work = append(work, flow.Preds[b.Index]...)
		} else if inner := flow.Loop[b.Index].outermost(); inner != loop {
			inner.Parent, inner.root = loop, loop
			work = append(work, flow.Preds[inner.Header.Index]...)
		}
	}
}

func (l *Loop) outermost() *Loop {
	if l.root == nil {
		return l
	}
	l.root = l.root.outermost()
	return l.root
}

// GroupLoops reorders f's blocks so that those of each loop are next to one another.
// Every jump that went forwards still does.
func (f *Func) GroupLoops() {
	flow := f.Flow()
	waiting := make([]int, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, next := range b.Exit.To {
			if next.Index > b.Index {
				waiting[next.Index]++
			}
		}
	}
	var order []*Block
	ready := map[*Loop][]*Block{}
	var place func(first *Block, loop *Loop)
	place = func(first *Block, loop *Loop) {
		for ready[loop] = append(ready[loop], first); len(ready[loop]) > 0; {
			last := len(ready[loop]) - 1
			b := ready[loop][last]
			ready[loop] = ready[loop][:last]
			if inner := flow.Loop[b.Index]; inner != loop {
				place(b, inner)
				continue
			}
			order = append(order, b)
			for _, next := range slices.Backward(b.Exit.To) {
				if next.Index <= b.Index {
					continue
				}
				if waiting[next.Index]--; waiting[next.Index] == 0 {
					home := flow.Loop[next.Index]
					if flow.IsHeader(next) {
						home = home.Parent
					}
					ready[home] = append(ready[home], next)
				}
			}
		}
	}
	place(f.Blocks[0], nil)
	f.Blocks = order
	for i, b := range order {
		b.Index = i
	}
}
