package src

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/tree"
)

// The rules for a phrase of each sort on its own: in a hole of an added form, or as a whole text.
type (
	oneDeclaration struct {
		Item nested[declaration] `parser:"@@"`
	}
	oneStatement struct {
		Item nested[statement] `parser:"@@"`
	}
	oneExpression struct {
		Item nested[expression] `parser:"@@"`
	}
	someDeclarations struct {
		Items []nested[declaration] `parser:"@@*"`
	}
	someStatements struct {
		Items []nested[statement] `parser:"@@*"`
	}
	someExpressions struct {
		Items []nested[expression] `parser:"( @@ ( ',' @@ | @@ )* )?"`
	}
	someNames struct {
		Items []name `parser:"( @@ ( ',' @@ | @@ )* )?"`
	}
)

// A holeParser reads a phrase of one sort, or gives participle.NextMatch.
type holeParser func(*lexer.PeekingLexer) (part, error)

func holeOf[T any](p *parser, build func(*builder, *T, kit.Span) *tree.Node) holeParser {
	parse := sub[T](p)
	return func(tokens *lexer.PeekingLexer) (part, error) {
		value, err := parse(tokens)
		return func(b *builder, around kit.Span) *tree.Node { return build(b, value, around) }, err
	}
}

// holeParsers gives the parser of each sort, by its usual metavariable.
func holeParsers(p *parser) map[string]holeParser {
	return map[string]holeParser{
		"P": holeOf(p, func(b *builder, v *program, _ kit.Span) *tree.Node { return b.program(v) }),
		"S": holeOf(p, func(b *builder, v *oneStatement, _ kit.Span) *tree.Node { return b.statement(v.Item) }),
		"E": holeOf(p, func(b *builder, v *oneExpression, _ kit.Span) *tree.Node { return b.expression(v.Item) }),
		"x": holeOf(p, func(b *builder, v *name, _ kit.Span) *tree.Node { return b.binder(*v) }),
		"D": holeOf(p, func(b *builder, v *oneDeclaration, _ kit.Span) *tree.Node {
			nodes := b.declaration(v.Item.Get())
			if len(nodes) > 1 {
				b.Refuse(v.Item.Get().Variables[1].Token.Pos.Offset, "only one declaration may stand here", "")
			}
			return nodes[0]
		}),
		"Ds": holeOf(p, func(b *builder, v *someDeclarations, around kit.Span) *tree.Node {
			return b.declarations(v.Items, around)
		}),
		"Ss": holeOf(p, func(b *builder, v *someStatements, around kit.Span) *tree.Node {
			return b.Sequence("Ss", around, kit.Each(v.Items, b.statement))
		}),
		"Es": holeOf(p, func(b *builder, v *someExpressions, around kit.Span) *tree.Node {
			return b.Sequence("Es", around, kit.Each(v.Items, b.expression))
		}),
		"xs": holeOf(p, func(b *builder, v *someNames, around kit.Span) *tree.Node {
			return b.Sequence("xs", around, kit.Each(v.Items, b.binder))
		}),
		"c":  constantHole,
		"op": operatorHole,
	}
}

func constantHole(tokens *lexer.PeekingLexer) (part, error) {
	if !isConstant(*tokens.Peek()) {
		return nil, participle.NextMatch
	}
	t := *tokens.Next()
	return func(b *builder, _ kit.Span) *tree.Node { return b.constant(t) }, nil
}

// operatorHole takes an operator that is a primitive, which the lazy ones are not.
func operatorHole(tokens *lexer.PeekingLexer) (part, error) {
	op, ok := operatorSpelt(tokens.Peek().Value)
	if !ok || op.isLazy() {
		return nil, participle.NextMatch
	}
	t := *tokens.Next()
	return func(b *builder, _ kit.Span) *tree.Node {
		leaf := b.Leaf("op", word(t))
		leaf.Meaning = op.meaning
		return leaf
	}, nil
}

func (p *parser) hole(tokens *lexer.PeekingLexer, sort *tree.Sort) (part, error) {
	return p.holes[sort.Metavariables[0]](tokens)
}
