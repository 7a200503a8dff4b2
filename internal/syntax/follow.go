package syntax

import (
	"math/bits"

	"lsem/internal/syntax/lex"
)

// A terminals is a set of them.
type terminals []uint64

func (s terminals) has(t lex.Terminal) bool { return s[t/64]>>(t%64)&1 != 0 }

// only gives the one terminal of a set, or else EOF.
func (s terminals) only() (t lex.Terminal) {
	count := 0
	for i, word := range s {
		if count += bits.OnesCount64(word); word != 0 {
			t = lex.Terminal(64*i + bits.TrailingZeros64(word))
		}
	}
	if count != 1 {
		return lex.EOF
	}
	return t
}

func (s terminals) add(t lex.Terminal) (grew bool) {
	grew = !s.has(t)
	s[t/64] |= 1 << (t % 64)
	return grew
}

func (s terminals) addAll(other terminals) (grew bool) {
	for i, word := range other {
		grew = grew || word&^s[i] != 0
		s[i] |= word
	}
	return grew
}

// findFirstAndFollow gives each production the terminals that may come after it, on which alone it is reduced.
func (s *ruleSet) findFirstAndFollow() {
	spread := func(to terminals, from *symbol) bool {
		if from.nonterminal == nil {
			return to.add(from.terminal)
		}
		return to.addAll(from.first)
	}
	for _, p := range s.whole {
		p.follow.add(lex.EOF)
	}
	for grew := true; grew; {
		grew = false
		for _, r := range s.rules {
			grew = spread(r.first, r.symbol(0)) || grew
			for dot := range r.present {
				if n := r.symbol(dot).nonterminal; n != nil && dot+1 < len(r.present) {
					grew = spread(n.follow, r.symbol(dot+1)) || grew
				} else if n != nil {
					grew = n.follow.addAll(r.follow) || grew
				}
			}
		}
		for _, n := range s.nonterminals {
			for _, p := range n.productions {
				grew = n.first.addAll(p.first) || grew
				grew = p.follow.addAll(n.follow) || grew
			}
		}
	}
}
