package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

// A class is a type of semantic token, by its number in the legend.
type class uint32

const (
	keyword class = iota
	operator
	variable
	metavariable
	function
	domain
	number
	literal
	comment
	spelling // the regular expression of a class of tokens
)

var legend = [...]string{
	keyword: "keyword", operator: "operator", variable: "variable", metavariable: "parameter", function: "function",
	domain: "type", number: "number", literal: "string", comment: "comment", spelling: "regexp",
}

// A token is some bytes of one colour.
type token struct {
	class      class
	start, end int
}

var classOfKind = map[lex.Kind]class{
	lex.Keyword: keyword, lex.Symbol: operator, lex.Name: variable, lex.Variable: metavariable,
	lex.Integer: number, lex.String: literal, lex.Remark: comment,
}

// tokens classifies any text, be it half typed. They come in order.
func (l *language) tokens(file *source.File) (tokens []token) {
	switch {
	case l.kind == equations, l.kind == terms, l.kind == calculation:
		return l.notationTokens(file)
	case l.kind == reductions:
		return reductionTokens(file.Text)
	case l.lexer == nil:
		return nil
	}
	for _, span := range l.lexer.Highlight(file.Text) {
		if class, known := classOfKind[span.Kind]; known {
			tokens = append(tokens, token{class, span.Start, span.End})
		}
	}
	return tokens
}

// semanticTokens cuts tokens at the ends of lines, and places each from the one before.
func (q question) semanticTokens() (*protocol.SemanticTokens, error) {
	var (
		data     = []uint32{}
		last, at protocol.Position
		done     int // the offset of at
	)
	for _, t := range q.tokens(q.file) {
		at, done = after(at, q.file.Text[done:t.start]), t.end
		for line := range strings.Lines(q.file.Text[t.start:t.end]) {
			if length := units(strings.TrimSuffix(line, "\n")); length > 0 {
				if at.Line > last.Line {
					last.Character = 0
				}
				data, last = append(data, at.Line-last.Line, at.Character-last.Character, length, uint32(t.class), 0), at
			}
			at = after(at, line)
		}
	}
	return &protocol.SemanticTokens{Data: data}, nil
}
