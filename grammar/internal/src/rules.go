package src

import "lsem/grammar/internal/kit"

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

type expression struct {
	Tokens   []kit.Token
	Name     bool      `parser:"  @Name"`
	Constant bool      `parser:"| @( Integer | String | 'true' | 'false' )"`
	Compound *compound `parser:"| '(' @@ ')'"`
}

type compound struct {
	Choice   []kit.Nested[expression]    `parser:"  'If' @@ @@ @@"`
	Added    kit.Nested[addedExpression] `parser:"| @@"`
	Head     *head                       `parser:"| @@"`
	Operands []kit.Nested[expression]    `parser:"  @@*"`
}

type head struct {
	Token kit.Token `parser:"@( Name | '+' | '-' | '*' | '/' | '%' | '<' | '<=' | '>' | '>=' | '=' | '==' | '<>' | '!=' | '&&' | '||' | '!' )"`
}
