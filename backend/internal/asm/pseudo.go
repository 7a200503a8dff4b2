package asm

import (
	"errors"
	"fmt"
	"math"
)

// The expansions in this file are MARS's, instruction for instruction, even where a shorter one
// exists: counts agree, and so do the traps of the additions that they hide.

// loadWide puts n in d by halves.
func (a *assembler) loadWide(d Register, n int32) Register {
	a.emit(Lui, AT, Zero, Zero, uint32(n)&^0xffff)
	a.emit(Ori, d, AT, Zero, uint32(n)&0xffff)
	return d
}

// inRegister is the register that holds o: $at, if o is a number.
func (a *assembler) inRegister(o operand) Register {
	switch {
	case o.kind == register:
		return o.register
	case signed16(o.value):
		a.emit(Addi, AT, Zero, Zero, uint32(o.value))
		return AT
	}
	return a.loadWide(AT, o.value)
}

func loadImmediate(a *assembler, o []operand) error {
	switch d, n := o[0].register, o[1].value; {
	case signed16(n):
		a.emit(Addiu, d, Zero, Zero, uint32(n))
	case unsigned16(n):
		a.emit(Ori, d, Zero, Zero, uint32(n))
	default:
		a.loadWide(d, n)
	}
	return nil
}

func arithmetic(op Op) mnemonic {
	return mnemonic{"rrr rri", func(a *assembler, o []operand) error {
		d, s, t := o[0].register, o[1].register, o[2]
		switch {
		case t.kind == number && op == Add && signed16(t.value):
			a.emit(Addi, d, s, Zero, uint32(t.value))
		case t.kind == number && (op == Addu || op == Subu):
			a.emit(op, d, s, a.loadWide(AT, t.value), 0)
		case t.kind == number && op == Sub && t.value == math.MinInt32:
			return errors.New("SPIM negates this number, which overflows: load it first")
		default:
			a.emit(op, d, s, a.inRegister(t), 0)
		}
		return nil
	}}
}

func logical(op, withImmediate Op) mnemonic {
	return mnemonic{"rrr rri", func(a *assembler, o []operand) error {
		if o[2].kind == register {
			return plain(op, "dst").expand(a, o)
		}
		return immediate(withImmediate, 0, math.MaxUint16).expand(a, o)
	}}
}

func absolute(a *assembler, o []operand) error {
	d, s := o[0].register, o[1].register
	a.emit(Sra, AT, s, Zero, 31)
	a.emit(Xor, d, AT, s, 0)
	a.emit(Subu, d, d, AT, 0)
	return nil
}

// division with three operands fetches its result, and traps on a register that holds zero.
func division(op, fetch Op, signatures string) mnemonic {
	return mnemonic{signatures, func(a *assembler, o []operand) error {
		divisor := o[len(o)-1]
		if divisor.register == Zero && divisor.value == 0 {
			return errors.New("the divisor is a literal zero")
		}
		if len(o) == 2 {
			a.emit(op, Zero, o[0].register, divisor.register, 0)
			return nil
		}
		if divisor.kind == register {
			a.emit(Bne, Zero, divisor.register, Zero, uint32(len(a.Text)+2))
			a.emit(Break, Zero, Zero, Zero, 0)
		}
		a.emit(op, Zero, o[1].register, a.inRegister(divisor), 0)
		a.emit(fetch, o[0].register, Zero, Zero, 0)
		return nil
	}}
}

func equality(equal bool) mnemonic {
	return mnemonic{"rrr rri", func(a *assembler, o []operand) error {
		d := o[0].register
		a.emit(Subu, d, o[1].register, a.inRegister(o[2]), 0)
		if equal {
			a.emit(Ori, AT, Zero, Zero, 1)
			a.emit(Sltu, d, d, AT, 0)
		} else {
			a.emit(Sltu, d, Zero, d, 0)
		}
		return nil
	}}
}

// An order is "less than", with its operands swapped or not, and its answer negated or not.
type order struct{ swapped, negated bool }

var (
	less    = order{}
	greater = order{swapped: true}
	atLeast = order{negated: true}
	atMost  = order{swapped: true, negated: true}
)

// compare sets d to the answer of the order, before any negation.
func (a *assembler) compare(slt Op, by order, d, s, t Register) {
	if by.swapped {
		s, t = t, s
	}
	a.emit(slt, d, s, t, 0)
}

func comparison(slt Op, by order) mnemonic {
	return mnemonic{"rrr rri", func(a *assembler, o []operand) error {
		d := o[0].register
		a.compare(slt, by, d, o[1].register, a.inRegister(o[2]))
		if by.negated {
			a.emit(Ori, AT, Zero, Zero, 1)
			a.emit(Subu, d, AT, d, 0)
		}
		return nil
	}}
}

func branchOnEquality(op Op) mnemonic {
	return mnemonic{"rrl ril", func(a *assembler, o []operand) error {
		a.emitUse(op, Zero, o[0].register, a.inRegister(o[1]), branchTarget, o[2])
		return nil
	}}
}

func branchOnOrder(slt Op, by order) mnemonic {
	slti := Slti
	if slt == Sltu {
		slti = Sltiu
	}
	return mnemonic{"rrl ril", func(a *assembler, o []operand) error {
		s, t, negated := o[0].register, o[1], by.negated
		short := t.kind == number && signed16(t.value)
		switch {
		case short && !by.swapped:
			a.emit(slti, AT, s, Zero, uint32(t.value))
		case t.kind == register || slt == Sltu || !by.swapped || short && by == greater:
			a.compare(slt, by, AT, s, a.inRegister(t))
		case t.value == math.MaxInt32:
			return errors.New("SPIM and MARS add 1 to this number, which overflows: compare registers")
		case short: // s ≤ n as s-1 < n, which traps on the least integer
			a.emit(Addi, AT, s, Zero, math.MaxUint32)
			a.emit(Slti, AT, AT, Zero, uint32(t.value))
			negated = false
		default: // s ≤ n as s < n+1
			a.emit(Slt, AT, s, a.loadWide(AT, t.value+1), 0)
			negated = !negated
		}
		branch := Bne
		if negated {
			branch = Beq
		}
		a.emitUse(branch, Zero, AT, Zero, branchTarget, o[2])
		return nil
	}}
}

func loadAddress(a *assembler, o []operand) error {
	d, from := o[0].register, o[1]
	sum := d
	if from.based {
		sum = AT
	}
	switch {
	case from.label != "":
		a.emitUse(Lui, AT, Zero, Zero, upperHalf, from)
		a.emitUse(Ori, sum, AT, Zero, lowerHalf, from)
	case from.bare:
		a.emit(Addi, d, from.register, Zero, 0)
		return nil
	case unsigned16(from.value):
		a.emit(Ori, AT, Zero, Zero, uint32(from.value))
	default:
		a.loadWide(AT, from.value)
	}
	if from.based {
		a.emit(Add, d, from.register, AT, 0)
	}
	return checkOffset(from)
}

func access(op Op) mnemonic {
	return mnemonic{"ra rl", func(a *assembler, o []operand) error {
		r, at := o[0].register, o[1]
		if at.label == "" {
			a.emit(op, r, at.register, r, uint32(at.value))
			return checkOffset(at)
		}
		a.emitUse(Lui, AT, Zero, Zero, upperForSigned, at)
		if at.based {
			a.emit(Addu, AT, AT, at.register, 0)
		}
		a.emitUse(op, r, AT, r, lowerSigned, at)
		return nil
	}}
}

func checkOffset(at operand) error {
	if at.label == "" && !signed16(at.value) {
		return fmt.Errorf("the offset %d passes 16 signed bits, where SPIM goes wrong", at.value)
	}
	return nil
}
