package asm

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

// branchReach is the distance, in instructions, past which SPIM's branches land in the wrong place.
const branchReach = 8190

type assembler struct {
	Program
	line    int
	inData  bool
	next    int               // the offset in Data of the next datum
	labels  map[string]uint32 // addresses
	waiting []string          // the labels of the next datum, which move if it must be aligned
	uses    []use
}

// A use is a place that waits for the address of a label.
type use struct {
	kind   useKind
	index  int // in Text, or in Data for a dataWord
	line   int
	label  string
	offset uint32
}

type useKind uint8

const (
	branchTarget useKind = iota
	jumpTarget
	upperHalf
	lowerHalf
	upperForSigned // goes with lowerSigned, which borrows from it when negative
	lowerSigned
	dataWord
)

// Assemble translates text. Its error, an *Error, is the first mistake.
func Assemble(text string) (*Program, error) {
	a := &assembler{next: DataBase - DataSegment, labels: map[string]uint32{}}
	a.lines = strings.Split(text, "\n")
	for i, line := range a.lines {
		a.line = i + 1
		if err := a.statement(line); err != nil {
			return nil, a.errorOn(a.line, err.Error())
		}
	}
	for _, u := range a.uses {
		if err := a.patch(u); err != nil {
			return nil, a.errorOn(u.line, err.Error())
		}
	}
	if len(a.Text) == 0 {
		return nil, a.errorOn(1, "there is no instruction to run")
	}
	if a.labels["main"] != TextBase {
		return nil, a.ErrorAt(0, "the first instruction must be labelled main: SPIM starts at main, and MARS here")
	}
	return &a.Program, nil
}

func (a *assembler) statement(line string) error {
	if strings.ContainsFunc(line, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return errors.New("text outside ASCII can hang SPIM, even in a comment")
	}
	words, err := split(line)
	if err != nil {
		return err
	}
	if len(words) > 1 && words[1] == ":" {
		if err := a.define(words[0]); err != nil {
			return err
		}
		words = words[2:]
	}
	switch {
	case len(words) == 0:
		return nil
	case words[0][0] == '.':
		return a.directive(words[0], words[1:])
	case a.inData:
		return errors.New("an instruction belongs after .text")
	}
	return a.instruction(words[0], words[1:])
}

func (a *assembler) define(label string) error {
	if !isLabel(label) {
		return fmt.Errorf("%s is no label, which takes letters, digits, dots and underscores", label)
	}
	if _, taken := lookUp(label); taken {
		return fmt.Errorf("SPIM refuses the label %s, which names an instruction", label)
	}
	if _, defined := a.labels[label]; defined {
		return fmt.Errorf("label %s is defined twice", label)
	}
	if a.inData {
		a.labels[label] = uint32(DataSegment + a.next)
		a.waiting = append(a.waiting, label)
	} else {
		a.labels[label] = uint32(TextBase + 4*len(a.Text))
	}
	return nil
}

func (a *assembler) emit(op Op, d, s, t Register, imm uint32) {
	if d == Zero {
		d = sink
	}
	a.Text = append(a.Text, Instruction{op, d, s, t, imm})
	a.lineOf = append(a.lineOf, a.line)
}

// emitUse emits an instruction whose immediate comes from the address of target's label.
func (a *assembler) emitUse(op Op, d, s, t Register, kind useKind, target operand) {
	a.uses = append(a.uses, use{kind, len(a.Text), a.line, target.label, uint32(target.value)})
	a.emit(op, d, s, t, 0)
}

func (a *assembler) patch(u use) error {
	address, defined := a.labels[u.label]
	if !defined {
		return fmt.Errorf("label %s is not defined", u.label)
	}
	address += u.offset
	if u.kind == dataWord {
		binary.LittleEndian.PutUint32(a.Data[u.index:], address)
		return nil
	}
	imm := &a.Text[u.index].Imm
	switch u.kind {
	case upperHalf:
		*imm = address &^ 0xffff
	case lowerHalf:
		*imm = address & 0xffff
	case upperForSigned:
		*imm = address - uint32(int16(address))
	case lowerSigned:
		*imm = uint32(int16(address))
	default:
		*imm = (address - TextBase) / 4
		if int(*imm) >= len(a.Text) {
			return fmt.Errorf("%s labels no instruction", u.label)
		}
		if distance := max(int(*imm)-u.index, u.index-int(*imm)); u.kind == branchTarget && distance > branchReach {
			return fmt.Errorf("SPIM misses a target %d instructions away: branch around a j", distance)
		}
	}
	return nil
}
