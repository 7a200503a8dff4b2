package native

import (
	"unsafe"

	"lsem/internal/run/core"
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// operation writes a node that does not end its block.
func (t *translator) operation(n *ir.Node) {
	switch n.Op { // these may have any number of operands
	case ir.General:
		if n.Dst != ir.NoValue && t.f.IsUsed(n.Dst) {
			t.result(n)
		}
		t.pauseHere()
	case ir.Call, ir.Apply:
		t.callFrom(n)
	case ir.New:
		t.newObject(n, t.result(n))
	case ir.WideDiv, ir.WideRem:
		t.divideWide(n)
	default:
		args := t.operands(n)
		if n.Dst != ir.NoValue {
			t.result(n)
		}
		t.simple(n, t.dst, args)
	}
}

func (t *translator) simple(n *ir.Node, dst register, args [3]operand) {
	a, b, c := args[0], args[1], args[2]
	switch n.Op {
	case ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem:
		t.arithmetic(n, dst, a, b)
	case ir.Not:
		t.compute(xor, dst, t.inRegister(a, rA), constant(heap.True^heap.False))
	case ir.StrLen:
		t.compute(shiftRightUnsigned, dst, t.inRegister(a, rA), constant(heap.LengthShift))
	case ir.StrHash:
		text := t.inRegister(a, rB)
		t.branchOnTags(text, heap.DeepTags, t.pause())
		t.compute(and, dst, text, constant(heap.SymbolMask))
		t.compute(shiftRightUnsigned, dst, dst, constant(heap.SymbolShift))
	case ir.NewArray:
		t.newArray(dst, t.inRegister(a, rB), b)
	case ir.Load:
		t.load(dst, at(t.inRegister(a, rA), n.K))
	case ir.Store:
		t.store(at(t.inRegister(a, rA), n.K), b)
	case ir.ArrayLen:
		array, done := t.inRegister(a, rA), t.newLabel()
		if n.Args[0].Kinds&core.Nil != 0 {
			t.branch(equal, array, constant(heap.Nil), t.seldom(func() { t.move(dst, constant(0)); t.jump(done) }))
		}
		t.load(dst, at(array, -heap.ArrayTag))
		t.bind(done)
	case ir.Index:
		t.load(dst, t.element(a, b))
	case ir.SetIndex:
		t.store(t.element(a, b), c)
	case ir.Get:
		t.load(dst, entry(t.layout.globals, n.K))
	case ir.Set:
		t.store(entry(t.layout.globals, n.K), a)
	case ir.Check, ir.CheckInt32:
		if needsSmall(n) {
			t.requireSmall(n)
			return
		}
		passed := t.newLabel()
		t.test(n, args, ways{passed, t.pause(), true})
		t.bind(passed)
	default:
		yes, no, done := t.newLabel(), t.newLabel(), t.newLabel()
		t.test(n, args, ways{yes, no, true})
		t.bind(yes)
		t.move(dst, constant(heap.True))
		t.jump(done)
		t.bind(no)
		t.move(dst, constant(heap.False))
		t.bind(done)
	}
}

func (t *translator) element(array, index operand) address {
	const first, nearIndex = heap.WordSize - heap.ArrayTag, 1 << 24
	base := t.inRegister(array, rA)
	if index.isConstant() && uint64(index.constant) < nearIndex {
		return at(base, first+heap.Word(index.constant.Int())*heap.WordSize)
	}
	return address{base, t.inRegister(index, rB), int32(first)}
}

func (t *translator) requireRoom() {
	t.load(rA, field(unsafe.Offsetof(control{}.limit)))
	t.branch(notLess, rNext, in(rA), t.pause())
}

func (t *translator) newObject(n *ir.Node, dst register) {
	size := heap.SizeOf(int64(len(n.Args)))
	if size > heap.MaxQuick {
		t.pauseHere()
		return
	}
	t.requireRoom()
	for i, arg := range n.Args {
		t.store(at(rNext, heap.Word(i)*heap.WordSize), t.peek(arg, rA))
	}
	t.compute(add, dst, rNext, constant(n.K))
	t.compute(add, rNext, rNext, constant(size))
}

func (t *translator) newArray(dst, length register, fill operand) {
	t.branch(notLess, length, constant(heap.Small(heap.MaxQuick/heap.WordSize)), t.pause())
	t.requireRoom()
	// The loop fills the word of the length too, so it always has a turn.
	loop := t.newLabel()
	t.move(rA, in(length))
	t.bind(loop)
	t.store(address{rNext, rA, 0}, fill)
	t.compute(sub, rA, rA, constant(heap.Small(1)))
	t.branch(notLess, rA, constant(0), loop)
	t.store(at(rNext, 0), in(length))

	t.compute(shiftLeft, rA, length, constant(2))
	t.compute(add, rA, rA, constant(heap.WordSize+heap.Alignment-1))
	t.compute(and, rA, rA, constant(-heap.Alignment))
	t.compute(add, dst, rNext, constant(heap.ArrayTag))
	t.compute(add, rNext, rNext, in(rA))
}
