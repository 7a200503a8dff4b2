package native

import (
	"errors"

	"lsem/reducer/internal/machine/heap"
)

// An assembler writes the instructions of an abstract processor, as those of a real one. Every
// instruction reads all its operands before it writes its result, and takes a constant of any size.
type assembler interface {
	// registers is how many there are for values, numbered from 0.
	registers() register

	move(dst register, from operand)
	load(dst register, from address)
	store(to address, from operand)
	compute(op operation, dst, x register, y operand)
	// checked is an add, a sub or a mul that also jumps if the result overflows.
	checked(op operation, dst, x register, y operand, overflow label)
	// wrap reduces a small integer to 32 bits.
	wrap(r register)
	// divide gives the quotient or the remainder of two words. It may spoil rA, which y is not.
	divide(dst, x, y register, remainder bool)
	// multiply sets high and low to the signed product of rA and rB, or adds it to them. It may spoil rA.
	multiply(high, low register, accumulate bool)

	// branch jumps if x and y meet the condition.
	branch(c condition, x register, y operand, to label)
	// branchOnTags jumps if x is in the set.
	branchOnTags(x register, tags heap.Tags, to label)
	// step takes 1 from rFuel, and jumps if what is left is less than 0, or is not.
	step(c condition, to label)
	jump(to label)
	jumpTo(r register)
	call(to label)
	callTo(r register)
	// enter starts a function: it leaves rStack so many bytes below the return address. leave undoes it.
	enter(bytes int32)
	leave(bytes int32)
	ret()
	// fromGo keeps in a word what toGo needs to return to Go, whatever has become of rStack.
	fromGo(keep address)
	toGo(kept address)

	// align comes before the start of a function or a loop.
	align()
	// patch makes the jump that was written at one offset go to another, if it can reach.
	patch(from, to int32) bool
}

var assemblers = map[string]func(*buffer) assembler{
	"amd64": func(b *buffer) assembler { return amd64{b} },
	"arm64": func(b *buffer) assembler { return arm64{b} },
}

// A register is one for values, or one of those below.
type register int8

const (
	noRegister   register = -1
	maxRegisters register = 16
)

const (
	rA       = maxRegisters + iota // scratch
	rB                             // scratch
	rFuel                          // State.Fuel
	rNext                          // Heap.Next
	rControl                       // the address of the control block
	rStack                         // that of the frame's last slot
	allRegisters
)

// An operand is a register, or else a constant.
type operand struct {
	register register
	constant heap.Word
}

func in(r register) operand                      { return operand{register: r} }
func constant[T heap.Word | int](k T) operand    { return operand{noRegister, heap.Word(k)} }
func (o operand) isConstant() bool               { return o.register == noRegister }
func at(base register, offset heap.Word) address { return address{base, noRegister, int32(offset)} }

// An address is that of a word: base + offset, and so many words further as the small integer in index says.
type address struct {
	base, index register
	offset      int32
}

type operation uint8

const (
	add operation = iota
	sub
	mul
	and
	xor
	// A shift is by a constant.
	shiftLeft
	shiftRight
	shiftRightUnsigned
	// The upper half of a product. These may spoil rA, which x is not.
	mulHigh
	mulHighUnsigned
)

// A condition compares x and y. Each is next to its opposite.
type condition uint8

const (
	equal condition = iota
	notEqual
	less
	notLess
	more
	notMore
	below // unsigned
	notBelow
	above
	notAbove
	anyBit // of y is set in x
	noBit
)

func (c condition) opposite() condition { return c ^ 1 }

// swapped holds of y and x when c holds of x and y.
func (c condition) swapped() condition {
	return [...]condition{equal, notEqual, more, notMore, less, notLess, above, notAbove, below, notBelow, anyBit, noBit}[c]
}

// A label is a place in the code, which may be named before it is written.
type label int32

// A buffer is code that is being written.
type buffer struct {
	bytes  []byte
	labels []int32 // an offset, or the complement of another label that it stands for
	jumps  []jump
	latest int32 // where the latest instruction starts, for a processor that cares
	// far is set while the function is too long for a processor's shorter jumps to be sure to reach.
	far bool
	// aside writes code that seldom runs, after the function's.
	aside []func()
}

// A jump is a place that is yet to be patched.
type jump struct {
	offset int32
	to     label
}

func (b *buffer) here() int32 { return int32(len(b.bytes)) }

func (b *buffer) newLabel() label {
	b.labels = append(b.labels, 0)
	return label(len(b.labels) - 1)
}

func (b *buffer) bind(l label)      { b.labels[l] = b.here() }
func (b *buffer) alias(l, to label) { b.labels[l] = ^int32(to) }
func (b *buffer) refer(to label)    { b.jumps = append(b.jumps, jump{b.here(), to}) }

// seldom gives the label of code that write will add after the function's.
func (b *buffer) seldom(write func()) label {
	l := b.newLabel()
	b.aside = append(b.aside, func() { b.bind(l); write() })
	return l
}

// link patches the jumps. A label stands only for a later one.
func (b *buffer) link(a assembler) error {
	for l := len(b.labels) - 1; l >= 0; l-- {
		if b.labels[l] < 0 {
			b.labels[l] = b.labels[^b.labels[l]]
		}
	}
	for _, j := range b.jumps {
		if !a.patch(j.offset, b.labels[j.to]) {
			return errors.New("the program is too long for native code")
		}
	}
	return nil
}
