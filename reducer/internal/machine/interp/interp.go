// Package interp is the portable engine of the fast machine: an interpreter of register code, whose
// registers are the slots of the frame. emit.go writes the code, and loop.go runs it.
package interp

import (
	"unsafe"

	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// An opcode names a case of the loop. Most are the ir.Op of the same name, with the operands in the
// slots a, b and c. One that ends in K has the constant k for its last operand.
type opcode uint8

const (
	opPause opcode = iota
	opHalt

	opConst
	opMove
	opGet // k is the global's address
	opSet

	opAdd
	opAddK
	opSub
	opMul
	opMulK // k is not doubled, and factor is the largest word whose product with it is safe
	opDiv
	opDivK // factor and c are the ir.Reciprocal
	opRem
	opRemK
	opAdd32
	opAdd32K
	opSub32
	opMul32
	opMul32K // k is not doubled
	opNot
	opStrLen
	opStrHash

	opPair    // a New of two words
	opClosure // of function k, and of the slots in fields from b up to c
	opNewArray
	opLoad
	opStore
	opArrayLen
	opIndex
	opSetIndex
	opSetIndexK

	opCheck
	opCheckInt32

	// A test goes on to next if it holds, and else to other.
	opLess
	opLessK
	opMoreK
	opSame
	opSameK
	opEqual
	opIs
	opIsInt32
	opWithin // see limit

	opJump // only while the code is written
	opLoop // a jump that is a step

	// A call copies as many arguments as its name says; the others are in place. The callee's
	// frame is k bytes below the caller's, and its code is other.
	opCall0
	opCall1
	opCall2
	opCall3
	opCall4
	opApply
	opTailApply
	opReturn

	// Two things are done with one dispatch: a turn of a loop and the comparison that it starts
	// with, and a test of bounds and the access that it guards.
	opLoopLess
	opLoopLessK
	opLoopMoreK
	opLoopSameK
	opWithinIndex
	opWithinSetIndex
	opWithinSetIndexK
)

var fused = map[[2]opcode]opcode{
	{opLoop, opLess}: opLoopLess, {opLoop, opLessK}: opLoopLessK, {opLoop, opMoreK}: opLoopMoreK, {opLoop, opSameK}: opLoopSameK,
	{opWithin, opIndex}: opWithinIndex, {opWithin, opSetIndex}: opWithinSetIndex, {opWithin, opSetIndexK}: opWithinSetIndexK,
}

// An instr is one instruction. Each names its successor, so a jump forwards takes none.
type instr struct {
	op              opcode
	dst, a, b, c, d offset
	k, factor       heap.Word
	next, other     *instr
	node            *ir.Node // of which it is a part
}

// An offset is the distance in bytes from a frame to a slot.
type offset int32

// A frame points to the return address of a call, which is that of the calling instruction.
type frame struct{ base unsafe.Pointer }

func (f frame) slot(o offset) *heap.Word { return (*heap.Word)(unsafe.Add(f.base, o)) }
func (f frame) moved(by heap.Word) frame { return frame{unsafe.Add(f.base, by)} }
func (f frame) caller() *instr           { return (*instr)(heap.Pointer(*f.slot(0))) }
func (f frame) setCaller(in *instr)      { *f.slot(0) = heap.Word(uintptr(unsafe.Pointer(in))) }

// An Interpreter is an ir.Engine.
type Interpreter struct {
	bottom  *instr   // the caller of the first function
	entries []*instr // by function
	fields  []offset
	globals []heap.Word
	divider ir.Divider

	pc     *instr
	helped bool // the machine has carried out pc's node
}

// Resume implements ir.Engine.
func (m *Interpreter) Resume(s *ir.State, holds bool) ir.Pause {
	if n := m.pc.node; m.helped && n == n.Block.Exit() && !holds {
		m.pc = m.pc.other
	} else if m.helped && n == n.Block.Exit() {
		m.pc = m.pc.next
	} else if m.helped {
		for m.pc.node == n {
			m.pc = m.pc.next
		}
	}
	for {
		m.helped = !m.loop(s)
		if !m.helped || !m.divideWide(s) {
			return ir.Pause{Node: m.pc.node, Step: !m.helped}
		}
	}
}

// divideWide spares a pause to a wide division whose dividend has overflowed, and reports whether it did.
func (m *Interpreter) divideWide(s *ir.State) bool {
	n := m.pc.node
	if n == nil || n.Op != ir.WideDiv && n.Op != ir.WideRem {
		return false
	}
	result, ok := m.divider.Divide(n, s.Frame)
	if ok {
		last := m.pc.other
		*frame{heap.Pointer(s.Frame)}.slot(last.dst), m.pc = result, last.next
	}
	return ok
}

// Caller implements ir.Engine.
func (m *Interpreter) Caller(returnAddress heap.Word) *ir.Node {
	return (*instr)(heap.Pointer(returnAddress)).node
}

// Globals implements ir.Engine.
func (m *Interpreter) Globals() []heap.Word { return m.globals }

// Close implements ir.Engine.
func (m *Interpreter) Close() {}
