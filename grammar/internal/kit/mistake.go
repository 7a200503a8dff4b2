package kit

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

// EndOfFile is how messages call the end of the text.
const EndOfFile = "the end of the file"

// A Mistake is the place where a parse stopped.
type Mistake struct {
	Before   []Token // all that was read
	Found    Token
	Next     Token
	Expected []string // as the message shows them: "`;`", "a name"
}

// Back gives the nth token before the one found, or the zero token.
func (m Mistake) Back(n int) Token {
	if n > len(m.Before) {
		return Token{}
	}
	return m.Before[len(m.Before)-n]
}

// Expects reports whether a keyword or a symbol would have been right.
func (m Mistake) Expects(word string) bool { return slices.Contains(m.Expected, source.Quote(word)) }

// FoundQuote reports whether the parse stopped at a quotation mark of any kind, which opened no string.
func (m Mistake) FoundQuote() bool {
	r, _ := utf8.DecodeRuneInString(m.Found.Value)
	return m.Found.Type == Symbol && unicode.Is(unicode.Quotation_Mark, r)
}

// explain turns a parser's error into a diagnostic.
func (p *Parser) explain(err error, tokens *lexer.PeekingLexer) error {
	file := p.scanner.file
	var m Mistake
	if refusal, ok := errors.AsType[source.Diagnostics](err); ok {
		return refusal
	} else if e, ok := errors.AsType[*expectation](err); ok {
		m.Found, m.Expected = e.found, e.alternatives
	} else if e, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		m.Found, m.Expected = e.Unexpected, p.firsts(e)
	} else {
		// The only other way for participle to fail is its bound on a repetition.
		return refuse(file, tokens.Peek().Pos.Offset, fmt.Sprintf("the program passes the limit of %d items in one row", participle.MaxIterations), "")
	}
	if m.Found.Type == malformed {
		return p.scanner.problem
	}
	for !tokens.Peek().EOF() {
		tokens.Next()
	}
	all := tokens.Range(0, tokens.RawCursor()+1)
	at := slices.Index(all, m.Found)
	m.Before, m.Next = all[:at], all[min(at+1, len(all)-1)]
	return source.Diagnostics{p.diagnose(m)}
}

func (p *Parser) diagnose(m Mistake) *source.Diagnostic {
	file := p.scanner.file
	d := &source.Diagnostic{Pos: source.Pos{File: file, Offset: m.Found.Pos.Offset}, Incomplete: m.Found.EOF()}
	if m.Found.EOF() && len(m.Before) == 0 {
		d.Message = "the file is empty: it holds no program"
		return d
	}
	d.Message = "did not expect " + p.describe(m.Found) + " here"
	if n := len(m.Expected); n > 0 {
		choice := m.Expected[n-1]
		if n > 1 {
			choice = strings.Join(m.Expected[:n-1], ", ") + " or " + choice
		}
		d.Message = "expected " + choice + ", found " + p.describe(m.Found)
	}
	if d.Hint = p.hint(m); d.Hint != "" {
		return d
	}

	var open brackets
	for _, t := range m.Before {
		open.see(t, p.scanner.Brackets)
	}
	closes := m.Found.EOF()
	for _, closer := range p.scanner.Brackets {
		closes = closes || m.Found.Value == closer
	}
	switch {
	case m.Expects(";") && m.Found.Value != ")" && !p.isStray(m.Found):
		d.Pos.Offset = End(m.Back(1))
		d.Hint = "a `;` is missing after " + source.Quote(p.spelling(m.Back(1)))
	case len(open) > 0:
		opener := open[len(open)-1]
		closer := p.scanner.Brackets[opener.Value]
		if closes && m.Found.Value != closer || m.Expects(closer) && slices.Contains([]string{";", p.scanner.Last, p.scanner.Fence}, m.Found.Value) {
			d.Notes = []source.Note{{Pos: source.Pos{File: file, Offset: opener.Pos.Offset}, Message: "this " + source.Quote(opener.Value) + " is never closed"}}
			d.Hint = "add the missing " + source.Quote(closer)
		}
	case closes && !m.Found.EOF():
		d.Hint = "this " + source.Quote(m.Found.Value) + " closes nothing"
	}
	return d
}

// hint tries the slips that all languages share around the language's own.
func (p *Parser) hint(m Mistake) string {
	if r, _ := utf8.DecodeRuneInString(m.Found.Value); p.isStray(m.Found) && typeset.Advice(r) != "" {
		return typeset.Advice(r)
	}
	if m.Found.Value == "=" && m.Expects(":=") {
		return "assignment is written `:=`"
	}
	reserved := func(t Token) string { return source.Quote(p.spelling(t)) + " is a keyword, and cannot be a name" }
	own := ""
	if p.Hint != nil {
		own = p.Hint(m)
	}
	// A keyword just before a name, or just after a colon, was more likely meant as a keyword.
	meant := own != "" && (m.Found.Type == Keyword && m.Next.Type == Name || m.Back(2).Value == ":")
	switch {
	case !meant && m.Found.Type == Keyword && (slices.Contains(m.Expected, "a name") || m.Next.Value == ":="):
		return reserved(m.Found)
	case !meant && m.Found.Value == ":=" && m.Back(1).Type == Keyword && !slices.Contains(m.Expected, "a name"):
		return reserved(m.Back(1))
	case own != "":
		return own
	}
	// A misspelt keyword is a name, at which the parse stops, or just after.
	for _, t := range []Token{m.Found, m.Back(1)} {
		if (t.Type == Name || t.Type == Variable) && !m.Expects(";") {
			if hint := source.Suggest(t.Value, p.scanner.Keywords); hint != "" {
				return hint
			}
		}
	}
	if m.Found.Type == Keyword && m.Expects(")") && (m.Next.Value == ")" || m.Next.Value == ",") {
		return reserved(m.Found)
	}
	return ""
}

func (p *Parser) spelling(t Token) string { return p.scanner.file.Text[t.Pos.Offset:End(t)] }

func (p *Parser) isStray(t Token) bool {
	return t.Type == Symbol && !slices.Contains(p.scanner.Symbols, t.Value)
}

func (p *Parser) describe(t Token) string {
	r, _ := utf8.DecodeRuneInString(t.Value)
	switch {
	case t.EOF():
		return EndOfFile
	case p.isStray(t) && (r > unicode.MaxASCII || unicode.IsControl(r)):
		return fmt.Sprintf("the character %s (%U)", source.Quote(t.Value), r)
	}
	return source.Quote(p.spelling(t))
}

// firsts lists what may start the rest of the rule that failed. participle gives that rest only as EBNF, in its message.
func (p *Parser) firsts(e *participle.UnexpectedTokenError) []string {
	bare := (&participle.UnexpectedTokenError{Unexpected: e.Unexpected}).Message()
	rule := strings.TrimPrefix(strings.TrimPrefix(e.Message(), bare), " (expected ")
	terms := regexp.MustCompile(`"(?:\\.|[^"])*"|<\w+>|\w+(?:\[[^\]]*\])?|[()|]`).FindAllString(rule, -1)
	var firsts []string
	leading, wanted := []bool{}, true // for each open group, whether it starts the rule; whether the next term does
	for _, term := range terms {
		switch term {
		case "(":
			leading = append(leading, wanted)
		case "|":
			wanted = len(leading) == 0 || leading[len(leading)-1]
		case ")":
			leading, wanted = leading[:max(len(leading)-1, 0)], false
		default:
			if noun := p.noun(term); wanted && noun != "" && !slices.Contains(firsts, noun) {
				firsts = append(firsts, noun)
			}
			wanted = false
		}
	}
	return firsts
}

// noun words one term of EBNF. A struct that has no noun goes unmentioned.
func (p *Parser) noun(term string) string {
	switch {
	case term[0] == '"':
		return source.Quote(term[1 : len(term)-1])
	case term == "<integer>":
		return "an integer"
	case term[0] == '<':
		return "a " + term[1:len(term)-1]
	}
	name := strings.TrimSuffix(term[strings.LastIndex(term, ".")+1:], "]")
	for key, noun := range p.Nouns {
		if strings.EqualFold(key, name) {
			return noun
		}
	}
	return ""
}
