package machine

import "lsem/internal/run/core"

// An opcode names a case of the inner loop. In the comments, a, b, c and d are the instruction's
// slots, and k is its constant.
type opcode uint16

const (
	opGeneral opcode = iota // leaves the whole instruction to general.go

	opConst // k
	opMove
	opMoveWord
	opGet // of the instruction's cell
	opSet
	opGetWord
	opSetWord

	opAdd
	opAddK
	opSub
	opMul
	opMulK // k is not doubled, and the cell holds its safeFactor
	opDiv
	opDivK // k is short and positive, and the cell holds its reciprocal
	opRem
	opRemK
	opAdd32
	opAdd32K
	opSub32
	opMul32
	opMul32K // k is not doubled
	opNot

	opExpectSmall // a is a small integer, or has one of the kind bits in k
	opExpectTag   // a has one of the kind bits in k
	opExpectInt32

	opPair // a pair or a cell, whose word is k
	opFst
	opSnd
	opSetSnd
	opCapture // number k of closure a
	opLength  // of an array, or of a string with no accent
	opIndex
	opIndexWord
	opSetIndex
	opSetIndexWord
	opSetIndexK // stores the word k

	// A test goes on to the next instruction, or to its target.
	opLess // a < b + k
	opLessK
	opEqual
	opSameK // a's word is k
	opIsSmall
	opIsTag
	opIsInt32
	opWithin  // 0 ≤ a < b's word shifted right by k, which is an integer or an array's length
	opWithinK // k is not doubled

	opAnswer // k, then goes to its target: the end of a test whose result is a value
	opJump
	opLoop // a jump that is a step

	// A call copies as many arguments as its name says; the others are in place.
	// The callee's frame starts k bytes into the caller's.
	opCall0
	opCall1
	opCall2
	opCall3
	opCall4
	opApply
	opTailApply // of the closure in the second slot
	opReturn
	opUnderflow // the first frame of a segment has returned

	opFused // the first of the superinstructions
)

// An instr is one instruction of the machine.
type instr struct {
	op              opcode // plain, or a superinstruction that starts with it
	plain           opcode
	dst, a, b, c, d offset
	k               word
	target          *instr
	onward          bool // the answer on which a test goes on to the next instruction
	cell            *value
	origin          *origin
}

func (op opcode) isTest() bool { return opLess <= op && op <= opWithinK }

// An origin is what an instruction means, for the cases that the inner loop leaves alone.
type origin struct {
	*core.Instr // nil for an exit that stops the run
	exit        *core.Exit
	args        []operand
	guards      []guard
	negated     bool // the opcode tests the opposite
}

// A guard is an Expect that passes any small integer. It is left out before an instruction that
// would pause on anything else, and is made up for then.
type guard struct {
	*core.Instr
	arg int // which operand of that instruction it checks
}

// A register is a variable of a function, or a temporary. Once slots are assigned, it is a slot's number.
type register int32

const noRegister register = -1

func (r register) offset() offset { return offset(r) * slotSize }

// An operand is a register, or else a constant.
type operand struct {
	register register
	kinds    core.Kinds
	constant value
}

func (o operand) isConstant() bool { return o.register == noRegister }

// isSmall reports whether o is a constant, and a small integer.
func (o operand) isSmall() bool { return o.isConstant() && o.constant.word.isSmall() }

func constantOperand(v value) operand { return operand{noRegister, v.word.kind(), v} }

// A function is where a compiled core.Func starts.
type function struct {
	entry *instr
	proc  bool
}
