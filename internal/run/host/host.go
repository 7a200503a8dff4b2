// Package host is what a running program sees of the world, whichever machine runs it:
// its input, its output, its limits, and the ways in which it can stop.
package host

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"runtime"
	"strings"
	"time"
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
	// Depth is that of the calls in progress at the last Poll, if the machine tells it.
	Depth int
	// Native says that the fast machine has run the program as native code.
	Native bool
	// Base is the Footprint above which memory is charged.
	Base int64

	// Complain, if it is set, takes the static errors of the primitive complain, and the run goes on.
	Complain func(*Failure)

	ctx     context.Context
	in      *input
	out     *bufio.Writer
	midLine bool
	behind  *Host // the host that this one was diverted from
	// collectAt leaves room for garbage. Without it, a run just under its limit would collect at every poll.
	collectAt int64
	ballast   []byte
	stages    *stages // nil unless the collector is being paced
	progress  *progress
}

// New makes the host of a run that stops when ctx does, with ctx's cause as its error.
// A nil input is empty, and a nil output discards.
func New(ctx context.Context, in io.Reader, out io.Writer, limits Limits) *Host {
	if in == nil {
		in = strings.NewReader("")
	}
	if out == nil {
		out = io.Discard
	}
	if limits.Memory == 0 {
		limits.Memory = DefaultMemory
	}
	return &Host{Limits: limits, Base: Footprint(), ctx: ctx, in: &input{Reader: bufio.NewReaderSize(Interruptible(ctx, in), inputBytes)}, out: bufio.NewWriter(out)}
}

// OrDefault gives h, or for nil a host with no input, no output and the default limits.
func OrDefault(h *Host) *Host {
	if h == nil {
		return New(context.Background(), nil, nil, Limits{})
	}
	return h
}

// Serve calls run with OrDefault(h), and then writes out what it printed, even if it failed.
func Serve(h *Host, run func(*Host) error) error {
	h = OrDefault(h)
	err := run(h)
	if lost := h.Flush(); err == nil {
		return lost
	}
	return err
}

// Context is the one that ends the run.
func (h *Host) Context() context.Context { return h.ctx }

// SetInput gives h another input, which must itself stop waiting when the run is to stop.
func (h *Host) SetInput(in io.Reader) {
	h.in.Reset(in)
	h.in.again = nil
}

// Diverted gives a host with h's input and limits, which hands each piece of its output to out at
// once. Flushing it flushes h.
func (h *Host) Diverted(out io.Writer) *Host {
	return &Host{Limits: h.Limits, Base: h.Base, ctx: h.ctx, in: h.in, out: bufio.NewWriter(out), behind: h, progress: h.progress}
}

// Poll reports whether the run must stop. Machines call it about once a millisecond.
// It also shows the output so far, so that a long run is seen to advance.
func (h *Host) Poll() error {
	if h.Limits.Steps > 0 && h.Steps > h.Limits.Steps {
		return TooManySteps(h.Limits.Steps)
	}
	if deadline, ok := h.ctx.Deadline(); ok && runtime.GOARCH == "wasm" && time.Now().After(deadline) {
		<-h.ctx.Done() // with one thread and no preemption, the timer fires only while the run waits
	}
	if h.ctx.Err() != nil {
		return context.Cause(h.ctx)
	}
	if err := h.Flush(); err != nil {
		return err
	}
	if h.progress != nil {
		h.progress.advance(h, time.Now())
	}
	return h.Reserve(0)
}

// CheckInteger reports whether an integer of so many bits passes MaxIntegerBits.
func CheckInteger(bits int) error {
	if bits > MaxIntegerBits {
		return &LimitError{Message: fmt.Sprintf("integer size limit reached: %d bits", MaxIntegerBits)}
	}
	return nil
}

// Print adds text to the output.
func (h *Host) Print(text string) error {
	if text != "" {
		h.midLine = text[len(text)-1] != '\n'
	}
	_, err := h.out.WriteString(text)
	if err == nil && h.behind != nil {
		return h.out.Flush()
	}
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
func (h *Host) Flush() error {
	if h.behind != nil {
		return h.behind.Flush()
	}
	return h.out.Flush()
}
