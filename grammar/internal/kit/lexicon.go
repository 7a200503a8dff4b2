package kit

import (
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/tree"
	"lsem/internal/text/typeset"
)

// A Token's Value is a keyword or symbol as the Lexicon spells it, a name in normal form, or a literal
// with plain signs and quotes. Lines and columns are found from offsets, so Pos.Column is free to hold its length in bytes.
type Token = lexer.Token

// End is the offset just past a token.
func End(t Token) int { return t.Pos.Offset + t.Pos.Column }

// The classes of tokens.
const (
	Keyword lexer.TokenType = iota + 1
	Symbol
	Name
	Variable
	Integer
	String
	malformed
)

// A Lexicon describes a language's tokens.
type Lexicon struct {
	Keywords []string // reserved; a tag may also quote a word that is not, which then matches a name
	AnyCase  bool     // keywords match in any letter case
	Symbols  []string
	Brackets map[string]string // each opening keyword or symbol, and what closes it

	LineComment   string
	BlockComments []BlockComment

	Strings          bool   // in double quotes, with \n \t \" \\
	SignedIntegers   bool   // a - that touches a digit is a sign
	PrefixedIntegers bool   // 0x, 0o and 0b
	CapitalVariables bool   // a name that starts with a capital is a Variable
	Last             string // the text after this symbol is ignored
	Fence            string // every bracket is closed before this symbol

	// NameLength measures the name that starts a text, where that is more than a run of letters, digits, _ and '.
	NameLength func(text string) int
}

// A BlockComment is a pair of comment delimiters.
type BlockComment struct {
	Open, Close string
	Nests       bool
}

// With gives a lexicon that also has the keywords and symbols of some forms. It reserves only the
// words that start a form or could be taken for more of a sequence, so that a form with a To in it
// leaves programs their name to.
func (l Lexicon) With(forms []*tree.Form) Lexicon {
	l.Keywords, l.Symbols = slices.Clone(l.Keywords), slices.Clone(l.Symbols)
	openEnded := slices.ContainsFunc(forms, endsInSequence)
	for _, form := range forms {
		reserve := true
		for _, item := range form.Items {
			switch {
			case item.Hole != nil:
				reserve = reserve || isSequence(item.Hole)
			case !IsWord(item.Word):
				l.Symbols = append(l.Symbols, item.Word)
			case reserve:
				l.Keywords, reserve = append(l.Keywords, item.Word), openEnded
			}
		}
	}
	return l
}

func isSequence(sort *tree.Sort) bool { return sort.Element != nil || sort.Class == tree.Names }

// endsInSequence disregards a last semicolon, which a program may leave out.
func endsInSequence(form *tree.Form) bool {
	for _, item := range slices.Backward(form.Items) {
		if item.Word != ";" {
			return item.Hole != nil && isSequence(item.Hole)
		}
	}
	return false
}

// IsWord tells a keyword or a name from punctuation.
func IsWord(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return startsName(r)
}

func startsName(r rune) bool { return r == '_' || unicode.IsLetter(r) }

func continuesName(r rune) bool {
	return startsName(r) || unicode.IsDigit(r) || typeset.IsApostrophe(r) || unicode.IsMark(r)
}

// Unquote gives the characters of a String token.
func Unquote(t Token) string {
	body := t.Value[1 : len(t.Value)-1]
	if !strings.Contains(body, `\`) {
		return body
	}
	return strings.NewReplacer(`\n`, "\n", `\t`, "\t", `\"`, `"`, `\\`, `\`).Replace(body)
}

// classes tells participle the names of the token classes. Its parsers are always handed tokens, never text.
type classes struct{}

func (classes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Name": Name, "Variable": Variable, "Integer": Integer, "String": String}
}

func (classes) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }
