package lex

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/internal/text/typeset"
)

// A Terminal numbers a word or a class of a lexicon: the words come first, then the classes.
type Terminal int32

// The terminals that every lexicon has. No rule takes the last two, so that an earlier mistake is reported first.
const (
	EOF       Terminal = iota
	Stray              // a character that starts no token
	Malformed          // a token or a comment with a fault, which ends the text
	firstWord
)

// A Lexer is a lexicon, indexed for reading.
type Lexer struct {
	Lexicon
	openers   []opener
	byFirst   [utf8.RuneSelf][]opener // those that may start with a character of ASCII
	terminals map[string]Terminal     // by the folded word
	closes    []Terminal              // for each opening bracket, what closes it
}

// An opener is a word, or else the start of a comment.
type opener struct {
	text     string
	terminal Terminal
	comment  *Comment
}

// New indexes a lexicon. Of two words that differ in letter case alone, where that does not count, the first is kept.
func New(lexicon Lexicon) *Lexer {
	l := &Lexer{Lexicon: lexicon, terminals: map[string]Terminal{}}
	l.Words = nil
	for i, c := range l.Comments {
		l.openers = append(l.openers, opener{text: c.Open, comment: &l.Comments[i]})
	}
	for _, word := range lexicon.Words {
		if l.Terminal(word) == EOF {
			terminal := firstWord + Terminal(len(l.Words))
			l.Words, l.terminals[l.fold(word)] = append(l.Words, word), terminal
			l.openers = append(l.openers, opener{text: word, terminal: terminal})
		}
	}
	// A form that is written with ≤ or − also reads what a keyboard has for it.
	for _, word := range l.Words {
		if plain := typeset.NormalName(word); plain != word && plain != "" && l.Terminal(plain) == EOF {
			l.openers = append(l.openers, opener{text: plain, terminal: l.Terminal(word)})
		}
	}
	for _, o := range l.openers {
		first := rune(o.text[0])
		if first >= utf8.RuneSelf {
			continue
		}
		l.byFirst[first] = append(l.byFirst[first], o)
		if other := unicode.ToUpper(first) + unicode.ToLower(first) - first; l.AnyCase && other != first {
			l.byFirst[other] = append(l.byFirst[other], o)
		}
	}
	l.closes = make([]Terminal, l.Terminals())
	for open, closer := range l.Brackets {
		if t := l.Terminal(open); t != EOF {
			l.closes[t] = l.Terminal(closer)
		}
	}
	return l
}

func (l *Lexer) fold(word string) string {
	if l.AnyCase {
		return strings.ToLower(word)
	}
	return word
}

// Terminals counts the terminals.
func (l *Lexer) Terminals() int { return int(firstWord) + len(l.Words) + len(l.Classes) }

// Terminal finds a word, or gives EOF.
func (l *Lexer) Terminal(word string) Terminal { return l.terminals[l.fold(word)] }

// ClassTerminal finds a class of the lexicon.
func (l *Lexer) ClassTerminal(c *Class) Terminal {
	return firstWord + Terminal(len(l.Words)+slices.Index(l.Classes, c))
}

// Spell gives the word that a terminal stands for, or "".
func (l *Lexer) Spell(t Terminal) string {
	if i := int(t - firstWord); i >= 0 && i < len(l.Words) {
		return l.Words[i]
	}
	return ""
}

// Class gives the class that a terminal stands for, or nil.
func (l *Lexer) Class(t Terminal) *Class {
	if i := int(t-firstWord) - len(l.Words); i >= 0 && i < len(l.Classes) {
		return l.Classes[i]
	}
	return nil
}

// A Match is the token that starts a text, or the opener of the comment that does.
type Match struct {
	Terminal Terminal
	Size     int
	Comment  *Comment
	Fault    *Fault
}

// Next takes the longest token that starts a text, which must not be empty.
func (l *Lexer) Next(text string) (m Match) {
	if text[0] < utf8.RuneSelf {
		for _, o := range l.byFirst[text[0]] {
			if n := len(o.text); n > m.Size && n <= len(text) && (text[:n] == o.text || l.AnyCase && strings.EqualFold(text[:n], o.text)) {
				m = Match{Terminal: o.terminal, Size: n, Comment: o.comment}
			}
		}
	}
	for i, class := range l.Classes {
		if first := text[0]; first < utf8.RuneSelf && !class.mayStart(first) {
			continue
		}
		if size, fault := class.measure(text); size > m.Size {
			m = Match{Terminal: firstWord + Terminal(len(l.Words)+i), Size: size, Fault: fault}
		}
	}
	if !isASCII(text[:min(m.Size+2, len(text))]) {
		m = l.typeset(text, m)
	}
	if m.Size == 0 {
		_, size := utf8.DecodeRuneInString(text)
		return Match{Terminal: Stray, Size: size}
	}
	return m
}

// typeset looks for a word that beats a match, among those that are not ASCII or not written plainly.
func (l *Lexer) typeset(text string, m Match) Match {
	for _, o := range l.openers {
		size := typeset.Spelling(text, o.text)
		exact := size > 0 && text[:size] == o.text
		if size > m.Size || size > 0 && size == m.Size && m.Comment == nil && (exact || l.Class(m.Terminal) != nil) {
			m = Match{Terminal: o.terminal, Size: size, Comment: o.comment}
		}
	}
	size := max(m.Size, typeset.WordLength(text, continuesName))
	if word := typeset.NormalName(text[:size]); m.Comment == nil && IsKeyword(word) && l.Terminal(word) != EOF {
		return Match{Terminal: l.Terminal(word), Size: size}
	}
	return m
}

// Glues reports whether a token would be read otherwise if another text touched it.
func (l *Lexer) Glues(token, next string) bool {
	return token != "" && l.Next(token+next).Size > len(token)
}

func (l *Lexer) kind(t Terminal) Kind {
	switch word := l.Spell(t); {
	case t == EOF:
		return End
	case t == Stray || t == Malformed:
		return Invalid
	case word == "":
		return l.Class(t).Kind
	case IsKeyword(word):
		return Keyword
	}
	return Symbol
}

// skipBlanks gives the first offset, from one on, that is not white space.
func skipBlanks(text string, at int) int {
	for at < len(text) && (text[at] == ' ' || text[at] == '\n') {
		at++
	}
	if at == len(text) || ' ' < text[at] && text[at] < utf8.RuneSelf {
		return at
	}
	return len(text) - len(strings.TrimLeftFunc(text[at:], typeset.IsBlank))
}

// A Span is a token or a comment, for highlighting.
type Span struct {
	Kind       Kind
	Start, End int
}

// Highlight classifies any text, be it half typed: a string that is still open ends with its line, and a comment with the text.
func (l *Lexer) Highlight(text string) (spans []Span) {
	for at := skipBlanks(text, 0); at < len(text); {
		rest := text[at:]
		m := l.Next(rest)
		kind := Remark
		if m.Comment == nil {
			kind = l.kind(m.Terminal)
		} else if m.Size = m.Comment.length(rest, m.Size); m.Size < 0 {
			m.Size = len(rest)
		}
		if m.Fault != nil && kind == String {
			m.Size = Comment{}.length(rest, 0)
		}
		spans = append(spans, Span{kind, at, at + m.Size})
		if at = skipBlanks(text, at+m.Size); l.Last != "" && l.Spell(m.Terminal) == l.Last && at < len(text) {
			return append(spans, Span{Remark, at, len(text)})
		}
	}
	return spans
}
