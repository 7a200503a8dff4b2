package syntax

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
)

// A word is a piece of a form or of a pattern.
type word struct {
	kind       wordKind
	text       string
	start, end int
	spaced     bool // white space comes before it
	margin     bool // it starts its line
}

type wordKind int

const (
	noWord    wordKind = iota // the text has ended
	plain                     // a metavariable, a keyword or some digits
	sign                      // a token alone, or a run of signs
	quoted                    // text holds what is between the quotes
	ellipsis                  // … or ...
	mark                      // @left: text holds the name
	malformed                 // the scanner's problem says why
)

func (w word) is(text string) bool { return w.kind == sign && w.text == text }

// isEmpty reports whether w stands for the empty form.
func (w word) isEmpty() bool {
	return w.kind == plain && (w.text == "ε" || w.text == "ϵ") || w.kind == quoted && w.text == ""
}

// A scanner stands on one word.
type scanner struct {
	word
	file    *source.File
	limit   int  // where the text ends
	pattern bool // neither comments nor marks are looked for
	before  int  // where the previous word ended
	problem error
}

func scan(at source.Pos) *scanner {
	s := &scanner{file: at.File, limit: len(at.File.Text), word: word{end: at.Offset}}
	s.next()
	return s
}

func (s *scanner) at(offset int) source.Pos { return source.Pos{File: s.file, Offset: offset} }

func (s *scanner) rest() string { return s.file.Text[s.start:s.limit] }

func refuse(pos source.Pos, message, hint string, notes ...source.Note) error {
	return source.Diagnostics{{Pos: pos, Message: message, Hint: hint, Notes: notes}}
}

// skipTo goes on from an offset.
func (s *scanner) skipTo(offset int) {
	s.end = offset
	s.next()
}

func (s *scanner) next() {
	text, at := s.file.Text[:s.limit], s.end
	for {
		at = len(text) - len(strings.TrimLeftFunc(text[at:], typeset.IsBlank))
		if s.pattern || !notation.StartsComment(text[at:]) {
			break
		}
		comment, _, _ := strings.Cut(text[at:], "\n")
		at += len(comment)
	}
	line := strings.TrimRightFunc(text[:at], func(r rune) bool { return r == '\f' || r == typeset.ZeroWidthSpace || typeset.IsInvisible(r) })
	s.before, s.word = s.end, word{start: at, end: at, spaced: at > s.end, margin: strings.HasSuffix(line, "\n")}
	rest := text[at:]
	take := func(kind wordKind, text string, size int) { s.kind, s.text, s.end = kind, text, at+size }
	switch r, size := utf8.DecodeRuneInString(rest); {
	case rest == "":
	case notation.StartsName(r):
		name := notation.LeadingName(rest)
		take(plain, typeset.NormalName(name), len(name))
	case unicode.IsNumber(r):
		size = typeset.WordLength(rest, unicode.IsNumber)
		take(plain, rest[:size], size)
	case typeset.IsQuote(r):
		s.quotation()
	case r == '…':
		take(ellipsis, "…", size)
	case strings.HasPrefix(rest, "...") && !s.pattern:
		take(ellipsis, "...", len("..."))
	case startsMark(rest) && !s.pattern:
		name := notation.LeadingName(rest[1:])
		take(mark, typeset.NormalName(name), 1+len(name))
	case standsAlone(r):
		take(sign, typeset.NormalName(rest[:size]), size)
	default:
		size += signsLength(rest[size:])
		take(sign, strings.Map(visible, rest[:size]), size)
	}
}

func visible(r rune) rune {
	if typeset.IsInvisible(r) {
		return -1
	}
	return r
}

// standsAlone takes λ as the one letter that starts no name.
func standsAlone(r rune) bool {
	return strings.ContainsRune("()[]{},;…⟦⟧", r) || unicode.IsLetter(r)
}

func startsMark(text string) bool {
	return len(text) > 1 && text[0] == '@' && notation.LeadingName(text[1:]) != ""
}

func signsLength(text string) int {
	for i, r := range text {
		blank := typeset.IsBlank(r) && !typeset.IsInvisible(r)
		if blank || standsAlone(r) || r == '_' || unicode.IsNumber(r) || typeset.IsQuote(r) || startsMark(text[i:]) || strings.HasPrefix(text[i:], "...") {
			return i
		}
	}
	return len(text)
}

func (s *scanner) quotation() {
	literal := notation.Scan(s.at(s.start))
	switch {
	case literal.Kind != notation.String:
		s.kind, s.problem = malformed, source.Diagnostics{literal.Problem}
	case literal.End > s.limit:
		s.kind, s.problem = malformed, refuse(s.at(s.start), "this quotation is never closed", "")
	default:
		s.kind, s.text, s.end = quoted, literal.Text, literal.End
	}
}

// Quoted writes a token as a form must: between quotes, if it would be taken for anything else.
func (g *Grammar) Quoted(token string) string {
	s := scan(source.Pos{File: &source.File{Text: token}})
	if whole := s.start == 0 && s.end == len(token); whole && (s.kind == sign && token != "|" && token != "@" || s.kind == plain && !s.isEmpty() && g.SortOf(token) == nil) {
		return token
	}
	return strconv.Quote(token)
}
