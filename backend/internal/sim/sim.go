// Package sim runs an assembled MIPS32 program as SPIM and MARS do, with no delay slots.
// Where those two would part ways, it stops with a fault instead of choosing one.
//
// The instructions come decoded, so the machine is one loop around one switch. It runs them in
// slices, and asks the host between slices whether it may go on.
package sim

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"

	"lsem/backend/internal/asm"
	"lsem/internal/run/host"
)

// slice is the number of instructions between two polls of the host.
const slice = 1 << 18

type machine struct {
	r      [256]uint32 // any asm.Register indexes this without a check
	hi, lo uint32
	next   int // the index of the next instruction
	last   int // and of the one executed last, which a fault blames
	text   []asm.Instruction
	memory
	stderr io.Writer
	status int
}

// A fault is what a program did wrong. Run adds the line.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, values ...any) error { return fault(fmt.Sprintf(format, values...)) }

const overflow = fault("trap: arithmetic overflow")

// errExit ends a run in which nothing went wrong.
var errExit = errors.New("exit")

// Run executes p and gives its exit status. It adds the instructions executed to h.Steps.
// Its error is an *asm.Error for a fault, or comes from the host.
// With spimSizes, each segment holds no more than SPIM's does by default.
func Run(p *asm.Program, h *host.Host, stderr io.Writer, spimSizes bool) (int, error) {
	m := &machine{text: p.Text, stderr: stderr}
	m.r[asm.GP], m.r[asm.SP] = asm.GlobalPointer, asm.StackPointer
	err := m.load(p, h, spimSizes)
	for err == nil {
		budget := int64(slice)
		if limit := h.Limits.Steps; limit > 0 {
			if budget = min(budget, limit-h.Steps); budget <= 0 {
				err = host.TooManySteps(limit)
				break
			}
		}
		var left int64
		left, err = m.execute(budget)
		if h.Steps += budget - left; err == nil {
			err = h.Poll()
		}
	}
	flushErr := h.Flush()
	if f, isFault := errors.AsType[fault](err); isFault {
		return 0, p.ErrorAt(m.last, string(f))
	}
	if err == errExit {
		return m.status, flushErr
	}
	return 0, err
}

// execute runs at most budget instructions, and gives what is left of the budget.
func (m *machine) execute(budget int64) (left int64, err error) {
	r, text, next, last := &m.r, m.text, m.next, m.last
	for ; budget > 0 && err == nil; budget-- {
		if uint(next) >= uint(len(text)) {
			err = fault("the run goes past the last instruction: leave by a system call")
			break
		}
		in := &text[next]
		last = next
		next++
		s := r[in.S]
		switch in.Op {
		case asm.Add:
			r[in.D], err = trapping(int64(int32(s)) + int64(int32(r[in.T])))
		case asm.Addi:
			r[in.D], err = trapping(int64(int32(s)) + int64(int32(in.Imm)))
		case asm.Sub:
			r[in.D], err = trapping(int64(int32(s)) - int64(int32(r[in.T])))
		case asm.Addu:
			r[in.D] = s + r[in.T]
		case asm.Addiu:
			r[in.D] = s + in.Imm
		case asm.Subu:
			r[in.D] = s - r[in.T]
		case asm.And:
			r[in.D] = s & r[in.T]
		case asm.Andi:
			r[in.D] = s & in.Imm
		case asm.Or:
			r[in.D] = s | r[in.T]
		case asm.Ori:
			r[in.D] = s | in.Imm
		case asm.Xor:
			r[in.D] = s ^ r[in.T]
		case asm.Xori:
			r[in.D] = s ^ in.Imm
		case asm.Nor:
			r[in.D] = ^(s | r[in.T])
		case asm.Slt:
			r[in.D] = bit(int32(s) < int32(r[in.T]))
		case asm.Slti:
			r[in.D] = bit(int32(s) < int32(in.Imm))
		case asm.Sltu:
			r[in.D] = bit(s < r[in.T])
		case asm.Sltiu:
			r[in.D] = bit(s < in.Imm)
		case asm.Sll:
			r[in.D] = s << (in.Imm & 31)
		case asm.Srl:
			r[in.D] = s >> (in.Imm & 31)
		case asm.Sra:
			r[in.D] = uint32(int32(s) >> (in.Imm & 31))
		case asm.Sllv:
			r[in.D] = s << (r[in.T] & 31)
		case asm.Srlv:
			r[in.D] = s >> (r[in.T] & 31)
		case asm.Srav:
			r[in.D] = uint32(int32(s) >> (r[in.T] & 31))
		case asm.Lui:
			r[in.D] = in.Imm
		case asm.Clz:
			r[in.D] = uint32(bits.LeadingZeros32(s))
		case asm.Clo:
			r[in.D] = uint32(bits.LeadingZeros32(^s))
		case asm.Movn, asm.Movz:
			if (r[in.T] == 0) == (in.Op == asm.Movz) {
				r[in.D] = s
			}

		case asm.Mul, asm.Mult:
			product := int64(int32(s)) * int64(int32(r[in.T]))
			m.hi, m.lo, r[in.D] = uint32(product>>32), uint32(product), uint32(product)
		case asm.Multu:
			m.hi, m.lo = bits.Mul32(s, r[in.T])
		case asm.Div:
			if t := int32(r[in.T]); t == -1 && int32(s) == math.MinInt32 {
				err = fault("SPIM and MARS differ on the least integer divided by -1")
			} else if t != 0 {
				m.hi, m.lo = uint32(int32(s)%t), uint32(int32(s)/t)
			}
		case asm.Divu:
			if t := r[in.T]; t != 0 {
				m.hi, m.lo = s%t, s/t
			}
		case asm.Mfhi:
			r[in.D] = m.hi
		case asm.Mflo:
			r[in.D] = m.lo
		case asm.Mthi:
			m.hi = s
		case asm.Mtlo:
			m.lo = s

		case asm.Lw:
			if word := m.word(s + in.Imm); word != nil {
				r[in.D] = binary.LittleEndian.Uint32(word)
			} else {
				err = m.access(in)
			}
		case asm.Sw:
			if word := m.word(s + in.Imm); word != nil {
				binary.LittleEndian.PutUint32(word, r[in.T])
			} else {
				err = m.access(in)
			}
		case asm.Lh, asm.Lhu, asm.Lb, asm.Lbu, asm.Sh, asm.Sb:
			err = m.access(in)

		case asm.Beq:
			if s == r[in.T] {
				next = int(in.Imm)
			}
		case asm.Bne:
			if s != r[in.T] {
				next = int(in.Imm)
			}
		case asm.Bltz:
			if int32(s) < 0 {
				next = int(in.Imm)
			}
		case asm.Blez:
			if int32(s) <= 0 {
				next = int(in.Imm)
			}
		case asm.Bgtz:
			if int32(s) > 0 {
				next = int(in.Imm)
			}
		case asm.Bgez:
			if int32(s) >= 0 {
				next = int(in.Imm)
			}
		case asm.J:
			next = int(in.Imm)
		case asm.Jal:
			r[asm.RA], next = asm.TextBase+4*uint32(next), int(in.Imm)
		case asm.Jr, asm.Jalr:
			r[in.D], next = asm.TextBase+4*uint32(next), int((s-asm.TextBase)/4)
			if s%4 != 0 || next >= len(text) {
				err = faultf("jump to %#08x, where there is no instruction", s)
			}

		case asm.Teq, asm.Tne:
			if (s == r[in.T]) == (in.Op == asm.Teq) {
				err = fault("trap: the condition holds")
			}
		case asm.Break:
			err = fault("trap: break")
		case asm.Syscall:
			err = m.syscall()
		}
	}
	m.next, m.last = next, last
	return budget, err
}

func trapping(exact int64) (uint32, error) {
	if exact != int64(int32(exact)) {
		return 0, overflow
	}
	return uint32(exact), nil
}

func bit(b bool) uint32 {
	if b {
		return 1
	}
	return 0
}
