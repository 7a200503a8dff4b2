package syntax

import (
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A part is the index of a phrase, or the complement of the index of a token. 0 stands for an empty phrase.
type part int32

// A phrase is a stretch of tokens, read by a rule.
type phrase struct {
	rule       int32
	start, end int32
	parts      int32 // where its parts start, among the parser's
	rival      part  // another reading of the same tokens, or 0; negated until they are compared
}

// A parser reads one text.
type parser struct {
	*automaton
	text  *lex.Text
	words []patternWord // for each token, if the text is a pattern
	stacks

	at      int32 // the token that comes next
	careful int32 // from this token on, the stacks are kept as they were before it

	phrases []phrase
	parts   []part
	packed  []part // the phrases that gained a rival at this token
	roots   map[*tree.Sort]part

	// Rule 6 lets the longer phrase win, but only when the readings meet. Until then a chain of else-ifs, or a run of
	// declarations that could be cut anywhere, has as many readings as members. So once an edge is popped too often,
	// the cells that both shifted and reduced at that token become eager: from then on they only shift.
	// Without this map no cell does.
	eager map[*cell]bool
	again int32 // the tokens that may yet be read again, in order to drop the readings that came before that

	steps int // that are left
	err   error
}

// spareSteps is what a parse may take besides the steps for each token.
const spareSteps = 1 << 20

// parse reads a text as a phrase of any of some sorts. The parser's roots tell which it is, if any.
func (a *automaton) parse(text *lex.Text, words []patternWord, sorts ...*tree.Sort) *parser {
	tokens, start := len(text.Tokens), a.start(sorts...)
	p := &parser{automaton: a, text: text, words: words, careful: int32(tokens), eager: map[*cell]bool{}, again: int32(2 * tokens)}
	p.phrases, p.parts = make([]phrase, 1, tokens*3/2+4), make([]part, 0, tokens*5/2+4)
	if words != nil {
		p.careful = 0
	}
	for !p.run(start, 200) {
	}
	if p.roots != nil || p.err != nil || p.careful == 0 && len(p.eager) == 0 {
		return p
	}
	if eager, at := p.eager, p.at; len(eager) > 0 { // the shorter phrase may have been the right one
		p.eager = nil
		if p.run(start, 20); p.steps < 0 {
			p.eager, p.at = eager, at
		} else if p.roots != nil || p.err != nil {
			return p
		}
	}
	p.careful, p.again = p.at, 0 // so that a message can tell what was expected there
	p.run(start, 200)
	return p
}

// run reads as far as it can. It reports false if it gave up in order to start again.
func (p *parser) run(start *state, stepsPerToken int) (finished bool) {
	p.phrases, p.parts, p.err, p.steps = p.phrases[:1], p.parts[:0], nil, spareSteps+stepsPerToken*len(p.text.Tokens)
	p.vertices, p.edges, p.tops = append(p.vertices[:0], vertex{state: start}), append(p.edges[:0], edge{}), append(p.tops[:0], 0)
	for p.at = 0; ; p.at++ {
		t := p.text.Tokens[p.at].Terminal
		if len(p.tops) == 1 && p.at < p.careful && p.alike[t] == nil && p.readAlone(t) {
			continue
		}
		eager := len(p.eager)
		shifted := p.read(t)
		for _, other := range p.otherwise(t) {
			shifted = shifted || p.read(other)
		}
		if !shifted || p.err != nil {
			return true
		}
		if len(p.eager) > eager && p.at < p.again && (int(p.at) < len(p.text.Tokens)/2 || p.wide != nil) {
			p.again -= p.at
			return false
		}
	}
}

// otherwise lists what else the next token may be, if no stack takes it as it is.
func (p *parser) otherwise(t lex.Terminal) []lex.Terminal {
	switch {
	case p.words == nil:
	case p.words[p.at].hole:
		return nil
	case p.words[p.at].whole != lex.EOF:
		return append([]lex.Terminal{p.words[p.at].whole}, p.alike[t]...)
	}
	return p.alike[t]
}

// newPhrase makes a phrase of the path's edges, and gives the edge that leads down over it.
func (p *parser) newPhrase(r *rule, below int32) edge {
	start := p.vertices[below].at
	made := edge{below: below, value: part(len(p.phrases))}
	p.phrases = append(p.phrases, phrase{rule: r.id, start: start, end: p.at, parts: int32(len(p.parts))})
	for i, index := range p.path[:len(r.present)] {
		e := &p.edges[index]
		if p.parts = append(p.parts, e.value); e.value > 0 {
			made.depth, made.nesting = max(made.depth, e.depth+1), max(made.nesting, e.nesting+r.symbol(i).nests)
		}
	}
	switch {
	case made.nesting > source.MaxDepth && p.err == nil:
		p.err = p.text.TooDeep(int(p.text.Tokens[start].Start))
	case made.depth > lex.MaxRow && p.err == nil:
		p.err = p.text.TooLong(int(p.text.Tokens[p.at-1].Start))
	}
	return made
}

// A cursor goes through the symbols of a phrase's production.
type cursor struct {
	*rule
	index, dot int32
	parts, at  int32 // at is the token at which the next symbol starts
}

func (p *parser) cursor(of part) cursor {
	whole := &p.phrases[of]
	return cursor{rule: p.rules[whole.rule], parts: whole.parts, at: whole.start}
}

func (c *cursor) done() bool { return int(c.index) == len(c.symbols) }

// next passes a symbol, and gives it with its part and the token at which it starts.
func (p *parser) next(c *cursor) (s *symbol, value part, at int32) {
	s, at = &c.symbols[c.index], c.at
	if int(c.dot) < len(c.present) && c.present[c.dot] == int(c.index) {
		value = p.parts[c.parts+c.dot]
		if c.dot++; value < 0 {
			c.at++
		} else {
			c.at = p.phrases[value].end
		}
	}
	c.index++
	return s, value, at
}

func (p *parser) eachSymbol(of part, visit func(s *symbol, value part, at int32)) {
	for c := p.cursor(of); !c.done(); {
		visit(p.next(&c))
	}
}
