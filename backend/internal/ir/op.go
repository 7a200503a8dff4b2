package ir

// An Op is an operation. In the comments, a, b and c are its operands.
type Op uint8

// The operations.
const (
	// These have no effect, cannot fail, and give the same result wherever they are placed.
	Move Op = iota
	Addu
	Subu
	Mul
	Or
	Xor
	Slt
	Sltu
	Addiu // from here to Sra, the second operand is Imm
	Andi
	Xori
	Slti
	Sltiu
	Sll
	Srl
	Sra

	// These have no effect either, but must stay where they are.
	Const     // Constant; it appears with register allocation
	Element   // a + b, an address inside an object, which is used before objects can move
	Length    // of the array or nil a, at Imm
	Load      // the word at a + Imm
	LoadByte  // the byte there
	GetStatic // the word at $gp + Imm
	HasKind   // the kind of the mixed word a, masked with Imm
	Box       // the integer a as a mixed word
	Alloc     // a new object of Imm bytes, or of a bytes

	Store     // puts a at b + Imm
	StoreByte // likewise
	SetStatic // puts a at $gp + Imm
	Unbox     // the integer in the mixed word a; with a Fault, a may be something else, which the fault shows
	Div       // a / b; with a Fault, b may be 0 or -1; with an Overflow, the result must fit
	Rem       // the remainder, likewise
	MulExact  // a * b, or Fault if it does not fit
	Call      // Callee, on the operands

	// These raise Fault if a result does not fit. A sum overflowed just if taking one of its terms
	// back off overflows, so it is checked afterwards, when the other term's register is free.
	CheckDecrease   // a + Imm, where Imm is negative
	CheckDifference // a - b; Imm says when it may overflow
	CheckProduct    // a * b, or a * Constant; it is known to fit if 0 ≤ a < 2^Imm

	// Guard raises Fault, showing c if there is one, or goes to Target, if Cond holds of a and b.
	Guard

	// These appear with register allocation, and after.
	Spill  // puts a in the slot at $sp + Imm
	Reload // the word in that slot
	Enter  // makes the frame

	// The exits.
	Jump        // to the one successor, whose parameters take the operands
	Branch      // to the first successor if Cond holds of a and b, and else to the second
	Return      // a, if there is one
	TailCall    // Callee, on the operands
	Fail        // raises Fault, showing the operands
	Unreachable // is never run
)

// When a difference may overflow.
const (
	IfSignsDiffer = iota
	IfFirstNegative
	IfSecondNegative
)

// Movable reports whether op may be computed wherever its operands are in scope.
func (op Op) Movable() bool { return op <= Sra }

// Removable reports whether in does nothing but give its result.
func (in *Instr) Removable() bool {
	return in.Op <= Alloc || in.Op >= Unbox && in.Op <= Rem && in.Fault == nil
}

// Allocates reports whether op may start a collection.
func (op Op) Allocates() bool { return op == Box || op == Alloc }

// A Cond is a comparison.
type Cond uint8

// The comparisons, each beside its opposite. The last two are unsigned.
const (
	Eq Cond = iota
	Ne
	Lt
	Ge
	Below
	NotBelow
)

// Not is the opposite of c.
func (c Cond) Not() Cond { return c ^ 1 }

// Holds reports whether c holds of a and b.
func (c Cond) Holds(a, b int32) bool {
	switch c {
	case Eq:
		return a == b
	case Lt:
		return a < b
	case Below:
		return uint32(a) < uint32(b)
	}
	return !c.Not().Holds(a, b)
}

// Settle replaces the test of a Guard or a Branch by one that always has the given outcome.
func (in *Instr) Settle(holds bool) {
	in.Cond, in.Immediate, in.Counts = Eq, false, nil
	if !holds {
		in.Cond = Ne
	}
	in.Args = append([]Reg{Zero, Zero}, in.Args[2:]...)
}

// Decided reports whether the test of a Guard or a Branch compares a register with itself, and if so its outcome.
func (in *Instr) Decided() (holds, decided bool) {
	return in.Cond.Holds(0, 0), !in.Immediate && in.Args[0] == in.Args[1]
}
