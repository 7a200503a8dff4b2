package src

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// entry reads declarations, statements and expressions in any order. They become the parts of a
// node without a form, each statement as a program that declares nothing.
func (p *parser) entry(tokens *lexer.PeekingLexer) (part, error) {
	var parts []part
	for !tokens.Peek().EOF() {
		if tokens.Peek().Value == ";" {
			tokens.Next()
			continue
		}
		next, err := p.phrase(tokens)
		if err != nil {
			return nil, err
		}
		parts = append(parts, next)
	}
	return func(b *builder, around kit.Span) *tree.Node {
		return b.Instance(nil, around, kit.Each(parts, func(p part) *tree.Node { return p(b, around) })...)
	}, nil
}

func (p *parser) phrase(tokens *lexer.PeekingLexer) (part, error) {
	if startsExpression(*tokens) {
		e, err := p.holes["E"](tokens)
		if next := tokens.Peek(); err == nil && !next.EOF() && next.Value != ";" {
			err = expected(tokens, "`;`")
		}
		return e, err
	}
	start := tokens.Cursor()
	if ds, err := p.holes["Ds"](tokens); tokens.Cursor() > start {
		return ds, err
	}
	s, err := p.holes["S"](tokens)
	if err == participle.NextMatch {
		err = expected(tokens, "a declaration", "a statement", "an expression")
	}
	return func(b *builder, around kit.Span) *tree.Node {
		body := s(b, around)
		span := kit.Between(body, body)
		return b.Node("Ds S", span, b.Sequence("Ds", span, nil), body)
	}, err
}

// startsExpression looks ahead in a copy of the lexer. A name starts a statement if it is assigned or called.
func startsExpression(tokens lexer.PeekingLexer) bool {
	first := tokens.Next()
	if !is(*first, lex.Name) {
		return first.Value == "(" || isConstant(*first)
	}
	second := tokens.Peek().Value
	return second != ":=" && second != "=" && second != "("
}
