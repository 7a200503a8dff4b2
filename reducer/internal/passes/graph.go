package passes

import (
	"iter"
	"slices"

	"lsem/internal/run/core"
)

// A graph has numbered nodes, and edges labelled with kinds. It holds no pointers, since it is
// as large as the program and is built often.
type graph struct {
	last  []int32 // each node's latest edge, counted from 1
	edges []edge
}

type edge struct {
	to, earlier int32
	label       core.Kinds
}

func newGraph(nodes int) graph {
	return graph{last: make([]int32, nodes), edges: make([]edge, 0, nodes)}
}

// reset empties g for a new use, and keeps its room.
func (g *graph) reset(nodes int) {
	g.last, g.edges = cleared(g.last, nodes), slices.Grow(g.edges[:0], 2*nodes)
}

// cleared gives a table of n zeros, in the room of an old one if that will do.
func cleared[T any](table []T, n int) []T {
	if cap(table) < n {
		return make([]T, n, n+n/4)
	}
	clear(table[:n])
	return table[:n]
}

func (g *graph) add(from, to int, label core.Kinds) {
	g.edges = append(g.edges, edge{int32(to), g.last[from], label})
	g.last[from] = int32(len(g.edges))
}

func (g *graph) successors(node int) iter.Seq2[int, core.Kinds] {
	return func(yield func(int, core.Kinds) bool) {
		for i := g.last[node]; i != 0; i = g.edges[i-1].earlier {
			if !yield(int(g.edges[i-1].to), g.edges[i-1].label) {
				return
			}
		}
	}
}

// mark marks a node and all that it leads to.
func (g *graph) mark(node int, marked []bool) {
	if marked[node] {
		return
	}
	marked[node] = true
	for work := []int32{g.last[node]}; len(work) > 0; { // the next edge of each node on the way
		if i := pop(&work); i != 0 {
			e := g.edges[i-1]
			if work = append(work, e.earlier); !marked[e.to] {
				marked[e.to], work = true, append(work, g.last[e.to])
			}
		}
	}
}

// A partition is a union-find structure over numbered nodes.
type partition []int32

func newPartition(nodes int) partition {
	p := make(partition, nodes)
	for i := range p {
		p[i] = int32(i)
	}
	return p
}

func (p partition) find(node int) int {
	for int(p[node]) != node {
		p[node] = p[p[node]]
		node = int(p[node])
	}
	return node
}

// union makes a's representative that of b too.
func (p partition) union(a, b int) { p[p.find(b)] = int32(p.find(a)) }
