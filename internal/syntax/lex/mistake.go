package lex

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/typeset"
)

// EndOfFile is how messages call the end of the text.
const EndOfFile = "the end of the file"

// A Mistake is the place where a parse stopped.
type Mistake struct {
	Before    []Word // all that was read
	Found     Word
	Next      Word
	Expected  []string // as the message shows them: "`;`", "a name"
	WantsName bool     // one of them is a class of names
}

// Mistake describes a parse that stopped at the token with some index.
func (t *Text) Mistake(at int, expected []string) Mistake {
	m := Mistake{Found: t.Word(at), Next: t.Word(min(at+1, len(t.Tokens)-1)), Expected: expected, WantsName: slices.Contains(expected, "a name")}
	m.Before = make([]Word, at)
	for i := range at {
		m.Before[i] = t.Word(i)
	}
	return m
}

// Back gives the nth token before the one found, or the zero token.
func (m Mistake) Back(n int) Word {
	if n > len(m.Before) {
		return Word{}
	}
	return m.Before[len(m.Before)-n]
}

// Expects reports whether a keyword or a sign would have been right.
func (m Mistake) Expects(word string) bool { return slices.Contains(m.Expected, source.Quote(word)) }

// FoundQuote reports whether the parse stopped at a quotation mark of any kind, which opened no string.
func (m Mistake) FoundQuote() bool {
	r, _ := utf8.DecodeRuneInString(m.Found.Value)
	return m.Found.Type == Symbol && unicode.Is(unicode.Quotation_Mark, r)
}

// Either words a choice: "a, b or c".
func Either(choices []string) string {
	n := len(choices) - 1
	if n < 1 {
		return strings.Join(choices, "")
	}
	return strings.Join(choices[:n], ", ") + " or " + choices[n]
}

// Explain words a mistake. own is what the language has to say about it, or "".
func (t *Text) Explain(m Mistake, own string) source.Diagnostics {
	if m.Found.Type == Invalid {
		return t.problem
	}
	refusal := t.Refuse(m.Found.Start, "did not expect "+t.describe(m.Found)+" here", "")
	d := refusal[0]
	if d.Incomplete = m.Found.EOF(); m.Found.EOF() && len(m.Before) == 0 {
		d.Message = "the file is empty: it holds no program"
		return refusal
	}
	if len(m.Expected) > 0 {
		d.Message = "expected " + Either(m.Expected) + ", found " + t.describe(m.Found)
	}
	if d.Hint = t.hint(m, own); d.Hint == "" {
		t.punctuate(m, d)
	}
	return refusal
}

// punctuate looks for a missing semicolon, and for a bracket without its partner.
func (t *Text) punctuate(m Mistake, d *source.Diagnostic) {
	var open []Word
	for _, w := range m.Before {
		if n := len(open); w.Type != Keyword && w.Type != Symbol {
			continue
		} else if n > 0 && t.Brackets[open[n-1].Value] == w.Value {
			open = open[:n-1]
		} else if t.Brackets[w.Value] != "" {
			open = append(open, w)
		}
	}
	closes, closer := m.Found.EOF(), ""
	for _, c := range t.Brackets {
		closes = closes || m.Found.Value == c
	}
	if len(open) > 0 {
		closer = t.Brackets[open[len(open)-1].Value]
	}
	// Where a semicolon separates, it is not what a closing token lacks.
	// Nor is it the likely lack where a keyword is due.
	separates := closes && (m.Expects(closer) || slices.Contains(m.Expected, EndOfFile)) ||
		slices.ContainsFunc(t.Keywords(), func(keyword string) bool { return keyword != closer && m.Expects(keyword) })
	switch {
	case m.Expects(";") && m.Found.Value != ")" && !t.isStray(m.Found) && !separates && len(m.Before) > 0:
		d.Pos.Offset = m.Back(1).End
		d.Hint = "a `;` is missing after " + source.Quote(t.spelling(m.Back(1)))
	case len(open) > 0:
		opener := open[len(open)-1]
		if closes && m.Found.Value != closer || m.Expects(closer) && slices.Contains([]string{";", t.Last, t.Fence}, m.Found.Value) {
			d.Notes = []source.Note{{Pos: source.Pos{File: t.File, Offset: opener.Start}, Message: "this " + source.Quote(opener.Value) + " is never closed"}}
			d.Hint = "add the missing " + source.Quote(closer)
		}
	case closes && !m.Found.EOF():
		d.Hint = "this " + source.Quote(m.Found.Value) + " closes nothing"
	}
}

// hint tries the slips that all languages share around the language's own.
func (t *Text) hint(m Mistake, own string) string {
	if r, _ := utf8.DecodeRuneInString(m.Found.Value); t.isStray(m.Found) && typeset.Advice(r) != "" {
		return typeset.Advice(r)
	}
	if m.Found.Value == "=" && m.Expects(":=") {
		return "assignment is written `:=`"
	}
	reserved := func(w Word) string { return source.Quote(t.spelling(w)) + " is a keyword, and cannot be a name" }
	// A keyword just before a name, or just after a colon, was more likely meant as a keyword.
	meant := own != "" && (m.Found.Type == Keyword && m.Next.Type == Name || m.Back(2).Value == ":")
	switch {
	case !meant && m.Found.Type == Keyword && (m.WantsName || m.Next.Value == ":="):
		return reserved(m.Found)
	case !meant && m.Found.Value == ":=" && m.Back(1).Type == Keyword && !m.WantsName:
		return reserved(m.Back(1))
	case own != "":
		return own
	}
	// A misspelt keyword is a name, at which the parse stops, or just after.
	for _, w := range []Word{m.Found, m.Back(1)} {
		if (w.Type == Name || w.Type == Variable) && !m.Expects(";") {
			if hint := source.Suggest(w.Value, t.Keywords()); hint != "" {
				return hint
			}
		}
	}
	if m.Found.Type == Keyword && m.Expects(")") && (m.Next.Value == ")" || m.Next.Value == ",") {
		return reserved(m.Found)
	}
	return ""
}

func (t *Text) spelling(w Word) string { return t.File.Text[w.Start:w.End] }

func (t *Text) isStray(w Word) bool { return w.Type == Symbol && t.Terminal(w.Value) == EOF }

func (t *Text) describe(w Word) string {
	r, _ := utf8.DecodeRuneInString(w.Value)
	switch {
	case w.EOF():
		return EndOfFile
	case t.isStray(w) && (r > unicode.MaxASCII || unicode.IsControl(r)):
		return fmt.Sprintf("the character %s (%U)", source.Quote(w.Value), r)
	}
	return source.Quote(t.spelling(w))
}
