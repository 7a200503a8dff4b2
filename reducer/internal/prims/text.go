package prims

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// The primitives on strings.

func (w *World) concat(a, b value.Value) (value.Value, error) {
	s, err := expect[lterm.Str](w, a, host.WantString)
	if err != nil {
		return nil, err
	}
	t, err := expect[lterm.Str](w, b, host.WantString)
	if err != nil {
		return nil, err
	}
	size := len(s) + len(t)
	if size > PollInterval {
		if err := w.Host.Reserve(int64(size)); err != nil {
			return nil, err
		}
	}
	w.charge(size)
	return s + t, nil
}

func (w *World) compareStrings(prim lterm.Prim, s, t lterm.Str) lterm.Bool {
	w.charge(min(len(s), len(t)))
	return delta.Ordered(prim, cmp.Compare(s, t)) // UTF-8 sorts as its code points do
}

func (w *World) ord(v value.Value) (value.Value, error) {
	s, err := expect[lterm.Str](w, v, host.WantString)
	if err != nil {
		return nil, err
	}
	r, size := utf8.DecodeRuneInString(string(s))
	if size == 0 || size < len(s) {
		return nil, Mismatch(w.Site, host.WantCharacter, v)
	}
	return int64(r), nil
}

func (w *World) chr(v value.Value) (value.Value, error) {
	if !isInteger(v) {
		return nil, Mismatch(w.Site, host.WantInteger, v)
	}
	n, ok := fitting(v, 32)
	if !ok || !utf8.ValidRune(rune(n)) {
		return nil, Mismatch(w.Site, host.WantCodePoint, v)
	}
	return lterm.Str(rune(n)), nil
}

func (w *World) substring(v, first, count value.Value) (value.Value, error) {
	s, err := expect[lterm.Str](w, v, host.WantString)
	if err != nil {
		return nil, err
	}
	for _, n := range [...]value.Value{first, count} {
		if !isInteger(n) {
			return nil, Mismatch(w.Site, host.WantInteger, n)
		}
	}
	w.charge(len(s))
	length := int64(utf8.RuneCountInString(string(s)))
	i, iFits := fitting(first, 32)
	n, nFits := fitting(count, 32)
	if !iFits || !nFits || i < 0 || n < 0 || i+n > length {
		return nil, host.Fail(w.Site, fmt.Sprintf("%s%s from %s in a string of length %d", host.OutsideString, bare(count), bare(first), length))
	}
	return lterm.Str(host.Substring(string(s), int(i), int(n))), nil
}

func (w *World) toText(v value.Value) (value.Value, error) {
	if is[lterm.Str](v) {
		return v, nil
	}
	var text strings.Builder
	err := w.show(v, func(piece string) error {
		text.WriteString(piece)
		return nil
	})
	w.charge(text.Len())
	return lterm.Str(text.String()), err
}
