package syntax

import (
	"cmp"
	"encoding/binary"
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// An automaton is the LR(0) automaton of some rules. It holds only the states that a parse has reached,
// so that a large grammar costs a small program little.
type automaton struct {
	*ruleSet
	states map[string]*state // by their kernels
	parsed map[Pattern]*parser
	kernel []item // being made
}

// An item is a rule, of which so many symbols have been read.
type item struct {
	*rule
	dot int
}

func (i item) complete() bool { return i.dot == len(i.present) }

func (i item) next() *symbol { return i.symbol(i.dot) }

type state struct {
	kernel    []item
	predicted []*nonterminal // what may start here
	starting  []*rule        // their rules
	cells     []*cell        // by terminal
	gotos     []*state       // by production
}

// A cell holds every action of a state on a terminal.
type cell struct {
	shift   *state
	reduces []*rule
}

// automaton gives that of programs, or that of patterns. The caller holds the grammar's mutex for as long as it uses it.
func (g *Grammar) automaton(patterns bool) *automaton {
	which := 0
	if patterns {
		which = 1
	}
	if g.automata[which] == nil {
		g.automata[which] = &automaton{ruleSet: newRuleSet(g, patterns), states: map[string]*state{}, parsed: map[Pattern]*parser{}}
	}
	return g.automata[which]
}

// start gives the state that reads a text of any of some sorts.
func (a *automaton) start(sorts ...*tree.Sort) *state {
	kernel := a.kernel[:0]
	for _, sort := range sorts {
		kernel = append(kernel, item{a.whole[sort].rules[0], 0})
	}
	return a.state(kernel)
}

func (a *automaton) state(kernel []item) *state {
	if a.kernel = kernel; len(kernel) == 0 {
		return nil
	}
	slices.SortFunc(kernel, func(x, y item) int { return cmp.Or(cmp.Compare(x.id, y.id), cmp.Compare(x.dot, y.dot)) })
	key := make([]byte, 0, 64)
	for _, i := range kernel {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(i.id)), uint64(i.dot))
	}
	if known := a.states[string(key)]; known != nil {
		return known
	}
	s := &state{kernel: slices.Clone(kernel), cells: make([]*cell, a.anything+1)}
	a.states[string(key)] = s
	predict := func(i item) {
		if !i.complete() && i.next().nonterminal != nil && !slices.Contains(s.predicted, i.next().nonterminal) {
			s.predicted = append(s.predicted, i.next().nonterminal)
		}
	}
	for _, i := range kernel {
		predict(i)
	}
	for done := 0; done < len(s.predicted); done++ {
		for _, p := range s.predicted[done].productions {
			if p.seen != s {
				p.seen, s.starting = s, append(s.starting, p.rules...)
				for _, r := range p.rules {
					predict(item{r, 0})
				}
			}
		}
	}
	return s
}

// advance gives the state that follows from reading a symbol of those that pass a test.
func (a *automaton) advance(s *state, reads func(*symbol) bool) *state {
	kernel := a.kernel[:0]
	for _, i := range s.kernel {
		if !i.complete() && reads(i.next()) {
			kernel = append(kernel, item{i.rule, i.dot + 1})
		}
	}
	for _, r := range s.starting {
		if reads(r.symbol(0)) {
			kernel = append(kernel, item{r, 1})
		}
	}
	return a.state(kernel)
}

func (a *automaton) cell(s *state, t lex.Terminal) *cell {
	if c := s.cells[t]; c != nil {
		return c
	}
	return a.newCell(s, t)
}

func (a *automaton) newCell(s *state, t lex.Terminal) *cell {
	c := &cell{shift: a.advance(s, func(next *symbol) bool { return next.nonterminal == nil && next.terminal == t })}
	for _, i := range s.kernel {
		if i.complete() && (i.follow.has(t) || t == a.anything && i.kind != ofText) {
			c.reduces = append(c.reduces, i.rule)
		}
	}
	s.cells[t] = c
	return c
}

// after gives the state that follows from a phrase. It depends on the production, and that is all of precedence.
func (a *automaton) after(s *state, p *production) *state {
	if s.gotos == nil {
		s.gotos = make([]*state, len(a.productions))
	}
	if s.gotos[p.index] == nil {
		takers := make([]*nonterminal, 0, 16)
		for _, n := range s.predicted {
			if slices.Contains(n.productions, p) {
				takers = append(takers, n)
			}
		}
		s.gotos[p.index] = a.advance(s, func(next *symbol) bool { return slices.Contains(takers, next.nonterminal) })
	}
	return s.gotos[p.index]
}
