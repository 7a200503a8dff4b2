package beta

import (
	"slices"
	"unsafe"

	"lsem/lterm"
)

// The machine is Krivine's with update frames (Sestoft, 1997), and with neutral values.
// It either evaluates term in env or, when term is nil, gives value to the top frame.
type machine struct {
	meter
	term        lterm.Term
	env         *env
	value       value
	stack       []frame
	definitions map[*lterm.Def]*thunk
}

// A frame waits for a value.
type frame struct {
	kind  frameKind
	prim  lterm.Prim
	thunk *thunk
	value value
}

type frameKind uint8

const (
	apply         frameKind = iota // apply it to thunk
	update                         // it is thunk's value
	refold                         // it is the unfolding of value
	choose                         // it is the test of value, a *conditional
	firstOperand                   // of prim; thunk is the second, if prim takes two
	secondOperand                  // of prim; value is the first
)

// force evaluates t to weak head normal form.
func (m *machine) force(t *thunk) (value, error) {
	m.enter(t)
	err := m.proceed()
	for err == nil && (m.term != nil || len(m.stack) > 0) {
		if m.term != nil {
			err = m.evaluate()
		} else {
			err = m.resume(pop(&m.stack))
		}
		if err == nil {
			err = m.proceed()
		}
	}
	return m.value, err
}

// proceed reports whether the machine may take another transition, and makes room for its frames.
// The stack grows only here, since a copy of it may pass the limit on memory.
func (m *machine) proceed() error {
	const room = 8 // more than any transition pushes
	if cap(m.stack)-len(m.stack) < room {
		more := len(m.stack) + room
		if err := m.host.Reserve(int64(len(m.stack)+more) * int64(unsafe.Sizeof(frame{}))); err != nil {
			return err
		}
		m.stack = slices.Grow(m.stack, more)
	}
	return m.charge(1)
}

func (m *machine) push(f frame) { m.stack = append(m.stack, f) }
func (m *machine) give(v value) { m.term, m.value = nil, v }

func (m *machine) enter(t *thunk) {
	if t.value != nil {
		m.give(t.value)
		return
	}
	m.push(frame{kind: update, thunk: t})
	m.term, m.env = t.term, t.env
}

func (m *machine) evaluate() error {
	switch t := m.term.(type) {
	case lterm.Var:
		m.enter(m.env.lookUp(t.Index))
	case *lterm.App:
		m.push(frame{kind: apply, thunk: delay(t.Arg, m.env)})
		m.term = t.Fun
	case *lterm.Lam:
		if top := len(m.stack) - 1; top >= 0 && m.stack[top].kind == apply { // no closure is needed
			m.term, m.env = t.Body, m.env.bind(pop(&m.stack).thunk)
			return m.step()
		}
		m.give(&closure{t, m.env})
	case *lterm.Let:
		m.term, m.env = t.Body, m.env.bind(delay(t.Value, m.env))
		return m.step()
	case *lterm.If:
		m.push(frame{kind: choose, value: &conditional{arms: t, env: m.env}})
		m.term = t.Cond
	case *lterm.Pair:
		m.give(&pair{delay(t.First, m.env), delay(t.Second, m.env)})
	case *lterm.Fix:
		f := &fixedPoint{fix: t, env: m.env}
		f.unfolding = delay(t.Body, m.env.bind(ready(f)))
		m.give(f)
	case *lterm.Def:
		if m.definitions[t] == nil {
			m.definitions[t] = &thunk{term: t.Term}
		}
		m.enter(m.definitions[t])
	default:
		if shapeOfAtom(t) == nil {
			m.give(inert{t})
		} else {
			m.give(constant{t})
		}
	}
	return nil
}

func (m *machine) resume(f frame) error {
	v := m.value
	switch f.kind {
	case apply:
		return m.apply(v, f.thunk)
	case update:
		*f.thunk = thunk{value: v}
		return nil
	case refold:
		m.give(refolded(v, f.value))
		return nil
	}

	// The other frames inspect the value.
	if fix, folded := v.(*fixedPoint); folded {
		m.push(f)
		m.mayRefold(&stuck{fix})
		m.enter(fix.unfolding)
		return m.step()
	}
	switch {
	case f.kind == choose:
		return m.choose(f.value.(*conditional), v)
	case f.kind == secondOperand:
		return m.act(f.prim, f.value, v)
	case f.thunk == nil:
		return m.act(f.prim, v)
	}
	m.push(frame{kind: secondOperand, prim: f.prim, value: v})
	m.enter(f.thunk)
	return nil
}

func (m *machine) apply(function value, argument *thunk) error {
	switch f := function.(type) {
	case *closure:
		m.term, m.env = f.lam.Body, f.env.bind(argument)
		return m.step()
	case *fixedPoint:
		m.mayRefold(applied(f, argument))
		m.push(frame{kind: apply, thunk: argument})
		m.enter(f.unfolding)
		return m.step()
	case *glued:
		m.mayRefold(applied(f.folded, argument))
		return m.apply(f.function, argument)
	case *section:
		m.push(frame{kind: firstOperand, prim: f.prim, thunk: argument})
		m.enter(f.first)
		return nil
	}
	switch prim, isPrim := function.shape().(lterm.Prim); {
	case !isPrim:
		m.give(applied(function, argument))
	case prim.Arity() == 2:
		m.give(&section{prim, argument})
	default:
		m.push(frame{kind: firstOperand, prim: prim})
		m.enter(argument)
	}
	return nil
}

// mayRefold prepares to go back to folded. After a tail call only the innermost fixed point can
// be refolded, so its frame replaces the one before, and a loop takes constant space.
func (m *machine) mayRefold(folded value) {
	if top := len(m.stack) - 1; top >= 0 && m.stack[top].kind == refold {
		pop(&m.stack)
	}
	m.push(frame{kind: refold, value: folded})
}

// refolded chooses between what a fixed point has unfolded to, and its folded form.
func refolded(unfolded, folded value) value {
	switch {
	case undecided(unfolded):
		return folded
	case isFunction(unfolded.shape()) && !is[*glued](unfolded):
		return &glued{unfolded, folded}
	}
	return unfolded
}

func (m *machine) choose(c *conditional, test value) error {
	holds, decided := test.shape().(lterm.Bool)
	if !decided {
		c.test = test
		m.give(c)
		return nil
	}
	if m.term, m.env = c.arms.Else, c.env; holds {
		m.term = c.arms.Then
	}
	return m.step()
}

// act applies a primitive to all its operands.
func (m *machine) act(prim lterm.Prim, operands ...value) error {
	var shapes [2]shape
	var components *env
	for i, operand := range operands {
		shapes[i] = operand.shape()
		if p, isPair := operand.(*pair); isPair {
			components = components.bind(p.first).bind(p.second)
		}
	}
	result, err := m.delta(prim, shapes[:len(operands)])
	if err != nil {
		return err
	}
	if result != nil {
		m.term, m.env = result, components
		return m.step()
	}
	m.give(inert{prim})
	for _, operand := range operands {
		m.give(applied(m.value, ready(operand)))
	}
	return nil
}
