package syntax

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A vertex is the top of one or more stacks, which share their state at one token.
type vertex struct {
	state *state
	at    int32 // the tokens read
	edges int32
	edge  // the first of them
}

// An edge leads down a stack, over a token or a phrase.
type edge struct {
	below *vertex
	other *edge // the next that leaves the same vertex
	value part
	pops  int32
}

// A part is the index of a phrase, or the complement of the index of a token.
type part int32

// A phrase is a stretch of tokens, read by a rule.
type phrase struct {
	rule       int32
	start, end int32
	parts      int32 // where its parts start, among the parser's
	rival      part  // another reading of the same tokens, or 0
	depth      int32
	nesting    int32
	unsettled  bool // the rivals have not been compared yet
}

// A parser reads one text.
type parser struct {
	*automaton
	text *lex.Text
	// otherwise lists what else a token may be, if no stack takes it as it is.
	otherwise func(token int) []lex.Terminal

	at       int32
	tops     []*vertex // made by shifting the last token
	frontier []*vertex // those, and what their reductions make
	pending  []task
	wide     map[[2]*vertex]*edge // the edges of the frontier's vertices that have many
	path     []part

	phrases []phrase
	parts   []part
	packed  []part // the phrases that gained a rival at this token
	roots   map[*tree.Sort]part

	// Rule 6 lets the longer phrase win, but only when the readings meet. Until then a chain of else-ifs, or a run of
	// declarations that could be cut anywhere, has as many readings as members. So once an edge is popped too often,
	// the cells that both shifted and reduced at that token become eager: from then on they only shift.
	eager   map[*cell]bool
	forks   []*cell
	crowded bool
	exact   bool // no cell becomes eager

	steps int // that are left
	err   error
}

type task struct {
	*vertex
	edge *edge
}

const (
	crowd      = 16      // pops of one edge
	manyEdges  = 8       // of one vertex, beyond which they are found by a map
	spareSteps = 1 << 20 // that a parse may take, besides those for each token
)

// parse reads a text as a phrase of any of some sorts. The parser's roots tell which it is, if any.
func (a *automaton) parse(text *lex.Text, otherwise func(int) []lex.Terminal, sorts ...*tree.Sort) *parser {
	run := func(exact bool, stepsPerToken int) *parser {
		p := &parser{automaton: a, text: text, otherwise: otherwise, exact: exact, steps: spareSteps + stepsPerToken*len(text.Tokens)}
		p.phrases, p.parts = make([]phrase, 1, len(text.Tokens)+4), make([]part, 0, 2*len(text.Tokens)+4)
		p.run(a.start(sorts...))
		return p
	}
	p := run(false, 200)
	if p.roots == nil && p.err == nil && p.eager != nil {
		// The shorter phrase may have been the right one.
		if again := run(true, 20); again.steps >= 0 {
			return again
		}
	}
	return p
}

func (p *parser) run(start *state) {
	p.tops = []*vertex{{state: start}}
	var next []*vertex
	for ; ; p.at++ {
		t := p.text.Tokens[p.at].Terminal
		if next = p.read(t, next[:0]); len(next) == 0 && t != lex.EOF {
			for _, other := range p.otherwise(int(p.at)) {
				if next = p.read(other, next); len(next) > 0 {
					break
				}
			}
		}
		if len(next) == 0 || p.err != nil {
			return
		}
		p.tops, next = next, p.tops
	}
}

// read makes every reduction that a terminal allows, and appends the vertices that shifting it makes.
func (p *parser) read(t lex.Terminal, next []*vertex) []*vertex {
	p.reduceAll(t)
	for _, v := range p.frontier {
		if to := p.cell(v.state, t).shift; to != nil {
			next, _ = link(next, to, p.at+1, v, ^part(p.at))
		}
	}
	return next
}

// link adds an edge from the vertex with some state, which is made if none of the vertices has it.
func link(vertices []*vertex, s *state, at int32, below *vertex, value part) ([]*vertex, task) {
	for _, v := range vertices {
		if v.state == s {
			v.other = &edge{below: below, other: v.other, value: value}
			v.edges++
			return vertices, task{v, v.other}
		}
	}
	v := &vertex{state: s, at: at, edges: 1, edge: edge{below: below, value: value}}
	return append(vertices, v), task{v, &v.edge}
}

func (p *parser) reduceAll(t lex.Terminal) {
	p.frontier, p.pending, p.wide = append(p.frontier[:0], p.tops...), p.pending[:0], nil
	for _, v := range p.tops {
		for e := &v.edge; e != nil; e = e.other {
			p.pending = append(p.pending, task{v, e})
		}
	}
	for len(p.pending) > 0 && p.steps >= 0 {
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		c := p.cell(next.state, t)
		if c.shift != nil && c.reduces != nil {
			if p.eager[c] {
				continue
			}
			p.forks = append(p.forks, c)
		}
		for _, r := range c.reduces {
			p.path = slices.Grow(p.path[:0], len(r.present))[:len(r.present)]
			p.pop(r, next.edge, len(r.present)-1)
		}
	}
	if p.crowded && !p.exact {
		for _, c := range p.forks {
			if p.eager == nil {
				p.eager = map[*cell]bool{}
			}
			p.eager[c] = true
		}
	}
	p.forks, p.crowded = p.forks[:0], false
	if p.settleAll(); p.steps < 0 && p.err == nil {
		p.err = p.text.Refuse(int(p.text.Tokens[p.at].Start), "the text up to here can be read in too many ways", "add parentheses, or make the grammar less ambiguous")
	}
}

// pop follows every path that starts with an edge, as far down as a rule is long.
func (p *parser) pop(r *rule, e *edge, index int) {
	if p.steps--; p.steps < 0 {
		return
	}
	e.pops++
	p.crowded = p.crowded || e.pops > crowd
	if p.path[index] = e.value; index == 0 {
		p.reduce(r, e.below)
		return
	}
	for next := &e.below.edge; next != nil; next = next.other {
		p.pop(r, next, index-1)
	}
}

// reduce makes a phrase of the path, and puts it on a stack, or beside the one that is there already.
func (p *parser) reduce(r *rule, below *vertex) {
	made := p.newPhrase(r, below.at)
	if r.kind == ofText {
		if p.roots == nil {
			p.roots = map[*tree.Sort]part{}
		}
		if first := p.roots[r.sort]; first != 0 {
			p.pack(first, made)
		} else {
			p.roots[r.sort] = made
		}
		return
	}
	to := p.after(below.state, r.production)
	if e := p.edgeTo(to, below); e != nil {
		p.pack(e.value, made)
		return
	}
	var linked task
	p.frontier, linked = link(p.frontier, to, p.at, below, made)
	if p.pending = append(p.pending, linked); linked.edges > manyEdges {
		if p.wide == nil {
			p.wide = map[[2]*vertex]*edge{}
		}
		for e := &linked.vertex.edge; e != nil && linked.edges == manyEdges+1; e = e.other {
			p.wide[[2]*vertex{linked.vertex, e.below}] = e
		}
		p.wide[[2]*vertex{linked.vertex, below}] = linked.edge
	}
}

// edgeTo finds the edge down to a vertex from the one of the frontier that has some state.
func (p *parser) edgeTo(s *state, below *vertex) *edge {
	for _, v := range p.frontier {
		if v.state != s {
			continue
		} else if v.edges > manyEdges {
			return p.wide[[2]*vertex{v, below}]
		}
		for e := &v.edge; e != nil; e = e.other {
			if e.below == below {
				return e
			}
		}
	}
	return nil
}

func (p *parser) newPhrase(r *rule, start int32) part {
	made := phrase{rule: r.id, start: start, end: p.at, parts: int32(len(p.parts))}
	for i, value := range p.path {
		if value > 0 {
			inner := &p.phrases[value]
			nesting := inner.nesting
			if r.symbol(i).nests {
				nesting++
			}
			made.depth, made.nesting = max(made.depth, inner.depth+1), max(made.nesting, nesting)
		}
	}
	switch {
	case p.err != nil:
	case made.nesting > source.MaxDepth:
		p.err = p.text.TooDeep(int(p.text.Tokens[start].Start))
	case made.depth > lex.MaxRow:
		p.err = p.text.TooLong(int(p.text.Tokens[p.at-1].Start))
	}
	p.phrases, p.parts = append(p.phrases, made), append(p.parts, p.path...)
	return part(len(p.phrases) - 1)
}

// eachSymbol calls a function for each symbol of a phrase's production, with the token at which it starts.
// The part is 0 for one that is empty.
func (p *parser) eachSymbol(of part, visit func(s *symbol, value part, at int32)) {
	whole := p.phrases[of]
	r, at, dot := p.rules[whole.rule], whole.start, 0
	for i := range r.symbols {
		if dot == len(r.present) || r.present[dot] != i {
			visit(&r.symbols[i], 0, at)
			continue
		}
		value := p.parts[int(whole.parts)+dot]
		visit(&r.symbols[i], value, at)
		if dot++; value < 0 {
			at++
		} else {
			at = p.phrases[value].end
		}
	}
}
