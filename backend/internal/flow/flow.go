// Package flow finds the dominators and the loops of a control-flow graph.
//
// Nodes are numbered in reverse postorder from the entry, 0, so an edge that does not lead to a
// higher number closes a cycle. Dominators are found as by Cooper, Harvey and Kennedy.
package flow

import "slices"

// A Graph is a control-flow graph with its dominator tree.
type Graph struct {
	Preds    [][]int // in increasing order
	Children [][]int // the nodes that each dominates immediately, in increasing order

	enter, leave []int // when a walk of the tree reaches each node, and when it is done with it
}

// New analyses the graph in which node n leads to succs[n].
func New(succs [][]int) *Graph {
	size := len(succs)
	g := &Graph{Preds: make([][]int, size), Children: make([][]int, size), enter: make([]int, size), leave: make([]int, size)}
	for from, targets := range succs {
		for _, to := range targets {
			g.Preds[to] = append(g.Preds[to], from)
		}
	}
	for n, parent := range g.dominators() {
		if n > 0 && parent >= 0 {
			g.Children[parent] = append(g.Children[parent], n)
		}
	}
	g.number(0, 1)
	return g
}

func (g *Graph) dominators() []int {
	parent := slices.Repeat([]int{-1}, len(g.Preds))
	parent[0] = 0
	for changed := true; changed; {
		changed = false
		for n := 1; n < len(parent); n++ {
			common := -1
			// Taking the latest first climbs the tree once, however many exits a long loop has.
			for _, pred := range slices.Backward(g.Preds[n]) {
				if parent[pred] < 0 {
					continue
				}
				for common >= 0 && common != pred {
					if common > pred {
						common = parent[common]
					} else {
						pred = parent[pred]
					}
				}
				common = pred
			}
			changed = changed || parent[n] != common
			parent[n] = common
		}
	}
	return parent
}

func (g *Graph) number(n, clock int) int {
	g.enter[n] = clock
	clock++
	for _, child := range g.Children[n] {
		clock = g.number(child, clock)
	}
	g.leave[n] = clock
	return clock
}

func (g *Graph) dominates(a, b int) bool { return g.enter[a] <= g.enter[b] && g.enter[b] < g.leave[a] }

// Loops gives, for each node, the header of the innermost loop that holds it, and for each header,
// the header of the loop around its own; -1 stands for none. A cycle with several ways in is no loop.
func (g *Graph) Loops() (header, outer []int) {
	header = slices.Repeat([]int{-1}, len(g.Preds))
	outer = slices.Clone(header)
	// Inner loops are found first, and each then stands as its header alone.
	merged := slices.Clone(header)
	var find func(n int) int
	find = func(n int) int {
		if merged[n] < 0 {
			return n
		}
		merged[n] = find(merged[n])
		return merged[n]
	}
	for h := len(g.Preds) - 1; h > 0; h-- {
		var work []int
		for _, pred := range g.Preds[h] {
			if g.dominates(h, pred) {
				header[h] = h
				work = append(work, pred)
			}
		}
		for len(work) > 0 {
			n := find(work[len(work)-1])
			work = work[:len(work)-1]
			if n == h {
				continue
			}
			if header[n] == n {
				outer[n] = h
			} else {
				header[n] = h
			}
			merged[n] = h
			work = append(work, g.Preds[n]...)
		}
	}
	return header, outer
}
