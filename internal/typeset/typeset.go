// Package typeset undoes what word processors and PDF files do to the text of a program.
package typeset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// IsBlank reports whether r is a space of any kind, or has no width.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}

// LookAlikes gives the symbols that a typeset character may stand for, the likeliest first.
func LookAlikes(r rune) []string {
	switch r {
	case '−', '–', '‐', '‑':
		return []string{"-"}
	case '×', '∗', '⋅':
		return []string{"*"}
	case '÷', '∕':
		return []string{"/"}
	case '≤', '⩽':
		return []string{"<="}
	case '≥', '⩾':
		return []string{">="}
	case '≠':
		return []string{"<>", "!="}
	case '≔':
		return []string{":="}
	}
	return nil
}

// NormalName composes accents, and undoes the ligatures and apostrophes of typeset text.
func NormalName(name string) string {
	if utf8.RuneCountInString(name) == len(name) {
		return name
	}
	var plain strings.Builder
	for _, r := range name {
		switch {
		case 'ﬀ' <= r && r <= 'ﬆ':
			plain.WriteString(norm.NFKC.String(string(r)))
		case r == '’':
			plain.WriteByte('\'')
		default:
			plain.WriteRune(r)
		}
	}
	return norm.NFC.String(plain.String())
}
