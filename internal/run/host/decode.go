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

// nextCharacter gives the next character of the input in ASCII, or ? for one that no number may hold.
// The input is in UTF-8 or Latin-1, or in UTF-16 after a byte-order mark.
func (h *Host) nextCharacter() (byte, error) {
	first, err := h.ReadByte()
	if err != nil || h.mark == 0 && 0 < first && first < utf8.RuneSelf {
		return first, err
	}
	r, err := h.decode(first)
	switch {
	case errors.Is(err, io.EOF):
		return '?', nil
	case err != nil:
		return 0, err
	case h.mark != 0 && 0 < r && r < utf8.RuneSelf:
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
func (h *Host) decode(first byte) (rune, error) {
	if h.mark == 0 && first >= bigEndian {
		h.mark = first
	}
	if h.mark != 0 {
		second, err := h.ReadByte()
		if h.mark == littleEndian {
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
		next, err := h.ReadByte()
		if err != nil || utf8.RuneStart(next) {
			return utf8.RuneError, err
		}
		r = r<<6 | rune(next&0x3f)
	}
	return r, nil
}
