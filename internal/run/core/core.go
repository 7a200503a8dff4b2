// Package core is the normal form that the fast machine and the backend consume.
//
// A program is a set of closed first-order functions. A function is a graph of blocks in static
// single assignment form: a block with parameters is a join point or a loop, and every
// intermediate result has a name. Every variable has Kinds, the kinds of value that it may hold.
//
// Nothing is implicit. An operation's operands have the kinds that it needs, because an Expect
// came first or because inference proved it. Wherever a value flows (into a parameter, a field,
// a global, a result), its kinds are among those of the destination, which may well be wider:
// a consumer that picks representations by kinds converts there.
package core

import (
	"math/big"

	"lsem/lterm"
)

// A Program runs its first function, which has no parameters and is never called.
type Program struct {
	Funcs   []*Func
	Globals []*Global
	Remarks []Remark
}

// A Remark says what the normaliser had to leave to the run, and why.
type Remark struct {
	Site *lterm.Site // the construct and the equation responsible, or nil
	Text string
}

// A Global is a variable that exists once. It starts as Unset, but is not read in that state
// unless its kinds say so.
type Global struct {
	Index int // in Program.Globals
	Name  string
	Kinds Kinds
}

// A Func is a function. Names, here and elsewhere, are hints: they may be empty, equal, or any text.
type Func struct {
	Index int // in Program.Funcs
	Name  string
	// Blocks are in reverse postorder, so the entry comes first and a jump backwards closes a
	// cycle. Nothing jumps to the entry, whose parameters are the function's. A cycle may have
	// more than one way in.
	Blocks []*Block
	Vars   int // the function's variables are numbered from 0 to Vars-1
	// Result is None if the function returns no value. It is the same on both sides of a tail call.
	Result Kinds

	// Escapes marks the code of a closure. It is entered by Apply alone, has one parameter, and
	// both that and its result are Any. It finds in Captures the operands of its Closure instruction.
	Escapes  bool
	Captures []*Var
	Proc     bool // the closure prints as <proc>, not as <fun>
}

// Params are the function's parameters.
func (f *Func) Params() []*Var { return f.Blocks[0].Params }

// A Block is a straight run of instructions.
type Block struct {
	Index  int // in Func.Blocks
	Name   string
	Params []*Var
	Body   []*Instr
	Exit   Exit
}

// An Atom is a *Var or a Const.
type Atom interface{ Kinds() Kinds }

// A Var is assigned in one place, which dominates its uses.
type Var struct {
	Index int
	Name  string
	Holds Kinds
}

// Kinds are the kinds of value that v may hold.
func (v *Var) Kinds() Kinds { return v.Holds }

// A Const is a constant of kind Int32, Bool (Int is 0 or 1), Str, Nil, Unit or Unset.
type Const struct {
	Kind Kinds
	Int  int32
	Str  string
}

// Kinds is the constant's one kind.
func (c Const) Kinds() Kinds { return c.Kind }

// An Instr is one operation. The comment on its Op says which of Want, Fields, Func, Global, Big and Text it uses.
type Instr struct {
	Op   Op
	Want Kinds
	// Fields are the kinds of a pair's two fields, or, in Fields[0], of a cell's or an array's
	// contents. All instructions that can meet the same object agree on them.
	Fields [2]Kinds

	Dst  *Var // nil if there is no result, or no use for it
	Args []Atom
	// Site is the construct that the instruction belongs to. An instruction that fails with a nil
	// site reports the site in force: see At.
	Site *lterm.Site

	Func   *Func
	Global *Global
	Big    *big.Int
	Text   string
}

// An Exit ends a block.
type Exit struct {
	Kind ExitKind
	// Instr is a Branch's test, or a TailCall's Call or Apply. It has no Dst.
	Instr *Instr
	Args  []Atom
	To    []*Block
	Site  *lterm.Site // as an instruction's
}

// An ExitKind is a way to leave a block.
type ExitKind uint8

// The ways to leave a block.
const (
	// Unreachable follows a call that never returns, or an Expect that always fails.
	Unreachable ExitKind = iota
	// Jump goes to To[0], whose parameters all take Args at once.
	Jump
	// Branch goes to To[0] if its test holds, and else to To[1]. The test is a Move of a boolean,
	// Less, LessEq, Equal, Is or Within. Each target has no parameter and no other predecessor.
	Branch
	// Return gives Args[0], or nothing if the function's Result is None.
	Return
	// TailCall returns what Instr returns, and must take no stack.
	TailCall
	// Fail stops the run. The message is Args one after the other, each as Write shows it.
	Fail
)
