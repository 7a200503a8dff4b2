package latex

import (
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"lsem/grammar/source"
	"lsem/internal/text/notation"
	"lsem/internal/text/typeset"
)

// formula sets a line in the notation of terms. With no IsHole, semantic brackets hold pieces of a program.
func (s Setter) formula(line string) string {
	var b strings.Builder
	file := &source.File{Text: line}
	for at, breakable := 0, 0; at < len(line); {
		if line[at] == ' ' {
			breakable = at
		} else if at-breakable > longWord {
			b.WriteString(`\allowbreak `)
			breakable = at
		}
		token, rest := notation.Dialect{Infix: true}.Scan(source.Pos{File: file, Offset: at}).Token, line[at:]
		switch {
		case notation.StartsComment(rest):
			return b.String() + `\remark{` + escape(strings.TrimLeft(rest, "- "), false) + "}"
		case token.Start > at || token.Kind == notation.Invalid:
			_, size := utf8.DecodeRuneInString(rest)
			b.WriteString(escape(rest[:size], false))
			at += size
			continue
		case token.Kind == notation.Denotation:
			b.WriteString(function(token.Text) + `\sem{` + syntax(token.Inside, s.IsHole) + "}")
		case token.Kind == notation.String:
			b.WriteString(`\code{` + escape(line[at:token.End], true) + "}")
		case token.Kind == notation.Name && token.Text == "bottom" && !s.Plain["bottom"]:
			b.WriteString(signs["⊥"])
		case s.isKeyword(token.Text):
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

func (s Setter) isKeyword(word string) bool {
	switch word {
	case "case", "where":
		return !s.Plain[word]
	case "of":
		return !s.Plain[word] && !s.Plain["case"]
	}
	return word == "if" || notation.IsReserved(word)
}

var signs = map[string]string{
	"λ": `$\lambda$`, "->": `$\to$`, "*": `$\times$`, "%": `\%`,
	"<": "$<$", ">": "$>$", "<=": `$\le$`, ">=": `$\ge$`, "<>": `$\ne$`,
	"↦": `$\mapsto$`, "∘": `$\circ$`, "⊥": `$\bot$`, "∧": `$\land$`, "∨": `$\lor$`, "|": `$\mid$`, "[": "{[}", "]": "{]}",
}

// name sets a name in italics, with its number as a subscript.
func name(text string) string {
	const longestSuffix = 8
	text = notation.PlainDigits(typeset.NormalName(text))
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
	if text == "" {
		return ""
	}
	if text[0] < 'A' || text[0] > 'Z' {
		return name(text)
	}
	return `\fn{` + text[:1] + "}{" + escape(text[1:], false) + "}"
}

var quotation = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^"([^"\\]|\\.)*"`) })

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
		if quoted := quotation().FindString(text); quoted != "" {
			word = quoted
		} else if word == "" {
			_, size := utf8.DecodeRuneInString(text)
			word = text[:size]
		}
		if isHole(typeset.NormalName(word)) {
			b.WriteString(name(word))
		} else {
			b.WriteString(escape(word, true))
		}
		text = text[len(word):]
	}
	return b.String()
}
