package beta

import (
	"lsem/internal/text/flat"
	"lsem/lterm"
)

// A code is the index of a node, by which a cell refers to a term. 0 is none.
type code = uint32

// A node is a subterm of the input, with numbers for its parts. It is decoded when it is first needed.
type node struct {
	op      flat.Op
	index   uint32 // of a Var; for a binder, one more than that of its name in the normal form, or 0
	a, b, c code   // the parts
	shared  ref    // for an Atom: its value, or the thunk of a definition
}

const undecoded = flat.Mark

func (m *machine) codeOf(t lterm.Term) code {
	n := node{op: undecoded}
	if v, isVar := t.(lterm.Var); isVar {
		n = node{op: flat.Var, index: uint32(v.Index)}
	}
	m.nodes, m.terms = append(m.nodes, n), append(m.terms, t)
	return code(len(m.nodes) - 1)
}

// decode takes at most one cell.
func (m *machine) decode(at code) {
	var n node
	switch t := m.terms[at].(type) {
	case *lterm.Lam:
		n = node{op: flat.Lam, a: m.codeOf(t.Body)}
	case *lterm.Fix:
		n = node{op: flat.Fix, a: m.codeOf(t.Body)}
	case *lterm.App:
		n = node{op: flat.App, a: m.codeOf(t.Fun), b: m.codeOf(t.Arg)}
	case *lterm.Let:
		n = node{op: flat.Let, a: m.codeOf(t.Value), b: m.codeOf(t.Body)}
	case *lterm.Pair:
		n = node{op: flat.Pair, a: m.codeOf(t.First), b: m.codeOf(t.Second)}
	case *lterm.If:
		n = node{op: flat.If, a: m.codeOf(t.Cond), b: m.codeOf(t.Then), c: m.codeOf(t.Else)}
	default:
		if m.shared[t] == 0 {
			if def, isDef := t.(*lterm.Def); isDef {
				m.shared[t] = m.new(cell{kind: thunk, n: m.codeOf(def.Term)})
			} else {
				m.shared[t] = m.newAtom(t)
			}
		}
		n = node{op: flat.Atom, shared: m.shared[t]}
	}
	m.nodes[at] = n
}

// delay gives a cell for a term in an environment, and evaluates nothing.
func (m *machine) delay(at code, env ref) ref {
	switch n := &m.nodes[at]; n.op {
	case flat.Var:
		return lookUp(m.cells, env, n.index)
	case flat.Atom:
		return n.shared
	case flat.Lam:
		return m.new(cell{kind: closure, n: at, a: env})
	}
	return m.new(cell{kind: thunk, n: at, a: env})
}
