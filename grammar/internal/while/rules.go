package while

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
)

type program struct {
	Tokens    []kit.Token
	Functions []function `parser:"@@ @@*"`
}

type function struct {
	Tokens     []kit.Token
	Name       kit.Token  `parser:"'function' @Name ':'"`
	Parameters []variable `parser:"'read' ( @@ ( ',' @@ )* )?"`
	Body       commands   `parser:"'%' @@ '%'"`
	Write      kit.Token  `parser:"@'write'"`
	Results    []variable `parser:"@@ ( ',' @@ )*"`
}

type variable struct {
	Token kit.Token `parser:"@Variable"`
}

type commands struct {
	Items []kit.Nested[command] `parser:"@@ ';'? ( @@ ';'? )*"`
}

// A command with none of these parts is nop.
type command struct {
	Tokens     []kit.Token
	Assignment *assignment  `parser:"  @@"`
	If         *conditional `parser:"| 'if' @@"`
	Loop       *loop        `parser:"| @@ | 'nop'"`
}

type assignment struct {
	Variables []variable               `parser:"@@ ( ',' @@ )* ':='"`
	Values    []kit.Nested[expression] `parser:"@@ ( ',' @@ )*"`
}

type conditional struct {
	Test kit.Nested[expression] `parser:"@@ 'then'"`
	Then commands               `parser:"@@"`
	Else *commands              `parser:"( 'else' @@ )? 'fi'"`
}

type loop struct {
	Element *variable              `parser:"( 'while' | 'for' | 'foreach' @@ 'in' )"`
	Over    kit.Nested[expression] `parser:"@@ 'do'"`
	Body    commands               `parser:"@@ 'od'"`
}

type expression struct {
	Conjuncts []either `parser:"@@ ( 'and' @@ )*"`
}

type either struct {
	Disjuncts []negation `parser:"@@ ( 'or' @@ )*"`
}

type negation struct {
	Tokens []kit.Token
	Not    kit.Nested[not]  `parser:"@@?"`
	Left   kit.Nested[base] `parser:"@@"`
	Right  kit.Nested[base] `parser:"( '=?' @@ )?"`
}

// A base with neither of these parts is nil, a variable or a symbol.
type base struct {
	Tokens      []kit.Token
	Application *application
	Group       *group
}

type application struct {
	Head     kit.Token          `parser:"'(' @( 'hd' | 'tl' | 'cons' | 'list' | Name )"`
	Operands []kit.Nested[base] `parser:"@@* ')'"`
}

type group struct {
	Inside kit.Nested[expression] `parser:"'(' @@ ')'"`
}

// not is the operator. The word is not reserved, so it is a symbol unless an operand follows.
type not struct{}

func parseNot(tokens *lexer.PeekingLexer) (*not, error) {
	ahead := *tokens
	if ahead.Next().Value != "not" || !startsBase(*ahead.Next()) || ahead.Peek().Value == ":=" {
		return nil, participle.NextMatch
	}
	tokens.Next()
	return &not{}, nil
}

func startsBase(t kit.Token) bool {
	return t.Type == kit.Variable || t.Type == kit.Name || t.Value == "nil" || t.Value == "("
}

// bases gives the production of a base. After a parenthesis, a symbol is applied to what follows it,
// unless a =? shows that they hold an expression, as in (a =? X).
func bases(p *kit.Parser) kit.Production[base] {
	applied, grouped := kit.Sub[application](p), kit.Sub[group](p)
	var comparing map[int]bool
	return func(tokens *lexer.PeekingLexer) (b *base, err error) {
		if comparing == nil {
			comparing = comparingParentheses(*tokens)
		}
		ahead, start := *tokens, tokens.RawCursor()
		b = &base{}
		switch first, second := *ahead.Next(), *ahead.Next(); {
		case !startsBase(first):
			return nil, participle.NextMatch
		case first.Value != "(":
			tokens.Next()
		case second.Type == kit.Name && !comparing[first.Pos.Offset], isConstructor(second):
			b.Application, err = applied(tokens)
		default:
			b.Group, err = grouped(tokens)
		}
		b.Tokens = tokens.Range(start, tokens.RawCursor())
		return b, err
	}
}

func isConstructor(t kit.Token) bool {
	return t.Value == "hd" || t.Value == "tl" || t.Value == "cons" || t.Value == "list"
}

// comparingParentheses finds, in one pass, the offset of each parenthesis that directly holds a =?.
func comparingParentheses(tokens lexer.PeekingLexer) map[int]bool {
	comparing := map[int]bool{}
	var open []int
	for t := tokens.Next(); !t.EOF(); t = tokens.Next() {
		switch last := len(open) - 1; {
		case t.Value == "(":
			open = append(open, t.Pos.Offset)
		case last < 0:
		case t.Value == ")":
			open = open[:last]
		case t.Value == "=?":
			comparing[open[last]] = true
		}
	}
	return comparing
}
