package src

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/internal/syntax/lex"
)

type program struct {
	Tokens       []token
	Declarations []nested[declaration] `parser:"@@*"`
	Body         nested[statement]     `parser:"@@"`
}

type declaration struct {
	Tokens    []token
	Constant  *constant                `parser:"( 'Cst' @@"`
	Variables []name                   `parser:"| 'Var' @@ ( ',' @@ )* ';'"`
	Function  *function                `parser:"| ( 'Fun' | 'FunRec' ) @@"`
	Procedure *procedure               `parser:"| ( 'Proc' | 'ProcRec' ) @@"`
	Added     nested[addedDeclaration] `parser:"| @@ ) ';'*"`
}

type name struct {
	Token token `parser:"@Name"`
}

type constant struct {
	Name  token              `parser:"@Name ( ':=' | '=' )"`
	Value nested[expression] `parser:"@@ ';'"`
}

type header struct {
	Name       token  `parser:"@Name '('"`
	Parameters []name `parser:"( @@ ( ',' @@ | @@ )* )? ')' '='"`
}

type function struct {
	Header header             `parser:"@@"`
	Body   nested[expression] `parser:"@@ ';'"`
}

type procedure struct {
	Header header            `parser:"@@"`
	Body   nested[statement] `parser:"@@"`
}

type statement struct {
	Tokens []token
	Named  *named                 `parser:"( @@"`
	Block  *block                 `parser:"| @@"`
	If     *conditional           `parser:"| 'If' @@"`
	Loop   nested[statement]      `parser:"| 'Loop' @@"`
	Break  bool                   `parser:"| @'Break' ';'"`
	Added  nested[addedStatement] `parser:"| @@ ) ';'*"`
}

// named is an assignment or a call, which start alike.
type named struct {
	Name      token                `parser:"@Name"`
	Value     nested[expression]   `parser:"( ':=' @@ ';'"`
	Arguments []nested[expression] `parser:"| '(' ( @@ ( ',' @@ | @@ )* )? ')' )"`
}

type block struct {
	Declarations []nested[declaration] `parser:"'Begin' @@*"`
	Statements   []nested[statement]   `parser:"@@* 'End'"`
}

type conditional struct {
	Test nested[expression] `parser:"@@"`
	Then nested[statement]  `parser:"@@"`
	Else nested[statement]  `parser:"( 'Else' @@ )?"`
}

// An expression without a Compound is a name or a constant.
type expression struct {
	Tokens   []token
	Compound *compound `parser:"'(' @@ ')'"`
}

// expressions takes names and constants itself: they are most of a program, and participle allocates at every alternative.
// Only parentheses nest, and the lexer has counted those.
func expressions(p *parser) production[expression] {
	parenthesised := sub[expression](p)
	return func(tokens *lexer.PeekingLexer) (*expression, error) {
		switch t := tokens.Peek(); {
		case t.Value == "(":
			return parenthesised(tokens)
		case is(*t, lex.Name) || isConstant(*t):
			tokens.Next()
			return &expression{Tokens: tokens.Range(tokens.RawCursor()-1, tokens.RawCursor())}, nil
		}
		return nil, participle.NextMatch
	}
}

func isConstant(t token) bool {
	return is(t, lex.Integer) || is(t, lex.String) || t.Value == "true" || t.Value == "false"
}

type compound struct {
	Choice   []nested[expression]    `parser:"  'If' @@ @@ @@"`
	Added    nested[addedExpression] `parser:"| @@"`
	Head     nested[head]            `parser:"| @@"`
	Operands []nested[expression]    `parser:"  @@*"`
}

// A head is a function's name or an operator. The table of operators decides, so it has a custom parser.
type head token

func parseHead(tokens *lexer.PeekingLexer) (*head, error) {
	if t := tokens.Peek(); !is(*t, lex.Name) && !isOperatorSign(word(*t)) {
		return nil, participle.NextMatch
	}
	return (*head)(tokens.Next()), nil
}
