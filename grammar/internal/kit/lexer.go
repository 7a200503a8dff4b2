package kit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/typeset"
)

// A scanner cuts one file into tokens. It is participle's lexer.Lexer.
type scanner struct {
	Lexicon
	file     *source.File
	keywords map[string]string // from the spelling that is looked up to the lexicon's
	offset   int
	previous Token
	open     brackets
	comments []tree.Comment
	problem  error // what is wrong with the malformed token
}

func newScanner(file *source.File, lexicon Lexicon) *scanner {
	s := &scanner{Lexicon: lexicon, file: file, keywords: map[string]string{}}
	for _, keyword := range slices.Backward(lexicon.Keywords) {
		s.keywords[s.fold(keyword)] = keyword
	}
	return s
}

func (s *scanner) fold(word string) string {
	if s.AnyCase {
		return strings.ToLower(word)
	}
	return word
}

// brackets holds the opening tokens that are not yet closed.
type brackets []Token

func (b *brackets) see(t Token, closers map[string]string) {
	if t.Type != Keyword && t.Type != Symbol {
		return
	}
	if n := len(*b); n > 0 && closers[(*b)[n-1].Value] == t.Value {
		*b = (*b)[:n-1]
	} else if closers[t.Value] != "" {
		*b = append(*b, t)
	}
}

// Next gives the next token, and refuses brackets that nest too deeply before any parser sees them.
// Text that makes no token is the last, and no rule takes it, so that an earlier mistake is reported first.
func (s *scanner) Next() (Token, error) {
	if s.Last != "" && s.previous.Value == s.Last {
		s.keepRest()
	}
	first := len(s.comments)
	t := Token{Type: lexer.EOF, Pos: lexer.Position{Offset: End(s.previous)}}
	if s.problem != nil {
		return t, nil
	}
	s.problem = s.skipBlanks()
	if start := s.offset; s.problem == nil && start < len(s.file.Text) {
		t.Type, t.Value, s.problem = s.scan(s.file.Text[start:])
		t.Pos = lexer.Position{Offset: start, Column: s.offset - start}
	}
	if s.problem != nil {
		t = Token{Type: malformed, Pos: lexer.Position{Offset: s.offset}}
	}
	for i := first; i < len(s.comments); i++ {
		s.comments[i].Next, s.comments[i].NextOffset = t.Value, t.Pos.Offset
	}
	if s.open.see(t, s.Brackets); len(s.open) > source.MaxDepth {
		return Token{}, tooDeep(s.file, t)
	}
	s.previous = t
	return t, nil
}

func tooDeep(file *source.File, t Token) error {
	return refuse(file, t.Pos.Offset, fmt.Sprintf("the program passes the limit of %d levels of nesting", source.MaxDepth), "")
}

// keepRest makes a comment of whatever follows the last symbol, so that formatting loses nothing.
func (s *scanner) keepRest() {
	rest := strings.TrimLeftFunc(s.file.Text[s.offset:], typeset.IsBlank)
	if s.offset = len(s.file.Text) - len(rest); rest != "" {
		s.comment(len(rest), true)
	}
}

func (s *scanner) skipBlanks() error {
	for {
		rest := strings.TrimLeftFunc(s.file.Text[s.offset:], typeset.IsBlank)
		s.offset = len(s.file.Text) - len(rest)
		if typeset.Spelling(rest, s.LineComment) > 0 {
			line, _, _ := strings.Cut(rest, "\n")
			s.comment(len(line), true)
			continue
		}
		i := slices.IndexFunc(s.BlockComments, func(c BlockComment) bool { return typeset.Spelling(rest, c.Open) > 0 })
		if i < 0 {
			return nil
		}
		length := s.BlockComments[i].length(rest)
		if length < 0 {
			err := refuse(s.file, s.offset, "this comment is never closed", "end it with "+source.Quote(s.BlockComments[i].Close))
			err[0].Incomplete = true
			return err
		}
		s.comment(length, false)
	}
}

// length measures the comment that starts a text, or gives -1. Only a typeset comment has a typeset end.
func (c BlockComment) length(text string) int {
	plain := strings.HasPrefix(text, c.Open)
	for i, depth := typeset.Spelling(text, c.Open), 1; i < len(text); {
		switch closer := typeset.Spelling(text[i:], c.Close); {
		case closer > 0 && (!plain || strings.HasPrefix(text[i:], c.Close)):
			i += closer
			if depth--; depth == 0 {
				return i
			}
		case c.Nests && strings.HasPrefix(text[i:], c.Open):
			i += len(c.Open)
			depth++
		default:
			i++
		}
	}
	return -1
}

func (s *scanner) comment(length int, endsLine bool) {
	before := strings.TrimRightFunc(s.file.Text[:s.offset], func(r rune) bool { return r != '\n' && typeset.IsBlank(r) })
	s.comments = append(s.comments, tree.Comment{
		Text:     strings.TrimRightFunc(s.file.Text[s.offset:s.offset+length], typeset.IsBlank),
		Start:    s.offset,
		Trailing: before != "" && !strings.HasSuffix(before, "\n"),
		EndsLine: endsLine,
	})
	s.offset += length
}
