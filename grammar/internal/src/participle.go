package src

import (
	"reflect"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
	"lsem/internal/syntax/lex"
)

// A parser reads one file. It holds that parse's state, so none is shared or built before it is needed.
//
// Its structs look one token ahead and never go back, so that parsing is linear.
// Every cycle among them goes through a nested field, which bounds the depth.
type parser struct {
	text    *lex.Text
	nouns   map[string]string // names the structs, for "expected …"
	holes   map[string]holeParser
	options []participle.Option
}

// A nested is a field, tagged @@, for a production that may hold itself. nest or custom must declare it.
type nested[T any] interface{ Get() *T }

type box[T any] struct{ value *T }

func (b box[T]) Get() *T { return b.value }

// A production parses a T, or gives participle.NextMatch if none starts here.
type production[T any] func(*lexer.PeekingLexer) (*T, error)

// nest declares that the grammar has fields of type nested[T], which messages call by a noun: "a statement".
// It bounds the nesting that brackets do not show, as in Loop Loop Loop ….
func nest[T any](p *parser, noun string) production[T] {
	parse, depth := sub[T](p), 0
	return custom(p, noun, func(tokens *lexer.PeekingLexer) (*T, error) {
		first, around := *tokens.Peek(), depth
		if around > source.MaxDepth+1 {
			return nil, p.text.TooDeep(first.Pos.Offset)
		}
		if p.text.Brackets[first.Value] == "" {
			depth++
		}
		value, err := parse(tokens)
		// The innermost construct is no level, and neither is a vain look for one inside it.
		if depth = around; err == nil && around > source.MaxDepth {
			return nil, p.text.TooDeep(first.Pos.Offset)
		}
		return value, err
	})
}

// custom declares that fields of type nested[T] are parsed by a function, through participle's hook.
func custom[T any](p *parser, noun string, parse production[T]) production[T] {
	p.nouns[reflect.TypeFor[T]().Name()] = noun
	p.options = append(p.options, participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (nested[T], error) {
		value, err := parse(tokens)
		return box[T]{value}, err
	}))
	return parse
}

// sub gives the production of the struct T. Its participle parser is built at its first use.
func sub[T any](p *parser) production[T] {
	parser := sync.OnceValue(func() *participle.Parser[T] { return participle.MustBuild[T](p.options...) })
	trailing := participle.AllowTrailing(true)
	return func(tokens *lexer.PeekingLexer) (*T, error) {
		start := tokens.Cursor()
		value, err := parser().ParseFromLexer(tokens, trailing)
		if _, unexpected := err.(*participle.UnexpectedTokenError); unexpected && tokens.Cursor() == start {
			return nil, participle.NextMatch
		}
		return value, err
	}
}

// expected is the error of a custom production that cannot go on. Each alternative is as a message should show it.
func expected(tokens *lexer.PeekingLexer, alternatives ...string) error {
	return &expectation{*tokens.Peek(), alternatives}
}

type expectation struct {
	found        token
	alternatives []string
}

func (e *expectation) Error() string { return "expected " + strings.Join(e.alternatives, " or ") }

// whole reads all the text as a phrase, which messages call by a noun. Its error is a source.Diagnostics.
func (p *parser) whole(noun string, parse holeParser) (part, error) {
	tokens, err := lexer.Upgrade(&feed{Text: p.text})
	if err != nil {
		return nil, err
	}
	value, err := parse(tokens)
	switch {
	case err == participle.NextMatch:
		err = expected(tokens, noun)
	case err == nil && !tokens.Peek().EOF():
		err = expected(tokens, lex.EndOfFile)
	}
	if err != nil {
		return nil, p.explain(err, tokens)
	}
	return value, nil
}
