package host

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"
)

// maxDigits bounds a word of input, whose conversion takes quadratic time.
const maxDigits = 1_000_000

// inputBytes is large because each read from an Interruptible starts a goroutine.
const inputBytes = 1 << 16

// ReadByte takes one byte of input. If it has to wait, it first shows the output, which may be a prompt.
func (h *Host) ReadByte() (byte, error) {
	if h.in.Buffered() == 0 {
		if err := h.Flush(); err != nil {
			return 0, err
		}
	}
	return h.in.ReadByte()
}

// ReadInteger sets n to the next word of input: an optional sign and decimal digits, between bytes
// no greater than a space. Its errors are a *Failure, whose site the caller fills in, or the reader's own.
func (h *Host) ReadInteger(n *big.Int) error {
	word, err := h.nextWord(make([]byte, 0, 32))
	if err != nil {
		return err
	}
	if len(word) == 0 {
		return Fail(nil, EndOfInput)
	}
	if short, err := strconv.ParseInt(string(word), 10, 64); err == nil {
		n.SetInt64(short)
	} else if _, ok := n.SetString(string(word), 10); !ok {
		return Fail(nil, BadInput)
	}
	return nil
}

// nextWord appends the next word of input to word, and takes the blank after it too.
func (h *Host) nextWord(word []byte) ([]byte, error) {
	for len(word) <= maxDigits {
		if _, err := h.ReadByte(); errors.Is(err, io.EOF) {
			return word, nil
		} else if err != nil {
			return nil, err
		}
		// These calls stay within the buffer, which is no longer empty, and so cannot fail.
		_ = h.in.UnreadByte()
		waiting, _ := h.in.Peek(h.in.Buffered())
		start := 0
		for len(word) == 0 && start < len(waiting) && waiting[start] <= ' ' {
			start++
		}
		end := start
		for end < len(waiting) && waiting[end] > ' ' {
			end++
		}
		word = append(word, waiting[start:end]...)
		_, _ = h.in.Discard(min(end+1, len(waiting)))
		if end < len(waiting) && len(word) <= maxDigits {
			return word, nil
		}
	}
	return nil, Fail(nil, BadInput)
}

// Interruptible is a reader that stops waiting when ctx ends, so that a time limit or Ctrl-C
// also stops a run that waits for input.
func Interruptible(ctx context.Context, in io.Reader) io.Reader {
	return &interruptible{ctx: ctx, in: in}
}

type interruptible struct {
	ctx    context.Context
	in     io.Reader
	buffer []byte // an abandoned read, which is the last, must not write to the caller's
}

func (r *interruptible) Read(p []byte) (int, error) {
	if r.ctx.Err() != nil {
		return 0, context.Cause(r.ctx)
	}
	var n int
	r.buffer = slices.Grow(r.buffer, len(p))
	buffer := r.buffer[:len(p)]
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = r.in.Read(buffer)
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, buffer[:n]), err
	case <-r.ctx.Done():
		return 0, context.Cause(r.ctx)
	}
}
