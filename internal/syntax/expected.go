package syntax

import (
	"math"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A wish is a symbol with which some reading could go on.
type wish struct {
	item
	need  need
	start int32 // of the phrase that it would be part of
}

// A need says how much a reading wants a symbol.
type need int

const (
	more     need = iota // another member of a sequence, or a part that may be left out
	required             // the phrase cannot end without it
	longer               // the phrase could end, or be the start of a longer form
	operator             // the phrase could be its left operand
)

// wishes ends every phrase that can end where the parse stopped, and lists what the stacks then wait for.
func (p *parser) wishes() (wishes []wish, mayEnd bool) {
	p.eager, p.steps = nil, spareSteps+len(p.text.Tokens)*4
	p.reduceAll(p.anything)
	for _, top := range p.frontier {
		v := p.vertices[top]
		couldEnd := slices.ContainsFunc(v.state.kernel, item.complete)
		for _, i := range v.state.kernel {
			if i.complete() {
				mayEnd = mayEnd || i.kind == ofText
				continue
			}
			w := wish{item: i, need: required}
			bottom := v
			for range i.dot {
				bottom = p.vertices[p.edges[bottom.edge].below]
			}
			w.start = bottom.at
			goesOn := i.dot == 1 && i.symbol(0).sort == i.sort && i.kind != ofText
			switch {
			case i.kind == restOf, p.patterns && i.kind == nextOf && i.symbols[0].solid:
				continue
			case i.next().mayBeEmpty(), goesOn && (i.kind == nextOf || p.Lexer.Spell(i.next().terminal) == ";"):
				w.need = more
			case goesOn:
				w.need = operator
			case couldEnd:
				w.need = longer
			}
			wishes = append(wishes, w)
		}
	}
	return wishes, mayEnd
}

// worthSaying drops the wishes that would only lengthen a message. An operator may follow any operand, and a longer
// form matters only while the parse is still in the phrase that it would replace.
func worthSaying(wishes []wish, mayEnd bool) []wish {
	outermost := outermost(wishes)
	kept := slices.DeleteFunc(slices.Clone(wishes), func(w wish) bool {
		return w.need == operator || w.need == longer && (mayEnd || w.start > outermost)
	})
	if len(kept) == 0 && !mayEnd {
		return wishes
	}
	return kept
}

// outermost is the start of the earliest phrase that cannot end yet.
func outermost(wishes []wish) int32 {
	start := int32(math.MaxInt32)
	for _, w := range wishes {
		if w.need == required {
			start = min(start, w.start)
		}
	}
	return start
}

// indispensable keeps only what the outermost phrase cannot do without, which is all that the first languages name.
func indispensable(wishes []wish, mayEnd bool) []wish {
	start := outermost(wishes)
	if start == math.MaxInt32 && !mayEnd {
		return wishes
	}
	return slices.DeleteFunc(wishes, func(w wish) bool { return mayEnd || w.need == more || w.start > start })
}

// mistake words the failure of a parse.
func (p *parser) mistake(sort *tree.Sort) error {
	all, mayEnd := p.wishes()
	mayEnd = mayEnd || p.at == 0 && p.isEmptyText(sort)
	var phrases, tokens []string
	wantsName := false
	if p.dialect.Name != "" && !p.patterns {
		all = indispensable(all, mayEnd && p.at > 0)
	}
	for _, w := range worthSaying(all, mayEnd) {
		for _, s := range p.names(*w.next(), nil) {
			if s.sort == nil {
				tokens = append(tokens, source.Quote(p.Lexer.Spell(s.terminal)))
			} else if s.nonterminal != nil && s.view != nil {
				phrases = append(phrases, s.view.noun)
			} else {
				phrases, wantsName = append(phrases, s.sort.Noun), wantsName || s.sort.Class == tree.Name
			}
		}
	}
	var expected []string
	for _, choice := range append(phrases, tokens...) {
		if !slices.Contains(expected, choice) {
			expected = append(expected, choice)
		}
	}
	if p.patterns {
		return p.patternMistake(sort, expected, mayEnd)
	}
	if mayEnd {
		expected = append(expected, lex.EndOfFile)
	}
	m := p.text.Mistake(int(p.at), expected)
	if p.dialect.Explain != nil {
		return p.dialect.Explain(p.text, m)
	}
	m.WantsName = wantsName
	refusal := p.text.Explain(m, p.hint(m))
	if m.Found.Type != lex.Invalid {
		refusal[0].Pos.Offset = m.Found.Start // even if a semicolon is missing on an earlier line
	}
	return refusal
}

// names gives the symbols by which a message calls one: a sequence by its member, and a sort that has no name by
// what may start it, if that is short.
func (p *parser) names(s symbol, seen []*tree.Sort) (names []symbol) {
	const longest = 6
	if s.nonterminal == nil {
		return []symbol{s}
	}
	info := p.sorts[s.sort]
	switch {
	case slices.Contains(seen, s.sort) || len(seen) > longest:
		return nil
	case info.element != nil:
		return p.names(p.hole(filter{sort: info.rows[0][0].Hole, levels: -1}), seen)
	case p.dialect.Name != "" && !p.patterns && p.Lexer.Spell(s.first.only()) != "":
		return []symbol{{terminal: s.first.only()}}
	case p.dialect.Name != "" && s.sort == p.Syntax.Program: // "a program" would say nothing
	case info.name != "" || !info.pos.IsValid() || info.operators != nil:
		return []symbol{s}
	}
	for _, production := range s.productions {
		for _, r := range production.rules {
			if production.kind == ofHole {
				continue
			}
			for _, first := range p.names(*r.symbol(0), append(seen, s.sort)) {
				if !slices.ContainsFunc(names, func(known symbol) bool { return known.terminal == first.terminal && known.sort == first.sort }) {
					names = append(names, first)
				}
			}
			if len(names) > longest {
				return []symbol{s}
			}
		}
	}
	return names
}

func (p *parser) patternMistake(sort *tree.Sort, expected []string, mayEnd bool) error {
	const end = "the end of the pattern"
	if mayEnd {
		expected = append(expected, end)
	}
	tokens, text := p.text.Tokens, p.text.File.Text
	found := end
	if t := tokens[p.at]; t.Terminal != lex.EOF {
		found = source.Quote(text[t.Start:t.End])
	}
	whole := "⟦" + source.Show(text[tokens[0].Start:tokens[len(tokens)-1].End], 60) + "⟧"
	return refuse(p.pos(p.at), whole+" is not "+singular(sort)+": expected "+lex.Either(expected)+", found "+found, "")
}

// singular gives a noun for one phrase of a sort, be it a sequence.
func singular(sort *tree.Sort) string {
	if strings.HasPrefix(sort.Noun, "a ") || strings.HasPrefix(sort.Noun, "an ") {
		return sort.Noun
	}
	return "a sequence of " + sort.Noun
}

// hint recognises what any grammar can tell: a lack of parentheses, and a misspelt keyword at the start of the line.
func (p *parser) hint(m lex.Mistake) string {
	found := tree.Item{Word: m.Found.Value}
	for _, v := range p.frontier {
		value := p.edges[p.vertices[v].edge].value
		if value <= 0 {
			continue
		}
		r := p.rules[p.phrases[value].rule]
		if r.kind != ofForm || !p.isInfix(r.sort, found) || m.Found.Value == ";" {
			continue
		}
		if starts, ends := EndHoles(r.form); starts && ends && p.sorts[r.sort].levels[r.level].Side == tree.Neither {
			return source.Quote(m.Found.Value) + " does not chain with " + source.Quote(p.Grammar.Spell(r.form)) + ": put one of the two in parentheses"
		} else if starts || ends {
			return source.Quote(m.Found.Value) + " binds more tightly than " + source.Quote(p.Grammar.Spell(r.form)) + ", which needs parentheses before it"
		}
	}
	line := strings.LastIndexByte(p.text.File.Text[:m.Found.Start], '\n')
	first := slices.IndexFunc(m.Before, func(w lex.Word) bool { return w.Start > line })
	if first >= 0 && m.Before[first].Type == lex.Name && strings.Count(p.text.File.Text, m.Before[first].Value) == 1 && !m.Found.EOF() {
		return source.Suggest(m.Before[first].Value, p.Keywords())
	}
	return ""
}
