package breed

import (
	"math"
	"math/rand/v2"
	"slices"

	"lsem/grammar/tree"
	"lsem/internal/app/sketch"
)

// A drawer makes phrases, from the forms and from pieces that have worked before.
type drawer struct {
	*language
	*rand.Rand
	uses        map[*tree.Form]int            // by programs that ended well
	definitions map[*tree.Form]int            // how often those had a name first in each form, and then again
	aims        map[*tree.Form]float64        // how much more a form is wanted, if the semantics differ on it
	bank        map[*tree.Sort][]*sketch.Node // small phrases of those programs
	names       map[way][]*sketch.Node        // the known tokens that they had in each hole
	printers    []*sketch.Node                // the smallest phrases that print a constant
	local       []*spot                       // of the program that is being edited
}

func (d *drawer) oneIn(n int) bool { return d.IntN(n) == 0 }

func pick[T any](d *drawer, choices []T) T { return choices[d.IntN(len(choices))] }

// A lottery keeps one of the choices that it is offered, each with a chance in proportion to its weight.
type lottery[T any] struct {
	winner T
	total  float64
}

func (l *lottery[T]) offer(d *drawer, choice T, weight float64) {
	if l.total += weight; d.Float64()*l.total < weight {
		l.winner = choice
	}
}

// nearness is the weight of a choice that takes so many more items.
func nearness(distance int) float64 {
	if distance >= far {
		return 0
	}
	return math.Pow(2.5, -float64(distance))
}

// rarity is the weight of a form that is wanted for its own sake.
func (d *drawer) rarity(form *tree.Form) float64 {
	return (1 + d.aims[form]) / math.Sqrt(float64(2+min(d.uses[form], 200)))
}

// localOf gives some phrase of a sort from the program that is being edited, or nil.
func (d *drawer) localOf(sort *tree.Sort) *sketch.Node {
	var l lottery[*sketch.Node]
	for _, s := range d.local {
		if s.Sort() == sort && s.Size() <= maxBanked {
			l.offer(d, s.Node, 1)
		}
	}
	return l.winner
}

func (d *drawer) token(sort *tree.Sort) *sketch.Node {
	if sort.Class == tree.Name && d.oneIn(2) {
		if n := d.localOf(sort); n != nil {
			return n
		}
	}
	texts := d.tokens[sort].usual
	if known := d.tokens[sort].known; len(known) > 0 && d.oneIn(6) {
		texts = known
	}
	return &sketch.Node{Form: d.grammar.Bare(sort), Text: pick(d, texts)}
}

// phrase draws one of a sort, which is no higher than depth unless it must be.
func (d *drawer) phrase(sort *tree.Sort, depth int) *sketch.Node {
	if isToken(sort) {
		return d.token(sort)
	}
	if element := d.element(sort); element != nil {
		count := pick(d, []int{0, 0, 1, 1, 1, 1, 2, 2})
		if depth < 0 || !d.canDraw(element) {
			count = 0
		}
		if !d.grammar.MayBeEmpty(sort) {
			count = max(count, 1)
		}
		n := &sketch.Node{Form: d.grammar.Bare(sort)}
		for range count {
			n.Parts = append(n.Parts, d.phrase(element, depth))
		}
		return n
	}
	if n := d.reused(sort); n != nil {
		return n
	}
	var l lottery[*tree.Form]
	for _, form := range d.forms[sort] {
		if height := d.heightOf(form); height <= d.height[sort] || depth >= 0 && height <= max(depth, d.height[sort]+1) {
			l.offer(d, form, d.ease(form))
		}
	}
	return d.instance(l.winner, depth)
}

// ease is the weight of a form that only fills a hole: a small one, that has worked, and best of all an integer.
func (d *drawer) ease(form *tree.Form) float64 {
	holes, weight := d.holes[form], float64(4+min(d.uses[form], 8))
	if len(form.Items) == 1 && len(holes) == 1 {
		if holes[0].Class != tree.Constant {
			return 2 * weight
		} else if usual := d.tokens[holes[0]].usual[0]; '0' <= usual[0] && usual[0] <= '9' {
			return 6 * weight
		}
		return weight / 2
	}
	return weight * nearness(len(holes))
}

// reused gives, some of the time, a phrase that is not drawn anew.
func (d *drawer) reused(sort *tree.Sort) *sketch.Node {
	switch choice := d.IntN(10); {
	case choice < 2:
		return d.localOf(sort)
	case choice < 5 && len(d.bank[sort]) > 0:
		return slices.MinFunc([]*sketch.Node{pick(d, d.bank[sort]), pick(d, d.bank[sort])}, func(a, b *sketch.Node) int { return a.Size() - b.Size() })
	case choice < 8 && len(d.printers) > 0:
		// Where a statement prints, it shows that it was run. An expression that prints has seldom a value.
		if printer := pick(d, d.printers); d.within(sort, printer.Sort()) <= 3 && (choice == 5 || d.within(printer.Parts[len(printer.Parts)-1].Sort(), sort) >= far) {
			return d.around(sort, d.varied(printer), 0)
		}
	}
	return nil
}

// varied gives a phrase with other constants.
func (d *drawer) varied(n *sketch.Node) *sketch.Node {
	return n.Rewrite(func(_, copied *sketch.Node) *sketch.Node {
		if copied.Sort().Class == tree.Constant && d.canDraw(copied.Sort()) {
			return d.token(copied.Sort())
		}
		return copied
	})
}

// instance fills the holes of a form.
func (d *drawer) instance(form *tree.Form, depth int) *sketch.Node {
	n := &sketch.Node{Form: form}
	for i, hole := range d.holes[form] {
		if names := d.names[way{form, i}]; hole.Class == tree.Name && len(names) > 0 && d.oneIn(2) {
			n.Parts = append(n.Parts, pick(d, names))
		} else {
			n.Parts = append(n.Parts, d.phrase(hole, depth-1))
		}
	}
	return n
}

// A way is one hole of a form.
type way struct {
	form  *tree.Form
	index int
}

// around draws a phrase of a sort that holds a piece, which must be within its reach. After so many
// forms that lead anywhere, it takes those that lead to the piece.
func (d *drawer) around(sort *tree.Sort, piece *sketch.Node, detours int) *sketch.Node {
	goal := piece.Sort()
	if element := d.element(sort); element != nil && sort != goal {
		n := &sketch.Node{Form: d.grammar.Bare(sort), Parts: []*sketch.Node{d.around(element, piece, detours)}}
		if d.oneIn(4) {
			return n.WithMember(d.IntN(2), d.phrase(element, 1))
		}
		return n
	}
	var l lottery[way]
	for _, form := range d.forms[sort] {
		for i, hole := range d.holes[form] {
			if distance := d.within(hole, goal); detours > 0 && distance < far {
				l.offer(d, way{form, i}, d.rarity(form)*nearness(distance/3))
			} else if distance < d.within(sort, goal) {
				l.offer(d, way{form, i}, nearness(distance+len(form.Items)))
			}
		}
	}
	if l.total == 0 {
		return piece
	}
	form, i := l.winner.form, l.winner.index
	return d.instance(form, 2).WithPart(i, d.around(d.holes[form][i], piece, max(detours-1, 0)))
}

// order is the weight of a separator, or of a form's token, as a sign that two phrases run one after the other.
func order(separator string) float64 {
	switch {
	case slices.Contains([]rune(separator), ','):
		return 1
	case slices.Contains([]rune(separator), ';'):
		return 60
	}
	return 15
}

// offerJoins offers the ways to draw a phrase of a sort that holds two pieces in order.
func (d *drawer) offerJoins(sort *tree.Sort, first, second *sketch.Node, offer func(weight float64, draw func() *sketch.Node)) {
	for _, form := range d.forms[sort] {
		holes, weight := d.holes[form], 1.0
		if len(holes) == 2 && len(form.Items) == 3 && form.Items[1].Word == ";" {
			weight = order(";")
		}
		for i, hole := range holes {
			if element := d.element(hole); element != nil {
				offer(order(hole.Separator)*nearness(len(holes)-1+d.within(element, first.Sort())+d.within(element, second.Sort())), func() *sketch.Node {
					members := []*sketch.Node{d.around(element, first, 0), d.around(element, second, 0)}
					return d.instance(form, 0).WithPart(i, &sketch.Node{Form: d.grammar.Bare(hole), Parts: members})
				})
			}
			for j := i + 1; j < len(holes); j++ {
				offer(weight*nearness(len(holes)-2+d.within(hole, first.Sort())+d.within(holes[j], second.Sort())), func() *sketch.Node {
					return d.instance(form, 1).WithPart(i, d.around(hole, first, 0)).WithPart(j, d.around(holes[j], second, 0))
				})
			}
		}
	}
}
