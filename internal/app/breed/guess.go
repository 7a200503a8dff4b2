package breed

import (
	"lsem/grammar/tree"
	"lsem/internal/app/sketch"
)

// The edits that guess at how names are bound, and those that make a run show what it does.

// nameNear gives one of the program's own names, most often the first of a phrase that holds the spot, or nil.
func (d *drawer) nameNear(s *spot) *spot {
	var l lottery[*spot]
	for _, name := range d.local {
		if name.Sort().Class != tree.Name || d.known[name.Text] || name.up == nil {
			continue
		}
		weight := 1.0
		for outer := s; outer != nil && name.index == 0; outer = outer.up {
			if outer.Node == name.up.Node {
				weight = 6
			}
		}
		l.offer(d, name, weight)
	}
	return l.winner
}

// usage draws a phrase that starts with a name, such as a call or an assignment, or gives the name alone.
func (d *drawer) usage(name *sketch.Node) *sketch.Node {
	var l lottery[*tree.Form]
	for _, form := range d.all {
		if holes := d.holes[form]; len(holes) > 0 && d.within(holes[0], name.Sort()) <= 2 {
			weight := d.rarity(form)
			if holes[0] == form.Sort && len(holes) > 1 && holes[1] == form.Sort { // one of many operators
				weight /= 6
			}
			l.offer(d, form, weight)
		}
	}
	if l.total == 0 {
		return name
	}
	return d.instance(l.winner, 1).WithPart(0, d.around(d.holes[l.winner][0], name, 0))
}

// use follows a name with a phrase that uses it.
func (d *drawer) use(s *spot) *sketch.Node {
	name := d.nameNear(s)
	if name == nil {
		return nil
	} else if d.oneIn(4) {
		return d.place(s, d.usage(name.Node))
	}
	return d.beside(name.up, name.up.Node, d.usage(name.Node), true)
}

// observe prints a phrase or a name, at the spot or after it.
func (d *drawer) observe(s *spot) *sketch.Node {
	if len(d.printers) == 0 {
		return nil
	}
	shown := s.Node
	if name := d.nameNear(s); name != nil && d.oneIn(3) {
		if shown = name.Node; d.oneIn(2) {
			shown = d.usage(shown)
		}
	} else if d.oneIn(3) { // a phrase that is read here may have been changed by the end
		s = d.local[len(d.local)-1-d.IntN(len(d.local))/2]
	}
	printer := pick(d, d.printers)
	var l lottery[*spot]
	for _, inner := range spotsOf(printer)[1:] {
		if inner.Sort().Class != tree.Name && !inner.IsSequence() && d.within(inner.Sort(), shown.Sort()) <= 3 {
			l.offer(d, inner, 1)
		}
	}
	if l.total == 0 {
		return nil
	}
	printer = l.winner.put(d.around(l.winner.Sort(), shown, 0))
	if shown == s.Node && s.Sort() == printer.Sort() && d.oneIn(2) {
		return s.put(printer)
	}
	return d.beside(s, s.Node, printer, true)
}

// branch has a phrase choose between two printers, by a form that looks like a conditional. Not every value can be printed.
func (d *drawer) branch(s *spot) *sketch.Node {
	if len(d.printers) == 0 {
		return nil
	}
	printer := pick(d, d.printers)
	var l lottery[*tree.Form]
	for _, form := range d.all {
		if holes := d.holes[form]; len(holes) == 3 && holes[0] == s.Sort() && holes[1] == holes[2] {
			l.offer(d, form, nearness(d.within(holes[1], printer.Sort())))
		}
	}
	if l.total == 0 {
		return nil
	}
	arm := func() *sketch.Node { return d.around(d.holes[l.winner][1], d.varied(printer), 0) }
	return d.beside(s, s.Node, &sketch.Node{Form: l.winner, Parts: []*sketch.Node{s.Node, arm(), arm()}}, true)
}

// announce prints a constant next to a phrase, which shows when that is run.
func (d *drawer) announce(s *spot) *sketch.Node {
	if len(d.printers) == 0 {
		return nil
	}
	return d.beside(s, s.Node, d.varied(pick(d, d.printers)), d.oneIn(3))
}

// declaration draws a phrase that starts with a name and may well define it, as a value if one is given. It may give nil.
func (d *drawer) declaration(name, value *sketch.Node) *sketch.Node {
	var l lottery[*tree.Form]
	for _, form := range d.all {
		holes := d.holes[form]
		if len(form.Items) > 1 && len(holes) > 0 && d.within(holes[0], name.Sort()) <= 1 && holes[0] != form.Sort {
			if weight := float64(1 + min(d.definitions[form], 30)); value == nil {
				l.offer(d, form, weight)
			} else if len(holes) > 1 {
				l.offer(d, form, weight*nearness(len(holes)+d.within(holes[len(holes)-1], value.Sort())/2))
			}
		}
	}
	if l.total == 0 {
		return nil
	}
	holes := d.holes[l.winner]
	n := d.instance(l.winner, 2*d.IntN(2)).WithPart(0, d.around(holes[0], name, 0))
	if last := len(holes) - 1; value != nil {
		n = n.WithPart(last, d.around(holes[last], value, 0))
	}
	return n
}

// declare tries to define a name before it is used.
func (d *drawer) declare(s *spot) *sketch.Node {
	for n := range s.All() {
		if n.Sort().Class == tree.Name {
			if declaration := d.declaration(n, nil); declaration != nil {
				return d.beside(s, s.Node, declaration, false)
			}
		}
	}
	return nil
}

// bind tries to give a phrase a name, and puts that in its place.
func (d *drawer) bind(s *spot) *sketch.Node {
	var l lottery[*tree.Sort]
	for _, sort := range d.sorts {
		if sort.Class == tree.Name && d.canDraw(sort) && len(d.forms[s.Sort()]) > 0 && d.within(s.Sort(), sort) <= 2 {
			l.offer(d, sort, 1)
		}
	}
	if l.total == 0 {
		return nil
	}
	name := &sketch.Node{Form: d.grammar.Bare(l.winner), Text: pick(d, d.tokens[l.winner].usual)}
	declaration := d.declaration(name, s.Node)
	if declaration == nil {
		return nil
	}
	return d.beside(s, d.around(s.Sort(), name, d.IntN(3)/2), declaration, false)
}
