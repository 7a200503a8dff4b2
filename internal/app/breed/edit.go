package breed

import (
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/app/sketch"
)

// An edit gives a program that is changed at or near a spot, or nil if it does not apply there.
type edit func(*drawer, *spot) *sketch.Node

// edits holds each as often as it should be tried.
var edits = slices.Concat(
	slices.Repeat([]edit{(*drawer).introduce, (*drawer).recast, (*drawer).use, (*drawer).observe}, 5),
	slices.Repeat([]edit{(*drawer).redraw, (*drawer).bind, (*drawer).lengthen, (*drawer).retoken}, 3),
	slices.Repeat([]edit{(*drawer).wrap, (*drawer).echo, (*drawer).branch, (*drawer).announce}, 2),
	[]edit{(*drawer).cut, (*drawer).hoist},
)

// repairs are the edits for the phrase that an error cites.
var repairs = []edit{
	(*drawer).retoken, (*drawer).retoken, (*drawer).redraw, (*drawer).redraw, (*drawer).recast, (*drawer).recast,
	(*drawer).wrap, (*drawer).lengthen, (*drawer).lengthen, (*drawer).cut, (*drawer).declare,
}

// edited changes a program by one of some edits, near one of the offsets if any is given. It may give nil.
func (d *drawer) edited(root *sketch.Node, offsets []int, edits []edit) *sketch.Node {
	d.local = spotsOf(root)
	near := slices.DeleteFunc(slices.Clone(d.local), func(s *spot) bool { return !slices.Contains(offsets, s.At) })
	for range 8 {
		s := pick(d, d.local)
		if len(near) > 0 {
			s = near[d.IntN(len(near))]
			for len(s.Parts) > 0 && d.IntN(5) < 2 {
				i := d.IntN(len(s.Parts))
				s = &spot{s.Parts[i], s, i}
			}
		}
		if !d.canDraw(s.Sort()) {
			continue
		}
		if changed := pick(d, edits)(d, s); changed != nil {
			return changed
		}
	}
	return nil
}

// redraw replaces a phrase.
func (d *drawer) redraw(s *spot) *sketch.Node {
	if s.up == nil {
		return nil
	}
	return s.put(d.phrase(s.Sort(), 1+d.IntN(3)))
}

// retoken replaces a token.
func (d *drawer) retoken(s *spot) *sketch.Node {
	for !isToken(s.Sort()) {
		if len(s.Parts) == 0 {
			return nil
		}
		i := d.IntN(len(s.Parts))
		s = &spot{s.Parts[i], s, i}
	}
	known := d.tokens[s.Sort()].known
	switch {
	case !d.canDraw(s.Sort()) || s.up == nil:
		return nil
	case d.names[way{s.up.Form, s.index}] != nil && d.oneIn(2):
		return s.put(pick(d, d.names[way{s.up.Form, s.index}]))
	case len(known) > 0 && d.oneIn(4):
		return s.put(&sketch.Node{Form: s.Form, Text: pick(d, known)})
	}
	return s.put(d.token(s.Sort()))
}

// wanted draws a phrase of one of some forms, most often of one that few programs have used well.
func (d *drawer) wanted(forms []*tree.Form) *sketch.Node {
	var l lottery[*tree.Form]
	for _, form := range forms {
		l.offer(d, form, d.rarity(form))
	}
	n := d.instance(l.winner, 1+d.IntN(2))
	if holes := d.holes[l.winner]; len(holes) > 1 && n.Parts[1].IsSequence() && d.oneIn(2) { // it may be a call
		for _, sort := range d.sorts {
			if known := d.tokens[sort].known; sort.Class == tree.Name && len(known) > 0 && d.within(holes[0], sort) <= 2 {
				return n.WithPart(0, d.around(holes[0], &sketch.Node{Form: d.grammar.Bare(sort), Text: pick(d, known)}, 0))
			}
		}
	}
	return n
}

// introduce brings in a form of any sort.
func (d *drawer) introduce(s *spot) *sketch.Node {
	if len(d.all) == 0 {
		return nil
	}
	return d.place(s, d.wanted(d.all))
}

// recast gives a phrase another form. Half the time its parts are like the phrase, and so may have the type that they need.
func (d *drawer) recast(s *spot) *sketch.Node {
	for len(d.forms[s.Sort()]) == 0 {
		if s = s.up; s == nil {
			return nil
		}
	}
	n := d.wanted(d.forms[s.Sort()])
	if d.oneIn(2) {
		for i, part := range n.Parts {
			if j := slices.IndexFunc(s.Parts, func(old *sketch.Node) bool { return old.Sort() == part.Sort() }); i < len(s.Parts) && s.Parts[i].Sort() == part.Sort() {
				n.Parts[i] = s.Parts[i]
			} else if part.Sort() == s.Sort() {
				n.Parts[i] = d.varied(s.Node)
			} else if j >= 0 {
				n.Parts[i] = s.Parts[j]
			}
		}
	}
	return s.put(n)
}

// wrap puts a phrase inside another.
func (d *drawer) wrap(s *spot) *sketch.Node {
	if len(d.forms[s.Sort()]) == 0 {
		return nil
	}
	return s.put(d.around(s.Sort(), s.Node, 1))
}

// lengthen gives a sequence one more member.
func (d *drawer) lengthen(s *spot) *sketch.Node {
	if i := slices.IndexFunc(s.Parts, (*sketch.Node).IsSequence); i >= 0 && !s.IsSequence() {
		s = &spot{s.Parts[i], s, i}
	}
	if !s.IsSequence() || !d.canDraw(d.element(s.Sort())) {
		return nil
	}
	return s.put(s.WithMember(d.IntN(len(s.Parts)+1), d.phrase(d.element(s.Sort()), 2)))
}

// cut removes a member of a sequence.
func (d *drawer) cut(s *spot) *sketch.Node {
	for ; s.up != nil; s = s.up {
		if s.up.IsSequence() && (len(s.up.Parts) > 1 || d.grammar.MayBeEmpty(s.up.Sort())) {
			return s.up.put(s.up.With(slices.Delete(slices.Clone(s.up.Parts), s.index, s.index+1)))
		}
	}
	return nil
}

// hoist puts a phrase in the place of one that holds it.
func (d *drawer) hoist(s *spot) *sketch.Node {
	for outer := s.up; outer != nil; outer = outer.up {
		if outer.Sort() == s.Sort() {
			return outer.put(s.Node)
		}
	}
	return nil
}

// echo repeats a phrase, with other constants, somewhere else. So names are hidden, and cells overwritten.
func (d *drawer) echo(s *spot) *sketch.Node {
	if len(s.Parts) == 0 || s.IsSequence() {
		return nil
	}
	return d.place(pick(d, d.local), d.varied(s.Node))
}
