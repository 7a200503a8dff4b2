package machine

import (
	"math/big"
	"strings"
	"unicode/utf8"

	"lsem/internal/run/core"
)

// A word is the half of a value that says what it is. Its low bits tell three classes apart:
//
//	n × 2                      a small integer, of 63 bits
//	payload, kind, 01          a boolean, nil, unit or unset
//	payload, kind, 11          a value whose other half points to an object
//
// The payload is a boolean's truth, or the length of a string or an array. An integer is big only
// if it cannot be small, so values with different words are always different.
type word int64

const (
	tagBit       = 1
	objectBits   = 3
	kindShift    = 2
	payloadShift = 16
	// accentBit marks a string that is not all ASCII, and so has more bytes than characters.
	accentBit = 1 << (payloadShift - 1)

	falseWord   = word(core.Bool)<<kindShift | tagBit
	trueWord    = falseWord | 1<<payloadShift
	nilWord     = word(core.Nil)<<kindShift | tagBit
	unitWord    = word(core.Unit)<<kindShift | tagBit
	unsetWord   = word(core.Unset)<<kindShift | tagBit
	bigWord     = word(core.Wide)<<kindShift | objectBits
	stringWord  = word(core.Str)<<kindShift | objectBits
	pairWord    = word(core.Pair)<<kindShift | objectBits
	closureWord = word(core.Closure)<<kindShift | objectBits
	cellWord    = word(core.Cell)<<kindShift | objectBits
	arrayWord   = word(core.Array)<<kindShift | objectBits

	// A value of these kinds is all in its word.
	wordKinds = core.Int32 | core.Bool | core.Nil | core.Unit | core.Unset
)

func small(n int64) word { return word(n << 1) }

func boolean(b bool) word {
	if b {
		return trueWord
	}
	return falseWord
}

func (w word) isSmall() bool  { return w&tagBit == 0 }
func (w word) isInt32() bool  { return w.isSmall() && w == w.wrapped() }
func (w word) isObject() bool { return w&objectBits == objectBits }
func (w word) integer() int64 { return int64(w >> 1) }
func (w word) length() int64  { return int64(w >> payloadShift) }

// wrapped is a small integer reduced to 32 bits.
func (w word) wrapped() word { return w << 31 >> 31 }

// below reports whether w is an integer from 0 to n-1. The rotation makes any other word huge.
func (w word) below(n word) bool { return uint64(w)>>1|uint64(w)<<63 < uint64(n) }

func (w word) kind() core.Kinds {
	switch {
	case w.isInt32():
		return core.Int32
	case w.isSmall():
		return core.Wide
	}
	return core.Kinds(uint16(w&^accentBit) >> kindShift)
}

// A pair is also the object of a cell: its label, then its contents.
type pair struct{ fst, snd value }

type closure struct {
	function *function
	captures []value
}

func constant(c core.Const) value {
	switch c.Kind {
	case core.Int32:
		return value{word: small(int64(c.Int))}
	case core.Bool:
		return value{word: boolean(c.Int != 0)}
	case core.Str:
		return stringValue(c.Str)
	}
	return value{word: word(c.Kind)<<kindShift | tagBit}
}

func stringValue(s string) value {
	if strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return taggedString(s, accentBit)
	}
	return taggedString(s, 0)
}

func fitsWord(n *big.Int) bool { return n.IsInt64() && small(n.Int64()).integer() == n.Int64() }

func integerValue(n *big.Int) value {
	if fitsWord(n) {
		return value{word: small(n.Int64())}
	}
	return bigValue(n)
}

// stored is v as the heap must hold it. Writing a word to a slot leaves the slot's old pointer
// in place, and copying that into an object would chain garbage to it.
func (v value) stored() value {
	if v.word.isObject() {
		return v
	}
	return value{word: v.word}
}
