// Package asm assembles the MIPS32 integer assembly that SPIM and MARS read alike, and refuses
// what either would reject or what they would run differently.
//
// One pass reads the lines, lays out the data and expands each pseudo-instruction into the
// machine instructions that MARS makes of it, so that both execute the same number. An expansion's
// length never depends on a label's address, so uses of labels are patched at the end.
// Instructions stay decoded: nothing needs their binary form.
package asm

import "fmt"

// The memory layout, which is MARS's.
const (
	TextBase      = 0x00400000
	DataSegment   = 0x10000000 // the lowest address of data
	GlobalPointer = 0x10008000 // the initial $gp
	DataBase      = 0x10010000 // where .data begins
	HeapBase      = 0x10040000 // unless the static data reaches further
	StackPointer  = 0x7fffeffc // the initial $sp
)

// A Program is assembled text and data. It starts at its first instruction.
type Program struct {
	Text []Instruction
	Data []byte // from DataSegment up

	lines  []string
	lineOf []int // for each instruction, counted from 1
}

// An Instruction computes register D from S and T, or from S and Imm. A store writes T.
// The Imm of a branch or a jump is an index in the text; any other is already extended or shifted.
type Instruction struct {
	Op      Op
	D, S, T Register
	Imm     uint32
}

// A Register is a register's number.
type Register uint8

// The registers that have a role in the machine or its system calls.
const (
	Zero Register = 0
	AT   Register = 1
	V0   Register = 2
	A0   Register = 4
	A1   Register = 5
	A2   Register = 6
	GP   Register = 28
	SP   Register = 29
	RA   Register = 31
	// sink replaces $zero as a destination, so that the machine need not guard $zero.
	sink Register = 32
)

// An Op is a machine instruction.
type Op uint8

// The machine instructions.
const (
	Add Op = iota
	Addu
	Sub
	Subu
	And
	Or
	Xor
	Nor
	Slt
	Sltu
	Sllv
	Srlv
	Srav
	Mul
	Movn
	Movz
	Addi
	Addiu
	Andi
	Ori
	Xori
	Slti
	Sltiu
	Sll
	Srl
	Sra
	Lui
	Clz
	Clo
	Mult
	Multu
	Div
	Divu
	Mfhi
	Mflo
	Mthi
	Mtlo
	Lw
	Lh
	Lhu
	Lb
	Lbu
	Sw
	Sh
	Sb
	Beq
	Bne
	Bltz
	Blez
	Bgtz
	Bgez
	J
	Jal
	Jr
	Jalr
	Teq
	Tne
	Break
	Syscall
)

// An Error is a mistake in a line of assembly, or a fault met while executing it.
type Error struct {
	Line    int
	Text    string // the line
	Message string
}

func (e *Error) Error() string {
	return fmt.Sprintf("line %d of the assembly, %.80q: %s", e.Line, e.Text, e.Message)
}

// ErrorAt blames the line that made the instruction with the given index.
func (p *Program) ErrorAt(index int, message string) *Error {
	return p.errorOn(p.lineOf[index], message)
}

func (p *Program) errorOn(line int, message string) *Error {
	return &Error{Line: line, Text: squeeze(p.lines[line-1]), Message: message}
}
