package native

import (
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// After a pause, any integer may be big, so code would have to test its operands again and again.
// A function therefore has two versions. Calls enter the optimistic one, which assumes that no pause
// ever meets a big integer: a result is then small, and so is an operand that has been tested once.
// If a pause does meet one, the call goes on in the cautious version, from the same node. That is
// easy, since during a pause all values are in their slots.

type optimism struct {
	// smallFrom gives for each value a block from which on it is small, or nil. It is nil itself in
	// the cautious version.
	smallFrom []*ir.Block
	relied    bool // a test has been left out
	// exposed are the pauses of the optimistic version that could meet a big integer, by their node.
	exposed map[*ir.Node]int
}

func isArithmetic(n *ir.Node) bool { return ir.Add <= n.Op && n.Op <= ir.WideRem }

// needsSmall reports whether n pauses unless all its operands are small.
func needsSmall(n *ir.Node) bool {
	return isArithmetic(n) || n.Op == ir.Less || n.Op == ir.LessEq || n.Op == ir.Check && heap.Tags(n.K) == heap.SmallTags
}

// metBig reports whether the assumption has failed at n, which the machine has just carried out.
func metBig(n *ir.Node, frame heap.Word) bool {
	for i := range n.Args {
		if !n.Read(i, frame).IsSmall() {
			return true
		}
	}
	return isArithmetic(n) && !n.Block.Func.Slot(n.Dst).In(frame).IsSmall()
}

// newOptimism finds the values that are small from birth: the results of arithmetic, and the
// parameters into which nothing else flows.
func newOptimism(f *ir.Func) optimism {
	smallFrom := make([]*ir.Block, f.Values())
	for _, b := range f.Blocks {
		for _, p := range b.Params {
			if b.Place > 0 {
				smallFrom[p] = b
			}
		}
		for i := range b.Nodes {
			if n := &b.Nodes[i]; isArithmetic(n) {
				smallFrom[n.Dst] = b
			}
		}
	}
	for changed := true; changed; {
		changed = false
		for _, b := range f.Blocks {
			for i, arg := range b.Exit().Args {
				if b.Exit().Op == ir.Jump && !arg.Is(ir.Small) && (arg.IsConst() || smallFrom[arg.Value] == nil) {
					p := b.To[0].Params[i]
					changed, smallFrom[p] = changed || smallFrom[p] != nil, nil
				}
			}
		}
	}
	return optimism{smallFrom: smallFrom, exposed: map[*ir.Node]int{}}
}

// isSmall reports whether an operand of the node in hand needs no test.
func (t *translator) isSmall(arg ir.Operand) bool {
	if arg.Is(ir.Small) || arg.IsConst() || t.smallFrom == nil {
		return arg.Is(ir.Small)
	}
	from := t.smallFrom[arg.Value]
	assumed := from != nil && from.Dominates(t.node.Block)
	t.relied = t.relied || assumed
	return assumed
}

// requireSmall pauses unless all the node's operands are small integers.
func (t *translator) requireSmall(n *ir.Node) {
	for _, arg := range n.Args {
		if t.isSmall(arg) {
			continue
		}
		if t.unlessSmall(arg, t.pause()); t.smallFrom != nil && !arg.IsConst() {
			t.smallFrom[arg.Value] = n.Block
		}
	}
}

// match ties a new pause to the one at the same node in the other version. The cautious version
// has all the tests of the optimistic one, and so all its pauses.
func (t *translator) match(number int) {
	n := t.pauses[number].Node
	if first, ok := t.exposed[n]; ok {
		t.pauses[first].cautious = int32(number)
	} else if t.smallFrom != nil && needsSmall(n) {
		t.exposed[n] = number
	}
}
