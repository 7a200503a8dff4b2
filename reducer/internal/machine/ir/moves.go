package ir

import "lsem/reducer/internal/machine/heap"

// A Place is a slot or a register, in any numbering that starts from 0.
type Place int32

// Nowhere is where a constant comes from.
const Nowhere Place = -1

// A Move gives a place the value of another, or a constant.
type Move struct {
	To, From Place
	Const    heap.Word
}

// A Mover turns moves that happen at once into a sequence.
type Mover struct {
	// By place, and all zeros between uses: how many moves have yet to read it, and which one has yet
	// to write it, counting from 1.
	readers, writer []int32
}

// Sequence emits the moves so that no place is written while another move has yet to read it.
// What remains then is cycles, each of which is opened by way of the scratch place.
func (s *Mover) Sequence(moves []Move, scratch Place, emit func(Move)) {
	s.cover(scratch)
	for i, m := range moves {
		if m.From != m.To {
			s.cover(max(m.From, m.To))
			if s.writer[m.To] = int32(i + 1); m.From != Nowhere {
				s.readers[m.From]++
			}
		}
	}
	// fill writes a place that nothing waits to read, then the place that this sets free, and so on.
	fill := func(p Place) {
		for p != Nowhere && s.writer[p] != 0 && s.readers[p] == 0 {
			m := moves[s.writer[p]-1]
			emit(m)
			s.writer[p] = 0
			if p = m.From; p != Nowhere {
				s.readers[p]--
			}
		}
	}
	for _, m := range moves {
		if m.From != m.To {
			fill(m.To)
		}
	}
	for i, m := range moves {
		if m.From != m.To && s.writer[m.To] != 0 {
			emit(Move{To: scratch, From: m.From})
			moves[i].From = scratch
			s.readers[scratch]++
			s.readers[m.From]--
			fill(m.From)
		}
	}
}

func (s *Mover) cover(p Place) {
	for len(s.readers) <= int(p) {
		s.readers, s.writer = append(s.readers, 0), append(s.writer, 0)
	}
}
