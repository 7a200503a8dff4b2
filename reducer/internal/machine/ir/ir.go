// Package ir is the form of a program that the interpreter and the native translator share: the
// core, with an operation chosen for each instruction and a slot in the frame for each value.
//
// Each function goes through passes that are linear in its size:
//
//   - select.go and tests.go choose the operations, by the operands' kinds and ranges (ranges.go);
//   - wide.go joins a division to the products that it divides;
//   - live.go finds where each value is needed;
//   - slots.go gives values their slots;
//   - layout.go orders the blocks.
//
// An operation covers only what is common and cheap. On anything else it pauses, having changed
// nothing, and the machine carries out that one node by its meaning in the core.
package ir

import (
	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/machine/heap"
)

// An Op is an operation. In the comments, a, b and c are the node's operands.
type Op uint8

// The operations.
const (
	General Op = iota // always pauses

	// Arithmetic pauses unless the operands and the result are small integers, and a divisor is not 0.
	Add
	Sub
	Mul
	Div
	Rem
	// The dividend is a sum of products, of each operand and the next, and the divisor is the last
	// operand. Bit i of K is set if product i is subtracted. The dividend need not be small.
	WideDiv
	WideRem
	Not
	StrLen
	StrHash // pauses unless the string is a symbol

	// Allocation pauses if the heap has no room, or the object is larger than heap.MaxQuick.
	New      // an object of the operands, with the tag K
	NewArray // of a copies of b
	Load     // the word at the address a + K
	Store    // makes it b
	ArrayLen // of an array or nil
	Index    // element b of a
	SetIndex // makes it c
	Get      // global number K
	Set      // makes it a

	Check      // pauses unless a is in the heap.Tags K
	CheckInt32 // pauses unless a is an integer of 32 bits

	// A test gives a boolean or, at the end of a block, chooses between its two successors.
	Less // pauses unless both are small
	LessEq
	Same     // a and b are one word
	Equal    // likewise, but pauses if both are in heap.DeepTags
	Is       // a is in the heap.Tags K
	IsInt32  // a is an integer of 32 bits
	Within   // a is an integer from 0 to b-1
	InBounds // a is an index of b, an array or nil

	// Entering a function is a step, and so is a jump backwards.
	Call  // function number K, on the operands
	Apply // the code of closure b, whose parameters are a and b
	TailCall
	TailApply
	Jump // the operands go to the parameters of the block's successor
	Return
	Stop // pauses for good
)

// IsTest reports whether op is a test.
func (op Op) IsTest() bool { return Less <= op && op <= InBounds }

// A Program runs its first function.
type Program struct {
	Funcs []*Func
	// Globals is their number. The core's come first, and the last is the number of the site in force.
	Globals int
	Sites   []*lterm.Site // the first is nil

	Nodes       int
	MaxOperands int // of any node
}

// A Func is a function. Its parameters are its first block's, and have the first slots.
type Func struct {
	Source *core.Func
	Blocks []*Block // in the order of their code; every jump that went forwards in the core still does
	Slots  int      // the size of its frame

	flow    *core.Flow
	lives   []life // by value
	private []Value
}

// A Block is a straight run of nodes, of which the last leaves it.
type Block struct {
	Source *core.Block
	Func   *Func
	Place  int // in Func.Blocks
	Params []Value
	Nodes  []Node
	To     []*Block
	// LoopEnd is the place of the last block that jumps back to this one, or 0 if none does.
	LoopEnd int

	liveIn []Value // in order; without the private values
}

// Exit is the last node.
func (b *Block) Exit() *Node { return &b.Nodes[len(b.Nodes)-1] }

// JumpsBack reports whether the block's Jump is a step.
func (b *Block) JumpsBack() bool { return b.To[0].Source.Index <= b.Source.Index }

// A Node is one operation.
type Node struct {
	Op    Op
	Fits  bool // the result of arithmetic on small integers is known not to overflow or wrap
	Wraps bool // it is reduced to 32 bits
	Dst   Value
	Args  []Operand
	K     heap.Word

	Block  *Block
	From   *core.Instr // nil for an exit that has none
	Guards *Guard
	kept   *[]Slot // see Kept
}

// A Guard is an Expect that any integer passes. It is left out before a node that pauses on
// all but small integers, and is made up for then. Guards form a list, in their order.
type Guard struct {
	*core.Instr
	Arg  int // which operand it checks
	Next *Guard
}

// A Value is a variable of a function. It is assigned in one place.
type Value int32

// NoValue is the Dst of a node with no result, and the Value of a constant.
const NoValue Value = -1

// An Operand is a value, or else a constant.
type Operand struct {
	Const heap.Word
	Value Value
	Kinds core.Kinds
	Facts Facts
	Last  bool // nothing after this node needs the value
}

// Facts are what is known of an operand, beyond its kinds.
type Facts uint8

// The facts.
const (
	Small   Facts = 1 << iota // it is a small integer
	Natural                   // if it is an integer, it is not negative
)

// IsConst reports whether o is a constant.
func (o Operand) IsConst() bool { return o.Value == NoValue }

// Is reports whether a fact is known of o.
func (o Operand) Is(fact Facts) bool { return o.Facts&fact != 0 }

// Constant is the operand that is always w.
func Constant(w heap.Word) Operand {
	o := Operand{Const: w, Value: NoValue, Kinds: w.Kind()}
	if w.IsSmall() {
		if o.Facts = Small; w >= 0 {
			o.Facts |= Natural
		}
	}
	return o
}
