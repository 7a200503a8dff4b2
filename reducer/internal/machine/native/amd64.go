package native

import (
	"encoding/binary"
	"slices"

	"lsem/reducer/internal/machine/heap"
)

// amd64 writes x86-64. It keeps RDX for itself: for long constants, and as the upper half of a
// product or a dividend. The machine's stack is the processor's, so that returns are predicted.
type amd64 struct{ *buffer }

// The processor's numbers for its registers.
const (
	rax, rcx, rdx, rbx, rsp, rbp, rsi, rdi, r14, r15 byte = 0, 1, 2, 3, 4, 5, 6, 7, 14, 15
)

var amd64Registers = [allRegisters]byte{rbx, rsi, rdi, 8, 9, 10, 11, 12, 13,
	rA: rax, rB: rcx, rFuel: r14, rNext: rbp, rControl: r15, rStack: rsp}

func (amd64) registers() register { return 9 }

// An x86 is an opcode of one or two bytes. It has long operands unless it is marked short.
type x86 uint32

const (
	short x86 = 1 << 16

	x86Store, x86Load, x86Lea, x86StoreK       x86 = 0x89, 0x8B, 0x8D, 0xC7
	x86Test, x86Cmp, x86Or, x86Bt              x86 = 0x85, 0x3B, 0x0B, 0x0FA3
	x86Mul, x86MulK                            x86 = 0x0FAF, 0x69
	x86Immediate, x86Immediate8                x86 = 0x81, 0x83
	x86Shift, x86Unary, x86Unary8, x86Indirect x86 = 0xC1, 0xF7, 0xF6, 0xFF
)

func (a amd64) byte(bytes ...byte) { a.bytes = append(a.bytes, bytes...) }
func (a amd64) int32(k int32)      { a.bytes = binary.LittleEndian.AppendUint32(a.bytes, uint32(k)) }

func fits8(k heap.Word) bool  { return k == heap.Word(int8(k)) }
func fits32(k heap.Word) bool { return k == heap.Word(int32(k)) }

// opcode writes the prefix that holds the fourth bit of each register, and the opcode.
func (a amd64) opcode(op x86, reg, index, base byte) {
	rex := 0x40 | reg>>3<<2 | index>>3<<1 | base>>3
	if op&short == 0 {
		rex |= 8
	}
	if a.latest = a.here(); rex != 0x40 || op == short|x86Unary8 && base >= rsp {
		a.byte(rex)
	}
	if op&0xFF00 != 0 {
		a.byte(byte(op >> 8))
	}
	a.byte(byte(op))
}

// direct writes an instruction on two registers. For some opcodes, reg is instead a part of the opcode.
func (a amd64) direct(op x86, reg, rm byte) {
	a.opcode(op, reg, 0, rm)
	a.byte(0xC0 | reg&7<<3 | rm&7)
}

// indirect writes an instruction on a register and base + index × 2^scale + offset. RSP as index is none.
func (a amd64) indirect(op x86, reg, base, index, scale byte, offset int32) {
	a.opcode(op, reg, index, base)
	mode := byte(0x80)
	if offset == 0 && base&7 != rbp {
		mode = 0
	} else if fits8(heap.Word(offset)) {
		mode = 0x40
	}
	if index == rsp && base&7 != rsp {
		a.byte(mode | reg&7<<3 | base&7)
	} else {
		a.byte(mode|reg&7<<3|rsp, scale<<6|index&7<<3|base&7)
	}
	switch mode {
	case 0x40:
		a.byte(byte(offset))
	case 0x80:
		a.int32(offset)
	}
}

func (a amd64) memory(op x86, reg byte, m address) {
	index := rsp
	if m.index != noRegister {
		index = amd64Registers[m.index]
	}
	a.indirect(op, reg, amd64Registers[m.base], index, 2, m.offset)
}

func (a amd64) copy(dst, from byte) {
	if dst != from {
		a.direct(x86Load, dst, from)
	}
}

func (a amd64) constant(dst byte, k heap.Word) {
	switch {
	case k == heap.Word(uint32(k)):
		a.opcode(short|0xB8|x86(dst&7), 0, 0, dst)
		a.int32(int32(k))
	case fits32(k):
		a.direct(x86StoreK, 0, dst)
		a.int32(int32(k))
	default:
		a.opcode(0xB8|x86(dst&7), 0, 0, dst)
		a.bytes = binary.LittleEndian.AppendUint64(a.bytes, uint64(k))
	}
}

// source is the register of an operand, which for a constant is RDX.
func (a amd64) source(o operand) byte {
	if o.isConstant() {
		a.constant(rdx, o.constant)
		return rdx
	}
	return amd64Registers[o.register]
}

// arithmetic writes r = r op y, for one of the eight operations that share a pattern of opcodes.
func (a amd64) arithmetic(op x86, r byte, y operand) {
	switch {
	case y.isConstant() && fits8(y.constant):
		a.direct(x86Immediate8, byte(op>>3), r)
		a.byte(byte(y.constant))
	case y.isConstant() && fits32(y.constant):
		a.direct(x86Immediate, byte(op>>3), r)
		a.int32(int32(y.constant))
	default:
		a.direct(op, r, a.source(y))
	}
}

func (a amd64) move(dst register, from operand) {
	if from.isConstant() {
		a.constant(amd64Registers[dst], from.constant)
	} else {
		a.copy(amd64Registers[dst], amd64Registers[from.register])
	}
}

func (a amd64) load(dst register, from address) { a.memory(x86Load, amd64Registers[dst], from) }

func (a amd64) store(to address, from operand) {
	if from.isConstant() && fits32(from.constant) {
		a.memory(x86StoreK, 0, to)
		a.int32(int32(from.constant))
	} else {
		a.memory(x86Store, a.source(from), to)
	}
}

// For a shift or a long product, this is the part of the opcode that takes the place of a register.
var amd64Operations = [...]x86{
	add: 0x03, sub: 0x2B, and: 0x23, xor: 0x33, mul: x86Mul,
	shiftLeft: 4, shiftRight: 7, shiftRightUnsigned: 5, mulHigh: 5, mulHighUnsigned: 4,
}

func (a amd64) compute(op operation, dst, x register, y operand) {
	d, left := amd64Registers[dst], amd64Registers[x]
	if op == sub && y.isConstant() {
		op, y = add, constant(-y.constant)
	}
	switch {
	case op >= mulHigh:
		a.move(rA, y)
		a.direct(x86Unary, byte(amd64Operations[op]), left)
		a.copy(d, rdx)
	case op >= shiftLeft:
		a.copy(d, left)
		a.direct(x86Shift, byte(amd64Operations[op]), d)
		a.byte(byte(y.constant))
	case op == add && dst != x && y.isConstant() && fits32(y.constant):
		a.indirect(x86Lea, d, left, rsp, 0, int32(y.constant))
	case op == add && dst != x:
		a.indirect(x86Lea, d, left, a.source(y), 0, 0)
	default:
		a.twoAddress(op, dst, x, y)
	}
}

// twoAddress writes an operation whose instruction overwrites its first operand, and sets the flags.
func (a amd64) twoAddress(op operation, dst, x register, y operand) {
	d, left, code := amd64Registers[dst], amd64Registers[x], amd64Operations[op]
	switch {
	case op == mul && y == constant(2):
		a.twoAddress(add, dst, x, in(x))
	case op == mul && y.isConstant() && fits32(y.constant):
		a.direct(x86MulK, d, left)
		a.int32(int32(y.constant))
	case y == in(dst) && op != sub:
		a.direct(code, d, left)
	case y == in(dst):
		a.copy(rdx, d)
		a.copy(d, left)
		a.direct(code, d, rdx)
	case op == mul:
		a.copy(d, left)
		a.direct(code, d, a.source(y))
	default:
		a.copy(d, left)
		a.arithmetic(code, d, y)
	}
}

const x86Overflow = 0

func (a amd64) checked(op operation, dst, x register, y operand, overflow label) {
	a.twoAddress(op, dst, x, y)
	a.jumpIf(x86Overflow, overflow)
}

func (a amd64) wrap(r register) {
	a.compute(shiftLeft, r, r, constant(31))
	a.compute(shiftRight, r, r, constant(31))
}

// divide tries for a division of 32 bits, which many processors do several times faster.
func (a amd64) divide(dst, x, y register, remainder bool) {
	const div, idiv, shr, cqo = 6, 7, 5, 0x99
	divisor, done := amd64Registers[y], a.newLabel()
	a.move(rA, in(x))
	a.copy(rdx, rax)
	a.direct(x86Or, rdx, divisor)
	a.direct(x86Shift, shr, rdx)
	a.byte(32)
	a.jumpIf(amd64Conditions[notEqual], a.seldom(func() {
		a.opcode(cqo, 0, 0, 0)
		a.direct(x86Unary, idiv, divisor)
		a.jump(done)
	}))
	a.direct(short|x86Unary, div, divisor)
	a.bind(done)
	if remainder {
		a.copy(amd64Registers[dst], rdx)
	} else {
		a.move(dst, in(rA))
	}
}

func (a amd64) multiply(high, low register, accumulate bool) {
	const addWithCarry x86 = 0x13
	toLow, toHigh := x86Load, x86Load
	if accumulate {
		toLow, toHigh = amd64Operations[add], addWithCarry
	}
	a.direct(x86Unary, byte(amd64Operations[mulHigh]), amd64Registers[rB])
	a.direct(toLow, amd64Registers[low], rax)
	a.direct(toHigh, amd64Registers[high], rdx)
}

var amd64Conditions = [...]byte{
	equal: 0x4, notEqual: 0x5, less: 0xC, notLess: 0xD, more: 0xF, notMore: 0xE,
	below: 0x2, notBelow: 0x3, above: 0x7, notAbove: 0x6, anyBit: 0x5, noBit: 0x4,
}

// keepWhole comes before a jump of so many bytes, which the processor fuses with the code from
// start on. Many of Intel's decode such a pair slowly if it touches a boundary of 32 bytes.
func (a amd64) keepWhole(start int32, size int) {
	if gap := 32 - int(start)%32; int(a.here()-start)+size >= gap {
		a.bytes = slices.Insert(a.bytes, int(start), padding(gap)...)
	}
}

// relative writes an instruction that ends with the distance to a label.
func (a amd64) relative(start int32, to label, opcode ...byte) {
	a.keepWhole(start, len(opcode)+4)
	a.byte(opcode...)
	a.refer(to)
	a.int32(0)
}

func (a amd64) patch(from, to int32) bool {
	binary.LittleEndian.PutUint32(a.bytes[from:], uint32(to-from-4))
	return true
}

func (a amd64) jumpIf(code byte, to label) { a.relative(a.latest, to, 0x0F, 0x80|code) }

func (a amd64) branch(c condition, x register, y operand, to label) {
	switch left := amd64Registers[x]; {
	case y == constant(0) && c <= notMore:
		a.direct(x86Test, left, left)
	case c < anyBit:
		a.arithmetic(x86Cmp, left, y)
	case y.isConstant() && y.constant == y.constant&0xFF:
		a.direct(short|x86Unary8, 0, left)
		a.byte(byte(y.constant))
	default:
		a.direct(x86Test, left, a.source(y))
	}
	a.jumpIf(amd64Conditions[c], to)
}

func (a amd64) branchOnTags(x register, tags heap.Tags, to label) {
	a.constant(rdx, heap.Word(tags))
	a.direct(short|x86Bt, amd64Registers[x], rdx)
	a.jumpIf(amd64Conditions[below], to) // the bit is in the carry
}

func (a amd64) step(c condition, to label) {
	a.twoAddress(sub, rFuel, rFuel, constant(1))
	a.jumpIf(amd64Conditions[c], to)
}

func (a amd64) jump(to label)     { a.relative(a.here(), to, 0xE9) }
func (a amd64) call(to label)     { a.relative(a.here(), to, 0xE8) }
func (a amd64) jumpTo(r register) { a.direct(short|x86Indirect, 4, amd64Registers[r]) }
func (a amd64) callTo(r register) { a.direct(short|x86Indirect, 2, amd64Registers[r]) }
func (a amd64) enter(bytes int32) { a.compute(sub, rStack, rStack, constant(int(bytes))) }
func (a amd64) leave(bytes int32) { a.compute(add, rStack, rStack, constant(int(bytes))) }
func (a amd64) ret()              { a.keepWhole(a.here(), 1); a.byte(0xC3) }

func (a amd64) fromGo(keep address) { a.store(keep, in(rStack)) }

func (a amd64) toGo(kept address) {
	a.load(rStack, kept)
	a.ret()
}

// nops are the instructions of each length that do nothing.
var nops = [...]string{"", "\x90", "\x66\x90", "\x0F\x1F\x00", "\x0F\x1F\x40\x00", "\x0F\x1F\x44\x00\x00",
	"\x66\x0F\x1F\x44\x00\x00", "\x0F\x1F\x80\x00\x00\x00\x00", "\x0F\x1F\x84\x00\x00\x00\x00\x00"}

func padding(size int) []byte {
	bytes := make([]byte, 0, 32)
	for len(bytes) < size {
		bytes = append(bytes, nops[min(size-len(bytes), len(nops)-1)]...)
	}
	return bytes
}

func (a amd64) align() { a.byte(padding(-len(a.bytes) & 31)...) }
