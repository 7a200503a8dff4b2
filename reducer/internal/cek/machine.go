// Package cek is the reference machine, which evaluates a term just as it is written.
//
// It is Felleisen and Friedman's CEK machine. A state has a Control, which is a term to
// evaluate or a value to return; an Environment, which gives the term's variables their values;
// and a Kontinuation, the stack of what remains to be done. A transition either takes the term
// apart, pushing a frame for the parts that must wait (eval), or hands the value to the top
// frame (resume). Entering a function pushes nothing, so tail calls take no space.
//
// Beside those three the machine keeps the site in force, which is where a failure in code
// without sites of its own is reported: see [lterm.Site].
package cek

import (
	"cmp"
	"unsafe"

	"lsem/internal/host"
	"lsem/lterm"
)

// A State is what an observer sees of the machine before a transition.
type State struct {
	Term  lterm.Term  // the term to evaluate, or nil when a value is being returned
	Value Value       // that value
	Site  *lterm.Site // the site in force
	Depth int         // the number of frames in the continuation
}

type machine struct {
	term  lterm.Term
	value Value
	env   *env
	stack []frame
	site  *lterm.Site

	host      *host.Host
	observe   func(State)
	defined   map[*lterm.Def]Value
	notes     Value
	addresses int
	pollAt    int64 // the step at which the limits are next looked at
}

// A frame is a term that waits for the value of one of its parts.
type frame struct {
	term  lterm.Term
	first Value // of an application or a pair: the left part's value, once it is known
	env   *env
	site  *lterm.Site
}

// pollInterval is the number of steps in about a millisecond.
const pollInterval = 1 << 15

// Run runs p. It calls observe, unless that is nil, before each transition.
func Run(p *lterm.Program, h *host.Host, observe func(State)) error {
	m := &machine{host: h, observe: observe, defined: map[*lterm.Def]Value{}, notes: lterm.Nil{}}
	for _, def := range p.Definitions() {
		if err := m.run(def.Term); err != nil {
			return err
		}
		m.defined[def] = m.value
	}
	for _, t := range p.Terms {
		if err := m.run(t); err != nil {
			return err
		}
		if err := m.printResult(m.value); err != nil {
			return err
		}
	}
	return nil
}

// run evaluates the closed term t, and leaves its value in m.value.
func (m *machine) run(t lterm.Term) (err error) {
	m.term, m.env, m.site = t, nil, nil
	for err == nil && (m.term != nil || len(m.stack) > 0) {
		if m.host.Steps++; m.host.Steps >= m.pollAt {
			if err := m.poll(); err != nil {
				return err
			}
		}
		if m.observe != nil {
			m.observe(State{m.term, m.value, m.site, len(m.stack)})
		}
		if m.term != nil {
			err = m.eval()
		} else {
			err = m.resume()
		}
	}
	return err
}

// eval is the transition from a state whose control is a term.
func (m *machine) eval() error {
	switch t := m.term.(type) {
	case lterm.Var:
		v := m.env.at(t.Index)
		if early, ok := v.(unfinished); ok {
			return host.Fail(cmp.Or(early.site, m.site), host.TooEarly)
		}
		m.give(v)
	case *lterm.Lam:
		m.give(&closure{t, m.env})
	case *lterm.App:
		m.descend(t.Fun)
	case *lterm.Let:
		m.descend(t.Value)
	case *lterm.If:
		m.descend(t.Cond)
	case *lterm.Pair:
		m.descend(t.First)
	case *lterm.Fix:
		m.env = m.env.bind(unfinished{t.Site})
		m.descend(t.Body)
	case *lterm.Def:
		m.give(m.defined[t])
	case *lterm.Int:
		m.give(integer(t.Value))
	case *lterm.Free:
		return host.Fail(&lterm.Site{Pos: t.Pos}, "unbound name: "+t.Name)
	default: // the other constants and the primitives are their own values
		m.give(t)
	}
	return nil
}

// resume is the transition from a state whose control is a value.
func (m *machine) resume() error {
	top := &m.stack[len(m.stack)-1]
	m.env, m.site = top.env, top.site
	switch t := top.term.(type) {
	case *lterm.App:
		if top.first == nil {
			top.first, m.term = m.value, t.Arg
			return nil
		}
		m.site = cmp.Or(t.Site, m.site)
		return m.apply(m.pop(), m.value)
	case *lterm.Pair:
		if top.first == nil {
			top.first, m.term = m.value, t.Second
			return nil
		}
		m.give(&pair{m.pop(), m.value})
	case *lterm.Let:
		m.pop()
		m.term, m.env = t.Body, m.env.bind(m.value)
	case *lterm.If:
		m.pop()
		holds, ok := m.value.(lterm.Bool)
		if !ok {
			return mismatch(cmp.Or(t.Site, m.site), host.WantBoolean, m.value)
		}
		if m.term = t.Else; holds {
			m.term = t.Then
		}
	case *lterm.Fix:
		m.pop()
		m.env.value = m.value // ties the knot: the closures made by the body share this binding
	}
	return nil
}

// apply enters a function, or gives a primitive one more operand.
func (m *machine) apply(f, arg Value) error {
	if p, ok := f.(procedure); ok {
		f = p.function
	}
	switch f := f.(type) {
	case *closure:
		m.term, m.env = f.lam.Body, f.env.bind(arg)
		return nil
	case lterm.Prim:
		return m.supply(partial{prim: f}, arg)
	case *partial:
		return m.supply(*f, arg)
	}
	return mismatch(m.site, host.WantFunction, f)
}

// give makes the value v the control.
func (m *machine) give(v Value) { m.term, m.value = nil, v }

// descend makes part the control, and has the current term wait for its value.
func (m *machine) descend(part lterm.Term) {
	m.stack = append(m.stack, frame{term: m.term, env: m.env, site: m.site})
	m.term = part
}

// pop drops the top frame, and returns the value that it kept.
func (m *machine) pop() Value {
	top := len(m.stack) - 1
	first := m.stack[top].first
	m.stack[top] = frame{}
	m.stack = m.stack[:top]
	return first
}

// poll looks at the limits, and decides when to do so again.
func (m *machine) poll() error {
	m.pollAt = m.host.Steps + pollInterval
	if limit := m.host.Limits.Steps; limit > 0 && limit < m.pollAt {
		m.pollAt = limit + 1
	}
	if len(m.stack)+pollInterval > cap(m.stack) { // the stack may be copied before the next poll
		if err := m.host.Reserve(int64(len(m.stack)) * int64(unsafe.Sizeof(frame{}))); err != nil {
			return err
		}
	}
	return m.host.Poll()
}
