// Package beta finds the β-normal form of a term, in two ways that give the same answer.
//
// Normalize is normalisation by evaluation. A lazy machine evaluates the term to weak head normal
// form, each argument at most once. Reading that value back as a term applies each closure to a
// fresh variable, and evaluates what is left under it. Only what the normal form needs is ever
// evaluated, so it is found whenever it exists. Both halves keep their stacks on the heap.
//
// Reduce is the textbook's way: it substitutes at the leftmost outermost redex, and shows each step.
//
// Beside β, a let substitutes, a definition unfolds, a conditional chooses on true and false, and a
// pure primitive acts on operands that decide it. Anything else is neutral, and stays as it is.
//
// A fixed point could unfold for ever, so it unfolds only when it is applied or inspected, and not
// even then if the unfolding, with all its arguments, comes to a conditional that cannot choose.
// Thus fact 5 is 120, while fact and fact n stay folded.
package beta

import (
	"lsem/internal/run/host"
	"lsem/lterm"
)

// Normalize gives the normal form of t. A step is one contraction, however often its result is used.
func Normalize(t lterm.Term, h *host.Host) (lterm.Term, error) {
	m := &machine{meter: meter{host: h}, definitions: map[*lterm.Def]*thunk{}}
	return m.readBack(&thunk{term: t})
}

// longLiteral is the size past which a literal outweighs the node that holds it.
const longLiteral = 256

// A reading is a part of the normal form that is still to be found, under depth binders.
type reading struct {
	into  *lterm.Term
	from  *thunk
	depth int
}

// readBack builds the term from the root down, so that a chain of last arguments takes no stack.
func (m *machine) readBack(root *thunk) (lterm.Term, error) {
	var normal lterm.Term
	var literals int64 // the bytes of long literals, which the term shares but its text will not
	for todo := []reading{{&normal, root, 0}}; len(todo) > 0; {
		r := pop(&todo)
		v, err := m.force(r.from)
		if err != nil {
			return nil, err
		}
		part := func(into *lterm.Term, from *thunk) { todo = append(todo, reading{into, from, r.depth}) }
		under := func(into *lterm.Term, body lterm.Term, e *env) {
			todo = append(todo, reading{into, &thunk{term: body, env: e.bind(ready(variable(r.depth)))}, r.depth + 1})
		}
		switch v := v.(type) {
		case constant:
			*r.into = v.Term
			if bytes := size(v.Term); bytes > longLiteral {
				literals += int64(bytes)
				if err := m.host.Reserve(literals); err != nil {
					return nil, err
				}
			}
		case inert:
			*r.into = v.Term
		case variable:
			*r.into = lterm.Var{Index: r.depth - 1 - int(v)}
		case *closure:
			lam := &lterm.Lam{Name: v.lam.Name}
			*r.into = lam
			under(&lam.Body, v.lam.Body, v.env)
		case *fixedPoint:
			fix := &lterm.Fix{Name: v.fix.Name}
			*r.into = fix
			under(&fix.Body, v.fix.Body, v.env)
		case *stuck:
			part(r.into, ready(v.folded))
		case *glued:
			part(r.into, ready(v.function))
		case *section:
			app := &lterm.App{Fun: v.prim}
			*r.into = app
			part(&app.Arg, v.first)
		case *application:
			app := &lterm.App{}
			*r.into = app
			part(&app.Arg, v.argument)
			part(&app.Fun, ready(v.function))
		case *pair:
			p := &lterm.Pair{}
			*r.into = p
			part(&p.Second, v.second)
			part(&p.First, v.first)
		case *conditional:
			c := &lterm.If{}
			*r.into = c
			part(&c.Else, delay(v.arms.Else, v.env))
			part(&c.Then, delay(v.arms.Then, v.env))
			part(&c.Cond, ready(v.test))
		}
	}
	return normal, nil
}

// pop clears the place that it frees, which would otherwise keep garbage alive.
func pop[T any](stack *[]T) T {
	var zero T
	last := len(*stack) - 1
	top := (*stack)[last]
	(*stack)[last], *stack = zero, (*stack)[:last]
	return top
}

// pollInterval is the work between two polls of the host: transitions, nodes or bytes.
const pollInterval = 1 << 15

// A meter holds a run to its host's limits.
type meter struct {
	host *host.Host
	work int
}

func (m *meter) charge(work int) error {
	if m.work += work; m.work < pollInterval {
		return nil
	}
	m.work = 0
	return m.host.Poll()
}

// step counts one contraction.
func (m *meter) step() error {
	h := m.host
	if h.Limits.Steps > 0 && h.Steps >= h.Limits.Steps {
		return host.TooManySteps(h.Limits.Steps)
	}
	h.Steps++
	return nil
}
