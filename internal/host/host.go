// Package host is what a running program sees of the world, whichever machine runs it:
// its input, its output, its limits, and the ways in which it can stop.
package host

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"runtime"
	"runtime/metrics"
)

// Limits bound a run. Time is bounded by the run's context.
type Limits struct {
	Steps  int64 // 0 for no limit; each machine says what a step is
	Memory int64 // in bytes; 0 for DefaultMemory
}

const (
	// DefaultMemory is the memory that a run may use unless told otherwise.
	DefaultMemory = 1 << 30
	// MaxIntegerBits bounds an exact integer, so that no one operation takes long.
	MaxIntegerBits = 1 << 24
)

// A Host serves one run.
type Host struct {
	Limits Limits
	// Steps is the number of steps taken. A machine brings it up to date before Poll, and when it stops.
	Steps int64

	ctx     context.Context
	in      *bufio.Reader
	out     *bufio.Writer
	midLine bool
}

// New makes the host of a run that stops when ctx does, with ctx's cause as its error.
func New(ctx context.Context, in io.Reader, out io.Writer, limits Limits) *Host {
	if limits.Memory == 0 {
		limits.Memory = DefaultMemory
	}
	return &Host{Limits: limits, ctx: ctx, in: bufio.NewReader(in), out: bufio.NewWriter(out)}
}

// Poll reports whether the run must stop. Machines call it about once a millisecond.
func (h *Host) Poll() error {
	if h.Limits.Steps > 0 && h.Steps > h.Limits.Steps {
		return TooManySteps(h.Limits.Steps)
	}
	if h.ctx.Err() != nil {
		return context.Cause(h.ctx)
	}
	return h.Reserve(0)
}

// Reserve reports whether size more bytes would pass the limit on memory.
// Machines call it before one large allocation.
func (h *Host) Reserve(size int64) error {
	if heapInUse()+size <= h.Limits.Memory {
		return nil
	}
	runtime.GC()
	if heapInUse()+size <= h.Limits.Memory {
		return nil
	}
	return &LimitError{fmt.Sprintf("memory limit reached: %d MiB (--max-memory)", h.Limits.Memory>>20)}
}

func heapInUse() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64() + sample[1].Value.Uint64())
}

// CheckInteger reports whether an integer of so many bits passes MaxIntegerBits.
func CheckInteger(bits int) error {
	if bits > MaxIntegerBits {
		return &LimitError{fmt.Sprintf("integer size limit reached: %d bits", MaxIntegerBits)}
	}
	return nil
}

// Print adds text to the output.
func (h *Host) Print(text string) error {
	if text != "" {
		h.midLine = text[len(text)-1] != '\n'
	}
	_, err := h.out.WriteString(text)
	return err
}

// FreshLine ends the line of output, unless it is empty.
func (h *Host) FreshLine() error {
	if !h.midLine {
		return nil
	}
	return h.Print("\n")
}

// Flush writes out what is waiting.
func (h *Host) Flush() error { return h.out.Flush() }

// ReadByte takes one byte of input. If it has to wait, it first shows the output, which may be a prompt.
func (h *Host) ReadByte() (byte, error) {
	if h.in.Buffered() == 0 {
		if err := h.Flush(); err != nil {
			return 0, err
		}
	}
	return h.in.ReadByte()
}

// ReadInteger takes the next word of input: an optional sign and decimal digits, between bytes
// no greater than a space. Its errors are a *Failure, whose site the caller fills in, or the reader's own.
func (h *Host) ReadInteger() (*big.Int, error) {
	var word []byte
	for {
		b, err := h.ReadByte()
		if errors.Is(err, io.EOF) || err == nil && b <= ' ' && len(word) > 0 {
			break
		}
		if err != nil {
			return nil, err
		}
		if b > ' ' {
			word = append(word, b)
		}
	}
	if len(word) == 0 {
		return nil, Fail(nil, EndOfInput)
	}
	n, ok := new(big.Int).SetString(string(word), 10)
	if !ok {
		return nil, Fail(nil, BadInput)
	}
	return n, nil
}
