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

	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
	"lsem/reducer/internal/prims"
)

type machine struct {
	term  lterm.Term
	value value.Value
	env   *Env
	stack []frame

	prims.World
	defined map[*lterm.Def]value.Value

	observe  func(State) error // the two below are for it alone
	entered  *lterm.Lam
	defining *lterm.Def
}

// A frame is a term that waits for the value of one of its parts.
type frame struct {
	term  lterm.Term
	first value.Value // of an application or a pair: the left part's value, once it is known
	env   *Env
	site  *lterm.Site
}

// A Closure is the value of a λ.
type Closure struct {
	Lam *lterm.Lam
	Env *Env
}

// unfinished is bound to a fixed point's name while its body is evaluated. It is never a result.
type unfinished struct{ site *lterm.Site }

// Run runs p. It calls observe, unless that is nil, at each state.
func Run(p *lterm.Program, h *host.Host, observe func(State) error) error {
	m := &machine{World: prims.NewWorld(), observe: observe, defined: map[*lterm.Def]value.Value{}}
	m.Serve(h)
	for _, def := range p.Definitions() {
		m.defining = def
		if err := m.run(def.Term); err != nil {
			return err
		}
		m.defined[def] = m.value
	}
	m.defining = nil
	for _, t := range p.Terms {
		if err := m.run(t); err != nil {
			return err
		}
		if err := m.PrintResult(m.value); err != nil {
			return err
		}
	}
	return nil
}

// run evaluates the closed term t, and leaves its value in m.value.
func (m *machine) run(t lterm.Term) (err error) {
	m.term, m.env, m.Site = t, nil, nil
	for err == nil && (m.term != nil || len(m.stack) > 0) {
		if m.Step() {
			if err := m.poll(); err != nil {
				return err
			}
		}
		if m.observe != nil {
			if err := m.show(); err != nil {
				return err
			}
		}
		if m.term != nil {
			err = m.eval()
		} else {
			err = m.resume()
		}
	}
	if err == nil && m.observe != nil {
		return m.show()
	}
	return err
}

// eval is the transition from a state whose control is a term.
func (m *machine) eval() error {
	switch t := m.term.(type) {
	case lterm.Var:
		v := m.env.Value(t.Index)
		if early, ok := v.(unfinished); ok {
			return host.Fail(cmp.Or(early.site, m.Site), host.TooEarly)
		}
		m.give(v)
	case *lterm.Lam:
		if t.Part != nil { // a denotation is closed, and need not keep alive the bindings around it
			m.env = nil
		}
		m.give(&Closure{t, m.env})
	case *lterm.App:
		m.descend(t.Fun)
	case *lterm.Let:
		m.descend(t.Value)
	case *lterm.If:
		m.descend(t.Cond)
	case *lterm.Pair:
		m.descend(t.First)
	case *lterm.Fix:
		m.env = m.env.bind(&t.Name, unfinished{t.Site})
		m.descend(t.Body)
	case *lterm.Def:
		m.give(m.defined[t])
	case *lterm.Int:
		m.give(value.Integer(t.Value))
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
	m.env, m.Site = top.env, top.site
	switch t := top.term.(type) {
	case *lterm.App:
		if top.first == nil {
			top.first, m.term = m.value, t.Arg
			return nil
		}
		m.Site = cmp.Or(t.Site, m.Site)
		return m.apply(m.pop(), m.value)
	case *lterm.Pair:
		if top.first == nil {
			top.first, m.term = m.value, t.Second
			return nil
		}
		m.give(&value.Pair{First: m.pop(), Second: m.value})
	case *lterm.Let:
		m.pop()
		m.term, m.env = t.Body, m.env.bind(&t.Name, m.value)
	case *lterm.If:
		m.pop()
		holds, ok := m.value.(lterm.Bool)
		if !ok {
			return prims.Mismatch(cmp.Or(t.Site, m.Site), host.WantBoolean, m.value)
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
func (m *machine) apply(f, arg value.Value) error {
	if p, ok := f.(value.Procedure); ok {
		f = p.Function
	}
	switch f := f.(type) {
	case *Closure:
		m.term, m.env, m.entered = f.Lam.Body, f.Env.bind(&f.Lam.Name, arg), f.Lam
		return nil
	case lterm.Prim:
		return m.supply(value.Partial{Prim: f}, arg)
	case *value.Partial:
		return m.supply(*f, arg)
	}
	return prims.Mismatch(m.Site, host.WantFunction, f)
}

func (m *machine) supply(p value.Partial, operand value.Value) error {
	v, err := m.Supply(p, operand)
	m.give(v)
	return err
}

// give makes the value v the control.
func (m *machine) give(v value.Value) { m.term, m.value = nil, v }

// descend makes part the control, and has the current term wait for its value.
func (m *machine) descend(part lterm.Term) {
	m.stack = append(m.stack, frame{term: m.term, env: m.env, site: m.Site})
	m.term = part
}

// pop drops the top frame, and returns the value that it kept.
func (m *machine) pop() value.Value {
	top := len(m.stack) - 1
	first := m.stack[top].first
	m.stack[top] = frame{}
	m.stack = m.stack[:top]
	return first
}

// poll looks at the limits.
func (m *machine) poll() error {
	m.Host.Depth = len(m.stack)
	if len(m.stack)+prims.PollInterval > cap(m.stack) { // the stack may be copied before the next poll
		if err := m.Host.Reserve(int64(len(m.stack)) * int64(unsafe.Sizeof(frame{}))); err != nil {
			return err
		}
	}
	return m.Poll()
}
