// Package ir is the form that a program has between the core and the text of its assembly.
//
// Instructions are those of MIPS, and a few that stand for a short sequence with a slow path.
// Before register allocation their operands are values in static single assignment form, and
// blocks take parameters. After it they are machine registers.
//
// A word is raw (an integer, or a boolean as 0 or 1) or mixed. A mixed word below $gp, as a signed
// number, is that integer. Any other is the address of an object, which may be a boxed integer.
package ir

import (
	"lsem/internal/run/core"
	"lsem/lterm"
)

// A Program starts with its first function.
type Program struct {
	Funcs     []*Func
	Globals   []Global      // in the order of their addresses, the mixed ones first
	Arguments int           // the number of words at ArgumentsAt
	Sites     []*lterm.Site // by number; the first is nil
	Residents []Resident
	Allocates bool
	Launched  bool // it reads its arguments at launch
}

// A Global is a static word.
type Global struct {
	Name  string
	At    int32
	Mixed bool
	Unset bool // it starts as the unassigned value, and not as nil or 0
}

// A Resident is a register that holds one constant, or else one global, for the whole run.
type Resident struct {
	Reg      Reg
	Constant Constant
	Global   *Global
}

// A Func is a function. Its arguments are the parameters of its first block.
type Func struct {
	Name   string
	Main   bool
	Blocks []*Block // in reverse postorder, until they are laid out
	Values []Value  // indexed by Reg

	Effects  Effects // of a call of it
	Clobbers Set     // the registers that a call of it may overwrite

	// The frame, from $sp up: Pinned bytes of mixed slots that are always valid, the other slots, and $ra.
	Slots   int32 // the bytes of all slots
	Pinned  int32
	SavesRA bool

	constants map[Constant]Reg
}

// NewFunc makes a function with no blocks.
func NewFunc(name string) *Func {
	return &Func{Name: name, Values: make([]Value, FirstValue), Clobbers: Everything, constants: map[Constant]Reg{}}
}

// NewValue adds a value to f.
func (f *Func) NewValue(v Value) Reg {
	f.Values = append(f.Values, v)
	return Reg(len(f.Values) - 1)
}

// FrameSize is the number of bytes that Enter takes from the stack.
func (f *Func) FrameSize() int32 {
	if f.SavesRA {
		return f.Slots + 4
	}
	return f.Slots
}

// A Value is what is known of an operand.
type Value struct {
	Name  string
	Mixed bool       // the collector must see it
	Kinds core.Kinds // wherever it is in scope, whatever has been tested; None if they are not known
	// A constant is never stored: it is made again. It has no definition and is made for each use,
	// unless it is Held, in which case a Move defines it and it keeps its register while it can.
	Constant *Constant
	Held     bool
}

// IsArray reports whether v has a length wherever it is in scope.
func (v Value) IsArray() bool { return v.Kinds&^core.Nil == core.Array }

// A Constant is a word that is known when the program is assembled.
type Constant struct {
	Kind ConstantKind
	Int  int32
	Text string
	Func *Func
}

// A ConstantKind says how to read a Constant.
type ConstantKind uint8

// The kinds of constant.
const (
	Number ConstantKind = iota // Int, which Text may explain
	Static                     // $gp + Int
	String                     // the address of a string object that holds Text
	Text                       // the address of Text, which is in ASCII and ended by a NUL
	Code                       // the address of Func
)

// A Block is a run of instructions, the last of which is an exit.
type Block struct {
	Purpose  string // of the loop that it starts, if that is a copy
	Index    int
	Params   []Reg
	Instrs   []Instr
	Succs    []*Block
	Preds    []*Block
	Idom     *Block   // its immediate dominator
	Children []*Block // the blocks whose immediate dominator it is, in order
	Loop     *Loop    // the innermost that holds it, or nil
	Cold     bool     // every path from it fails
	Guarded  bool     // a Guard leads to it
	Framed   bool     // the frame exists when it starts
}

// Exit is b's last instruction.
func (b *Block) Exit() *Instr { return &b.Instrs[len(b.Instrs)-1] }

// Body is b's instructions but the last. Appending to it leaves b alone.
func (b *Block) Body() []Instr { return b.Instrs[: len(b.Instrs)-1 : len(b.Instrs)-1] }

// Invert swaps the successors of a block that branches, and negates its test.
func (b *Block) Invert() {
	b.Exit().Cond = b.Exit().Cond.Not()
	b.Succs[0], b.Succs[1] = b.Succs[1], b.Succs[0]
}

// BeforeExit adds instructions at the end of b's body.
func (b *Block) BeforeExit(instrs ...Instr) {
	exit := *b.Exit()
	b.Instrs = append(append(b.Instrs[:len(b.Instrs)-1], instrs...), exit)
}

// An Instr is one operation. The comment on its Op says which fields it uses.
type Instr struct {
	Op        Op
	Cond      Cond
	Immediate bool  // a test compares with Imm, and not with its second operand
	Counts    *Loop // on that loop's test, and on a Jump that has brought its counter one nearer to the bound
	Dst       Reg
	Imm       int32
	Args      []Reg
	Region    Effects // of a load or a store; Acts, if that is true of an Alloc, a routine or a system call
	Constant  *Constant
	Callee    *Callee
	Fault     *Fault
	Overflow  *Fault // a division's second way to fail
	Target    *Block
	Roots     *Roots // set by register allocation wherever objects may move
	Site      *lterm.Site
	Note      string // a comment for the reader
}

// A Callee is a function, a routine of the library, a system call or, if it is none of these,
// the code of the closure that is the second argument.
type Callee struct {
	Func     *Func
	Routine  string
	Syscall  int32
	Clobbers Set // of a routine or a system call
}

// Unknown reports whether c is the code of a closure.
func (c *Callee) Unknown() bool { return c.Func == nil && c.Routine == "" && c.Syscall == 0 }

// Collects reports whether a call of c may move objects.
func (c *Callee) Collects() bool { return c.Unknown() || c.Func != nil && c.Func.Effects&Moves != 0 }

// Overwrites is the registers that c may change.
func (c *Callee) Overwrites() Set {
	switch {
	case c.Func != nil:
		return c.Func.Clobbers
	case c.Unknown():
		return Everything
	}
	return c.Clobbers
}

// Roots are the places that hold live mixed words.
type Roots struct {
	Regs  Set
	Slots []int32 // offsets from $sp
}

// A Fault is a run-time error.
type Fault struct {
	Site    int32 // a number in Program.Sites, or SiteInForce
	Message []Part
}

// SiteInForce stands for the site that is in force when a Fault happens.
const SiteInForce = -1

// A Part of a message is Text or, if there is a Routine, the next argument as that routine prints it.
type Part struct{ Text, Routine string }

// The messages that only compiled code gives.
const (
	OverflowMessage = "integer overflow: the result does not fit 32 bits (--eval has no such limit)"
	MemoryMessage   = "out of memory"
	ArgumentMessage = "argument too large: it does not fit 32 bits (--eval has no such limit)"
	BlanksMessage   = "white space too long: atEnd looks past 4096 bytes at most (--eval has no such limit)"
)
