package kit

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/typeset"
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
func (s *scanner) Next() (Token, error) {
	if s.Last != "" && s.previous.Value == s.Last {
		s.keepRest()
	}
	first := len(s.comments)
	if err := s.skipBlanks(); err != nil {
		return Token{}, err
	}
	t := Token{Type: lexer.EOF, Pos: lexer.Position{Offset: End(s.previous)}}
	if start := s.offset; start < len(s.file.Text) {
		var err error
		if t.Type, t.Value, err = s.scan(s.file.Text[start:]); err != nil {
			return Token{}, err
		}
		t.Pos = lexer.Position{Offset: start, Column: s.offset - start}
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
		if s.LineComment != "" && strings.HasPrefix(rest, s.LineComment) {
			line, _, _ := strings.Cut(rest, "\n")
			s.comment(len(line), true)
			continue
		}
		i := slices.IndexFunc(s.BlockComments, func(c BlockComment) bool { return strings.HasPrefix(rest, c.Open) })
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

func (c BlockComment) length(text string) int {
	for i, depth := len(c.Open), 1; i < len(text); {
		switch {
		case strings.HasPrefix(text[i:], c.Close):
			i += len(c.Close)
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

// scan takes the token that starts rest.
func (s *scanner) scan(rest string) (lexer.TokenType, string, error) {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case startsName(r):
		class, word := s.word(rest)
		return class, word, nil
	case startsWithDigit(rest):
		return s.integer("", rest)
	case s.SignedIntegers && startsWithDigit(rest[size:]) && (r == '-' || slices.Contains(typeset.LookAlikes(r), "-")):
		s.offset += size
		return s.integer("-", rest[size:])
	case s.Strings && (r == '"' || r == '“' || r == '”'):
		return s.quoted(rest, size)
	}
	longest := ""
	for _, symbol := range s.Symbols {
		if len(symbol) > len(longest) && strings.HasPrefix(rest, symbol) {
			longest = symbol
		}
	}
	const struckEqual = "=\u0338" // ≠, decomposed
	if strings.HasPrefix(rest, struckEqual) {
		longest, r, size = "", '≠', len(struckEqual)
	}
	if longest != "" {
		s.offset += len(longest)
		return Symbol, longest, nil
	}
	for _, symbol := range typeset.LookAlikes(r) {
		if slices.Contains(s.Symbols, symbol) {
			s.offset += size
			return Symbol, symbol, nil
		}
	}
	// A stray character is a token that no rule takes, so that an earlier mistake is reported first.
	s.offset += size
	return Symbol, rest[:size], nil
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

// NameLength measures the run of letters, digits, _ and ' that starts a text.
func NameLength(text string) int { return len(text) - len(strings.TrimLeftFunc(text, continuesName)) }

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
	text := rest[:NameLength(rest)]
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
	s.offset += len(text)
	return Integer, sign + text, nil
}

// quoted takes a string. Typeset quotes close only a string that one of them opened.
func (s *scanner) quoted(rest string, opener int) (lexer.TokenType, string, error) {
	escaped := false
	for i, r := range rest[opener:] {
		if r == '\n' {
			break
		}
		switch {
		case escaped && !strings.ContainsRune(`nt"\`, r):
			return 0, "", refuse(s.file, s.offset+opener+i-1, "unknown escape "+source.Quote(`\`+string(r))+" in a string", `the escapes are \n, \t, \" and \\`)
		case escaped:
			escaped = false
		case r == '\\':
			escaped = true
		case r == '"', opener > 1 && r == '”':
			s.offset += opener + i + utf8.RuneLen(r)
			return String, `"` + rest[opener:opener+i] + `"`, nil
		}
	}
	return 0, "", refuse(s.file, s.offset, "this string is never closed", "end it with `\"` on the same line; a line end is written \\n")
}
