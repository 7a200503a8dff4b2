package pascal

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// An expression is told by its token: a name, a constant, an operator, `[`, `(` or `new`.
type expression struct {
	token       kit.Token
	span        kit.Span
	left, right *expression // a prefix operator and a parenthesis have only the right one
	arguments   *arguments  // after a name
	allocation  *allocation
	afterMinus  bool
}

// A simple statement is a call, or an assignment of a value to its target. They start alike.
type simple struct{ target, value *expression }

// A climber reads expressions. The brackets in them are participle's.
type climber struct {
	*kit.Parser
	group      kit.Production[group]
	allocation kit.Production[allocation]
	arguments  kit.Production[arguments]
	subscript  kit.Production[subscript]
	prefixes   int // the prefix operators that await the end of their operand
}

func previous(tokens *lexer.PeekingLexer) kit.Token {
	return tokens.Range(tokens.RawCursor()-1, tokens.RawCursor())[0]
}

// since is the span from an offset to the last token read.
func since(start int, tokens *lexer.PeekingLexer) kit.Span {
	return kit.Span{Start: start, End: kit.End(previous(tokens))}
}

func (c *climber) expression(tokens *lexer.PeekingLexer) (*expression, error) {
	return c.climb(tokens, disjunction)
}

// required is climb where an expression has to stand.
func (c *climber) required(tokens *lexer.PeekingLexer, least int) (*expression, error) {
	e, err := c.climb(tokens, least)
	if err == participle.NextMatch {
		err = kit.Expected(tokens, "an expression")
	}
	return e, err
}

// climb reads an expression whose operators, outside brackets, are of the level least or tighter.
func (c *climber) climb(tokens *lexer.PeekingLexer, least int) (e *expression, err error) {
	first, most := *tokens.Peek(), indexing
	switch {
	case first.Value == "not" && least <= negation:
		most = negation
		e, err = c.prefixed(tokens, negation)
	case first.Value == "-":
		e, err = c.prefixed(tokens, sign)
	default:
		e, err = c.postfix(tokens)
	}
	for err == nil {
		op := infixes()[tokens.Peek().Value]
		if op.Level < least || op.Level > most {
			break
		}
		if most = op.Level; op.Side == tree.Neither {
			most--
		}
		e = &expression{token: *tokens.Next(), left: e}
		e.right, err = c.required(tokens, op.Level+1)
		e.span = since(first.Pos.Offset, tokens)
	}
	return e, err
}

func (c *climber) prefixed(tokens *lexer.PeekingLexer, level int) (e *expression, err error) {
	e = &expression{token: *tokens.Next()}
	if c.prefixes++; c.prefixes > source.MaxDepth {
		return nil, c.TooDeep(e.token)
	}
	e.right, err = c.required(tokens, level)
	c.prefixes--
	e.span = since(e.token.Pos.Offset, tokens)
	return e, err
}

func (c *climber) postfix(tokens *lexer.PeekingLexer) (*expression, error) {
	e, err := c.atom(tokens)
	for err == nil && tokens.Peek().Value == "[" {
		e = &expression{token: *tokens.Peek(), left: e}
		var s *subscript
		if s, err = c.subscript(tokens); err == nil {
			e.right, e.span = s.Index.Get(), since(e.left.span.Start, tokens)
		}
	}
	return e, err
}

func (c *climber) atom(tokens *lexer.PeekingLexer) (e *expression, err error) {
	e = &expression{token: *tokens.Peek()}
	switch t := e.token; {
	case t.Type == kit.Name:
		if tokens.Next(); tokens.Peek().Value == "(" {
			e.arguments, err = c.arguments(tokens)
		}
	case t.Type == kit.Integer, t.Value == "true", t.Value == "false":
		e.afterMinus = previous(tokens).Value == "-"
		tokens.Next()
	case t.Value == "new":
		e.allocation, err = c.allocation(tokens)
	case t.Value == "(":
		var g *group
		if g, err = c.group(tokens); err == nil {
			e.right = g.Inner.Get()
		}
	default:
		return nil, participle.NextMatch
	}
	e.span = since(e.token.Pos.Offset, tokens)
	return e, err
}

func (c *climber) simple(tokens *lexer.PeekingLexer) (*simple, error) {
	if t := tokens.Peek(); t.Type != kit.Name && t.Value != "(" && t.Value != "new" {
		return nil, participle.NextMatch
	}
	target, err := c.postfix(tokens)
	switch {
	case err != nil:
		return nil, err
	case target.arguments != nil:
		return &simple{target: target}, nil
	case target.token.Type != kit.Name && target.token.Value != "[":
		return nil, kit.Expected(tokens, "`[`")
	case tokens.Peek().Value != ":=" && target.token.Type == kit.Name:
		return nil, kit.Expected(tokens, "`:=`", "`(`", "`[`")
	case tokens.Peek().Value != ":=":
		return nil, kit.Expected(tokens, "`:=`")
	}
	tokens.Next()
	value, err := c.required(tokens, disjunction)
	return &simple{target, value}, err
}
