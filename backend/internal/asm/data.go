package asm

import (
	"encoding/binary"
	"errors"
	"fmt"
)

// maxData bounds the static data, which is laid out before any run's limit on memory applies.
const maxData = 64 << 20

func (a *assembler) directive(name string, words []string) error {
	switch name {
	case ".text":
		if len(words) > 0 {
			return errors.New(".text takes no operand")
		}
		a.inData, a.waiting = false, nil
		return nil
	case ".data":
		a.inData, a.waiting = true, nil
		if len(words) == 0 {
			return nil
		}
		start, err := soleNumber(words, DataSegment, DataSegment+maxData)
		a.next = start - DataSegment
		return err
	case ".globl":
		if len(words) != 1 || !isLabel(words[0]) {
			return errors.New(".globl takes one label")
		}
		return nil
	case ".word":
		return a.integers(4, words)
	case ".half":
		return a.integers(2, words)
	case ".byte":
		return a.integers(1, words)
	case ".ascii", ".asciiz":
		if len(words) != 1 || words[0][0] != '"' {
			return fmt.Errorf("%s takes one string", name)
		}
		text, err := unquote(words[0])
		if err != nil {
			return err
		}
		if name == ".asciiz" {
			text = append(text, 0)
		}
		return a.place(text)
	case ".space":
		size, err := soleNumber(words, 0, maxData)
		if err != nil {
			return err
		}
		return a.place(make([]byte, size))
	case ".align":
		power, err := soleNumber(words, 1, 16)
		if err != nil {
			return err
		}
		a.align(1 << power)
		return a.place(nil)
	}
	return fmt.Errorf("%s is no directive that both SPIM and MARS know", name)
}

func soleNumber(words []string, low, high int32) (int, error) {
	if len(words) != 1 {
		return 0, errors.New("expected one number")
	}
	n, err := parseNumber(words[0])
	if err != nil {
		return 0, err
	}
	return int(n), within(n, low, high)
}

// integers lays out numbers of size bytes each. A word may be a label's address.
func (a *assembler) integers(size int, words []string) error {
	if len(words) == 0 {
		return errors.New("expected a value")
	}
	a.align(size)
	for _, word := range words {
		o, err := parseOperand(word)
		switch {
		case err != nil:
		case o.kind == label && size == 4:
			a.uses = append(a.uses, use{kind: dataWord, index: a.next, line: a.line, label: o.label})
		case o.kind != number:
			err = fmt.Errorf("%s is not a number", word)
		case size < 4:
			err = within(o.value, -1<<(8*size-1), 1<<(8*size)-1)
		}
		if err == nil {
			err = a.place(binary.LittleEndian.AppendUint32(nil, uint32(o.value))[:size])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *assembler) align(size int) {
	a.next = (a.next + size - 1) &^ (size - 1)
	for _, label := range a.waiting {
		a.labels[label] = uint32(DataSegment + a.next)
	}
}

func (a *assembler) place(data []byte) error {
	end := a.next + len(data)
	switch {
	case !a.inData:
		return errors.New("data belongs after .data")
	case end > maxData:
		return fmt.Errorf("the static data passes %d MiB", maxData>>20)
	case end > len(a.Data):
		a.Data = append(a.Data, make([]byte, end-len(a.Data))...)
	}
	copy(a.Data[a.next:], data)
	a.next, a.waiting = end, nil
	return nil
}
