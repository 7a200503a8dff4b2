package machine

// A move gives a slot the value of another, or a constant.
type move struct {
	to   register
	from operand
}

func (e *emitter) move(to register, from operand) {
	in := instr{dst: to.offset()}
	if from.isConstant() {
		in.op, in.k, in.cell = load(from.constant)
	} else {
		in.op, in.a = byKinds(from.kinds, opMoveWord, opMove), from.register.offset()
	}
	e.add(in)
}

// moveAtOnce orders moves so that no slot is written while another move has yet to read it.
// What remains then is cycles, each of which is opened by way of the scratch slot.
func (e *emitter) moveAtOnce(moves []move, scratch register) {
	for len(e.readers) <= int(scratch) {
		e.readers, e.writer = append(e.readers, 0), append(e.writer, 0)
	}
	// e.writer counts moves from 1. Both tables are all zeros again at the end.
	for i, m := range moves {
		if m.from.register != m.to {
			e.writer[m.to] = int32(i + 1)
			if !m.from.isConstant() {
				e.readers[m.from.register]++
			}
		}
	}
	// fill writes a slot that nothing waits to read, then the slot that this sets free, and so on.
	fill := func(slot register) {
		for slot != noRegister && e.writer[slot] != 0 && e.readers[slot] == 0 {
			m := moves[e.writer[slot]-1]
			e.move(m.to, m.from)
			e.writer[slot] = 0
			if slot = m.from.register; slot != noRegister {
				e.readers[slot]--
			}
		}
	}
	for _, m := range moves {
		fill(m.to)
	}
	for i, m := range moves {
		if e.writer[m.to] != 0 {
			e.move(scratch, m.from)
			moves[i].from.register = scratch
			e.readers[scratch]++
			e.readers[m.from.register]--
			fill(m.from.register)
		}
	}
}
