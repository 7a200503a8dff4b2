package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/typeset"
)

// The classes of tokens that several languages have.
var (
	Names    = &lex.Class{Kind: lex.Name, Measure: measureName}
	Integers = &lex.Class{Kind: lex.Integer, Measure: func(text string) (int, *lex.Fault) { return MeasureInteger(text, 0, "0123456789") }}
)

// SlashComments are those of C.
var SlashComments = []lex.Comment{{Open: "//"}, {Open: "/*", Close: "*/"}}

// StartsName reports whether a text starts with a letter or a _.
func StartsName(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return r == '_' || unicode.IsLetter(r)
}

func measureName(text string) (int, *lex.Fault) {
	if !StartsName(text) {
		return 0, nil
	}
	return nameLength(text), nil
}

// nameLength measures the run of letters, digits, _ and ' that starts a text.
func nameLength(text string) int {
	return typeset.WordLength(text, func(r rune) bool {
		if r < utf8.RuneSelf {
			return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '\''
		}
		return unicode.IsLetter(r) || unicode.IsDigit(r) || typeset.IsApostrophe(r) || unicode.IsMark(r)
	})
}

// MeasureInteger measures a word that starts with a digit. After a prefix of some size, it must hold only certain digits.
func MeasureInteger(text string, prefix int, digits string) (int, *lex.Fault) {
	if text == "" || text[0] < '0' || text[0] > '9' {
		return 0, nil
	}
	size := nameLength(text)
	if word := typeset.NormalName(text[:size]); len(word) <= prefix || strings.Trim(word[prefix:], digits) != "" {
		return size, &lex.Fault{Message: source.Quote(word) + " is neither a number nor a name", Hint: "a name cannot start with a digit"}
	}
	return size, nil
}

// Hinting words syntax errors with the help of a function that knows the language's usual ones, or gives "".
func Hinting(hint func(lex.Mistake) string) func(*lex.Text, lex.Mistake) error {
	return func(text *lex.Text, m lex.Mistake) error { return text.Explain(m, hint(m)) }
}
