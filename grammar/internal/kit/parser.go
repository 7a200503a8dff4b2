package kit

import (
	"reflect"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/source"
)

// A Parser reads one file. It holds that parse's state, so none is shared or built before it is needed.
type Parser struct {
	// Nouns names the structs that are not Nested, for "expected …": {"block": "a block"}.
	Nouns map[string]string
	// Hint may explain a mistake that is typical of the language, or give "".
	Hint func(Mistake) string

	scanner *scanner
	options []participle.Option
}

// NewParser prepares to read a file.
func NewParser(file *source.File, lexicon Lexicon) *Parser {
	return &Parser{
		Nouns:   map[string]string{},
		scanner: newScanner(file, lexicon),
		options: []participle.Option{participle.Lexer(classes{}), participle.UseLookahead(0)},
	}
}

// A Nested is a field, tagged @@, for a production that may hold itself. Nest must declare it.
type Nested[T any] interface{ Get() *T }

type nested[T any] struct{ value *T }

func (n nested[T]) Get() *T { return n.value }

// A Production parses a T, or gives participle.NextMatch if none starts here.
type Production[T any] func(*lexer.PeekingLexer) (*T, error)

// Nest declares that the grammar has fields of type Nested[T], which messages call by a noun: "a statement".
// It bounds the nesting that brackets do not show, as in Loop Loop Loop ….
func Nest[T any](p *Parser, noun string) Production[T] {
	parse, depth := Sub[T](p), 0
	return Custom(p, noun, func(tokens *lexer.PeekingLexer) (*T, error) {
		first, around := *tokens.Peek(), depth
		if around > source.MaxDepth+1 {
			return nil, p.TooDeep(first)
		}
		if p.scanner.Brackets[first.Value] == "" {
			depth++
		}
		value, err := parse(tokens)
		// The innermost construct is no level, and neither is a vain look for one inside it.
		if depth = around; err == nil && around > source.MaxDepth {
			return nil, p.TooDeep(first)
		}
		return value, err
	})
}

// TooDeep is the error for a token at which nesting passes source.MaxDepth.
func (p *Parser) TooDeep(t Token) error { return tooDeep(p.scanner.file, t) }

// Custom declares that fields of type Nested[T] are parsed by a function, through participle's hook.
func Custom[T any](p *Parser, noun string, parse Production[T]) Production[T] {
	p.Nouns[reflect.TypeFor[T]().Name()] = noun
	p.options = append(p.options, participle.ParseTypeWith(func(tokens *lexer.PeekingLexer) (Nested[T], error) {
		value, err := parse(tokens)
		return nested[T]{value}, err
	}))
	return parse
}

// Sub gives the production of the struct T. Its participle parser is built at its first use.
func Sub[T any](p *Parser) Production[T] {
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

// Expected is the error of a custom production that cannot go on. Each alternative is as a message should show it.
func Expected(tokens *lexer.PeekingLexer, alternatives ...string) error {
	return &expectation{*tokens.Peek(), alternatives}
}

type expectation struct {
	found        Token
	alternatives []string
}

func (e *expectation) Error() string { return "expected " + strings.Join(e.alternatives, " or ") }

// Parse reads the whole file as a T, which messages call by a noun. Its error is a source.Diagnostics.
func Parse[T any](p *Parser, noun string) (*T, *Builder, error) { return ParseWith(p, noun, Sub[T](p)) }

// ParseWith is Parse for a given production.
func ParseWith[T any](p *Parser, noun string, parse Production[T]) (*T, *Builder, error) {
	tokens, err := lexer.Upgrade(p.scanner)
	if err != nil {
		return nil, nil, err
	}
	value, err := parse(tokens)
	switch {
	case err == participle.NextMatch:
		err = Expected(tokens, noun)
	case err == nil && !tokens.Peek().EOF():
		err = Expected(tokens, EndOfFile)
	}
	if err != nil {
		return nil, nil, p.explain(err, tokens)
	}
	return value, &Builder{File: p.scanner.file, comments: p.scanner.comments}, nil
}
