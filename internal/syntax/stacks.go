package syntax

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// The stacks of all readings form one graph, in which they share their bottoms and their tops.
// No rule is empty, so an edge always leads to an earlier token, and to a vertex with a lower index.
type stacks struct {
	vertices []vertex
	edges    []edge  // the first is a dummy
	tops     []int32 // the vertices made by shifting the last token
	frontier []int32 // those, and what their reductions make

	pending []task
	path    []int32            // the edges of a reduction, from the lowest
	wide    map[[2]int32]int32 // the edges of the frontier's vertices that have many
	forks   []*cell            // those met at this token that both shift and reduce
	crowded bool
}

// A vertex is the top of one or more stacks, which have one state at one token.
type vertex struct {
	state       *state
	at          int32 // the tokens read
	edge, edges int32 // the newest, and how many
}

// An edge leads down a stack, over a token or a phrase.
type edge struct {
	below          int32
	other          int32 // the next that leaves the same vertex
	value          part
	depth, nesting int32 // of the phrase
	pops           int32
}

// A task is an edge along which nothing has been reduced yet.
type task struct{ vertex, edge int32 }

const (
	crowd     = 16 // pops of one edge
	glance    = 8  // tokens that an eager cell looks ahead
	manyEdges = 24 // of one vertex, beyond which they are found by a map
)

func (s *stacks) push(to *state, at int32, e edge) int32 {
	s.vertices, s.edges = append(s.vertices, vertex{to, at, int32(len(s.edges)), 1}), append(s.edges, e)
	return int32(len(s.vertices) - 1)
}

// link adds an edge to the one of some vertices that has a state, which is made if none has.
func (s *stacks) link(vertices []int32, to *state, at int32, e edge) ([]int32, task) {
	for _, i := range vertices {
		if v := &s.vertices[i]; v.state == to {
			e.other, v.edge = v.edge, int32(len(s.edges))
			s.edges = append(s.edges, e)
			v.edges++
			return vertices, task{i, v.edge}
		}
	}
	i := s.push(to, at, e)
	return append(vertices, i), task{i, s.vertices[i].edge}
}

// readAlone is read for as long as there is one stack and one action, when it can work in place as an LR parser does.
// It reports whether it got as far as the shift.
func (p *parser) readAlone(t lex.Terminal) bool {
	for top := p.tops[0]; p.err == nil; p.tops[0] = top {
		c := p.cell(p.vertices[top].state, t)
		if c.shift != nil && (c.reduces == nil || p.onlyShifts(c)) {
			p.tops[0] = p.push(c.shift, p.at+1, edge{below: top, value: ^part(p.at)})
			return true
		}
		if c.shift != nil || len(c.reduces) != 1 || c.reduces[0].kind == ofText {
			break
		}
		r := c.reduces[0]
		p.path = slices.Grow(p.path[:0], len(r.present))[:len(r.present)]
		for i := len(r.present) - 1; i >= 0; i-- {
			v := &p.vertices[top]
			if v.edges > 1 {
				return false
			}
			p.path[i], top = v.edge, p.edges[v.edge].below
		}
		made, below := p.newPhrase(r, top), p.vertices[top]
		p.vertices, p.edges = p.vertices[:top+1], p.edges[:below.edge+1]
		top = p.push(p.after(below.state, r.production), p.at, made)
	}
	return false
}

// onlyShifts reports whether a cell is eager, unless the next few tokens show that its shift leads nowhere,
// as at the last semicolon of begin S; S; end.
func (p *parser) onlyShifts(c *cell) bool {
	if !p.eager[c] {
		return false
	}
	for _, token := range p.text.Tokens[p.at+1:][:min(glance, len(p.text.Tokens)-int(p.at)-1)] {
		if c = p.cell(c.shift, token.Terminal); c.reduces != nil || p.alike[token.Terminal] != nil {
			break
		} else if c.shift == nil {
			return false
		}
	}
	return true
}

// read makes every reduction that a terminal allows, and shifts it. It reports whether any stack could.
func (p *parser) read(t lex.Terminal) bool {
	p.reduceAll(t)
	shifted := p.tops[:0]
	for _, v := range p.frontier {
		if to := p.cell(p.vertices[v].state, t).shift; to != nil {
			shifted, _ = p.link(shifted, to, p.at+1, edge{below: v, value: ^part(p.at)})
		}
	}
	if len(shifted) > 0 {
		p.tops = shifted
	}
	return len(shifted) > 0
}

func (p *parser) reduceAll(t lex.Terminal) {
	p.frontier, p.pending, p.wide = append(p.frontier[:0], p.tops...), p.pending[:0], nil
	for _, v := range p.tops {
		for e := p.vertices[v].edge; e != 0; e = p.edges[e].other {
			p.pending = append(p.pending, task{v, e})
		}
	}
	for len(p.pending) > 0 && p.steps >= 0 {
		next := p.pending[len(p.pending)-1]
		p.pending = p.pending[:len(p.pending)-1]
		c := p.cell(p.vertices[next.vertex].state, t)
		if c.shift != nil && c.reduces != nil {
			if p.onlyShifts(c) {
				continue
			}
			p.forks = append(p.forks, c)
		}
		for _, r := range c.reduces {
			p.path = slices.Grow(p.path[:0], len(r.present))[:len(r.present)]
			p.pop(r, next.edge, len(r.present)-1)
		}
	}
	if p.crowded && p.eager != nil {
		for _, c := range p.forks {
			p.eager[c] = true
		}
	}
	p.forks, p.crowded = p.forks[:0], false
	if p.settleAll(); p.steps < 0 && p.err == nil {
		p.err = refuse(p.pos(p.at), "the text up to here can be read in too many ways", "add parentheses, or make the grammar less ambiguous")
	}
}

// pop follows every path that starts with an edge, as far down as a rule is long.
func (p *parser) pop(r *rule, index int32, symbol int) {
	if p.steps--; p.steps < 0 {
		return
	}
	e := &p.edges[index]
	e.pops++
	p.crowded = p.crowded || e.pops > crowd
	if p.path[symbol] = index; symbol == 0 {
		p.reduce(r, e.below)
		return
	}
	for next := p.vertices[e.below].edge; next != 0; next = p.edges[next].other {
		p.pop(r, next, symbol-1)
	}
}

// reduce makes a phrase of the path, and puts it on a stack, or beside the one that is there already.
func (p *parser) reduce(r *rule, below int32) {
	made := p.newPhrase(r, below)
	if r.kind == ofText {
		if p.roots == nil {
			p.roots = map[*tree.Sort]part{}
		}
		if first := p.roots[r.sort]; first != 0 {
			p.pack(first, made.value)
		} else {
			p.roots[r.sort] = made.value
		}
		return
	}
	to := p.after(p.vertices[below].state, r.production)
	if e := p.edgeTo(to, below); e != 0 {
		p.pack(p.edges[e].value, made.value)
		return
	}
	var linked task
	p.frontier, linked = p.link(p.frontier, to, p.at, made)
	p.pending = append(p.pending, linked)
	if count := p.vertices[linked.vertex].edges; count > manyEdges {
		if p.wide == nil {
			p.wide = map[[2]int32]int32{}
		}
		for e := linked.edge; e != 0 && (e == linked.edge || count == manyEdges+1); e = p.edges[e].other {
			p.wide[[2]int32{linked.vertex, p.edges[e].below}] = e
		}
	}
}

// edgeTo finds the edge down to a vertex from the one of the frontier that has some state, or gives 0.
func (p *parser) edgeTo(s *state, below int32) int32 {
	for _, i := range p.frontier {
		v := &p.vertices[i]
		if v.state != s {
			continue
		} else if v.edges > manyEdges {
			return p.wide[[2]int32{i, below}]
		}
		for e := v.edge; e != 0; e = p.edges[e].other {
			if p.edges[e].below == below {
				return e
			}
		}
	}
	return 0
}
