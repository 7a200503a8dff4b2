package syntax

import (
	"maps"
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// Lexer gives the language's tokens: those of the forms that it has now.
func (g *Grammar) Lexer() *lex.Lexer {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.lockedLexer()
}

func (g *Grammar) lockedLexer() *lex.Lexer {
	if g.lexer == nil {
		g.lexer = lex.New(g.lexicon(false))
	}
	return g.lexer
}

// lexicon gathers the tokens of programs, or those of patterns, which may also spell what a dialect implies.
func (g *Grammar) lexicon(patterns bool) lex.Lexicon {
	l := g.dialect.Lexicon
	l.Words, l.Classes, l.Comments, l.AnyCase = nil, nil, g.comments, g.anyCase || patterns && g.dialect.Name != ""
	var all [][]tree.Item
	for _, sort := range g.order {
		info := g.sorts[sort]
		for _, class := range append([]*lex.Class{info.class}, info.classes...) {
			if class != nil && !slices.Contains(l.Classes, class) {
				l.Classes = append(l.Classes, class)
			}
		}
		for _, op := range g.spelt(sort, patterns) {
			l.Words = append(l.Words, op.Token)
		}
		all = append(all, info.rows...)
		for form := range g.formsOf(sort) {
			if patterns || g.forms[form].Role != Implied {
				all = append(all, g.readings(form)...)
			}
		}
	}
	for _, items := range all {
		for _, item := range items {
			if item.Hole == nil {
				l.Words = append(l.Words, item.Word)
			}
		}
	}
	if !patterns {
		l.Brackets = brackets(all, l.Brackets)
	}
	return l
}

// spelt lists the words of a sort of operators or constants. In a program, an operator that is a word is a name like any other.
func (g *Grammar) spelt(sort *tree.Sort, patterns bool) []Operator {
	return slices.DeleteFunc(slices.Clone(g.sorts[sort].operators), func(op Operator) bool {
		return !patterns && sort.Class == tree.Operator && lex.IsKeyword(op.Token)
	})
}

// brackets finds the tokens that pair up, such as ( and ), or if and fi: every form with the one has the other after it.
func brackets(forms [][]tree.Item, given map[string]string) map[string]string {
	pairs := map[string]string{"(": ")", "[": "]", "{": "}"}
	for _, items := range forms {
		if n := len(items); n > 2 && pairs[items[0].Word] == "" && given == nil {
			first, last := items[0].Word, items[n-1].Word
			if first != "" && last != "" && first != last && lex.IsKeyword(first) == lex.IsKeyword(last) && last != ";" {
				pairs[first] = last
			}
		}
	}
	maps.Copy(pairs, given)
	maps.DeleteFunc(pairs, func(opener, closer string) bool {
		used := false
		for _, items := range forms {
			open := 0
			for _, item := range items {
				if item.Word == opener {
					open, used = open+1, true
				} else if item.Word == closer && open > 0 {
					open--
				}
			}
			if open > 0 {
				return true
			}
		}
		return !used
	})
	return pairs
}

// Highlight classifies the tokens and the comments of any text.
func (g *Grammar) Highlight(text string) []lex.Span { return g.Lexer().Highlight(text) }
