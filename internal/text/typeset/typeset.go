// Package typeset undoes what word processors and PDF files do to the text of a program.
//
// The text itself is never changed, so that messages quote what was typed and strings keep what they
// hold. Every reader asks this package what a stretch of it stands for.
package typeset

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

// ZeroWidthSpace cannot be seen, and yet parts two words.
const ZeroWidthSpace = '\u200b'

// UTF8 reads text in UTF-8 or Windows-1252. Files that went through two editors mix both, so each character is judged alone.
func UTF8(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	var text strings.Builder
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		text.WriteRune(r)
		data = data[size:]
	}
	return text.String()
}

// IsBlank reports whether r is a space of any kind, or invisible.
func IsBlank(r rune) bool { return unicode.IsSpace(r) || r == ZeroWidthSpace || IsInvisible(r) }

// IsInvisible reports whether r counts for nothing, even inside a word: a soft hyphen, a joiner,
// a byte-order mark, a mark of direction.
func IsInvisible(r rune) bool {
	return r > unicode.MaxASCII && r != ZeroWidthSpace && unicode.Is(unicode.Cf, r)
}

// isNoBreak recognises the spaces that French typography puts before ; : ! ? and inside « ».
func isNoBreak(r rune) bool { return r == '\u00a0' || r == '\u202f' }

// IsApostrophe reports whether r stands for ' in a name.
func IsApostrophe(r rune) bool { return r == '\'' || r == '’' || r == '′' }

// Columns counts the characters of a text as its reader would: an accent is part of its letter.
func Columns(text string) (count int) {
	for _, r := range text {
		if r < utf8.RuneSelf || !IsInvisible(r) && !unicode.In(r, unicode.Mn, unicode.Me) {
			count++
		}
	}
	return count
}

// WordLength measures the run of a word's characters that starts a text, with whatever is invisible among them.
func WordLength(text string, inWord func(rune) bool) (length int) {
	for i, r := range text {
		if inWord(r) {
			length = i + utf8.RuneLen(r)
		} else if length == 0 || !IsInvisible(r) {
			break
		}
	}
	return length
}

// NormalName gives the one spelling of a name: with its accents composed, with plain letters for
// ligatures and mathematical italics, with plain signs, and with nothing invisible.
func NormalName(name string) string {
	if utf8.RuneCountInString(name) == len(name) {
		return name
	}
	var plain strings.Builder
	for _, r := range name {
		switch signs := LookAlikes(r); {
		case 'ﬀ' <= r && r <= 'ﬆ', '𝐀' <= r && r <= '𝟿', r == 'ℎ':
			plain.WriteString(norm.NFKC.String(string(r)))
		case IsApostrophe(r):
			plain.WriteByte('\'')
		case signs != nil:
			plain.WriteString(signs[0])
		case !IsInvisible(r) && !isNoBreak(r):
			plain.WriteRune(r)
		}
	}
	return norm.NFC.String(plain.String())
}

// Advice says what to do about a character that no reader takes, or gives "".
func Advice(r rune) string {
	switch r {
	case '\x1b':
		return "this is a terminal's colour code: save the text without its colours"
	case utf8.RuneError:
		return "a character was lost when the text was copied or converted: type it again"
	case '´', 'ˆ', '¨', '¸':
		return "copying from a PDF can part an accent from its letter: type the word again"
	}
	return ""
}
