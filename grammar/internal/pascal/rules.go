package pascal

import "lsem/grammar/internal/kit"

type program struct {
	Tokens   []kit.Token
	Name     *name     `parser:"'program' ( @@ ';' )?"`
	Sections []section `parser:"@@*"`
	Routines []routine `parser:"@@*"`
	Body     block     `parser:"@@ '.'"`
}

type name struct {
	Token kit.Token `parser:"@Name"`
}

type section struct {
	Tokens   []kit.Token
	Bindings []binding `parser:"'var' @@ ';' ( @@ ';' )*"`
}

type binding struct {
	Tokens []kit.Token
	Names  []name               `parser:"@@ ( ',' @@ )* ':'"`
	Type   kit.Nested[typeName] `parser:"@@"`
}

type typeName struct {
	Tokens  []kit.Token
	Element kit.Nested[typeName] `parser:"'integer' | 'boolean' | 'array' 'of' @@"`
}

type routine struct {
	Tokens   []kit.Token
	Heading  heading              `parser:"( 'procedure' @@ ';' | 'function' @@ ':'"`
	Result   kit.Nested[typeName] `parser:"  @@ ';' )"`
	Sections []section            `parser:"@@*"`
	Body     block                `parser:"@@ ';'"`
}

type heading struct {
	Name    kit.Token `parser:"@Name '('"`
	Formals []binding `parser:"( @@ ( ';' @@ )* )? ')'"`
}

type block struct {
	Tokens     []kit.Token
	Statements []kit.Nested[statement] `parser:"'begin' @@? ( ';' @@? )* 'end'"`
}

type statement struct {
	Tokens []kit.Token
	Simple kit.Nested[simple] `parser:"  @@"`
	Block  *block             `parser:"| @@"`
	If     *conditional       `parser:"| @@"`
	While  *loop              `parser:"| @@"`
}

type conditional struct {
	Test kit.Nested[expression] `parser:"'if' @@ 'then'"`
	Then kit.Nested[statement]  `parser:"@@"`
	Else kit.Nested[statement]  `parser:"( 'else' @@ )?"`
}

type loop struct {
	Test kit.Nested[expression] `parser:"'while' @@ 'do'"`
	Body kit.Nested[statement]  `parser:"@@"`
}

type group struct {
	Inner kit.Nested[expression] `parser:"'(' @@ ')'"`
}

type allocation struct {
	Element kit.Nested[typeName]   `parser:"'new' 'array' 'of' @@"`
	Length  kit.Nested[expression] `parser:"'[' @@ ']'"`
}

type arguments struct {
	Values []kit.Nested[expression] `parser:"'(' ( @@ ( ',' @@ )* )? ')'"`
}

type subscript struct {
	Index kit.Nested[expression] `parser:"'[' @@ ']'"`
}
