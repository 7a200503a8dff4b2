package breed

import (
	"slices"

	"lsem/internal/app/sketch"
)

// A spot is a phrase, and its place in a program.
type spot struct {
	*sketch.Node
	up    *spot
	index int // among the parts of that
}

// spotsOf lists those of a phrase, each before its parts.
func spotsOf(root *sketch.Node) (spots []*spot) {
	var visit func(*spot)
	visit = func(s *spot) {
		spots = append(spots, s)
		for i, part := range s.Parts {
			visit(&spot{part, s, i})
		}
	}
	visit(&spot{Node: root})
	return spots
}

// put gives the whole program, with n at the spot.
func (s *spot) put(n *sketch.Node) *sketch.Node {
	for ; s.up != nil; s = s.up {
		n = s.up.WithPart(s.index, n)
	}
	return n
}

// holder is the nearest phrase around s that is more than a sequence or a chain of one hole.
func (s *spot) holder() way {
	for ; s.up != nil; s = s.up {
		if !s.up.IsSequence() && len(s.up.Form.Items) > 1 {
			return way{s.up.Form, s.index}
		}
	}
	return way{}
}

// isDeclared guesses whether a name is one that its phrase defines: the first of several parts, and no callee.
func (s *spot) isDeclared() bool {
	items := s.up.Form.Items
	return !s.up.IsSequence() && s.index == 0 && len(s.up.Parts) > 1 && (items[0].Hole == nil || !slices.Contains([]string{"(", "{", "[", ""}, items[1].Word))
}

// place puts a piece at a spot, or beside it.
func (d *drawer) place(s *spot, piece *sketch.Node) *sketch.Node {
	var alike lottery[*spot]
	for _, other := range d.local {
		if other.Sort() == piece.Sort() && other.up != nil {
			alike.offer(d, other, 1/float64(other.Size()))
		}
	}
	switch distance := d.within(s.Sort(), piece.Sort()); {
	case distance > 0 && alike.total > 0 && d.oneIn(2):
		return alike.winner.put(piece)
	case distance < far && s.IsSequence() && s.Sort() != piece.Sort():
		return s.put(s.WithMember(d.IntN(len(s.Parts)+1), d.around(d.element(s.Sort()), piece, 0)))
	case distance <= 2 && d.oneIn(2):
		return s.put(d.around(s.Sort(), piece, 0))
	}
	return d.beside(s, s.Node, piece, !d.oneIn(3))
}

// beside puts now at a spot, and a piece before or after that: in a sequence, or by a form that joins two phrases.
func (d *drawer) beside(s *spot, now, piece *sketch.Node, after bool) *sketch.Node {
	var l lottery[func() *sketch.Node]
	for closeness := 1.0; s != nil; closeness *= 0.8 {
		at, here, first, second := s, now, piece, now
		if after {
			first, second = now, piece
		}
		d.offerJoins(at.Sort(), first, second, func(weight float64, draw func() *sketch.Node) {
			l.offer(d, func() *sketch.Node { return at.put(draw()) }, closeness*weight/3)
		})
		if s = s.up; s == nil {
			break
		}
		now = s.WithPart(at.index, here)
		insert := func(sequence *spot, index int) {
			if element := d.element(sequence.Sort()); element != nil {
				l.offer(d, func() *sketch.Node { return sequence.put(sequence.WithMember(index, d.around(element, piece, 0))) },
					closeness*order(sequence.Sort().Separator)*nearness(d.within(element, piece.Sort())))
			}
		}
		outer := &spot{now, s.up, s.index}
		if after {
			insert(outer, at.index+1)
		} else {
			insert(outer, at.index)
		}
		for i, part := range now.Parts {
			if after && i > at.index {
				insert(&spot{part, outer, i}, 0)
			} else if !after && i < at.index {
				insert(&spot{part, outer, i}, len(part.Parts))
			}
		}
	}
	if l.total == 0 {
		return nil
	}
	return l.winner()
}
