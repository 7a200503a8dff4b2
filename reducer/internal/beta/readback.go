package beta

import (
	"slices"
	"strings"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/internal/text/flat"
	"lsem/lterm"
)

// A reader holds the normal form so far, and what remains of it.
type reader struct {
	normal   flat.Code[lterm.Term]
	todo     []reading // the next one last
	binders  []code    // around the part being read, the outermost first
	literals int64     // the bytes of long literals, which the code shares but its text will not
}

// A reading is a part of the normal form that is still to be found, under depth binders.
type reading struct {
	from  ref
	depth uint32
}

// longLiteral is the size past which a literal outweighs the node that holds it.
const longLiteral = 256

// readBack finds the nodes in prefix order, so that a chain of last arguments takes no stack.
func (m *machine) readBack() (*flat.Code[lterm.Term], error) {
	m.todo = append(m.todo, reading{from: m.new(cell{kind: thunk, n: input})})
	for len(m.todo) > 0 {
		r := pop(&m.todo)
		m.binders = m.binders[:r.depth]
		if err := m.force(r.from); err != nil {
			return nil, err
		}
		later := func(part ref) { m.todo = append(m.todo, reading{part, r.depth}) }
		switch v := m.cells[m.value]; v.kind {
		case variable:
			m.normal.Add(flat.Var, int(r.depth-1-v.n))
		case application, section:
			m.normal.Add(flat.App, 0)
			later(v.b)
			if f := m.cells[v.a]; f.kind == variable { // the usual head need not wait
				m.normal.Add(flat.Var, int(r.depth-1-f.n))
			} else {
				later(v.a)
			}
		case closure, fixedPoint:
			m.readBinder(v)
		case stuck, glued:
			later(v.a)
		case pair:
			m.normal.Add(flat.Pair, 0)
			later(v.b)
			later(v.a)
		case conditional:
			m.normal.Add(flat.If, 0)
			later(m.delay(m.nodes[v.n].c, v.a))
			later(m.delay(m.nodes[v.n].b, v.a))
			later(v.b)
		case atom:
			if err := m.readAtom(&m.atoms[v.n]); err != nil {
				return nil, err
			}
		}
	}
	return new(m.normal), nil
}

// readBinder applies a λ or a fixed point's body to a fresh variable.
func (m *machine) readBinder(v cell) {
	n, depth := &m.nodes[v.n], uint32(len(m.binders))
	if n.index == 0 {
		m.normal.Names = append(m.normal.Names, m.binderName(v.n))
		n.index = uint32(len(m.normal.Names))
	}
	m.normal.Add(n.op, int(n.index-1))
	m.binders = append(m.binders, v.n)
	m.todo = append(m.todo, reading{m.delay(n.a, m.bind(m.new(cell{kind: variable, n: depth}), v.a)), depth + 1})
}

func (m *machine) binderName(binder code) string {
	if lam, ok := m.terms[binder].(*lterm.Lam); ok {
		return lam.Name
	}
	return m.terms[binder].(*lterm.Fix).Name
}

func (m *machine) readAtom(a *atomInfo) error {
	if a.output == 0 {
		m.normal.Atoms = append(m.normal.Atoms, a.term)
		a.output = len(m.normal.Atoms)
	}
	m.normal.Add(flat.Atom, a.output-1)
	if bytes := delta.Size(a.term); bytes > longLiteral {
		m.literals += int64(bytes)
		return m.host.Reserve(m.literals)
	}
	return nil
}

// Build makes the term that a normal form's code stands for.
func Build(normal *flat.Code[lterm.Term], h *host.Host) (lterm.Term, error) {
	var whole lterm.Term
	m := meter{host: h}
	for holes, at := []*lterm.Term{&whole}, 0; len(holes) > 0; {
		if err := m.charge(1); err != nil {
			return nil, err
		}
		op, operand, next := normal.Read(at)
		switch hole := pop(&holes); op {
		case flat.Var:
			*hole = lterm.Var{Index: operand}
		case flat.Atom:
			*hole = normal.Atoms[operand]
		case flat.Lam:
			t := &lterm.Lam{Name: normal.Names[operand]}
			*hole, holes = t, append(holes, &t.Body)
		case flat.Fix:
			t := &lterm.Fix{Name: normal.Names[operand]}
			*hole, holes = t, append(holes, &t.Body)
		case flat.App:
			t := &lterm.App{}
			*hole, holes = t, append(holes, &t.Arg, &t.Fun)
		case flat.Pair:
			t := &lterm.Pair{}
			*hole, holes = t, append(holes, &t.Second, &t.First)
		case flat.If:
			t := &lterm.If{}
			*hole, holes = t, append(holes, &t.Else, &t.Then, &t.Cond)
		}
		at = next
	}
	return whole, nil
}

// Print writes a normal form on a line, within h's limits.
func Print(normal *flat.Code[lterm.Term], h *host.Host, ascii bool) error {
	options := lterm.LineOptions{ASCII: ascii}
	if slices.ContainsFunc(normal.Atoms, func(t lterm.Term) bool { return is[*lterm.Int](t) && delta.Size(t) > longLiteral }) {
		return h.PrintFrom(func() string { return lineOf(normal, options) + "\n" }) // its digits may take long to find
	}
	err := lterm.WriteLine(normal, options, func(text string) error {
		if err := h.Print(text); err != nil {
			return err
		}
		return h.Poll()
	})
	if err != nil {
		return err
	}
	return h.Print("\n")
}

func lineOf(normal *flat.Code[lterm.Term], options lterm.LineOptions) string {
	var line strings.Builder
	_ = lterm.WriteLine(normal, options, func(text string) error { // a builder never fails
		line.WriteString(text)
		return nil
	})
	return line.String()
}
