package native

import (
	"encoding/binary"
	"math/bits"

	"lsem/reducer/internal/machine/heap"
)

// arm64 writes AArch64. It keeps X16 and X17 for itself, for long constants and addresses. The
// machine's stack is in an ordinary register, since the processor's must be a multiple of 16.
type arm64 struct{ *buffer }

// An a64 is an instruction, or the processor's number for a register.
type a64 = uint32

const x16, x17, linkRegister, zero a64 = 16, 17, 30, 31

var arm64Registers = [allRegisters]a64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
	rA: 19, rB: 20, rFuel: 21, rNext: 22, rControl: 23, rStack: 24}

func (arm64) registers() register { return 16 }

// Instructions, with zeros for their operands.
const (
	a64Add, a64Sub, a64And, a64Or, a64Xor      a64 = 0x8B000000, 0xCB000000, 0x8A000000, 0xAA000000, 0xCA000000
	a64AddK, a64SubK, a64AndK                  a64 = 0x91000000, 0xD1000000, 0x92400000
	a64Mul, a64MulSub, a64Div, a64AddWithCarry a64 = 0x9B007C00, 0x9B008000, 0x9AC00C00, 0x9A000000
	a64MulHigh, a64MulHighUnsigned             a64 = 0x9B407C00, 0x9BC07C00
	a64Field, a64SignedField, a64ShiftRight32  a64 = 0xD3400000, 0x93400000, 0x1AC02400
	a64MoveZero, a64MoveNot, a64MoveKeep       a64 = 0xD2800000, 0x92800000, 0xF2800000
	a64Store, a64StoreScaled                   a64 = 0xF8000000, 0xF9000000
	a64Jump, a64Call, a64JumpIf                a64 = 0x14000000, 0x94000000, 0x54000000
	a64JumpTo, a64CallTo, a64Return            a64 = 0xD61F0000, 0xD63F0000, 0xD65F03C0

	// These bits turn a store into a load, make an addition or a conjunction set the flags, and shift
	// an operand right.
	a64Loads, a64SetsFlags, a64AndSetsFlags, a64ShiftsRight a64 = 1 << 22, 1 << 29, 3 << 29, 2 << 22
)

func (a arm64) word(w a64) { a.bytes = binary.LittleEndian.AppendUint32(a.bytes, w) }

// three writes an instruction on three registers.
func (a arm64) three(op, dst, x, y a64) { a.word(op | y<<16 | x<<5 | dst) }

// field writes an instruction that rotates x right and keeps its bits up to last.
func (a arm64) field(op, dst, x, rotation, last a64) { a.three(op|last<<10, dst, x, rotation&63) }

// constant builds k from pieces of 16 bits, starting from all zeros or all ones.
func (a arm64) constant(dst a64, k heap.Word) {
	if k < 0 {
		a.word(a64MoveNot | a64(uint16(^k))<<5 | dst)
	} else {
		a.word(a64MoveZero | a64(uint16(k))<<5 | dst)
	}
	for i := a64(1); i < 4; i++ {
		if piece := uint16(k >> (16 * i)); piece != uint16(k>>63) {
			a.word(a64MoveKeep | i<<21 | a64(piece)<<5 | dst)
		}
	}
}

// source is the register of an operand, which for a constant is X16.
func (a arm64) source(o operand) a64 {
	if o.isConstant() {
		a.constant(x16, o.constant)
		return x16
	}
	return arm64Registers[o.register]
}

func (a arm64) move(dst register, from operand) {
	if from.isConstant() {
		a.constant(arm64Registers[dst], from.constant)
	} else if from.register != dst {
		a.three(a64Or, arm64Registers[dst], zero, arm64Registers[from.register])
	}
}

// memory writes a store, or with a64Loads a load. It leaves X16 alone.
func (a arm64) memory(loads, r a64, m address) {
	base, offset := arm64Registers[m.base], m.offset
	isNear := -256 <= offset && offset < 256
	isScaled := offset >= 0 && offset%heap.WordSize == 0 && offset/heap.WordSize < 1<<12
	if !isNear && !isScaled {
		a.constant(x17, heap.Word(offset))
		a.three(a64Add, x17, base, x17)
		base, offset, isScaled = x17, 0, true
	}
	if m.index != noRegister {
		a.three(a64Add|2<<10, x17, base, arm64Registers[m.index]) // the index is shifted left by 2
		base = x17
	}
	if isScaled {
		a.three(a64StoreScaled|loads|a64(offset/heap.WordSize)<<10, r, base, 0)
	} else {
		a.three(a64Store|loads|a64(offset)&0x1FF<<12, r, base, 0)
	}
}

func (a arm64) load(dst register, from address) { a.memory(a64Loads, arm64Registers[dst], from) }
func (a arm64) store(to address, from operand)  { a.memory(0, a.source(from), to) }

// sum writes an addition or a subtraction.
func (a arm64) sum(op operation, flags, dst, x a64, y operand) {
	const most = 1<<12 - 1
	if y.isConstant() && -most <= y.constant && y.constant < 0 {
		op, y = add+sub-op, constant(-y.constant)
	}
	if y.isConstant() && 0 <= y.constant && y.constant <= most {
		a.three([...]a64{add: a64AddK, sub: a64SubK}[op]|flags|a64(y.constant)<<10, dst, x, 0)
	} else {
		a.three(arm64Operations[op]|flags, dst, x, a.source(y))
	}
}

// mask writes a conjunction. A constant that is one run of ones fits in the instruction.
func (a arm64) mask(flags, dst, x a64, y operand) {
	k := uint64(y.constant)
	low, ones := bits.TrailingZeros64(k), bits.OnesCount64(k)
	if y.isConstant() && ones%64 != 0 && k>>low == 1<<ones-1 {
		a.field(a64AndK|flags, dst, x, a64(64-low), a64(ones-1))
	} else {
		a.three(a64And|flags, dst, x, a.source(y))
	}
}

var arm64Operations = [...]a64{add: a64Add, sub: a64Sub, mul: a64Mul, xor: a64Xor, mulHigh: a64MulHigh, mulHighUnsigned: a64MulHighUnsigned}

func (a arm64) compute(op operation, dst, x register, y operand) {
	switch d, left, k := arm64Registers[dst], arm64Registers[x], a64(y.constant); op {
	case add, sub:
		a.sum(op, 0, d, left, y)
	case and:
		a.mask(0, d, left, y)
	case shiftLeft:
		a.field(a64Field, d, left, 64-k, 63-k)
	case shiftRight:
		a.field(a64SignedField, d, left, k, 63)
	case shiftRightUnsigned:
		a.field(a64Field, d, left, k, 63)
	default:
		a.three(arm64Operations[op], d, left, a.source(y))
	}
}

const a64Overflow = 6

func (a arm64) checked(op operation, dst, x register, y operand, overflow label) {
	d, left := arm64Registers[dst], arm64Registers[x]
	if op != mul {
		a.sum(op, a64SetsFlags, d, left, y)
		a.jumpIf(a64Overflow, overflow)
		return
	}
	right := a.source(y)
	a.three(a64MulHigh, x17, left, right)
	a.three(a64Mul, d, left, right)
	a.three(a64Sub|a64SetsFlags|a64ShiftsRight|63<<10, zero, x17, d) // the upper half must be the sign of the lower
	a.jumpIf(arm64Conditions[notEqual], overflow)
}

func (a arm64) wrap(r register) { a.field(a64SignedField, arm64Registers[r], arm64Registers[r], 0, 32) }

func (a arm64) divide(dst, x, y register, remainder bool) {
	d, left, right := arm64Registers[dst], arm64Registers[x], arm64Registers[y]
	if remainder {
		a.three(a64Div, x16, left, right)
		a.three(a64MulSub|left<<10, d, x16, right)
	} else {
		a.three(a64Div, d, left, right)
	}
}

func (a arm64) multiply(high, low register, accumulate bool) {
	h, l, x, y := arm64Registers[high], arm64Registers[low], arm64Registers[rA], arm64Registers[rB]
	if !accumulate {
		a.three(a64Mul, l, x, y)
		a.three(a64MulHigh, h, x, y)
		return
	}
	a.three(a64Mul, x16, x, y)
	a.three(a64MulHigh, x17, x, y)
	a.three(a64Add|a64SetsFlags, l, l, x16)
	a.three(a64AddWithCarry, h, h, x17)
}

var arm64Conditions = [...]a64{
	equal: 0, notEqual: 1, less: 11, notLess: 10, more: 12, notMore: 13,
	below: 3, notBelow: 2, above: 8, notAbove: 9, anyBit: 1, noBit: 0,
}

// jumpIf reaches 1 MiB. To go further, the opposite condition skips a plain jump.
func (a arm64) jumpIf(code a64, to label) {
	if a.far {
		a.word(a64JumpIf | 2<<5 | (code ^ 1))
		a.jump(to)
		return
	}
	a.refer(to)
	a.word(a64JumpIf | code)
}

func (a arm64) patch(from, to int32) bool {
	w, distance := binary.LittleEndian.Uint32(a.bytes[from:]), (to-from)/4
	width, shift := 26, 0
	if w&0xFF000000 == a64JumpIf {
		width, shift = 19, 5
	}
	binary.LittleEndian.PutUint32(a.bytes[from:], w|a64(distance)&(1<<width-1)<<shift)
	return distance>>(width-1) == distance>>31
}

func (a arm64) branch(c condition, x register, y operand, to label) {
	if c < anyBit {
		a.sum(sub, a64SetsFlags, zero, arm64Registers[x], y)
	} else {
		a.mask(a64AndSetsFlags, zero, arm64Registers[x], y)
	}
	a.jumpIf(arm64Conditions[c], to)
}

func (a arm64) branchOnTags(x register, tags heap.Tags, to label) {
	a.constant(x16, heap.Word(tags))
	a.three(a64ShiftRight32, x16, x16, arm64Registers[x])
	a.mask(a64AndSetsFlags, zero, x16, constant(1))
	a.jumpIf(arm64Conditions[anyBit], to)
}

func (a arm64) step(c condition, to label) {
	a.sum(sub, a64SetsFlags, arm64Registers[rFuel], arm64Registers[rFuel], constant(1))
	a.jumpIf(arm64Conditions[c], to)
}

func (a arm64) jump(to label)     { a.refer(to); a.word(a64Jump) }
func (a arm64) call(to label)     { a.refer(to); a.word(a64Call) }
func (a arm64) jumpTo(r register) { a.three(a64JumpTo, 0, arm64Registers[r], 0) }
func (a arm64) callTo(r register) { a.three(a64CallTo, 0, arm64Registers[r], 0) }
func (a arm64) ret()              { a.word(a64Return) }
func (a arm64) align()            {}

// enter pushes the return address, which a call leaves in a register.
func (a arm64) enter(bytes int32) {
	a.compute(sub, rStack, rStack, constant(int(bytes)+heap.WordSize))
	a.memory(0, linkRegister, at(rStack, heap.Word(bytes)))
}

func (a arm64) leave(bytes int32) {
	a.memory(a64Loads, linkRegister, at(rStack, heap.Word(bytes)))
	a.compute(add, rStack, rStack, constant(int(bytes)+heap.WordSize))
}

func (a arm64) fromGo(keep address) { a.memory(0, linkRegister, keep) }

func (a arm64) toGo(kept address) {
	a.memory(a64Loads, linkRegister, kept)
	a.ret()
}
