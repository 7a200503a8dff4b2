package heap

import (
	"math/big"
	"math/bits"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Strings and big integers are Go's, and a value holds only their place in a table. The collector
// marks the places that it meets, and frees the others.
//
// A string's word also holds its length in characters. A string that is one character, or equal
// to a constant of the program, is always a symbol, so comparing with a constant compares words.

const (
	handleTags Tags = 1<<stringTag | 1<<bigTag

	// LengthShift turns the word of a string, taken as unsigned, into that of its length.
	LengthShift = 32
	// MaxLength bounds the characters of a string, and MaxStrings the number of strings.
	MaxLength  = 1<<31 - 1
	MaxStrings = 1 << (LengthShift - tagBits)

	// HandleSize is about what a string or a big integer takes in bytes, besides its contents.
	HandleSize = 48

	// A character is the symbol whose number is its code point. Constants come after.
	firstConstant = unicode.MaxRune + 1
	// keptDigits is the most words of digits that a free place keeps for its next integer.
	keptDigits = 16
)

// The hash of a symbol is its number, which a mask and a shift take out of its word.
const (
	SymbolMask  = (MaxStrings - 1) << tagBits
	SymbolShift = tagBits - 1
)

// SymbolHash is the hash of a string that is not in DeepTags.
func (w Word) SymbolHash() Word { return w & SymbolMask >> SymbolShift }

type table[T string | big.Int] struct {
	items     []T
	marked    []bool
	free      []int
	constants int // the first places are never freed
}

// add gives a place that is not in use.
func (t *table[T]) add() int {
	if last := len(t.free) - 1; last >= 0 {
		i := t.free[last]
		t.free = t.free[:last]
		return i
	}
	var none T
	t.items, t.marked = append(t.items, none), append(t.marked, false)
	return len(t.items) - 1
}

// sweep frees the places that are not marked, and gives the size of the others.
func (t *table[T]) sweep(release func(*T), size func(*T) int) (live Word) {
	t.free = t.free[:0]
	end := t.constants
	for i := len(t.items) - 1; i >= t.constants; i-- {
		if t.marked[i] {
			t.marked[i], end = false, max(end, i+1)
			live += HandleSize + Word(size(&t.items[i]))
		} else {
			release(&t.items[i])
			t.free = append(t.free, i)
		}
	}
	if len(t.items) > 4*end+1<<16 { // most of the table is a free tail
		t.free = slices.Clone(t.free[len(t.items)-end:])
		t.items, t.marked = slices.Clone(t.items[:end]), slices.Clone(t.marked[:end])
	}
	return live
}

func stringSize(s *string) int { return len(*s) }
func releaseString(s *string)  { *s = "" }
func bigSize(n *big.Int) int   { return cap(n.Bits()) * bits.UintSize / 8 }

func releaseBig(n *big.Int) {
	if cap(n.Bits()) > keptDigits {
		n.SetBits(nil)
	}
}

func (h *Heap) mark(w Word) {
	switch w.tag() {
	case stringTag:
		h.strings.marked[w.stringNumber()] = true
	case bigTag:
		h.bigs.marked[w>>tagBits] = true
	}
}

// Integer is the value of n. It may take n's digits, and leave others in their place.
func (h *Heap) Integer(n *big.Int) Word {
	if n.IsInt64() && FitsSmall(n.Int64()) {
		return Small(n.Int64())
	}
	i := h.bigs.add()
	h.bigs.items[i], *n = *n, h.bigs.items[i]
	return Word(i)<<tagBits | bigTag
}

// Big gives an integer of either size, in scratch if it is small. It is good until the next is made.
func (h *Heap) Big(w Word, scratch *big.Int) *big.Int {
	if w.IsSmall() {
		return scratch.SetInt64(w.Int())
	}
	return &h.bigs.items[w>>tagBits]
}

type symbols struct {
	texts   []string
	words   map[string]Word
	longest int
}

func stringWord(tag Word, number, length int) Word {
	return Small(int64(length))<<LengthShift | Word(number)<<tagBits | tag
}

func (w Word) stringNumber() int { return int(uint32(w) >> tagBits) }

// Length is the number of characters in a string.
func (w Word) Length() int { return int(uint64(w) >> LengthShift >> 1) }

// Character is the string of one code point.
func Character(r rune) Word { return stringWord(symbolTag, int(r), 1) }

// Constant is the value of a string in the program. All of them must come before any other string.
func (h *Heap) Constant(text string) Word {
	s := &h.symbols
	w, known := s.find(text)
	if !known {
		if s.words == nil {
			s.words = map[string]Word{}
		}
		w = stringWord(symbolTag, firstConstant+len(s.texts), utf8.RuneCountInString(text))
		s.texts, s.words[text], s.longest = append(s.texts, text), w, max(s.longest, len(text))
	}
	return w
}

func (s *symbols) find(text string) (Word, bool) {
	if r, size := utf8.DecodeRuneInString(text); size == len(text) && size == utf8.RuneLen(r) {
		return Character(r), true
	}
	if len(text) > s.longest {
		return 0, false
	}
	w, known := s.words[text]
	return w, known
}

// String is the value of a text of so many characters, unless that passes MaxLength or MaxStrings.
func (h *Heap) String(text string, length int64) (Word, bool) {
	if w, known := h.symbols.find(text); known {
		return w, true
	}
	i := h.strings.add()
	h.strings.items[i] = text
	return stringWord(stringTag, i, int(length)), length <= MaxLength && i < MaxStrings
}

// ascii holds the text of the commonest characters, so that they need not be allocated.
var ascii = func() string {
	var text [utf8.RuneSelf]byte
	for i := range text {
		text[i] = byte(i)
	}
	return string(text[:])
}()

// Text is the contents of a string.
func (h *Heap) Text(w Word) string {
	switch i := w.stringNumber(); {
	case w.tag() == stringTag:
		return h.strings.items[i]
	case i < len(ascii):
		return ascii[i : i+1]
	case i < firstConstant:
		return string(rune(i))
	default:
		return h.symbols.texts[i-firstConstant]
	}
}
