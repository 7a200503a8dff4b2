package lex

import (
	"encoding/binary"
	"regexp"
	"regexp/syntax"
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

// A Spelling is a regular expression, matched at the start of a text and as far as it goes.
//
// Package regexp would take most of a parse's time, so the subset construction makes a deterministic
// automaton of its program, one state at a time as texts ask for them.
type Spelling struct {
	source  string
	program *syntax.Prog
	general *regexp.Regexp // for an expression that looks around it, as \b does
	start   *subset

	growing sync.Mutex
	subsets map[string]*subset
}

// A subset is a state of the automaton: the instructions that wait for a character.
type subset struct {
	waiting []uint32
	accepts bool
	next    [utf8.RuneSelf]atomic.Pointer[subset]
	wide    sync.Map // next, for the characters outside ASCII
}

// maxSubsets bounds the states that are kept, of which there may be exponentially many.
const maxSubsets = 2000

// Compile reads a regular expression in Go's syntax.
func Compile(expression string) (*Spelling, error) {
	parsed, err := syntax.Parse(expression, syntax.Perl)
	if err != nil {
		return nil, err
	}
	s := &Spelling{source: expression, subsets: map[string]*subset{}}
	if s.program, err = syntax.Compile(parsed.Simplify()); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(s.program.Inst, func(i syntax.Inst) bool { return i.Op == syntax.InstEmptyWidth }) {
		if s.general, err = regexp.Compile(`\A(?:` + parsed.String() + `)`); err != nil {
			return nil, err
		}
		s.general.Longest()
	}
	s.start = s.closure([]uint32{uint32(s.program.Start)})
	return s, nil
}

// String gives the regular expression, or "" for a nil Spelling.
func (s *Spelling) String() string {
	if s == nil {
		return ""
	}
	return s.source
}

// Match gives the size of the longest match, and the offset at which no longer one was left.
func (s *Spelling) Match(text string) (size, stop int) {
	if s.general != nil {
		size = len(s.general.FindString(text))
		return size, size
	}
	state := s.start
	for i, r := range text {
		var next *subset
		if r < utf8.RuneSelf {
			next = state.next[r].Load()
		} else if known, ok := state.wide.Load(r); ok {
			next = known.(*subset)
		}
		if next == nil {
			next = s.step(state, r)
		}
		if state = next; state.accepts {
			size = min(i+utf8.RuneLen(r), len(text))
		} else if len(state.waiting) == 0 {
			return size, i
		}
	}
	return size, len(text)
}

func (s *Spelling) step(from *subset, r rune) *subset {
	s.growing.Lock()
	defer s.growing.Unlock()
	var reached []uint32
	for _, pc := range from.waiting {
		if i := &s.program.Inst[pc]; i.MatchRune(r) {
			reached = append(reached, i.Out)
		}
	}
	switch to := s.closure(reached); {
	case len(s.subsets) >= maxSubsets:
		return to
	case r < utf8.RuneSelf:
		from.next[r].Store(to)
		return to
	default:
		from.wide.Store(r, to)
		return to
	}
}

// closure gives the state of all that some instructions reach without reading.
func (s *Spelling) closure(pending []uint32) *subset {
	var waiting []uint32
	accepts, seen := false, make([]bool, len(s.program.Inst))
	for len(pending) > 0 {
		pc := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; seen[pc] {
			continue
		}
		seen[pc] = true
		switch i := &s.program.Inst[pc]; i.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, i.Out, i.Arg)
		case syntax.InstNop, syntax.InstCapture, syntax.InstEmptyWidth:
			pending = append(pending, i.Out)
		case syntax.InstMatch:
			accepts = true
		case syntax.InstFail:
		default:
			waiting = append(waiting, pc)
		}
	}
	slices.Sort(waiting)
	var key []byte
	if accepts {
		key = append(key, 1)
	}
	for _, pc := range waiting {
		key = binary.LittleEndian.AppendUint32(key, pc)
	}
	state := s.subsets[string(key)]
	if state == nil {
		state = &subset{waiting: waiting, accepts: accepts}
		if len(s.subsets) < maxSubsets {
			s.subsets[string(key)] = state
		}
	}
	return state
}
