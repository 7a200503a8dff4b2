package notation

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lsem/internal/text/typeset"
)

// ReservedHint is for a reserved word that was meant as a name.
const ReservedHint = "let, in, then and else are reserved"

// IsReserved reports whether a word can never be a name.
func IsReserved(word string) bool {
	return word == "let" || word == "in" || word == "then" || word == "else"
}

// StartsName reports whether a name may start with r.
func StartsName(r rune) bool { return r == '_' || unicode.IsLetter(r) && !isLambda(r) }

// isLambda takes the mathematical alphabets too, in which formulas are typeset.
func isLambda(r rune) bool {
	return r == 'λ' || r >= '𝛌' && strings.ContainsRune("𝛌𝜆𝝀𝝺𝞴", r)
}

// LeadingName is the longest start of text that is made of a name's characters.
func LeadingName(text string) string {
	return text[:typeset.WordLength(text, func(r rune) bool {
		return StartsName(r) || typeset.IsApostrophe(r) || unicode.IsNumber(r) || unicode.IsMark(r)
	})]
}

// Latin spells a name in ASCII: κ, σ and μ become k, s and m, and so on through the alphabet.
func Latin(name string) string {
	const fromAlpha = "abgdezhqiklmnxoprsstufcyw"
	return strings.Map(func(r rune) rune {
		switch {
		case r < utf8.RuneSelf:
			return r
		case 'α' <= r && r <= 'ω':
			return rune(fromAlpha[r-'α'])
		case 'Α' <= r && r <= 'Ω':
			return unicode.ToUpper(rune(fromAlpha[r-'Α']))
		case '₀' <= r && r <= '₉':
			return '0' + r - '₀'
		}
		return 'u'
	}, name)
}

// ASCII spells a token's Text in ASCII. Only under `notation infix` is ∘ read back.
func ASCII(sign string) string {
	return cmp.Or(map[string]string{"λ": `\`, "↦": "|->", "∘": "<<", "∧": "&&", "∨": "||", "⊥": "bottom"}[sign], sign)
}

// Typeset spells a token's Text as a book does.
func Typeset(sign string) string {
	return cmp.Or(map[string]string{"->": "→", "<>": "≠", "<=": "≤", ">=": "≥"}[sign], sign)
}

// PlainDigits spells a name without subscripts: S₁ is S1.
func PlainDigits(name string) string { return shiftDigits(name, '₀', '0') }

// Subscripted spells a name with subscripts for its digits.
func Subscripted(name string) string { return shiftDigits(name, '0', '₀') }

func shiftDigits(name string, from, to rune) string {
	return strings.Map(func(r rune) rune {
		if from <= r && r <= from+9 {
			return to + r - from
		}
		return r
	}, name)
}

const escaped, escapes = "\n\t\"\\", `nt"\`

// Quote writes a string literal. A character that cannot be shown is written \u{hex}.
func Quote(text string, ascii bool) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range text {
		if i := strings.IndexRune(escaped, r); i >= 0 {
			b.WriteString(`\` + escapes[i:i+1])
		} else if !unicode.IsPrint(r) || ascii && r >= utf8.RuneSelf {
			fmt.Fprintf(&b, `\u{%x}`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String() + `"`
}

// string takes a literal.
func (s *Scanner) string() {
	text := s.File.Text[s.Start:]
	literal, closed := typeset.Quoted(text)
	if !closed {
		s.refuse(s.Start, "this string is never closed", "a string ends on the line where it starts")
		return
	}
	var value strings.Builder
	for i := literal.Start; i < literal.End; {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == '\\' {
			if r, size = unescape(text[i:literal.End]); size == 0 {
				s.refuse(s.Start+i, "unknown escape in a string", `the escapes are \n, \t, \", \\ and \u{hex}`)
				return
			}
		}
		value.WriteRune(r)
		i += size
	}
	s.accept(String, value.String(), literal.Size)
}

// unescape decodes the escape at the start of text. Its size is 0 if there is none.
func unescape(text string) (r rune, size int) {
	r, size = utf8.DecodeRuneInString(text[1:])
	if typeset.IsQuote(r) {
		r = '"'
	}
	if i := strings.IndexRune(escapes, r); i >= 0 {
		return rune(escaped[i]), 1 + size
	}
	rest, opened := strings.CutPrefix(text, `\u{`)
	digits, _, closed := strings.Cut(rest, "}")
	code, err := strconv.ParseUint(digits, 16, 21)
	if !opened || !closed || err != nil || !utf8.ValidRune(rune(code)) {
		return 0, 0
	}
	return rune(code), len(`\u{}`) + len(digits)
}
