// Package notation cuts the text of terms and semantics files into tokens, and spells names and
// strings so that they are cut the same way again.
package notation

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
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
	Mark            // punctuation or a reserved word; one that has two spellings has the Text λ, ->, ↦, ∘, ∧ or ∨
	Denotation      // F⟦…⟧: Text is F, which sugar lacks, and Inside is what the brackets hold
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

// A Dialect is what the cutting of a text depends on.
type Dialect struct {
	Infix bool // a - is never part of a number, and << is ∘
	Terms bool // it is a .lam file, in which # starts a comment too
}

// A Scanner stands on one token of a file. A copy of it can look ahead.
type Scanner struct {
	Token
	Dialect
	File    *source.File
	Before  int                // where the previous token ended
	Problem *source.Diagnostic // set when the token is Invalid
}

// Scan stands on the first token at or after a place.
func Scan(at source.Pos) Scanner { return Dialect{}.Scan(at) }

// Scan stands on the first token at or after a place.
func (d Dialect) Scan(at source.Pos) Scanner {
	s := Scanner{Dialect: d, File: at.File, Token: Token{End: at.Offset}}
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
	problem := &source.Diagnostic{Pos: s.Pos(), Message: "expected " + what + ", found " + source.Quote(s.File.Text[s.Start:s.End])}
	switch rest := s.File.Text[s.Start:]; {
	case s.Kind == Mark && IsReserved(s.Text) && s.Margin && s.Peek().Is("="):
		problem.Hint = ReservedHint
	case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "/*"), strings.HasPrefix(rest, "(*"):
		problem.Hint = "a comment starts with `--`, and ends with its line"
	}
	return problem
}

var (
	operators = []string{"+", "-", "*", "/", "%", "<", "<=", ">", ">=", "=", "<>"}
	marks     = []string{"(", ")", ".", ",", ";", ":", "!", "->"}
	signs     = slices.Concat(operators, marks, []string{":="})

	// bookSigns are those of the abbreviations, by their spellings.
	bookSigns = map[string]string{
		"|": "|", "::": "::", "∷": "::", "↦": "↦", "⟼": "↦", "|->": "↦", "⟶": "->",
		"∘": "∘", "◦": "∘", "<<": "∘", "⊥": "⊥", "∧": "∧", "&&": "∧", "∨": "∨", "||": "∨",
	}
	bookSpellings = slices.Sorted(maps.Keys(bookSigns))
)

// LeadingSign gives the sign with which text starts, in its plain spelling, and its size in text.
func LeadingSign(text string) (sign string, size int) {
	if sign, size = typeset.LongestSpelling(text, signs); size > 0 {
		return sign, size
	}
	_, size = utf8.DecodeRuneInString(text)
	return text[:size], size
}

// StartsComment reports whether text starts with --, however that was typeset.
func StartsComment(text string) bool { return typeset.Spelling(text, "--") > 0 }

// MayHoldComment reports whether anything in a line, be it in a string, looks like the start of a comment.
func MayHoldComment(line string) bool {
	for i := range line {
		if StartsComment(line[i:]) {
			return true
		}
	}
	return false
}

// CutComment parts a line of free text from its comment, which comes after a blank: a file's name may hold dashes.
func CutComment(line string) (text, comment string) {
	for i, r := range line {
		if typeset.IsBlank(r) && StartsComment(line[i+utf8.RuneLen(r):]) {
			return line[:i], line[i+utf8.RuneLen(r):]
		}
	}
	return line, ""
}

// Next moves to the next token. It stays on an invalid one.
func (s *Scanner) Next() {
	if s.Kind == Invalid {
		return
	}
	text := s.File.Text
	s.Before = s.End
	at := s.skipBlanks(text, s.End)
	s.Token = Token{Start: at, End: at, Margin: startsLine(text, at)}
	rest := text[at:]
	r, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
	case isDigit(rest, 0):
		s.integer("", 0)
	case StartsName(r):
		s.word()
	case typeset.IsQuote(r):
		s.string()
	case r == '⟦':
		s.brackets(at, "⟦", "⟧")
	case strings.HasPrefix(rest, "[["):
		s.brackets(at, "[[", "]]")
	case r == 'λ', strings.ContainsRune("(),.;[]", r): // the commonest signs, which start no others
		s.accept(Mark, rest[:utf8.RuneLen(r)], utf8.RuneLen(r))
	case r == '=' && strings.HasPrefix(rest, "= "):
		s.accept(Operator, "=", 1)
	default:
		s.sign(r)
	}
}

func (s *Scanner) sign(r rune) {
	at, rest := s.Start, s.File.Text[s.Start:]
	sign, size := LeadingSign(rest)
	switch book, length := typeset.LongestSpelling(rest, bookSpellings); {
	case length > 0 && (book != "<<" || s.Infix):
		s.accept(Mark, bookSigns[book], length)
	case sign == "-" && isDigit(rest, size) && !s.Infix:
		s.integer(sign, size)
	case r == '\\', isLambda(r):
		s.accept(Mark, "λ", size)
	case slices.Contains(operators, sign):
		s.accept(Operator, sign, size)
	case slices.Contains(marks, sign):
		s.accept(Mark, sign, size)
	case r == '¬':
		s.refuse(at, "unexpected character `¬`", "negation is written `not`")
	case sign == ":=":
		s.refuse(at, "unexpected "+source.Quote(rest[:size]), "a term has no assignment: definitions and `let` are written with `=`")
	default:
		s.refuse(at, "unexpected character "+source.Quote(rest[:size]), typeset.Advice(r))
	}
}

func (d Dialect) skipBlanks(text string, at int) int {
	for at < len(text) {
		if r, size := utf8.DecodeRuneInString(text[at:]); typeset.IsBlank(r) {
			at += size
		} else if StartsComment(text[at:]) || r == '#' && d.Terms && isHashComment(text, at) {
			comment, _, _ := strings.Cut(text[at:], "\n")
			at += len(comment)
		} else {
			break
		}
	}
	return at
}

// isHashComment leaves out the # of f #1, which is no comment in any notation.
func isHashComment(text string, at int) bool {
	return startsLine(text, at) || at+1 == len(text) || text[at+1] == ' ' || text[at+1] == '#' || text[at+1] == '\n'
}

// startsLine disregards what takes no room: a byte-order mark, or the page break of a PDF.
func startsLine(text string, at int) bool {
	before := strings.TrimRightFunc(text[:at], func(r rune) bool {
		return r == '\f' || r == typeset.ZeroWidthSpace || typeset.IsInvisible(r)
	})
	return before == "" || before[len(before)-1] == '\n'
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
	size := signSize + typeset.WordLength(rest[signSize:], func(r rune) bool { return '0' <= r && r <= '9' })
	s.accept(Integer, sign+typeset.NormalName(rest[signSize:size]), size)
	if r, _ := utf8.DecodeRuneInString(rest[size:]); StartsName(r) {
		s.refuse(s.Start, "a name cannot start with a digit", "")
	}
}

func (s *Scanner) word() {
	word := LeadingName(s.File.Text[s.Start:])
	// The micro sign of many keyboards looks just like the Greek letter.
	s.accept(Name, strings.ReplaceAll(typeset.NormalName(word), "\u00b5", "μ"), len(word))
	if IsReserved(s.Text) {
		s.Kind = Mark
		return
	}
	rest := strings.TrimLeftFunc(s.File.Text[s.End:], func(r rune) bool { return r != '\n' && typeset.IsBlank(r) })
	at := len(s.File.Text) - len(rest)
	if strings.HasPrefix(rest, "⟦") {
		s.brackets(at, "⟦", "⟧")
	} else if strings.HasPrefix(rest, "[[") {
		s.brackets(at, "[[", "]]")
	}
}

// brackets takes concrete syntax, in which [ and ] balance unless they are quoted.
func (s *Scanner) brackets(at int, opening, closing string) {
	s.InsideAt = at + len(opening)
	rest := s.File.Text[s.InsideAt:]
	size := patternLength(rest, closing, true)
	if size < 0 { // a quote may also be a sign of the language
		size = patternLength(rest, closing, false)
	}
	if size < 0 {
		hint := "close it with " + closing
		if opening == "[[" {
			hint += "; or, for a list of lists, write `[ [`"
		}
		s.refuse(at, fmt.Sprintf("this %s is never closed", opening), hint)
		return
	}
	s.Kind, s.Inside, s.End = Denotation, rest[:size], s.InsideAt+size+len(closing)
}

var quotedToken = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^"([^"\\\s]|\\.)*"`) })

// patternLength finds the closing bracket, or gives -1.
func patternLength(text, closing string, quotes bool) int {
	depth := 0
	for i := 0; i < len(text) && !strings.HasPrefix(text[i:], "⟦"); i++ {
		switch {
		case strings.HasPrefix(text[i:], closing) && (depth == 0 || closing == "⟧"):
			return i
		case text[i] == '"' && quotes:
			i += max(len(quotedToken().FindString(text[i:]))-1, 0)
		case text[i] == '[':
			depth++
		case text[i] == ']' && depth > 0:
			depth--
		}
	}
	return -1
}
