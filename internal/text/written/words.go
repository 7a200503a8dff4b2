package written

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// Words is a set of the words that are special only where nothing defines or binds them.
type Words map[string]bool

var specialWords = []string{"case", "of", "where", "bottom", "fun"}

// BoundWords finds the special words that a semantics file defines or binds. The file cannot be read
// without knowing them, so this goes by the tokens alone.
func BoundWords(file *source.File) Words { return boundWords(file, notation.Dialect{}) }

func boundWords(file *source.File, dialect notation.Dialect) Words {
	bound := Words{}
	if !holdsSpecialWord(file.Text) {
		return bound
	}
	defined := map[string]bool{}
	inHead := true // no = has been seen since column 1: the first clause, and one after a signature, may be indented
	for s := dialect.Scan(source.Pos{File: file}); s.Kind != notation.End; advance(&s) {
		if s.Margin && !dialect.Terms {
			if text := clauseText(file.Text[s.Start:]); !holdsSpecialWord(text) {
				s.Kind, s.End, inHead = notation.Mark, s.Start+len(text), true
				continue
			}
		}
		var names []string
		inHead = s.Margin || inHead && !s.Is("=")
		if s.Margin || inHead && strings.Contains(file.Text[s.Before:s.Start], "\n") {
			if names = headNames(s); dialect.Terms && len(names) > 1 && (defined[names[0]] || slices.Contains(names[1:], "where")) {
				names = nil
			} else if len(names) > 0 {
				defined[names[0]] = true
			}
		}
		switch ahead := s; {
		case s.Is("::") && strings.HasPrefix(file.Text[s.End:], "="): // forms hold no terms
			for advance(&ahead); !ahead.Margin && ahead.Kind != notation.End; advance(&ahead) {
				s = ahead
			}
		case s.Is("λ"), s.Is("!"), s.Kind == notation.Name && s.Text == "fun":
			ahead.Next()
			for ; ahead.Kind == notation.Name || ahead.Is("(") || ahead.Is(")") || ahead.Is(","); ahead.Next() {
				if s.Kind == notation.Name && ahead.Text == "fun" {
					break
				}
				names = append(names, ahead.Text)
			}
			if s.Kind == notation.Name && !ahead.Is("->") {
				names = nil
			}
		case s.Is("let"), s.Is(";"), s.Kind == notation.Name && s.Text == "where":
			ahead.Next()
			names = append(names, leftOfEquals(ahead)...)
		}
		for _, name := range names {
			if slices.Contains(specialWords, name) {
				bound[name] = true
			}
		}
	}
	return bound
}

func holdsSpecialWord(text string) bool {
	return slices.ContainsFunc(specialWords, func(word string) bool { return strings.Contains(text, word) })
}

// clauseText gives the start of a text, up to the next line that is not indented.
func clauseText(text string) string {
	end := 0
	for line := range strings.Lines(text) {
		if end > 0 && line[0] > ' ' {
			break
		}
		end += len(line)
	}
	return text[:end]
}

// advance moves to the next token, also from one that is invalid.
func advance(s *notation.Scanner) {
	if s.Kind == notation.Invalid {
		_, size := utf8.DecodeRuneInString(s.File.Text[s.Start:])
		s.Kind, s.End = notation.Mark, s.Start+size
	}
	s.Next()
}

// headNames gives the names on the left of the equation or the definition that starts here, if one does.
func headNames(s notation.Scanner) []string {
	switch {
	case s.Kind == notation.Denotation:
		s.Next()
	case s.Kind != notation.Name, startsConstruct(s):
		return nil
	}
	return leftOfEquals(s)
}

func leftOfEquals(s notation.Scanner) []string {
	if names := parameterRow(&s, false); s.Is("=") && !strings.HasPrefix(s.File.Text[s.End:], ">") {
		return names
	}
	return nil
}

// startsConstruct tells `if a = b then` and `case a = b of` from definitions with parameters.
func startsConstruct(s notation.Scanner) bool {
	second, isConstruct := map[string]string{"if": "then", "case": "of"}[s.Text]
	if !isConstruct || s.Peek().Is("=") {
		return false
	}
	for s.Next(); s.Kind != notation.End && s.Kind != notation.Invalid; s.Next() {
		if s.Text == second && s.Kind != notation.String {
			return true
		}
		if s.Margin {
			break
		}
	}
	return false
}
