package machine

import (
	"fmt"
	"hash/crc32"
	"strings"
	"unicode/utf8"
	"unsafe"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/machine/heap"
)

// spareBytes is the least room after a string that is growing.
const spareBytes = 32

// onText is the whole of any operation on strings.
func (m *machine) onText(op core.Op, a, b heap.Word) (heap.Word, error) {
	switch op {
	case core.Concat:
		return m.concatenate(a, b)
	case core.StrCompare:
		return heap.Small(int64(strings.Compare(m.Heap.Text(a), m.Heap.Text(b)))), m.charge(int64(min(a.Length(), b.Length())))
	case core.StrHash:
		if !heap.DeepTags.Has(a) {
			return a.SymbolHash(), nil
		}
		text := m.Heap.Text(a)
		return heap.Small(int64(crc32.ChecksumIEEE(unsafe.Slice(unsafe.StringData(text), len(text))) >> 1)), m.charge(int64(len(text)))
	case core.Ord:
		r, _ := utf8.DecodeRuneInString(m.Heap.Text(a))
		return heap.Small(int64(r)), nil
	case core.Chr:
		return heap.Character(rune(a.Int())), nil
	case core.Substring:
		return m.substring(a, int(b.Int()), int(m.operand(2).Int()))
	}
	return m.toText(a)
}

// newString is the value of a text of so many characters, whose memory has been reserved.
func (m *machine) newString(text string, length int64) (heap.Word, error) {
	w, ok := m.Heap.String(text, length)
	if !ok {
		return 0, &host.LimitError{Message: fmt.Sprintf("string limit reached: %d characters in one, or %d of them", heap.MaxLength, heap.MaxStrings)}
	}
	return w, nil
}

// frozen is bytes as a string, for as long as they do not change.
func frozen(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }

// concatenate extends a where it lies, if it is the latest result. No string reaches past that
// one's end, so none changes, and one that is built piece by piece takes linear time.
func (m *machine) concatenate(a, b heap.Word) (heap.Word, error) {
	first, second := m.Heap.Text(a), m.Heap.Text(b)
	size, room := len(first)+len(second), 0
	if unsafe.StringData(first) != unsafe.SliceData(m.built) || len(first) != len(m.built) {
		room = size
	} else if size > cap(m.built) {
		room = size + size/4 + spareBytes
	}
	if err := m.reserveHandle(room); err != nil {
		return 0, err
	}
	if room > 0 || size == 0 {
		m.built = append(make([]byte, 0, room), first...)
	}
	m.built = append(m.built, second...)
	return m.newString(frozen(m.built), int64(a.Length())+int64(b.Length()))
}

func (m *machine) substring(s heap.Word, first, count int) (heap.Word, error) {
	text := m.Heap.Text(s)
	if len(text) == s.Length() {
		text = text[first : first+count]
	} else {
		m.work += int64(first + count)
		text = host.Substring(text, first, count)
	}
	if count != 1 {
		if err := m.reserveHandle(0); err != nil {
			return 0, err
		}
	}
	return m.newString(text, int64(count))
}

func (m *machine) toText(w heap.Word) (heap.Word, error) {
	if w.Kind() == core.Str {
		return w, nil
	}
	text := gathered{output: output{m}}
	if err := m.show(w, false, &text); err != nil {
		return 0, err
	}
	if err := m.reserveHandle(text.Len()); err != nil {
		return 0, err
	}
	return m.newString(text.String(), int64(utf8.RuneCountInString(text.String())))
}
