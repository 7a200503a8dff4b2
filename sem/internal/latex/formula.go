package latex

import (
	"strings"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
)

// formula sets a line in the notation of terms. Within semantic brackets, the words for which
// isHole holds are metavariables; it may be nil.
func formula(line string, isHole func(word string) bool) string {
	var b strings.Builder
	file := &source.File{Text: line}
	for at, breakable := 0, 0; at < len(line); {
		if line[at] == ' ' {
			breakable = at
		} else if at-breakable > longWord {
			b.WriteString(`\allowbreak `)
			breakable = at
		}
		token, rest := notation.Scan(source.Pos{File: file, Offset: at}).Token, line[at:]
		switch {
		case notation.StartsComment(rest):
			return b.String() + `\remark{` + escape(strings.TrimLeft(rest, "- "), false) + "}"
		case token.Start > at || token.Kind == notation.Invalid:
			_, size := utf8.DecodeRuneInString(rest)
			b.WriteString(escape(rest[:size], false))
			at += size
			continue
		case token.Kind == notation.Denotation:
			b.WriteString(function(token.Text) + `\sem{` + syntax(token.Inside, isHole) + "}")
		case token.Kind == notation.String:
			b.WriteString(`\code{` + escape(line[at:token.End], true) + "}")
		case token.Text == "if" || notation.IsReserved(token.Text):
			b.WriteString(`\kw{` + token.Text + "}")
		case token.Kind == notation.Name:
			b.WriteString(name(token.Text))
		case signs[token.Text] != "":
			b.WriteString(signs[token.Text])
		default:
			b.WriteString(strings.Replace(escape(token.Text, false), "-{}", "$-$", 1))
		}
		at = token.End
	}
	return b.String()
}

var signs = map[string]string{
	"λ": `$\lambda$`, "->": `$\to$`, "*": `$\times$`, "%": `\%`,
	"<": "$<$", ">": "$>$", "<=": `$\le$`, ">=": `$\ge$`, "<>": `$\ne$`,
}

// name sets a name in italics, with its number as a subscript.
func name(text string) string {
	const longestSuffix = 8
	numbered := strings.TrimRight(text, "'")
	stem := strings.TrimRight(numbered, "0123456789")
	if len(text)-len(stem) > longestSuffix {
		return `\id{` + escape(text, false) + "}"
	}
	suffix := text[len(numbered):]
	if stem != numbered {
		suffix += "_{" + numbered[len(stem):] + "}"
	}
	r, size := utf8.DecodeRuneInString(stem)
	switch {
	case size == len(stem) && mathSigns[r] != "" && notation.StartsName(r):
		return "$" + mathSigns[r] + suffix + "$"
	case len(stem) == 1 && stem != "_":
		return "$" + stem + suffix + "$"
	case suffix == "":
		return `\id{` + escape(stem, false) + "}"
	}
	return `\id{` + escape(stem, false) + "}$" + suffix + "$"
}

// function sets the name of a semantic function, whose capital is calligraphic.
func function(text string) string {
	if text[0] < 'A' || text[0] > 'Z' {
		return name(text)
	}
	return `\fn{` + text[:1] + "}{" + escape(text[1:], false) + "}"
}

// syntax sets concrete syntax.
func syntax(text string, isHole func(string) bool) string {
	if isHole == nil {
		return escape(text, true)
	}
	var b strings.Builder
	for run := 0; text != ""; run++ {
		if text[0] == ' ' {
			run = 0
		} else if run > longWord {
			b.WriteString(`\allowbreak `)
			run = 0
		}
		word := notation.LeadingName(text)
		if word == "" {
			_, size := utf8.DecodeRuneInString(text)
			word = text[:size]
		}
		if isHole(word) {
			b.WriteString(name(word))
		} else {
			b.WriteString(escape(word, true))
		}
		text = text[len(word):]
	}
	return b.String()
}
