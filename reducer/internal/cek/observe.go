package cek

import (
	"lsem/internal/run/value"
	"lsem/lterm"
)

// A State is what an observer sees of the machine, before each transition and after a term's last.
type State struct {
	Term    lterm.Term  // the term to evaluate, or nil when a value is being returned
	Env     *Env        // the term's environment
	Entered *lterm.Lam  // the λ of which Term is the body, if it has just been applied
	Value   value.Value // the value that is being returned
	Depth   int         // the number of frames in the continuation
	Top     Frame       // the top one, if there is any
	Def     *lterm.Def  // the definition whose value is being found, or nil
}

// A Frame is a term that waits for the value of one of its parts.
type Frame struct {
	Term  lterm.Term
	Env   *Env
	First value.Value // of an application or a pair: the left part's value, once it is known
}

func (m *machine) show() error {
	s := State{Term: m.term, Env: m.env, Entered: m.entered, Value: m.value, Depth: len(m.stack), Def: m.defining}
	if s.Depth > 0 {
		top := m.stack[s.Depth-1]
		s.Top = Frame{top.term, top.env, top.first}
	}
	m.entered = nil
	return m.observe(s)
}
