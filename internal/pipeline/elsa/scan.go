package elsa

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

type tokenKind int

const (
	end tokenKind = iota
	name
	mark  // punctuation or a keyword
	arrow // of a step, such as =b>
)

type token struct {
	kind       tokenKind
	text       string // \ stands for λ too, and -> for →
	start, end int
}

// A scanner stands on one token. It stops at the first error, by panicking with a refusal.
type scanner struct {
	token
	file   *source.File
	before int // where the previous token ended
}

type refusal struct{ *source.Diagnostic }

func (s *scanner) at(offset int) source.Pos { return source.Pos{File: s.file, Offset: offset} }

func (s *scanner) refuse(offset int, message, hint string) {
	panic(refusal{&source.Diagnostic{Pos: s.at(offset), Message: message, Hint: hint}})
}

// anyArrow also matches those that name no step, so that they are refused as such.
var anyArrow = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(=[\pL*~:]*>|<[\pL*~:]+=)`) })

func isNamePart(r rune) bool {
	return r != 'λ' && (unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark) || strings.ContainsRune("_#'", r))
}

func (s *scanner) next() {
	s.before = s.end
	start := s.skipBlanks(s.end)
	rest := s.file.Text[start:]
	accept := func(kind tokenKind, text string, size int) { s.token = token{kind, text, start, start + size} }
	r, size := utf8.DecodeRuneInString(rest)
	word := rest[:len(rest)-len(strings.TrimLeftFunc(rest, isNamePart))]
	switch {
	case rest == "":
		accept(end, "", 0)
	case word == "let" || word == "eval" || word == "conf":
		accept(mark, word, len(word))
	case word != "":
		accept(name, word, len(word))
	case r == '\\' || r == 'λ':
		accept(mark, `\`, size)
	case typeset.Spelling(rest, "->") > 0:
		accept(mark, "->", typeset.Spelling(rest, "->"))
	case anyArrow().MatchString(rest):
		text := anyArrow().FindString(rest)
		accept(arrow, text, len(text))
	case strings.ContainsRune("()=:.", r):
		accept(mark, rest[:1], 1)
	default:
		s.refuse(start, "unexpected character "+source.Quote(rest[:size]), typeset.Advice(r))
	}
}

func (s *scanner) skipBlanks(at int) int {
	for {
		rest := s.file.Text[at:]
		switch r, size := utf8.DecodeRuneInString(rest); {
		case rest != "" && typeset.IsBlank(r):
			at += size
		case typeset.Spelling(rest, "--") > 0:
			comment, _, _ := strings.Cut(rest, "\n")
			at += len(comment)
		case strings.HasPrefix(rest, "{-"):
			size := commentSize(rest)
			if size == 0 {
				s.refuse(at, "this comment is never closed", "close it with -}")
			}
			at += size
		default:
			return at
		}
	}
}

// commentSize measures a block comment, or gives 0. As in Elsa it ends at the first -}, unless it
// has opened another and the next of the two signs closes one too: then it nests.
func commentSize(text string) int {
	size := 0
	for at, depth := 2, 1; at < len(text) && depth > 0; at++ {
		switch {
		case strings.HasPrefix(text[at:], "-}"):
			at++
			size, depth = at+1, depth-1
		case strings.HasPrefix(text[at:], "{-") && size > 0:
			return size
		case strings.HasPrefix(text[at:], "{-"):
			at++
			depth++
		}
	}
	return size
}
