package syntax

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
)

// A production is a way to make a phrase of a sort.
type production struct {
	index int
	kind  productionKind
	sort  *tree.Sort
	form  *tree.Form
	level int
	formInfo
	symbols []symbol
	rules   []*rule
	seen    *state // the last that predicted it
	first   terminals
	follow  terminals
}

type productionKind int

const (
	ofForm  productionKind = iota
	ofToken                // one token of a sort of operators or constants
	firstOf                // the first member of a sequence
	nextOf                 // the members so far, and another
	restOf                 // in a pattern: the members so far, and a hole for the rest
	ofHole                 // in a pattern: a hole
	ofText                 // the whole text
)

// A symbol is a terminal, or else a nonterminal. It has a sort if it fills a hole.
type symbol struct {
	terminal lex.Terminal
	*nonterminal
	sort  *tree.Sort
	info  *sortInfo
	solid bool  // it is not empty here, even if its sort may be
	nests int32 // 1 if what it holds is a level of nesting that no bracket shows
}

// A nonterminal is the productions that some holes take.
type nonterminal struct {
	productions []*production
	nullable    bool
	view        *view
	members     bool // it takes the members of a sequence so far
	first       terminals
	follow      terminals
}

func (s symbol) mayBeEmpty() bool { return s.nonterminal != nil && s.nullable && !s.solid }

func solid(s symbol) symbol {
	s.solid = true
	return s
}

// A rule is a production without some of its symbols that may be empty. No rule is empty, which keeps the parser simple.
type rule struct {
	*production
	id      int32
	present []int // the indices of the symbols that it has
}

func (r *rule) symbol(dot int) *symbol { return &r.symbols[r.present[dot]] }

// A ruleSet is a grammar in the terms of the parser.
type ruleSet struct {
	*Grammar
	*lex.Lexer
	patterns     bool
	anything     lex.Terminal // the look-ahead on which every rule applies; the holes of patterns come before it
	nullable     map[*tree.Sort]bool
	productions  []*production
	bySort       map[*tree.Sort][]*production
	whole        map[*tree.Sort]*production
	nonterminals map[filter]*nonterminal
	rules        []*rule
	// alike lists, for a terminal, what else its tokens may be where it does not fit.
	alike [][]lex.Terminal
}

// membersFilter stands in a filter's levels for the members of a sequence so far.
const membersFilter = -2

func newRuleSet(g *Grammar, patterns bool) *ruleSet {
	s := &ruleSet{
		Grammar: g, Lexer: g.lockedLexer(), patterns: patterns, nullable: g.derive(false),
		bySort: map[*tree.Sort][]*production{}, whole: map[*tree.Sort]*production{}, nonterminals: map[filter]*nonterminal{},
	}
	if patterns && g.dialect.Name != "" {
		s.Lexer = lex.New(g.lexicon(true))
	}
	s.anything = lex.Terminal(s.Terminals() + len(g.order))
	for _, sort := range g.order {
		s.addSort(sort)
	}
	for f, n := range s.nonterminals {
		for _, p := range s.bySort[f.sort] {
			if n.members && (p.kind == firstOf || p.kind == nextOf) || !n.members && (p.kind != ofForm || g.admits(f, p.form, p.level)) {
				n.productions = append(n.productions, p)
			}
		}
	}
	s.findFirstAndFollow()
	// The lexer never picks a class that is spelt just as an earlier one is.
	s.alike = make([][]lex.Terminal, s.anything)
	for i, class := range s.Classes {
		if first := slices.IndexFunc(s.Classes[:i], class.Like); first >= 0 {
			t := s.ClassTerminal(s.Classes[first])
			s.alike[t] = append(s.alike[t], s.ClassTerminal(class))
		}
	}
	for _, word := range g.soft() {
		if t, name := s.Terminal(word), g.class(&lex.Class{Kind: lex.Name}); t != lex.EOF && !patterns {
			s.alike[t] = []lex.Terminal{s.ClassTerminal(name)}
		}
	}
	return s
}

func (s *ruleSet) none() terminals { return make(terminals, s.anything/64+1) }

// holeTerminal is the token that a metavariable of a sort is, in a pattern.
func (s *ruleSet) holeTerminal(sort *tree.Sort) lex.Terminal {
	if class := s.sorts[sort].class; class != nil {
		return s.ClassTerminal(class)
	}
	return lex.Terminal(s.Terminals() + slices.Index(s.order, s.sorts[sort].bare.Sort))
}

func (s *ruleSet) token(word string) symbol { return symbol{terminal: s.Terminal(word)} }

func (s *ruleSet) hole(f filter) symbol {
	if v := s.views[f.sort]; v != nil {
		f = filter{sort: v.of, view: v}
	}
	info := s.sorts[f.sort]
	if info.class != nil {
		return symbol{terminal: s.ClassTerminal(info.class), sort: f.sort, info: info}
	}
	if s.nonterminals[f] == nil {
		n := &nonterminal{nullable: s.nullable[f.sort], members: f.levels == membersFilter, view: f.view, first: s.none(), follow: s.none()}
		if n.members {
			n.nullable = s.nullable[info.element]
		}
		s.nonterminals[f] = n
	}
	return symbol{nonterminal: s.nonterminals[f], sort: f.sort, info: info}
}

func (s *ruleSet) addSort(sort *tree.Sort) {
	info := s.sorts[sort]
	s.whole[sort] = s.add(&production{kind: ofText, sort: sort}, s.hole(filter{sort: sort, levels: -1}))
	hole := symbol{terminal: s.holeTerminal(sort), sort: sort, info: info}
	if s.patterns && info.class == nil {
		s.add(&production{kind: ofHole, sort: sort}, hole)
	}
	for _, op := range s.spelt(sort, s.patterns) {
		s.add(&production{kind: ofToken, sort: sort}, s.token(op.Token))
	}
	for _, class := range info.classes {
		s.add(&production{kind: ofToken, sort: sort}, symbol{terminal: s.ClassTerminal(class)})
	}
	for form, level := range s.formsOf(sort) {
		for _, items := range s.readings(form) {
			// A dialect completes a program after it is read, so a pattern must spell it as it is then.
			if role := s.forms[form].Role; s.patterns && (role != Sugar || sort != s.Syntax.Program) || !s.patterns && role != Implied {
				s.add(&production{sort: sort, form: form, level: level, formInfo: s.forms[form]}, s.symbols(form, items)...)
			}
		}
	}
	if info.element != nil {
		s.addSequence(sort, hole)
	}
}

// addSequence reads the members from the left, so that the stack stays flat.
func (s *ruleSet) addSequence(sort *tree.Sort, rest symbol) {
	info, members := s.sorts[sort], s.hole(filter{sort: sort, levels: membersFilter})
	juxtaposed := false
	var member symbol
	for _, row := range info.rows {
		p, symbols := &production{kind: firstOf, sort: sort}, make([]symbol, len(row))
		for i, item := range row {
			switch {
			case item.Hole == nil:
				symbols[i] = s.token(item.Word)
			case item.Hole == sort && i == 0:
				p.kind, symbols[i] = nextOf, members
			default:
				member = s.hole(filter{sort: item.Hole, levels: -1})
				symbols[i] = member
			}
		}
		s.add(p, symbols...)
		if last := len(row) - 1; p.kind == nextOf && row[last].Hole != nil {
			if juxtaposed = juxtaposed || last == 1; s.patterns && info.cons != nil && last > 1 {
				s.add(&production{kind: restOf, sort: sort}, members, symbols[1], rest)
			}
		}
	}
	// A pattern may leave the separators out.
	if s.patterns && !juxtaposed {
		s.add(&production{kind: nextOf, sort: sort}, solid(members), solid(member))
	}
	if s.patterns && info.cons != nil {
		s.add(&production{kind: restOf, sort: sort}, solid(members), rest)
	}
}

// symbols gives those of one of a form's readings.
func (s *ruleSet) symbols(form *tree.Form, items []tree.Item) []symbol {
	symbols := make([]symbol, len(items))
	starts, _ := EndHoles(form)
	open, own := 0, -1 // own is the index of the same hole in the form
	for i, item := range items {
		if item.Hole != nil {
			own += 1 + slices.IndexFunc(form.Items[own+1:], func(item tree.Item) bool { return item.Hole != nil })
			f := filter{sort: item.Hole, levels: -1}
			if item == form.Items[own] {
				f = s.filter(form, own)
			}
			if symbols[i] = s.hole(f); item.Hole == form.Sort && !starts && open == 0 {
				symbols[i].nests = 1
			}
			continue
		}
		if symbols[i] = s.token(item.Word); s.Brackets[item.Word] != "" {
			open++
		} else if slices.ContainsFunc(items[:i], func(opener tree.Item) bool { return s.Brackets[opener.Word] == item.Word }) {
			open--
		}
	}
	return symbols
}

// add gives a production its rules.
func (s *ruleSet) add(p *production, symbols ...symbol) *production {
	p.index, p.symbols, p.first, p.follow = len(s.productions), symbols, s.none(), s.none()
	choices := [][]int{make([]int, 0, len(symbols))}
	for i, symbol := range symbols {
		for j, present := range choices {
			if symbol.mayBeEmpty() {
				choices = append(choices, slices.Clone(present))
			}
			choices[j] = append(present, i)
		}
	}
	for _, present := range choices {
		if len(present) > 0 {
			r := &rule{p, int32(len(s.rules)), present}
			p.rules, s.rules = append(p.rules, r), append(s.rules, r)
		}
	}
	if s.productions = append(s.productions, p); p.kind != ofText {
		s.bySort[p.sort] = append(s.bySort[p.sort], p)
	}
	return p
}
