package src

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
)

type program struct {
	Tokens       []kit.Token
	Declarations []kit.Nested[declaration] `parser:"@@*"`
	Body         kit.Nested[statement]     `parser:"@@"`
}

type declaration struct {
	Tokens    []kit.Token
	Constant  *constant                    `parser:"( 'Cst' @@"`
	Variables []name                       `parser:"| 'Var' @@ ( ',' @@ )* ';'"`
	Function  *function                    `parser:"| ( 'Fun' | 'FunRec' ) @@"`
	Procedure *procedure                   `parser:"| ( 'Proc' | 'ProcRec' ) @@"`
	Added     kit.Nested[addedDeclaration] `parser:"| @@ ) ';'*"`
}

type name struct {
	Token kit.Token `parser:"@Name"`
}

type constant struct {
	Name  kit.Token              `parser:"@Name ( ':=' | '=' )"`
	Value kit.Nested[expression] `parser:"@@ ';'"`
}

type header struct {
	Name       kit.Token `parser:"@Name '('"`
	Parameters []name    `parser:"( @@ ( ',' @@ | @@ )* )? ')' '='"`
}

type function struct {
	Header header                 `parser:"@@"`
	Body   kit.Nested[expression] `parser:"@@ ';'"`
}

type procedure struct {
	Header header                `parser:"@@"`
	Body   kit.Nested[statement] `parser:"@@"`
}

type statement struct {
	Tokens []kit.Token
	Named  *named                     `parser:"( @@"`
	Block  *block                     `parser:"| @@"`
	If     *conditional               `parser:"| 'If' @@"`
	Loop   kit.Nested[statement]      `parser:"| 'Loop' @@"`
	Break  bool                       `parser:"| @'Break' ';'"`
	Added  kit.Nested[addedStatement] `parser:"| @@ ) ';'*"`
}

// named is an assignment or a call, which start alike.
type named struct {
	Name      kit.Token                `parser:"@Name"`
	Value     kit.Nested[expression]   `parser:"( ':=' @@ ';'"`
	Arguments []kit.Nested[expression] `parser:"| '(' ( @@ ( ',' @@ | @@ )* )? ')' )"`
}

type block struct {
	Declarations []kit.Nested[declaration] `parser:"'Begin' @@*"`
	Statements   []kit.Nested[statement]   `parser:"@@* 'End'"`
}

type conditional struct {
	Test kit.Nested[expression] `parser:"@@"`
	Then kit.Nested[statement]  `parser:"@@"`
	Else kit.Nested[statement]  `parser:"( 'Else' @@ )?"`
}

// An expression without a Compound is a name or a constant.
type expression struct {
	Tokens   []kit.Token
	Compound *compound `parser:"'(' @@ ')'"`
}

// expressions takes names and constants itself: they are most of a program, and participle allocates at every alternative.
// Only parentheses nest, and the lexer has counted those.
func expressions(p *kit.Parser) kit.Production[expression] {
	parenthesised := kit.Sub[expression](p)
	return func(tokens *lexer.PeekingLexer) (*expression, error) {
		switch t := tokens.Peek(); {
		case t.Value == "(":
			return parenthesised(tokens)
		case t.Type == kit.Name || isConstant(*t):
			tokens.Next()
			return &expression{Tokens: tokens.Range(tokens.RawCursor()-1, tokens.RawCursor())}, nil
		}
		return nil, participle.NextMatch
	}
}

func isConstant(t kit.Token) bool {
	return t.Type == kit.Integer || t.Type == kit.String || t.Value == "true" || t.Value == "false"
}

type compound struct {
	Choice   []kit.Nested[expression]    `parser:"  'If' @@ @@ @@"`
	Added    kit.Nested[addedExpression] `parser:"| @@"`
	Head     kit.Nested[head]            `parser:"| @@"`
	Operands []kit.Nested[expression]    `parser:"  @@*"`
}

// A head is a function's name or an operator. The table of operators decides, so it has a custom parser.
type head kit.Token

func parseHead(tokens *lexer.PeekingLexer) (*head, error) {
	if t := tokens.Peek(); t.Type != kit.Name && !isOperatorSign(*t) {
		return nil, participle.NextMatch
	}
	return (*head)(tokens.Next()), nil
}
