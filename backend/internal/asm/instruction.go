package asm

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// A mnemonic takes operands whose kinds spell one of its signatures.
type mnemonic struct {
	signatures string // separated by spaces
	expand     expansion
}

// An expansion emits the machine instructions for one line.
type expansion func(a *assembler, o []operand) error

func lookUp(name string) (mnemonic, bool) {
	m, known := mnemonics()[name]
	return m, known
}

var mnemonics = sync.OnceValue(func() map[string]mnemonic {
	return map[string]mnemonic{
		"add": arithmetic(Add), "addu": arithmetic(Addu), "sub": arithmetic(Sub), "subu": arithmetic(Subu),
		"mul": arithmetic(Mul), "and": logical(And, Andi), "or": logical(Or, Ori), "xor": logical(Xor, Xori),
		"nor": plain(Nor, "dst"), "slt": plain(Slt, "dst"), "sltu": plain(Sltu, "dst"),
		"sllv": plain(Sllv, "dst"), "srlv": plain(Srlv, "dst"), "srav": plain(Srav, "dst"),
		"movn": plain(Movn, "dst"), "movz": plain(Movz, "dst"), "clz": plain(Clz, "ds"), "clo": plain(Clo, "ds"),
		"move": plain(Addu, "dt"), "neg": plain(Sub, "dt"), "negu": plain(Subu, "dt"), "not": plain(Nor, "ds"),
		"mult": plain(Mult, "st"), "multu": plain(Multu, "st"),
		"mfhi": plain(Mfhi, "d"), "mflo": plain(Mflo, "d"), "mthi": plain(Mthi, "s"), "mtlo": plain(Mtlo, "s"),
		"jr": plain(Jr, "s"), "teq": plain(Teq, "st"), "tne": plain(Tne, "st"),
		"nop": plain(Sll, ""), "syscall": plain(Syscall, ""),

		"addi": immediate(Addi, math.MinInt16, math.MaxInt16), "addiu": immediate(Addiu, math.MinInt16, math.MaxInt16),
		"slti": immediate(Slti, math.MinInt16, math.MaxInt16), "sltiu": immediate(Sltiu, math.MinInt16, math.MaxInt16),
		"andi": immediate(Andi, 0, math.MaxUint16), "ori": immediate(Ori, 0, math.MaxUint16), "xori": immediate(Xori, 0, math.MaxUint16),
		"sll": immediate(Sll, 0, 31), "srl": immediate(Srl, 0, 31), "sra": immediate(Sra, 0, 31),

		"div": division(Div, Mflo, "rr rrr rri"), "divu": division(Divu, Mflo, "rr rrr rri"),
		"rem": division(Div, Mfhi, "rrr rri"), "remu": division(Divu, Mfhi, "rrr rri"),
		"seq": equality(true), "sne": equality(false),
		"sgt": comparison(Slt, greater), "sge": comparison(Slt, atLeast), "sle": comparison(Slt, atMost),
		"sgtu": comparison(Sltu, greater), "sgeu": comparison(Sltu, atLeast), "sleu": comparison(Sltu, atMost),
		"abs": {"rr", absolute}, "li": {"ri", loadImmediate}, "lui": {"ri", loadUpper}, "la": {"rl ra", loadAddress},

		"lw": access(Lw), "lh": access(Lh), "lhu": access(Lhu), "lb": access(Lb), "lbu": access(Lbu),
		"sw": access(Sw), "sh": access(Sh), "sb": access(Sb),

		"beq": branchOnEquality(Beq), "bne": branchOnEquality(Bne), "beqz": branchOnSign(Beq), "bnez": branchOnSign(Bne),
		"bltz": branchOnSign(Bltz), "blez": branchOnSign(Blez), "bgtz": branchOnSign(Bgtz), "bgez": branchOnSign(Bgez),
		"blt": branchOnOrder(Slt, less), "ble": branchOnOrder(Slt, atMost),
		"bgt": branchOnOrder(Slt, greater), "bge": branchOnOrder(Slt, atLeast),
		"bltu": branchOnOrder(Sltu, less), "bleu": branchOnOrder(Sltu, atMost),
		"bgtu": branchOnOrder(Sltu, greater), "bgeu": branchOnOrder(Sltu, atLeast),
		"b": jump(J, branchTarget), "j": jump(J, jumpTarget), "jal": jump(Jal, jumpTarget),
		"jalr": {"r rr", jumpAndLink}, "break": {"i", breakpoint},
	}
})

var kindNames = map[rune]string{'r': "register", 'i': "number", 'l': "label", 'a': "address"}

func (a *assembler) instruction(name string, words []string) error {
	m, known := lookUp(name)
	if !known {
		return fmt.Errorf("%s is not among the instructions that SPIM, MARS and this simulator share", name)
	}
	operands := make([]operand, len(words))
	kinds := make([]operandKind, len(words))
	for i, word := range words {
		var err error
		if operands[i], err = parseOperand(word); err != nil {
			return err
		}
		kinds[i] = operands[i].kind
	}
	signatures := strings.Split(m.signatures, " ")
	if slices.Contains(signatures, string(kinds)) {
		return m.expand(a, operands)
	}
	for i, signature := range signatures {
		var names []string
		for _, kind := range signature {
			names = append(names, kindNames[kind])
		}
		signatures[i] = "(" + strings.Join(names, ", ") + ")"
	}
	return errors.New(name + " takes " + strings.Join(signatures, " or "))
}

// plain is one machine instruction, whose operands fill the named fields. The others are $zero.
func plain(op Op, fields string) mnemonic {
	return mnemonic{strings.Repeat("r", len(fields)), func(a *assembler, o []operand) error {
		field := func(name byte) Register {
			if i := strings.IndexByte(fields, name); i >= 0 {
				return o[i].register
			}
			return Zero
		}
		a.emit(op, field('d'), field('s'), field('t'), 0)
		return nil
	}}
}

func immediate(op Op, low, high int32) mnemonic {
	return mnemonic{"rri", func(a *assembler, o []operand) error {
		a.emit(op, o[0].register, o[1].register, Zero, uint32(o[2].value))
		return within(o[2].value, low, high)
	}}
}

func jump(op Op, kind useKind) mnemonic {
	return mnemonic{"l", func(a *assembler, o []operand) error {
		a.emitUse(op, Zero, Zero, Zero, kind, o[0])
		return nil
	}}
}

func jumpAndLink(a *assembler, o []operand) error {
	link, target := RA, o[len(o)-1].register
	if len(o) == 2 {
		link = o[0].register
	}
	if link == target {
		return errors.New("jalr cannot link in the register that it jumps through")
	}
	a.emit(Jalr, link, target, Zero, 0)
	return nil
}

func branchOnSign(op Op) mnemonic {
	return mnemonic{"rl", func(a *assembler, o []operand) error {
		a.emitUse(op, Zero, o[0].register, Zero, branchTarget, o[1])
		return nil
	}}
}

func loadUpper(a *assembler, o []operand) error {
	a.emit(Lui, o[0].register, Zero, Zero, uint32(o[1].value)<<16)
	return within(o[1].value, 0, math.MaxUint16)
}

func breakpoint(a *assembler, _ []operand) error {
	a.emit(Break, Zero, Zero, Zero, 0)
	return nil
}
