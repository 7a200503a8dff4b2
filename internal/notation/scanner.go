// Package notation cuts the text of terms and semantics files into tokens, and spells names and
// strings so that they are cut the same way again.
package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/typeset"
)

// A Kind is a class of tokens.
type Kind int

// The kinds of tokens.
const (
	End        Kind = iota
	Invalid         // the scanner's Problem says why
	Name            // a word that is not reserved
	Operator        // a primitive that is written with signs
	Integer         // in decimal, with its sign
	String          // Text holds the characters, with escapes undone
	Mark            // punctuation or a reserved word; λ stands for \ too, and -> for →
	Denotation      // F⟦…⟧: Text is F, and Inside is what the brackets hold
)

// A Token is a word or a sign, with the offsets of its text.
type Token struct {
	Kind       Kind
	Text       string
	Start, End int
	Margin     bool // it starts in column 1

	Inside   string
	InsideAt int
}

// Is reports whether t is the given punctuation, reserved word or operator.
func (t Token) Is(text string) bool {
	return (t.Kind == Mark || t.Kind == Operator) && t.Text == text
}

// A Scanner stands on one token of a file. A copy of it can look ahead.
type Scanner struct {
	Token
	File    *source.File
	Before  int                // where the previous token ended
	Problem *source.Diagnostic // set when the token is Invalid
}

// Scan stands on the first token at or after a place.
func Scan(at source.Pos) Scanner {
	s := Scanner{File: at.File, Token: Token{End: at.Offset}}
	s.Next()
	return s
}

// Pos is where the token starts.
func (s *Scanner) Pos() source.Pos { return s.At(s.Start) }

// At is the place at an offset in the scanner's file.
func (s *Scanner) At(offset int) source.Pos { return source.Pos{File: s.File, Offset: offset} }

// Peek gives the token after this one.
func (s *Scanner) Peek() Token {
	ahead := *s
	ahead.Next()
	return ahead.Token
}

// Expected complains that the token is not what the reader needs.
func (s *Scanner) Expected(what string) *source.Diagnostic {
	switch s.Kind {
	case Invalid:
		return s.Problem
	case End:
		return &source.Diagnostic{Pos: s.At(s.Before), Message: "expected " + what + ", found the end of the file", Incomplete: true}
	}
	return &source.Diagnostic{Pos: s.Pos(), Message: "expected " + what + ", found " + source.Quote(s.File.Text[s.Start:s.End])}
}

var (
	operators = []string{"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "=", "<>"}
	marks     = []string{"(", ")", ".", ",", ";", ":", "!", "->"}
)

// LeadingSign gives the sign with which text starts, in its plain spelling, and its size in text.
func LeadingSign(text string) (sign string, size int) {
	for _, double := range []string{"->", "<=", ">=", "<>"} {
		if strings.HasPrefix(text, double) {
			return double, len(double)
		}
	}
	r, size := utf8.DecodeRuneInString(text)
	if r == '→' {
		return "->", size
	}
	if plain := typeset.LookAlikes(r); len(plain) > 0 {
		return plain[0], size
	}
	return text[:size], size
}

// Next moves to the next token. It stays on an invalid one.
func (s *Scanner) Next() {
	if s.Kind == Invalid {
		return
	}
	text := s.File.Text
	s.Before = s.End
	at := skipBlanks(text, s.End)
	s.Token = Token{Start: at, End: at, Margin: at == 0 || text[at-1] == '\n'}
	rest := text[at:]
	r, _ := utf8.DecodeRuneInString(rest)
	sign, size := LeadingSign(rest)
	switch {
	case rest == "":
	case isDigit(rest, 0):
		s.integer("", 0)
	case sign == "-" && isDigit(rest, size):
		s.integer(sign, size)
	case StartsName(r):
		s.word()
	case r == '"', r == '“', r == '”':
		s.string(size)
	case r == '\\', r == 'λ':
		s.accept(Mark, "λ", size)
	case slices.Contains(operators, sign):
		s.accept(Operator, sign, size)
	case slices.Contains(marks, sign):
		s.accept(Mark, sign, size)
	case r == '⟦', strings.HasPrefix(rest, "[["):
		s.refuse(at, "these brackets follow no semantic function", "name the function first, as in E⟦E1⟧")
	default:
		s.refuse(at, "unexpected character "+source.Quote(rest[:size]), "")
	}
}

func skipBlanks(text string, at int) int {
	for at < len(text) {
		if r, size := utf8.DecodeRuneInString(text[at:]); typeset.IsBlank(r) {
			at += size
		} else if strings.HasPrefix(text[at:], "--") {
			comment, _, _ := strings.Cut(text[at:], "\n")
			at += len(comment)
		} else {
			break
		}
	}
	return at
}

func isDigit(text string, i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }

func (s *Scanner) accept(kind Kind, text string, size int) {
	s.Kind, s.Text, s.End = kind, text, s.Start+size
}

func (s *Scanner) refuse(offset int, message, hint string) {
	s.Kind, s.Problem = Invalid, &source.Diagnostic{Pos: s.At(offset), Message: message, Hint: hint}
}

func (s *Scanner) integer(sign string, signSize int) {
	rest := s.File.Text[s.Start:]
	size := signSize
	for isDigit(rest, size) {
		size++
	}
	s.accept(Integer, sign+rest[signSize:size], size)
	if r, _ := utf8.DecodeRuneInString(rest[size:]); StartsName(r) {
		s.refuse(s.Start, "a name cannot start with a digit", "")
	}
}

func (s *Scanner) word() {
	word := LeadingName(s.File.Text[s.Start:])
	// The micro sign of many keyboards looks just like the Greek letter.
	s.accept(Name, strings.ReplaceAll(typeset.NormalName(word), "\u00b5", "μ"), len(word))
	if IsReserved(word) {
		s.Kind = Mark
		return
	}
	rest := strings.TrimLeft(s.File.Text[s.End:], " \t")
	at := len(s.File.Text) - len(rest)
	if strings.HasPrefix(rest, "⟦") {
		s.brackets(at, "⟦", "⟧")
	} else if strings.HasPrefix(rest, "[[") {
		s.brackets(at, "[[", "]]")
	}
}

// brackets takes the concrete syntax that follows a semantic function, in which [ and ] balance.
func (s *Scanner) brackets(at int, opening, closing string) {
	text, depth := s.File.Text, 0
	s.InsideAt = at + len(opening)
	for i := s.InsideAt; i < len(text) && !strings.HasPrefix(text[i:], "⟦"); i++ {
		switch {
		case strings.HasPrefix(text[i:], closing) && (depth == 0 || closing == "⟧"):
			s.Kind, s.Inside, s.End = Denotation, text[s.InsideAt:i], i+len(closing)
			return
		case text[i] == '[':
			depth++
		case text[i] == ']' && depth > 0:
			depth--
		}
	}
	s.refuse(at, fmt.Sprintf("this %s is never closed", opening), "close it with "+closing)
}
