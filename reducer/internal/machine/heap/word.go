// Package heap holds the values of the fast machine, and their memory.
//
// A value is one word, whose low bits say what it is:
//
//	integer            0    a small integer, of 63 bits
//	address         tt01    a pair, a cell, a closure or an array
//	               ttt11    a boolean, nil, unit or unset
//	handle         ttt11    a string or a big integer, by its place in a table
//
// Objects are rows of such words, with no header, at addresses that are multiples of 16:
//
//	pair      first, second
//	cell      label, contents
//	closure   the number of its function, captures…
//	array     length, elements…
//
// They are allocated by advancing a pointer, and moved by a copying collector (collect.go). No word
// is a pointer for Go, so machine code may handle them all.
package heap

import "lsem/internal/run/core"

// A Word is a value or, where that is said, an address or a number of bytes.
type Word int64

// WordSize is the size of a word in bytes.
const WordSize = 8

// The tags that are added to the address of an object.
const (
	PairTag Word = iota<<2 | 1
	CellTag
	ClosureTag
	ArrayTag
)

// The values that are constants, and the tags of handles.
const (
	False Word = iota<<2 | 3
	Nil
	Unit
	Unset
	symbolTag // a string that no other word is equal to
	stringTag
	bigTag // an integer is big only if it cannot be small
	moved  // not a value: the collector leaves it in an object that it has copied

	True = False | 1<<tagBits
)

const (
	tagBits = 5
	// Alignment divides the address and the size of every object.
	Alignment = 16
)

// Small is the word of an integer that fits 63 bits.
func Small(n int64) Word { return Word(n << 1) }

// FitsSmall reports whether n fits 63 bits.
func FitsSmall(n int64) bool { return Small(n).Int() == n }

// Bool is the word of b.
func Bool(b bool) Word {
	if b {
		return True
	}
	return False
}

// IsSmall reports whether w is a small integer.
func (w Word) IsSmall() bool { return w&1 == 0 }

// IsInt32 reports whether w is an integer that fits 32 bits.
func (w Word) IsInt32() bool { return w.IsSmall() && w == w.Wrapped() }

// IsPair reports whether w is a pair.
func (w Word) IsPair() bool { return w.objectTag() == PairTag }

// Int is the integer that a small one stands for.
func (w Word) Int() int64 { return int64(w >> 1) }

// Wrapped is a small integer reduced to 32 bits.
func (w Word) Wrapped() Word { return w << 31 >> 31 }

func (w Word) isObject() bool  { return w&3 == 1 }
func (w Word) objectTag() Word { return w & (Alignment - 1) }
func (w Word) tag() Word       { return w & (1<<tagBits - 1) }

// Field is word number i of an object.
func (w Word) Field(i int) Word { return *At(w&^(Alignment-1) + Word(i)*WordSize) }

// SizeOf is the size in bytes of an object of so many words.
func SizeOf(words int64) Word { return Word(words*WordSize+Alignment-1) &^ (Alignment - 1) }

// Kind is the one kind of w.
func (w Word) Kind() core.Kinds {
	switch {
	case w.IsInt32():
		return core.Int32
	case w.isObject():
		return objectKinds[w>>2&3]
	case w.IsSmall():
		return core.Wide
	}
	return otherKinds[w>>2&7]
}

var (
	objectKinds = [4]core.Kinds{core.Pair, core.Cell, core.Closure, core.Array}
	otherKinds  = [8]core.Kinds{core.Bool, core.Nil, core.Unit, core.Unset, core.Str, core.Str, core.Wide}
)

// Tags is a set of values that their five low bits tell from all others. Bit i is set if the words
// that end in i belong, so one shift tests for any set of kinds.
type Tags uint32

const (
	// SmallTags are the small integers.
	SmallTags Tags = 0x55555555
	// DeepTags are the values that cannot be compared as words, if both are among them.
	DeepTags Tags = 0x10001<<PairTag | 0x10001<<ClosureTag | 1<<stringTag | 1<<bigTag
)

// TagsOf is the least set that holds all values of the given kinds.
func TagsOf(kinds core.Kinds) Tags {
	var tags Tags
	if kinds&core.Integer != 0 {
		tags = SmallTags
	}
	for w := Word(1); w < moved; w += 2 {
		if w.Kind()&kinds != 0 {
			tags |= 1 << w
		}
	}
	return tags
}

// Has reports whether w is in the set.
func (t Tags) Has(w Word) bool { return t>>(w&31)&1 != 0 }
