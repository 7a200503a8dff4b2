package beta

import (
	"slices"

	"lsem/internal/text/flat"
	"lsem/lterm"
)

// checkRepetition looks for a proof that the run never ends: at first in the input itself, and then
// in what the machine is evaluating, and in the next and the last part that wait to be read back.
// The effort allowed is a small share of the run's.
func (m *machine) checkRepetition(first bool) error {
	const leastEffort, transitionsPerEffort = 3000, 8192
	effort := leastEffort + m.taken/transitionsPerEffort
	var found *repetition
	try := func(quote func(*quoter) lterm.Term) {
		if found == nil {
			q := &quoter{m: m, rewriter: trial(m.host, effort), exact: true}
			if t := quote(q); q.err == nil {
				found = findRepetition(t, q.exact, m.host, effort)
			}
		}
	}
	if first {
		found = findRepetition(m.terms[input], true, m.host, 4*effort)
	} else {
		try((*quoter).state)
		if len(m.todo) > 0 {
			try(func(q *quoter) lterm.Term { return q.cell(m.todo[len(m.todo)-1].from) })
			try(func(q *quoter) lterm.Term { return q.cell(m.todo[0].from) })
		}
	}
	if found == nil {
		return nil
	}
	found.start = m.start()
	return found
}

// start writes the first nodes of the normal form so far, with an ellipsis for each part that is missing.
func (m *machine) start() string {
	const mostNodes = 13
	first := flat.Code[lterm.Term]{Names: m.normal.Names, Atoms: []lterm.Term{&lterm.Free{Name: "…"}}}
	missing := 1
	for at, count := 0, 0; at < len(m.normal.Nodes) && count < mostNodes; count++ {
		op, operand, next := m.normal.Read(at)
		if op == flat.Atom {
			first.Atoms, operand = append(first.Atoms, m.normal.Atoms[operand]), len(first.Atoms)
		}
		first.Add(op, operand)
		at, missing = next, missing+op.Parts()-1
	}
	for range missing {
		first.Add(flat.Atom, 0)
	}
	return lineOf(&first, lterm.LineOptions{})
}

// A quoter turns cells into closed terms. The normal form's variables become free names, and so
// do cells that lie too deep: a term that has no weak head normal form has none whatever they are.
type quoter struct {
	m *machine
	*rewriter
	nesting int  // of cells
	exact   bool // the term's normal form is infinite only if the input's is
}

// state is the term under evaluation, in the innermost frames.
func (q *quoter) state() (t lterm.Term) {
	const mostFrames = 6
	if q.m.code != 0 {
		t = q.closure(q.m.code, q.m.env)
	} else {
		t = q.cell(q.m.value)
	}
	q.exact = q.exact && len(q.m.stack) <= mostFrames
	for _, f := range slices.Backward(q.m.stack[max(len(q.m.stack)-mostFrames, 0):]) {
		// What a fixed point may yet be folded over must be evaluated, but need not be read back.
		t = q.plug(f, t)
		q.exact = q.exact && f.kind != refold
	}
	return t
}

func (q *quoter) closure(at code, env ref) lterm.Term {
	return q.replace(q.m.terms[at], 0, func(index, _ int) lterm.Term { return q.cell(lookUp(q.m.cells, env, uint32(index))) })
}

func (q *quoter) cell(r ref) lterm.Term {
	const deepest = 8
	c := q.m.cells[r]
	if q.nesting == deepest && c.kind != atom || q.err != nil {
		q.exact = q.exact && (c.kind == variable || c.kind == application && !q.m.undecided(r))
		return &lterm.Free{Name: "…"}
	}
	q.enter()
	q.nesting++
	defer func() { q.leave(); q.nesting-- }()
	switch c.kind {
	case atom:
		return q.m.atoms[c.n].term
	case variable:
		return &lterm.Free{Name: q.m.binderName(q.m.binders[c.n])}
	case pair:
		return &lterm.Pair{First: q.cell(c.a), Second: q.cell(c.b)}
	case section, application:
		return &lterm.App{Fun: q.cell(c.a), Arg: q.cell(c.b)}
	case glued:
		return q.cell(c.b)
	case stuck:
		return q.cell(c.a)
	case conditional:
		return q.plug(cell{kind: choose, n: c.n, a: c.a}, q.cell(c.b))
	default:
		return q.closure(c.n, c.a)
	}
}

// plug puts a term in the place of the value that a frame waits for.
func (q *quoter) plug(f cell, t lterm.Term) lterm.Term {
	switch f.kind {
	case apply:
		return &lterm.App{Fun: t, Arg: q.cell(f.a)}
	case choose:
		n := q.m.nodes[f.n]
		return &lterm.If{Cond: t, Then: q.closure(n.b, f.a), Else: q.closure(n.c, f.a)}
	case operand:
		t = &lterm.App{Fun: q.cell(f.b), Arg: t}
		_, operands, count := q.m.operands(f.a)
		for _, later := range operands[f.n+1 : count] {
			t = &lterm.App{Fun: t, Arg: q.cell(later)}
		}
	}
	return t
}
