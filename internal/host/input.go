package host

import (
	"context"
	"errors"
	"io"
	"math/big"
	"strconv"
)

// maxDigits bounds a word of input, whose conversion takes quadratic time.
const maxDigits = 1_000_000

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
	word := make([]byte, 0, 32)
	for {
		b, err := h.ReadByte()
		if errors.Is(err, io.EOF) || err == nil && b <= ' ' && len(word) > 0 {
			break
		}
		if err != nil {
			return err
		}
		if b > ' ' {
			word = append(word, b)
		}
		if len(word) > maxDigits {
			return Fail(nil, BadInput)
		}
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

// Interruptible is a reader that stops waiting when ctx ends, so that a time limit or Ctrl-C
// also stops a run that waits for input.
func Interruptible(ctx context.Context, in io.Reader) io.Reader { return &interruptible{ctx, in} }

type interruptible struct {
	ctx context.Context
	in  io.Reader
}

func (r *interruptible) Read(p []byte) (int, error) {
	if r.ctx.Err() != nil {
		return 0, context.Cause(r.ctx)
	}
	var n int
	buffer := make([]byte, len(p)) // an abandoned read must not write to p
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
