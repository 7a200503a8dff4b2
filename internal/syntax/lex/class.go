package lex

import (
	"math/big"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

// A Class is a set of tokens: the names, the integers or the strings, in the usual spelling or in one of their own.
type Class struct {
	Kind     Kind      // Name, Variable, Integer or String
	Raw      bool      // a string has no escapes
	Spelling *Spelling // or nil
	// Measure, if set, takes the place of any spelling.
	Measure func(text string) (size int, fault *Fault)
}

// A Fault says what is wrong with a token. Its offset counts from the token's start.
type Fault struct {
	Offset        int
	Message, Hint string
}

// Like reports whether two classes hold the same tokens.
func (c *Class) Like(other *Class) bool {
	return c.Kind == other.Kind && c.Measure == nil && other.Measure == nil && c.Spelling.String() == other.Spelling.String()
}

// mayStart is a quick test of a token's first character.
func (c *Class) mayStart(first byte) bool {
	switch {
	case c.Measure != nil:
		return true
	case c.Spelling != nil:
		next := c.Spelling.start.next[first].Load()
		return next == nil || next.accepts || next.waiting != nil
	case c.Kind == String:
		return first == '"'
	}
	return isDigit(rune(first)) == (c.Kind == Integer) && first >= '0'
}

// measure gives the size of the token of this class that starts a text, or 0.
func (c *Class) measure(text string) (int, *Fault) {
	switch {
	case c.Measure != nil:
		return c.Measure(text)
	case c.Spelling != nil && c.Kind == String:
		return c.speltString(text)
	case c.Spelling != nil:
		return c.speltWord(text), nil
	case c.Kind == String:
		return MeasureString(text)
	case c.Kind == Integer:
		return typeset.WordLength(text, isDigit), nil
	}
	if r, _ := utf8.DecodeRuneInString(text); startsName(r) {
		return typeset.WordLength(text, continuesName), nil
	}
	return 0, nil
}

// MeasureString measures a string between double quotes, on one line.
func MeasureString(text string) (int, *Fault) {
	r, size := utf8.DecodeRuneInString(text)
	if !typeset.IsQuote(r) {
		return 0, nil
	}
	if literal, closed := typeset.Quoted(text); closed {
		return literal.Size, nil
	}
	return size, &Fault{Message: "this string is never closed", Hint: "end it with `\"` on the same line; a line end is written \\n"}
}

// speltWord also takes a word that has the spelling once its typesetting is undone.
func (c *Class) speltWord(text string) int {
	size, _ := c.Spelling.Match(text)
	if size == len(text) || text[size] < utf8.RuneSelf {
		return size
	}
	r, sign := utf8.DecodeRuneInString(text[size:])
	if unicode.IsSpace(r) {
		return size
	}
	end := size + sign + typeset.WordLength(text[size+sign:], continuesName)
	plain := typeset.NormalName(text[:end])
	if n, _ := c.Spelling.Match(plain); n == len(plain) && n > size {
		return end
	}
	return size
}

// speltString also takes typeset quotes for plain ones, and explains a string that starts well and ends badly.
func (c *Class) speltString(text string) (int, *Fault) {
	size, stop := c.Spelling.Match(text)
	r, opener := utf8.DecodeRuneInString(text)
	if size > 0 || !unicode.Is(unicode.Quotation_Mark, r) {
		return size, nil
	}
	if literal, closed := typeset.Quoted(text); closed && typeset.IsQuote(r) {
		plain := `"` + text[literal.Start:literal.End] + `"`
		if n, _ := c.Spelling.Match(plain); n == len(plain) {
			return literal.Size, nil
		}
	}
	switch {
	case stop == 0:
		return 0, nil
	case stop == len(text) || text[stop] == '\n':
		return opener, &Fault{Message: "this string is never closed", Hint: "end it with " + source.Quote(text[:opener])}
	}
	_, n := utf8.DecodeRuneInString(text[stop:])
	if slash := strings.LastIndexByte(text[:stop], '\\'); slash >= 0 && stop-slash <= len(`\dd`) {
		return opener, unknownEscape(slash, text[slash:stop+n], "")
	}
	return opener, &Fault{Offset: stop, Message: "a string cannot hold " + source.Quote(text[stop:stop+n]) + " here"}
}

func unknownEscape(offset int, escape, hint string) *Fault {
	return &Fault{offset, "unknown escape " + source.Quote(escape) + " in a string", hint}
}

// Plain spells a token of this class without its typesetting.
func (c *Class) Plain(token string) string {
	if c.Kind != String {
		return typeset.NormalName(token)
	}
	if start, end, quoted := c.contents(token); quoted && !isASCII(token) {
		return `"` + strings.NewReplacer(`\\`, `\\`, `\“`, `\"`, `\”`, `\"`, `\„`, `\"`, `\«`, `\"`).Replace(token[start:end]) + `"`
	}
	return token
}

// contents finds what a string holds, and reports whether its delimiters stand for double quotes.
func (c *Class) contents(token string) (start, end int, quoted bool) {
	if c.Spelling != nil {
		if size, _ := c.Spelling.Match(token); size == len(token) {
			_, first := utf8.DecodeRuneInString(token)
			_, last := utf8.DecodeLastRuneInString(token[first:])
			return first, len(token) - last, false
		}
	}
	literal, _ := typeset.Quoted(token)
	return literal.Start, literal.End, true
}

// Value gives what a token stands for: a name, an integer in decimal, or the characters of a string.
func (c *Class) Value(token string) (string, *Fault) {
	switch c.Kind {
	case Integer:
		return decimal(c.Plain(token))
	case String:
		start, end, _ := c.contents(token)
		if c.Raw {
			return token[start:end], nil
		}
		return unescape(token, start, end)
	}
	return c.Plain(token), nil
}

func decimal(token string) (string, *Fault) {
	sign, digits := "", strings.TrimPrefix(token, "+")
	if strings.HasPrefix(token, "-") || strings.HasPrefix(token, "~") {
		sign, digits = "-", token[1:]
	}
	if digits == "" || strings.TrimFunc(digits, isDigit) != "" {
		n, ok := new(big.Int).SetString(digits, 0) // 0x1F, 1_000
		if !ok || n.Sign() < 0 {
			return "", &Fault{Message: source.Quote(token) + " is not an integer"}
		}
		digits = n.String()
	}
	if digits = strings.TrimLeft(digits, "0"); digits == "" {
		return "0", nil
	}
	return sign + digits, nil
}

// unescape undoes the escapes of terms between two offsets of a token. Its last character may be escaped too.
func unescape(token string, start, end int) (string, *Fault) {
	var value strings.Builder
	for {
		plain, rest, escaped := strings.Cut(token[start:end], `\`)
		if value.WriteString(plain); !escaped {
			return value.String(), nil
		}
		r, size := utf8.DecodeRuneInString(rest)
		digits, braced := strings.CutPrefix(rest, "u{")
		switch {
		case r == 'n':
			r = '\n'
		case r == 't':
			r = '\t'
		case typeset.IsQuote(r):
			r = '"'
		case r == '\\', size > 0 && rest[:size] == token[end:]:
		default:
			if braced {
				digits, _, braced = strings.Cut(digits, "}")
			}
			code, err := strconv.ParseUint(digits, 16, 21)
			if !braced || err != nil || !utf8.ValidRune(rune(code)) {
				return "", unknownEscape(start+len(plain), `\`+rest[:size], `the escapes are \n, \t, \", \\ and \u{hex}`)
			}
			r, size = rune(code), len("u{}")+len(digits)
		}
		value.WriteRune(r)
		start += len(plain) + 1 + size
	}
}
