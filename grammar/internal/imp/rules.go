package imp

import "lsem/grammar/internal/kit"

// A program has functions or instructions. Parse refuses the mixtures, with more to say than a rule could.
type program struct {
	Tokens       []kit.Token
	Declarations []declaration             `parser:"@@*"`
	Functions    []function                `parser:"@@*"`
	Instructions []kit.Nested[instruction] `parser:"@@*"`
}

type declaration struct {
	Tokens []kit.Token
	Name   kit.Token `parser:"'var' @Name ';'"`
}

type function struct {
	Tokens       []kit.Token
	Name         kit.Token                 `parser:"'function' @Name '('"`
	Parameters   []name                    `parser:"( @@ ( ',' @@ )* )? ')' '{'"`
	Declarations []declaration             `parser:"@@*"`
	Body         []kit.Nested[instruction] `parser:"@@* '}'"`
}

type name struct {
	Token kit.Token `parser:"@Name"`
}

type instruction struct {
	Tokens []kit.Token
	Plain  *plain       `parser:"  @@"`
	Print  *expression  `parser:"| ( 'print' | 'putchar' ) '(' @@ ')' ';'"`
	While  *guarded     `parser:"| 'while' @@"`
	If     *conditional `parser:"| 'if' @@"`
	Return *expression  `parser:"| 'return' @@ ';'"`
}

// plain is an assignment or a bare expression, which start alike.
type plain struct {
	Left  expression  `parser:"@@"`
	Sign  kit.Token   `parser:"( @( ':=' | '=' )"`
	Right *expression `parser:"  @@ )? ';'"`
}

type guarded struct {
	Guard expression `parser:"'(' @@ ')'"`
	Body  block      `parser:"@@"`
}

type conditional struct {
	Then guarded `parser:"@@"`
	Else *block  `parser:"( 'else' @@ )?"`
}

type block struct {
	Tokens       []kit.Token
	Instructions []kit.Nested[instruction] `parser:"'{' @@* '}'"`
}

// An expression is read as a flat row, whatever the precedence of its operators.
type expression struct {
	First kit.Nested[operand] `parser:"@@"`
	Rest  []operation         `parser:"@@*"`
}

type operation struct {
	Sign    kit.Token           `parser:"@( '+' | '-' | '*' | '/' | '%' | '<' | '<=' | '>' | '>=' | '==' | '!=' | '&&' | '||' )"`
	Operand kit.Nested[operand] `parser:"@@"`
}

type operand struct {
	Tokens    []kit.Token
	Arguments []expression        `parser:"  Name ( '(' ( @@ ( ',' @@ )* )? ')' )? | Integer | 'true' | 'false'"`
	Enclosed  *expression         `parser:"| '(' @@ ')'"`
	Prefixed  kit.Nested[operand] `parser:"| ( '-' | '!' ) @@"`
}
