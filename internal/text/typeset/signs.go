package typeset

import (
	"strings"
	"unicode/utf8"
)

var lookAlikes = map[rune][]string{
	'−': {"-"}, '–': {"-"}, '‐': {"-"}, '‑': {"-"}, '—': {"-", "--"},
	'×': {"*"}, '∗': {"*"}, '⋅': {"*"},
	'÷': {"/"}, '∕': {"/"}, '⁄': {"/"},
	'≤': {"<="}, '⩽': {"<="},
	'≥': {">="}, '⩾': {">="},
	'≠': {"<>", "!="},
	'≔': {":="}, '∶': {":"},
	'→': {"->"},
	'∣': {"|"},
}

// LookAlikes gives the symbols that a typeset character may stand for, the likeliest first.
func LookAlikes(r rune) []string {
	if r < utf8.RuneSelf {
		return nil
	}
	return lookAlikes[r]
}

// Spelling measures the start of a text that stands for a symbol, or gives 0: −> spells ->, and so does →.
func Spelling(text, symbol string) (size int) {
	if text == "" || symbol == "" || text[0] < utf8.RuneSelf && text[0] != symbol[0] && text[0] != '=' { // which may be struck through
		return 0
	}
	for symbol != "" {
		r, n := leadingSign(text[size:])
		rest, matches := cutSign(symbol, r)
		switch {
		case n == 0:
			return 0
		case matches:
			symbol = rest
		case size == 0 || !IsInvisible(r) && !(isNoBreak(r) && strings.IndexByte(";:!?", symbol[0]) >= 0):
			return 0
		}
		size += n
	}
	return size
}

// SpacedSpelling is Spelling for a sign that French typography sets apart from the word before it.
func SpacedSpelling(text, symbol string) int {
	rest := strings.TrimLeftFunc(text, isNoBreak)
	if size := Spelling(rest, symbol); size > 0 {
		return len(text) - len(rest) + size
	}
	return 0
}

// LongestSpelling finds the symbol that takes most of the start of a text. Among equals the first wins.
func LongestSpelling(text string, symbols []string) (longest string, size int) {
	for _, symbol := range symbols {
		if n := Spelling(text, symbol); n > size {
			longest, size = symbol, n
		}
	}
	return longest, size
}

func leadingSign(text string) (r rune, size int) {
	const struckEqual = "=\u0338" // ≠, decomposed
	if strings.HasPrefix(text, struckEqual) {
		return '≠', len(struckEqual)
	}
	return utf8.DecodeRuneInString(text)
}

// cutSign takes from the start of a symbol as much as r stands for.
func cutSign(symbol string, r rune) (rest string, found bool) {
	if first, size := utf8.DecodeRuneInString(symbol); first == r {
		return symbol[size:], true
	}
	for _, sign := range LookAlikes(r) {
		if after, ok := strings.CutPrefix(symbol, sign); ok {
			rest, found = after, true
		}
	}
	return rest, found
}

// IsQuote reports whether r may open a string.
func IsQuote(r rune) bool { return r == '"' || r == '“' || r == '”' || r == '„' || r == '«' }

// A Literal is the extent of a string: its contents run from Start to End, and its closing quote up to Size.
type Literal struct{ Start, End, Size int }

// Quoted measures the string whose opening quote starts a text, and reports whether it is closed on its line.
// A typeset quote belongs to the contents of a plain string, unless nothing else would close that.
func Quoted(text string) (l Literal, closed bool) {
	opener, start := utf8.DecodeRuneInString(text)
	closers := "”"
	switch opener {
	case '„':
		closers = "”“"
	case '«':
		closers = "»"
	}
	escaped := false
	for i, r := range text[start:] {
		if r == '\n' {
			break
		}
		if !escaped && (r == '"' || !closed && strings.ContainsRune(closers, r)) {
			l, closed = Literal{start, start + i, start + i + utf8.RuneLen(r)}, true
			if r == '"' || opener != '"' {
				break
			}
		}
		escaped = !escaped && r == '\\'
	}
	if closed && opener == '«' {
		l = l.unpadded(text)
	}
	return l, closed
}

// unpadded drops the no-break space that comes with each guillemet.
func (l Literal) unpadded(text string) Literal {
	if r, size := utf8.DecodeRuneInString(text[l.Start:l.End]); isNoBreak(r) {
		l.Start += size
	}
	r, size := utf8.DecodeLastRuneInString(text[l.Start:l.End])
	if before := text[:l.End-size]; isNoBreak(r) && (len(before)-len(strings.TrimRight(before, `\`)))%2 == 0 { // not escaped
		l.End -= size
	}
	return l
}
