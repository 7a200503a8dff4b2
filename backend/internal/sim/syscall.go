package sim

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"lsem/backend/internal/asm"
)

// The system calls, by their number in $v0.
const (
	printInteger   = 1
	printString    = 4
	growHeap       = 9
	exit           = 10
	printCharacter = 11
	read           = 14
	write          = 15
	exitWithStatus = 17
)

func (m *machine) syscall() (err error) {
	a0 := m.r[asm.A0]
	switch m.r[asm.V0] {
	case printInteger:
		return m.host.Print(strconv.Itoa(int(int32(a0))))
	case printString:
		rest, err := m.reach(a0, 1)
		if err != nil {
			return err
		}
		text, _, ended := bytes.Cut(rest, []byte{0})
		if !ended {
			return faultf("the string at %#08x has no end", a0)
		}
		return m.printASCII(text)
	case printCharacter:
		return m.printASCII([]byte{byte(a0)})
	case growHeap:
		m.r[asm.V0], err = m.sbrk(int32(a0))
		return err
	case read, write:
		return m.transfer(a0, m.r[asm.A1], m.r[asm.A2])
	case exit:
		return errExit
	case exitWithStatus:
		m.status = int(byte(a0))
		return errExit
	}
	return faultf("system call %d is not among 1, 4, 9, 10, 11, 14, 15 and 17", int32(m.r[asm.V0]))
}

func (m *machine) printASCII(text []byte) error {
	if slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf }) {
		return fault("MARS re-encodes a byte above 127 here: write it with system call 15")
	}
	return m.host.Print(string(text))
}

// transfer reads or writes size bytes, and leaves in $v0 how many it did.
func (m *machine) transfer(descriptor, address, size uint32) error {
	buffer, err := m.reach(address, size)
	if err != nil {
		return err
	}
	buffer = buffer[:size]
	switch call := m.r[asm.V0]; {
	case call == read && descriptor == 0:
		size, err = m.readLine(buffer)
	case call == write && descriptor == 1:
		err = m.host.Print(string(buffer))
	case call == write && descriptor == 2:
		if err = m.host.Flush(); err == nil {
			_, err = m.stderr.Write(buffer)
		}
	default:
		return faultf("descriptor %d is not open for system call %d", int32(descriptor), call)
	}
	m.r[asm.V0] = size
	return err
}

// readLine stops after a line's end, as a terminal does, so that a program can answer each line.
func (m *machine) readLine(buffer []byte) (n uint32, err error) {
	for int(n) < len(buffer) && (n == 0 || buffer[n-1] != '\n') {
		b, err := m.host.ReadByte()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return n, err
		}
		buffer[n] = b
		n++
	}
	return n, nil
}
