package host

import (
	"bufio"
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lsem/internal/text/decimal"
)

// maxDigits bounds a word of input, which is converted without a look at the limits.
const maxDigits = 1_000_000

// inputBytes is large because each read from an Interruptible starts a goroutine.
const inputBytes = 1 << 16

// An input is a reader that can give back what it has read.
type input struct {
	*bufio.Reader
	again []byte // what was given back, the next byte last
	mark  byte   // the first of a byte-order mark of UTF-16, once the input has had one
}

func (in *input) giveBack(bytes []byte) {
	for _, b := range slices.Backward(bytes) {
		in.again = append(in.again, b)
	}
}

// ReadByte takes one byte of input. If it has to wait, it first shows the output, which may be a prompt.
func (h *Host) ReadByte() (byte, error) {
	if last := len(h.in.again) - 1; last >= 0 {
		b := h.in.again[last]
		h.in.again = h.in.again[:last]
		return b, nil
	}
	if h.in.Buffered() == 0 {
		if err := h.Flush(); err != nil {
			return 0, err
		}
	}
	return h.in.ReadByte()
}

// ReadInteger sets n to the next word of input: an optional sign and decimal digits, between blanks.
// Its errors are a *Failure, whose site the caller fills in, or the reader's own.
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
		return nil
	}
	digits := string(word)
	if word[0] == '+' || word[0] == '-' {
		digits = digits[1:]
	}
	if digits == "" || strings.Trim(digits, "0123456789") != "" {
		return Fail(nil, BadInput)
	}
	n.Set(decimal.Value(strings.TrimPrefix(string(word), "+")))
	return nil
}

// nextWord appends the next word of input to word, and leaves the blank after it.
func (h *Host) nextWord(word []byte) ([]byte, error) {
	for len(word) <= maxDigits {
		var raw spelling
		switch c, err := h.nextCharacter(&raw); {
		case errors.Is(err, io.EOF):
			return word, nil
		case err == nil && c <= ' ' && len(word) > 0:
			h.in.giveBack(raw.bytes())
			return word, nil
		case err != nil:
			return nil, err
		case c > ' ':
			word = append(word, c)
			word = append(word, h.waitingDigits()...)
		}
	}
	return nil, Fail(nil, BadInput)
}

// AtEnd reports whether only white space is left in the input, and consumes nothing.
func (h *Host) AtEnd() (bool, error) {
	var seen []byte
	defer func() { h.in.giveBack(seen) }()
	for {
		var raw spelling
		c, err := h.nextCharacter(&raw)
		seen = append(seen, raw.bytes()...)
		if errors.Is(err, io.EOF) {
			return true, nil
		}
		if err == nil && len(seen)%inputBytes < raw.size {
			err = h.Reserve(int64(len(seen)))
		}
		if err != nil || c > ' ' {
			return false, err
		}
	}
}

// waitingDigits takes at once the digits that need neither a wait nor decoding.
func (h *Host) waitingDigits() []byte {
	waiting, _ := h.in.Peek(h.in.Buffered()) // these calls stay within the buffer, and so cannot fail
	n := 0
	for h.in.mark == 0 && len(h.in.again) == 0 && n < len(waiting) && waiting[n]-'0' < 10 {
		n++
	}
	_, _ = h.in.Discard(n)
	return waiting[:n]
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
	r.buffer = slices.Grow(r.buffer, len(p))
	buffer := r.buffer[:len(p)]
	select {
	case outcome := <-Aside(func() (int, error) { return r.in.Read(buffer) }):
		n, err := outcome()
		return copy(p, buffer[:n]), err
	case <-r.ctx.Done():
		return 0, context.Cause(r.ctx)
	}
}
