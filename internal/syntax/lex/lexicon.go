// Package lex cuts the programs of every language into tokens, and words a syntax error from them.
//
// A language gives a Lexicon, which is plain data. At each place the longest token wins; among equals, a
// comment's opener, then a keyword or a sign, then the class that comes first.
package lex

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/internal/text/typeset"
)

// A Lexicon describes a language's tokens.
type Lexicon struct {
	Words    []string // the keywords and the signs
	AnyCase  bool     // keywords match in any letter case
	Classes  []*Class
	Comments []Comment
	Brackets map[string]string // each opening word, and what closes it

	Last  string // the text after this sign is ignored
	Fence string // every bracket is closed before this sign
}

// Keywords lists the words that are not signs.
func (l Lexicon) Keywords() (keywords []string) {
	for _, word := range l.Words {
		if IsKeyword(word) {
			keywords = append(keywords, word)
		}
	}
	return keywords
}

// IsKeyword tells a keyword from a sign.
func IsKeyword(word string) bool {
	r, _ := utf8.DecodeRuneInString(word)
	return startsName(r)
}

// A Kind says what a piece of text is.
type Kind int8

// The kinds. A Variable is a name that a language sets apart by its spelling.
const (
	End Kind = iota
	Keyword
	Symbol
	Name
	Variable
	Integer
	String
	Remark  // a comment
	Invalid // no token at all
)

// A Comment is a kind of comment. Without a Close, it ends with its line.
type Comment struct {
	Open, Close string
	Nested      bool
}

// length measures the comment whose opener, of some size, starts a text. It gives -1 if nothing closes it.
// Only a typeset comment has a typeset end.
func (c Comment) length(text string, opener int) int {
	if c.Close == "" {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	plain := strings.HasPrefix(text, c.Open)
	for i, depth := opener, 1; i < len(text); {
		switch closer := typeset.Spelling(text[i:], c.Close); {
		case closer > 0 && (!plain || strings.HasPrefix(text[i:], c.Close)):
			i += closer
			if depth--; depth == 0 {
				return i
			}
		case c.Nested && strings.HasPrefix(text[i:], c.Open):
			i += len(c.Open)
			depth++
		default:
			i++
		}
	}
	return -1
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) && r != 'λ' }

func continuesName(r rune) bool { return startsName(r) || unicode.IsDigit(r) || unicode.IsMark(r) }

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
