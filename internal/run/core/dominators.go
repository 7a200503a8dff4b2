package core

import "slices"

// Dominators takes a graph whose nodes are 0 to len(successors)-1. It gives the nodes that 0
// reaches, in reverse postorder, and each one's immediate dominator: 0 for 0, and -1 for a node
// that is not reached. The method is Cooper, Harvey and Kennedy's.
func Dominators(successors [][]int) (order, idom []int) {
	order = reversePostorder(successors)
	rank := make([]int, len(successors))
	preds := roomForLists[int](len(successors), 2)
	for i, node := range order {
		rank[node] = i
		for _, next := range successors[node] {
			preds[next] = append(preds[next], node)
		}
	}
	idom = slices.Repeat([]int{-1}, len(successors))
	idom[0] = 0
	meet := func(a, b int) int {
		for a != b {
			if rank[a] > rank[b] {
				a = idom[a]
			} else {
				b = idom[b]
			}
		}
		return a
	}
	for changed := true; changed; {
		changed = false
		for _, node := range order[1:] {
			best := -1
			// Deepest first: best then climbs the tree once, however many predecessors there are.
			for _, pred := range slices.Backward(preds[node]) {
				switch {
				case idom[pred] < 0:
				case best < 0:
					best = pred
				case best != 0:
					best = meet(best, pred)
				}
			}
			changed = changed || idom[node] != best
			idom[node] = best
		}
	}
	return order, idom
}

func reversePostorder(successors [][]int) []int {
	type visit struct{ node, left int }
	order := make([]int, 0, len(successors))
	seen := make([]bool, len(successors))
	seen[0] = true
	for stack := append(make([]visit, 0, len(successors)), visit{0, len(successors[0])}); len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.left == 0 {
			order = append(order, top.node)
			stack = stack[:len(stack)-1]
			continue
		}
		top.left--
		if next := successors[top.node][top.left]; !seen[next] {
			seen[next] = true
			stack = append(stack, visit{next, len(successors[next])})
		}
	}
	slices.Reverse(order)
	return order
}
