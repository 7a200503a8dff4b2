package host

import (
	"errors"
	"io"
	"unicode/utf8"
)

// Compiled code decodes its input in just the same way, in the routine rt_decode.

// The bytes that start a byte-order mark of UTF-16.
const (
	bigEndian    = 0xfe
	littleEndian = 0xff
)

// plainRanges gives the typeset characters that numbers may come with: blanks, and minus signs.
var plainRanges = [...]struct {
	first, last rune
	plain       byte
}{
	{0x85, 0x85, ' '}, {0xa0, 0xa0, ' '}, {0x1680, 0x1680, ' '}, {0x2000, 0x200f, ' '},
	{0x2010, 0x2014, '-'}, {0x2028, 0x202f, ' '}, {0x205f, 0x2060, ' '}, {0x2212, 0x2212, '-'},
	{0x3000, 0x3000, ' '}, {0xfeff, 0xfeff, ' '},
}

// A spelling is the bytes that were read for one character.
type spelling struct {
	read [utf8.UTFMax]byte
	size int
}

func (s *spelling) bytes() []byte { return s.read[:s.size] }

// take reads a byte, and notes it in raw.
func (h *Host) take(raw *spelling) (byte, error) {
	b, err := h.ReadByte()
	if err == nil {
		raw.read[raw.size] = b
		raw.size++
	}
	return b, err
}

const byteOrderMark = 0xfeff

// ReadChar gives the next character of the input, or -1 at its end. A byte that starts no character
// of UTF-8 is one of Latin-1. Byte-order marks are skipped, and half of a pair of UTF-16 is U+FFFD.
func (h *Host) ReadChar() (rune, error) {
	for {
		r, err := h.nextRune()
		switch {
		case errors.Is(err, io.EOF):
			return -1, nil
		case !utf8.ValidRune(r):
			return utf8.RuneError, err
		case err != nil || r != byteOrderMark:
			return r, err
		}
	}
}

func (h *Host) nextRune() (rune, error) {
	raw := new(spelling)
	first, err := h.take(raw)
	if err != nil {
		return 0, err
	}
	if h.in.mark != 0 || first >= bigEndian {
		return h.decode(first, raw)
	}
	for err == nil && !utf8.FullRune(raw.bytes()) {
		_, err = h.take(raw)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	r, size := utf8.DecodeRune(raw.bytes())
	if h.in.giveBack(raw.bytes()[size:]); size == 1 {
		return rune(first), nil
	}
	return r, nil
}

// nextCharacter gives the next character of the input in ASCII, or ? for one that no number may hold.
// The input is in UTF-8 or Latin-1, or in UTF-16 after a byte-order mark.
func (h *Host) nextCharacter(raw *spelling) (byte, error) {
	first, err := h.take(raw)
	if err != nil || h.in.mark == 0 && 0 < first && first < utf8.RuneSelf {
		return first, err
	}
	r, err := h.decode(first, raw)
	switch {
	case errors.Is(err, io.EOF):
		return '?', nil
	case err != nil:
		return 0, err
	case h.in.mark != 0 && 0 < r && r < utf8.RuneSelf:
		return byte(r), nil
	}
	for _, typeset := range plainRanges {
		if typeset.first <= r && r <= typeset.last {
			return typeset.plain, nil
		}
	}
	return '?', nil
}

// decode reads the rest of a character.
func (h *Host) decode(first byte, raw *spelling) (rune, error) {
	if h.in.mark == 0 && first >= bigEndian {
		h.in.mark = first
	}
	if h.in.mark != 0 {
		second, err := h.take(raw)
		if h.in.mark == littleEndian {
			first, second = second, first
		}
		return rune(first)<<8 | rune(second), err
	}
	if first == 0xa0 { // the no-break space of Latin-1
		return rune(first), nil
	}
	if first < 0xc0 || first >= 0xf0 {
		return utf8.RuneError, nil
	}
	r := rune(first & 0x1f)
	for range 1 + first>>5&1 {
		next, err := h.take(raw)
		if err != nil || utf8.RuneStart(next) {
			return utf8.RuneError, err
		}
		r = r<<6 | rune(next&0x3f)
	}
	return r, nil
}
