package beta

import (
	"slices"
	"unsafe"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/internal/text/flat"
	"lsem/lterm"
)

// The machine is Krivine's with update frames (Sestoft, 1997), and with neutral values.
// It either evaluates code in env or, when code is 0, gives value to the top frame.
type machine struct {
	meter
	heap
	code       code
	env, value ref
	stack      []cell

	nodes   []node
	terms   []lterm.Term        // of each node
	shared  map[lterm.Term]ref  // the input's atoms and definitions
	results map[lterm.Term]code // the fixed terms that δ-rules give

	reader
	credit           int   // the transitions that may be taken before the next pause
	taken, nextCheck int64 // the transitions so far, and those after which to look for a repetition
}

// Between two pauses come at most so many transitions, each of which takes at most so many cells and frames.
const batch, cellsEach, framesEach = 256, 6, 3

// firstRepetitionCheck is late enough that most terms are done by then, and that the normal form has a start to show.
const firstRepetitionCheck = 1 << 15

// input is the code of the whole term.
const input code = 1

func newMachine(t lterm.Term, h *host.Host) *machine {
	m := &machine{
		meter: meter{host: h}, heap: heap{cells: make([]cell, firstHeap), marks: make([]uint64, firstHeap/64)},
		shared: map[lterm.Term]ref{}, results: map[lterm.Term]code{}, nextCheck: firstRepetitionCheck,
	}
	m.marks[0] = 1
	m.sweep(1)
	m.codeOf(nil)
	m.codeOf(t)
	return m
}

// pause does all that a transition need not think of: it looks at the limits, and makes room for
// the next batch. Cells are freed only here, where the machine's fields hold all that is live.
func (m *machine) pause() error {
	m.credit, m.taken = batch, m.taken+batch
	if m.taken >= m.nextCheck {
		first := m.nextCheck == firstRepetitionCheck
		m.nextCheck = 4 * m.taken
		if err := m.checkRepetition(first); err != nil {
			return err
		}
	}
	for !m.sweep(batch * cellsEach) {
		if err := m.collect(m.host, m.roots); err != nil {
			return err
		}
	}
	if err := makeRoom(m.host, &m.stack, batch*framesEach); err != nil {
		return err
	}
	if err := makeRoom(m.host, &m.todo, batch*framesEach); err != nil {
		return err
	}
	if err := makeRoom(m.host, &m.normal.Nodes, batch*flat.MaxNodeSize); err != nil {
		return err
	}
	return m.charge(batch)
}

// makeRoom asks before it grows a slice, since the copy may pass the limit on memory.
func makeRoom[S ~[]E, E any](h *host.Host, s *S, room int) error {
	if cap(*s)-len(*s) >= room {
		return nil
	}
	var element E
	more := len(*s)/2 + 2*room
	if err := h.Reserve(int64(len(*s)+more) * int64(unsafe.Sizeof(element))); err != nil {
		return err
	}
	*s = slices.Grow(*s, more)
	return nil
}

func (m *machine) roots(reach func(ref)) {
	if m.code != 0 {
		reach(m.env)
	} else {
		reach(m.value)
	}
	for _, f := range m.stack {
		reach(f.a)
		reach(f.b)
	}
	for _, r := range m.todo {
		reach(r.from)
	}
	for _, r := range m.shared {
		reach(r)
	}
}

// force evaluates t to weak head normal form. Afterwards one more transition has room.
func (m *machine) force(t ref) (err error) {
	for m.enter(t); err == nil; {
		if m.credit--; m.credit < 0 {
			err = m.pause()
		} else if m.code != 0 {
			err = m.evaluate()
		} else if len(m.stack) > 0 {
			err = m.resume(pop(&m.stack))
		} else {
			break
		}
	}
	return err
}

func (m *machine) push(f cell) { m.stack = append(m.stack, f) }
func (m *machine) give(v ref)  { m.code, m.value = 0, v }

func (m *machine) enter(t ref) {
	if c := &m.cells[t]; c.kind == thunk {
		m.push(cell{kind: update, a: t})
		m.code, m.env = c.n, c.a
	} else {
		m.give(t)
	}
}

// evaluate takes the transitions of the pure calculus for as long as it can, with the machine in
// registers, and then at most one other.
func (m *machine) evaluate() error {
	cells, nodes, stack, at, env := m.cells, m.nodes, m.stack, m.code, m.env
	// A step may follow each transition, so the last before the limit is left to the slow way.
	credit, steps := m.credit, int64(0)
	if limit := m.host.Limits.Steps; limit > 0 && limit-m.host.Steps <= batch {
		credit = 0
	}
	left := credit
pure:
	for ; left > 0; left-- {
		var t ref
		n, top := &nodes[at], len(stack)-1
		switch {
		case n.op == flat.App:
			if arg := &nodes[n.b]; arg.op == flat.Var {
				t = lookUp(cells, env, arg.index)
			} else if arg.op == flat.Lam {
				t = m.new(cell{kind: closure, n: n.b, a: env})
			} else {
				t = m.new(cell{kind: thunk, n: n.b, a: env})
			}
			stack, at = append(stack, cell{kind: apply, a: t}), n.a
			continue
		case n.op == flat.Var:
			t = lookUp(cells, env, n.index)
		case n.op == flat.Atom:
			t = n.shared
		case n.op != flat.Lam || top < 0:
			break pure
		case stack[top].kind == apply:
			at, env, stack = n.a, m.new(newBinding(cells, stack[top].a, env)), stack[:top]
			steps++
			continue
		case stack[top].kind == update:
			cells[stack[top].a], stack = cell{kind: closure, n: at, a: env}, stack[:top]
			continue
		default:
			break pure
		}
		c := cells[t]
		if c.kind == thunk {
			stack = append(stack, cell{kind: update, a: t})
		} else if c.kind != closure {
			at, m.value = 0, t
			break
		}
		at, env = c.n, c.a
	}
	m.stack, m.code, m.env, m.credit = stack, at, env, m.credit-(credit-left)
	m.host.Steps += steps
	if at == 0 {
		return nil
	}
	return m.evaluateOne()
}

func (m *machine) evaluateOne() error {
	switch n := &m.nodes[m.code]; n.op {
	case flat.Var, flat.Atom:
		m.enter(m.delay(m.code, m.env))
	case flat.App:
		m.push(cell{kind: apply, a: m.delay(n.b, m.env)})
		m.code = n.a
	case flat.Lam:
		m.give(m.delay(m.code, m.env))
	case flat.Let:
		m.code, m.env = n.b, m.bind(m.delay(n.a, m.env), m.env)
		return m.step()
	case flat.If:
		m.push(cell{kind: choose, n: m.code, a: m.env})
		m.code = n.a
	case flat.Pair:
		m.give(m.new(cell{kind: pair, a: m.delay(n.a, m.env), b: m.delay(n.b, m.env)}))
	case flat.Fix:
		m.give(m.new(cell{kind: fixedPoint, n: m.code, a: m.env}))
		m.cells[m.value].b = m.delay(n.a, m.bind(m.value, m.env))
	case undecoded:
		m.decode(m.code)
	}
	return nil
}

func (m *machine) resume(f cell) error {
	v := m.value
	switch f.kind {
	case apply:
		return m.apply(v, f.a)
	case update:
		m.cells[f.a] = m.cells[v]
		return nil
	case refold:
		m.give(m.refolded(v, f.a))
		return nil
	}

	// The other frames inspect the value.
	if fix := m.cells[v]; fix.kind == fixedPoint {
		m.push(f)
		m.mayRefold(m.new(cell{kind: stuck, a: v}))
		m.enter(fix.b)
		return m.step()
	}
	if f.kind == choose {
		return m.choose(f, v)
	}
	return m.nextOperand(f.a, m.applied(f.b, v), f.n+1)
}

func (m *machine) apply(function, argument ref) error {
	switch f := m.cells[function]; f.kind {
	case closure:
		m.code, m.env = m.nodes[f.n].a, m.bind(argument, f.a)
		return m.step()
	case fixedPoint:
		m.mayRefold(m.applied(function, argument))
		m.push(cell{kind: apply, a: argument})
		m.enter(f.b)
		return m.step()
	case glued:
		m.mayRefold(m.applied(f.b, argument))
		return m.apply(f.a, argument)
	case section:
		return m.supply(function, argument, f.n)
	case atom:
		if prim, isPure := m.atoms[f.n].shape.(lterm.Prim); isPure {
			return m.supply(function, argument, uint32(prim.Arity()))
		}
	}
	m.give(m.applied(function, argument))
	return nil
}

// mayRefold prepares to go back to folded. After a tail call only the innermost fixed point can
// be refolded, so its frame replaces the one before, and a loop takes constant space.
func (m *machine) mayRefold(folded ref) {
	if top := len(m.stack) - 1; top >= 0 && m.stack[top].kind == refold {
		pop(&m.stack)
	}
	m.push(cell{kind: refold, a: folded})
}

// refolded chooses between what a fixed point has unfolded to, and its folded form.
func (m *machine) refolded(unfolded, folded ref) ref {
	switch {
	case m.undecided(unfolded):
		return folded
	case delta.IsFunction(m.shape(unfolded)) && m.cells[unfolded].kind != glued:
		return m.new(cell{kind: glued, a: unfolded, b: folded})
	}
	return unfolded
}

func (m *machine) choose(f cell, test ref) error {
	holds, decided := m.shape(test).(lterm.Bool)
	if !decided {
		m.give(m.new(cell{kind: conditional, n: f.n, a: f.a, b: test}))
		return nil
	}
	if m.code, m.env = m.nodes[f.n].c, f.a; holds {
		m.code = m.nodes[f.n].b
	}
	return m.step()
}
