// Package incremental evaluates terms one after another, each of which may be applied to the values
// of earlier ones.
//
// The normaliser cannot serve here, since it needs the whole program, and the reference machine
// is too slow to wait for. So this is that machine with its bookkeeping done beforehand (compile.go):
// variables are slots of a frame, closures are flat, a row of λs takes its arguments at once, and
// a redex is a let. A step is a call.
package incremental

import (
	"cmp"
	"slices"
	"unsafe"

	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
	"lsem/reducer/internal/prims"
)

// An Evaluator keeps what terms share: the values of their definitions, and the supply of addresses.
type Evaluator struct {
	world   prims.World
	defined map[*lterm.Def]value.Value
}

// New gives an evaluator that has evaluated nothing.
func New() *Evaluator {
	return &Evaluator{world: prims.NewWorld(), defined: map[*lterm.Def]value.Value{}}
}

// Apply evaluates t, and applies it at site to any values that are given, from earlier calls.
// A failure does no harm to those.
func (e *Evaluator) Apply(h *host.Host, site *lterm.Site, t lterm.Term, args ...value.Value) (value.Value, error) {
	h = host.OrDefault(h)
	e.world.Serve(h)
	for _, def := range (&lterm.Program{Terms: []lterm.Term{t}}).Definitions() {
		if e.defined[def] == nil {
			v, err := e.run(def.Term, nil, nil)
			if err != nil {
				return nil, err
			}
			e.defined[def] = v
		}
	}
	return e.run(t, site, args)
}

// Print prints a value on a line of its own, unless it is ().
func (e *Evaluator) Print(h *host.Host, v value.Value) error {
	h = host.OrDefault(h)
	e.world.Serve(h)
	return e.world.PrintResult(v)
}

func (e *Evaluator) run(t lterm.Term, site *lterm.Site, args []value.Value) (value.Value, error) {
	f := compile(t, e.defined)
	m := &machine{World: &e.world, slots: make([]value.Value, f.size), frame: frame{closure: &closure{function: f}}}
	if len(args) > 0 {
		m.wait(args, site)
	}
	return m.run()
}

type closure struct {
	*function
	captured []value.Value
	given    []value.Value // its first arguments, fewer than it takes
}

// A knot holds the value of a fixed point, once there is one.
type knot struct {
	value value.Value
	site  *lterm.Site
}

// A frame is a call under way. One with no closure only waits to apply a result to more arguments.
type frame struct {
	closure  *closure
	pc, base int
	site     *lterm.Site
	to       int           // where the awaited result goes
	more     []value.Value // the arguments to which it is first applied
}

type machine struct {
	*prims.World
	frame
	waiting []frame
	slots   []value.Value
	args    []value.Value
}

func (m *machine) get(o *operand) value.Value {
	switch {
	case o.constant != nil:
		return o.constant
	case o.index >= 0:
		return m.slots[m.base+o.index]
	}
	return m.closure.captured[^o.index]
}

func (m *machine) gather(into []value.Value, operands []operand) []value.Value {
	for i := range operands {
		into = append(into, m.get(&operands[i]))
	}
	return into
}

func (m *machine) run() (v value.Value, err error) {
	for {
		i := &m.closure.code[m.pc]
		m.pc++
		switch i.op {
		case move:
			v = m.get(&i.operands[0])
		case call:
			m.args = m.gather(m.args[:0], i.operands[1:])
			v, err = m.apply(m.get(&i.operands[0]), m.args, i.to, cmp.Or(i.site, m.site))
		case primitive:
			v, err = m.primitive(i)
		case makePair:
			v = &value.Pair{First: m.get(&i.operands[0]), Second: m.get(&i.operands[1])}
		case makeClosure:
			v = &closure{function: i.function, captured: m.gather(make([]value.Value, 0, len(i.operands)), i.operands)}
		case makeKnot:
			v = &knot{site: i.site}
		case tieKnot:
			v = m.get(&i.operands[1])
			m.get(&i.operands[0]).(*knot).value = v
		case readKnot:
			k := m.get(&i.operands[0]).(*knot)
			if v = k.value; v == nil {
				err = host.Fail(cmp.Or(k.site, i.site, m.site), host.TooEarly)
			}
		case jump:
			m.pc = i.to
			continue
		case jumpUnless:
			test := m.get(&i.operands[0])
			if holds, ok := test.(lterm.Bool); !ok {
				return nil, prims.Mismatch(cmp.Or(i.site, m.site), host.WantBoolean, test)
			} else if !holds {
				m.pc = i.to
			}
			continue
		}
		// Unless a function was entered, v goes to its slot, or back to the frames that wait.
		for to := i.to; v != nil && err == nil; {
			if to != returned {
				m.slots[m.base+to] = v
				break
			}
			if len(m.waiting) == 0 {
				return v, nil
			}
			m.frame, m.waiting = m.waiting[len(m.waiting)-1], m.waiting[:len(m.waiting)-1]
			if to = m.to; m.closure == nil {
				v, err = m.apply(v, m.more, returned, m.site)
			}
		}
		if err != nil {
			return nil, err
		}
	}
}

// wait has the next result that is returned applied to more arguments.
func (m *machine) wait(more []value.Value, site *lterm.Site) {
	m.waiting = append(m.waiting, frame{base: m.base, site: site, to: returned, more: slices.Clone(more)})
}

// apply gives the result of f for args if that takes no call. Otherwise it enters the function, and gives nil.
func (m *machine) apply(f value.Value, args []value.Value, to int, site *lterm.Site) (_ value.Value, err error) {
	for m.Site = site; len(args) > 0 && err == nil; {
		switch g := f.(type) {
		case *closure:
			if len(g.given)+len(args) < g.arity {
				return &closure{g.function, g.captured, slices.Concat(g.given, args)}, nil
			}
			return nil, m.enter(g, args, to, site)
		case value.Procedure:
			f = g.Function
		case lterm.Prim:
			f = &value.Partial{Prim: g}
		case *value.Partial:
			f, err = m.Supply(*g, args[0])
			args = args[1:]
		default:
			err = prims.Mismatch(site, host.WantFunction, f)
		}
	}
	return f, err
}

func (m *machine) enter(f *closure, args []value.Value, to int, site *lterm.Site) error {
	if to != returned {
		m.to = to
		m.waiting = append(m.waiting, m.frame)
		m.base += m.closure.size
	}
	if n := f.arity - len(f.given); len(args) > n {
		m.wait(args[n:], site)
		args = args[:n]
	}
	if need := m.base + f.size; need > len(m.slots) {
		// Both stacks are about to be copied.
		if err := m.Host.Reserve(2 * int64(uintptr(need)*unsafe.Sizeof(m.slots[0])+uintptr(len(m.waiting))*unsafe.Sizeof(frame{}))); err != nil {
			return err
		}
		m.slots = append(m.slots, make([]value.Value, need)...)
	}
	next := m.base
	for _, row := range [...][]value.Value{f.given, args} {
		for _, v := range row {
			m.slots[next] = v
			next++
		}
	}
	m.closure, m.pc, m.site = f, 0, site
	if m.Step() {
		m.Host.Depth = len(m.waiting)
		return m.Poll()
	}
	return nil
}

// primitive settles the commonest cases itself: they are most of a walk down a list.
func (m *machine) primitive(i *instruction) (value.Value, error) {
	a := m.get(&i.operands[0])
	switch i.prim {
	case lterm.Fst:
		if p, ok := a.(*value.Pair); ok {
			return p.First, nil
		}
	case lterm.Snd:
		if p, ok := a.(*value.Pair); ok {
			return p.Second, nil
		}
	case lterm.Equal:
		b := m.get(&i.operands[1])
		if _, ok := b.(lterm.Nil); ok {
			_, same := a.(lterm.Nil)
			return lterm.Bool(same), nil
		}
		switch a.(type) {
		case int64, lterm.Str, *value.Address:
			return lterm.Bool(a == b), nil
		}
	}
	operands := [4]value.Value{a}
	m.gather(operands[:1], i.operands[1:])
	m.Site = cmp.Or(i.site, m.site)
	return m.Act(i.prim, &operands)
}
