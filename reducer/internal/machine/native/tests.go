package native

import (
	"lsem/internal/run/core"
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// The ways out of a test. One of them is the code that comes next.
type ways struct {
	yes, no   label
	yesIsNext bool
}

// test writes a test or a check.
func (t *translator) test(n *ir.Node, args [3]operand, w ways) {
	a, b := args[0], args[1]
	switch n.Op {
	case ir.General:
		t.pauseHere()
	case ir.Less:
		t.requireSmall(n)
		t.decide(less, a, b, w)
	case ir.LessEq:
		t.requireSmall(n)
		t.decide(notMore, a, b, w)
	case ir.Equal:
		shallow := t.newLabel()
		t.branchOnTags(t.inRegister(a, rA), ^heap.DeepTags, shallow)
		t.branchOnTags(t.inRegister(b, rA), heap.DeepTags, t.pause())
		t.bind(shallow)
		fallthrough
	case ir.Same:
		t.decide(equal, a, b, w)
	case ir.Is, ir.Check:
		t.testTags(t.inRegister(a, rA), n.Args[0].Tags(), heap.Tags(n.K), w)
	case ir.IsInt32, ir.CheckInt32:
		t.unlessSmall(n.Args[0], w.no)
		t.move(rA, a)
		t.wrap(rA)
		t.decide(equal, in(rA), a, w)
	case ir.InBounds:
		t.unlessSmall(n.Args[0], w.no)
		array := t.inRegister(b, rA)
		if n.Args[1].Kinds&core.Nil != 0 {
			t.branch(equal, array, constant(heap.Nil), w.no)
		}
		t.load(rA, at(array, -heap.ArrayTag))
		t.decide(below, a, in(rA), w)
	case ir.Within:
		t.unlessSmall(n.Args[0], w.no)
		t.decide(below, a, b, w)
	}
}

// decide ends a test with a comparison.
func (t *translator) decide(c condition, x, y operand, w ways) {
	if x.isConstant() {
		c, x, y = c.swapped(), y, x
	}
	if w.yesIsNext {
		t.branch(c.opposite(), t.inRegister(x, rB), y, w.no)
	} else {
		t.branch(c, t.inRegister(x, rB), y, w.yes)
	}
}

// testTags tests whether x, which is among the possible, is among the wanted. One bit often tells.
func (t *translator) testTags(x register, possible, wanted heap.Tags, w ways) {
	for bit, with := range []heap.Tags{0xAAAAAAAA, 0xCCCCCCCC, 0xF0F0F0F0, 0xFF00FF00, 0xFFFF0000} {
		switch possible & wanted {
		case possible & with:
			t.decide(anyBit, in(x), constant(1<<bit), w)
			return
		case possible &^ with:
			t.decide(noBit, in(x), constant(1<<bit), w)
			return
		}
	}
	if w.yesIsNext {
		t.branchOnTags(x, ^wanted, w.no)
	} else {
		t.branchOnTags(x, wanted, w.yes)
	}
}

// unlessSmall jumps if an operand is not a small integer.
func (t *translator) unlessSmall(arg ir.Operand, to label) {
	if !t.isSmall(arg) {
		t.branch(anyBit, t.inRegister(t.peek(arg, rA), rA), constant(1), to)
	}
}
