package src

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lsem/grammar/internal/kit"
	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// An added is a construct whose form a semantics adds.
type added struct {
	form  *tree.Form
	parts []part
}

// participle picks a custom parser by the type of a field, so each sort has its own.
type (
	addedDeclaration added
	addedStatement   added
	addedExpression  added
)

// A part is a parsed hole, which becomes a node once the scope around it is known.
type part func(b *builder, around kit.Span) *tree.Node

// hook gives the custom parser of the added forms of one sort.
func hook[T addedDeclaration | addedStatement | addedExpression](p *parser, metavariable string, extra []*tree.Form) production[T] {
	var all []candidate
	for _, form := range extra {
		items := form.Items
		if form.Sort != forms().Syntax.SortOf(metavariable) {
			continue
		}
		if metavariable == "E" && len(items) > 2 {
			items = items[1 : len(items)-1] // the rule of expressions reads the parentheses
		} else if n := len(items); n > 1 && items[n-1].Word == ";" {
			items = items[:n-1] // and those of statements and declarations, the semicolons
		}
		if len(items) > 0 && items[0].Hole == nil {
			all = append(all, candidate{form, items})
		}
	}
	return func(tokens *lexer.PeekingLexer) (*T, error) {
		if !slices.ContainsFunc(all, func(c candidate) bool { return c.takes(tokens.Peek().Value) }) {
			return nil, participle.NextMatch
		}
		construct, err := p.added(tokens, all)
		result := T(construct)
		return &result, err
	}
}

// A candidate is a form that the text has matched so far, with the items still to come.
type candidate struct {
	form *tree.Form
	rest []tree.Item
}

func (c candidate) takes(word string) bool {
	return len(c.rest) > 0 && c.rest[0].Hole == nil && strings.EqualFold(c.rest[0].Word, word)
}

// advance keeps the candidates whose next item is the one just read.
func advance(candidates []candidate, matches func(candidate) bool) []candidate {
	var kept []candidate
	for _, c := range candidates {
		if len(c.rest) > 0 && matches(c) {
			kept = append(kept, candidate{c.form, c.rest[1:]})
		}
	}
	return kept
}

// added follows all the candidates at once, so that forms which start alike cost no going back.
// A keyword is preferred to a hole, and a longer form to a shorter.
func (p *parser) added(tokens *lexer.PeekingLexer, candidates []candidate) (added, error) {
	var parts []part
	for {
		if next := advance(candidates, func(c candidate) bool { return c.takes(tokens.Peek().Value) }); next != nil {
			tokens.Next()
			candidates = next
			continue
		}
		// A statement or a declaration takes the semicolons after it, the form's own included.
		if at := tokens.RawCursor(); tokens.Range(at-1, at)[0].Value == ";" {
			if next := advance(candidates, func(c candidate) bool { return c.takes(";") }); next != nil {
				candidates = next
				continue
			}
		}
		filled, sort, err := p.anyHole(tokens, candidates)
		if err == participle.NextMatch {
			return finish(tokens, candidates, parts)
		} else if err != nil {
			return added{}, err
		}
		parts = append(parts, filled)
		candidates = advance(candidates, func(c candidate) bool { return c.rest[0].Hole == sort })
	}
}

func (p *parser) anyHole(tokens *lexer.PeekingLexer, candidates []candidate) (part, *tree.Sort, error) {
	for _, c := range candidates {
		if len(c.rest) > 0 && c.rest[0].Hole != nil {
			if filled, err := p.hole(tokens, c.rest[0].Hole); err != participle.NextMatch {
				return filled, c.rest[0].Hole, err
			}
		}
	}
	return nil, nil, participle.NextMatch
}

func finish(tokens *lexer.PeekingLexer, candidates []candidate, parts []part) (added, error) {
	var wanted []string
	for _, c := range candidates {
		if len(c.rest) == 0 {
			return added{c.form, parts}, nil
		}
		noun := source.Quote(c.rest[0].Word)
		if c.rest[0].Hole != nil {
			noun = c.rest[0].Hole.Noun
		}
		if !slices.Contains(wanted, noun) {
			wanted = append(wanted, noun)
		}
	}
	return added{}, expected(tokens, wanted...)
}

// added builds an added construct. Its equation may bind any name that it holds, so each counts as declared from there on.
func (b *builder) added(construct added, span kit.Span) *tree.Node {
	return b.Instance(construct.form, span, kit.Each(construct.parts, func(p part) *tree.Node { return p(b, span) })...)
}
