package regalloc

import "lsem/backend/internal/ir"

// A state says where the live values are. One that is in no register is in its slot, or is a constant.
type state struct {
	holds  [ir.FirstValue]ir.Reg
	taken  ir.Set
	stored ir.Set // the registers whose value is in its slot too
}

// find is the register that holds v, or Zero.
func (s *state) find(v ir.Reg) ir.Reg {
	for r := range s.taken.All() {
		if s.holds[r] == v {
			return r
		}
	}
	return ir.Zero
}

// place is where v can be had: a register, or v itself for its slot or its constant.
func (s *state) place(v ir.Reg) ir.Reg {
	if r := s.find(v); r != ir.Zero {
		return r
	}
	return v
}

func (s *state) bind(r, v ir.Reg, stored bool) {
	s.holds[r], s.taken, s.stored = v, s.taken|r.Bit(), s.stored&^r.Bit()
	if stored {
		s.stored |= r.Bit()
	}
}

func (s *state) release(r ir.Reg) {
	s.taken, s.stored = s.taken&^r.Bit(), s.stored&^r.Bit()
}
