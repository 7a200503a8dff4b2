package beta

import (
	"lsem/internal/run/delta"
	"lsem/lterm"
)

// How the machine applies a pure primitive: it gathers the operands, evaluates them in turn, and acts.

const mostOperands = 3

// supply gives one of its missing operands to a primitive or a section.
func (m *machine) supply(function, argument ref, missing uint32) error {
	s := m.new(cell{kind: section, a: function, b: argument, n: missing - 1})
	if missing > 1 {
		m.give(s)
		return nil
	}
	prim, _, _ := m.operands(s)
	return m.nextOperand(s, prim, 0)
}

// operands takes apart a section, or a primitive that is applied to values.
func (m *machine) operands(r ref) (prim ref, operands [mostOperands]ref, count uint32) {
	for prim = r; m.cells[prim].kind != atom; prim = m.cells[prim].a {
		operands = [...]ref{m.cells[prim].b, operands[0], operands[1]}
		count++
	}
	return prim, operands, count
}

// nextOperand evaluates the i-th operand of a full section, if it has one. The primitive, applied
// to the values so far, is also the result should it be stuck.
func (m *machine) nextOperand(full, applied ref, i uint32) error {
	if _, operands, count := m.operands(full); i < count {
		m.push(cell{kind: operand, a: full, b: applied, n: i})
		m.enter(operands[i])
		return nil
	}
	prim, values, count := m.operands(applied)
	var shapes [mostOperands]delta.Shape
	for i, v := range values[:count] {
		shapes[i] = m.shape(v)
	}
	result, err := m.delta(m.shape(prim).(lterm.Prim), shapes[:count])
	switch {
	case err != nil:
		return err
	case result == nil:
		m.give(applied)
		return nil
	case is[*lterm.Int](result) || is[lterm.Str](result):
		m.give(m.newAtom(result))
		return m.step()
	}
	if m.code, m.env = m.results[result], 0; m.code == 0 {
		m.code = m.codeOf(result)
		m.results[result] = m.code
	}
	for _, v := range values[:count] {
		if p := m.cells[v]; p.kind == pair {
			m.env = m.bind(p.b, m.bind(p.a, m.env))
		}
	}
	return m.step()
}
