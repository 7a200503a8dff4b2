package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

// scan takes the token that starts rest.
func (s *scanner) scan(rest string) (lexer.TokenType, string, error) {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case startsName(r):
		class, word := s.word(rest)
		return class, word, nil
	case startsWithDigit(rest):
		return s.integer("", rest)
	case s.SignedIntegers && startsWithDigit(rest[size:]) && typeset.Spelling(rest, "-") > 0:
		s.offset += size
		return s.integer("-", rest[size:])
	case s.Strings && typeset.IsQuote(r):
		return s.quoted(rest)
	}
	if symbol, size := typeset.LongestSpelling(rest, s.Symbols); size > 0 {
		s.offset += size
		return Symbol, symbol, nil
	}
	// A stray character is a token that no rule takes, so that an earlier mistake is reported first.
	s.offset += size
	return Symbol, rest[:size], nil
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

// NameLength measures the run of letters, digits, _ and ' that starts a text.
func NameLength(text string) int { return typeset.WordLength(text, continuesName) }

func (s *scanner) word(rest string) (lexer.TokenType, string) {
	length := NameLength(rest)
	if s.NameLength != nil {
		length = max(s.NameLength(rest), 1)
	}
	s.offset += length
	word := typeset.NormalName(rest[:length])
	if keyword, ok := s.keywords[s.fold(word)]; ok {
		return Keyword, keyword
	}
	if r, _ := utf8.DecodeRuneInString(word); s.CapitalVariables && unicode.IsUpper(r) {
		return Variable, word
	}
	return Name, word
}

func (s *scanner) integer(sign, rest string) (lexer.TokenType, string, error) {
	length := NameLength(rest)
	text := typeset.NormalName(rest[:length])
	body, digits := text, "0123456789"
	if s.PrefixedIntegers && len(text) > 2 && text[0] == '0' {
		switch text[1] {
		case 'x', 'X':
			body, digits = text[2:], "0123456789abcdefABCDEF"
		case 'o', 'O':
			body, digits = text[2:], "01234567"
		case 'b', 'B':
			body, digits = text[2:], "01"
		}
	}
	if strings.Trim(body, digits) != "" {
		return 0, "", refuse(s.file, s.offset, source.Quote(text)+" is neither a number nor a name", "a name cannot start with a digit")
	}
	s.offset += length
	return Integer, sign + text, nil
}

// quoted takes a string, and gives it with plain quotes.
func (s *scanner) quoted(rest string) (lexer.TokenType, string, error) {
	literal, closed := typeset.Quoted(rest)
	if !closed {
		return 0, "", refuse(s.file, s.offset, "this string is never closed", "end it with `\"` on the same line; a line end is written \\n")
	}
	var body strings.Builder
	escaped := false
	for i, r := range rest[literal.Start:literal.End] {
		if escaped && typeset.IsQuote(r) {
			r = '"'
		}
		if escaped && !strings.ContainsRune(`nt"\`, r) {
			return 0, "", refuse(s.file, s.offset+literal.Start+i-1, "unknown escape "+source.Quote(`\`+string(r))+" in a string", `the escapes are \n, \t, \" and \\`)
		}
		body.WriteRune(r)
		escaped = !escaped && r == '\\'
	}
	s.offset += literal.Size
	return String, `"` + body.String() + `"`, nil
}
