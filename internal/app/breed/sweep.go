package breed

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"lsem/grammar/tree"
	"lsem/internal/app/sketch"
)

// The edits that are not left to chance. Each is made once, when a draft first shows the occasion.

// seldom is the number of uses under which a form is still sought.
const seldom = 12

func (b *Breeder) enqueue(parent *draft, root *sketch.Node) {
	if child := parent.child(root); child != nil {
		b.sweep = append(b.sweep, child)
	}
}

// first reports whether an occasion is new.
func (b *Breeder) first(occasion string) bool {
	seen := b.swept[occasion]
	b.swept[occasion] = true
	return !seen
}

// sweepCited declares a known name that a run's error cites, such as main, as long as no draft has ended well.
func (b *Breeder) sweepCited(d *draft) {
	if d.ending != failed || b.general.well != nil || !b.oneIn(3) {
		return
	}
	b.local = nil
	for _, word := range strings.FieldsFunc(d.err.Error(), func(r rune) bool { return !unicode.IsLetter(r) }) {
		for _, sort := range b.sorts {
			for i := 0; i < 4 && sort.Class == tree.Name && slices.Contains(b.tokens[sort].known, word); i++ {
				if declaration := b.declaration(&sketch.Node{Form: b.grammar.Bare(sort), Text: word}, nil); declaration != nil {
					if alone := b.alone(declaration); alone != nil && !b.tried[alone.Text] {
						b.sweep = slices.Insert(b.sweep, 0, alone)
					}
				}
			}
		}
	}
}

// sweepForms follows up a draft that has ended well. It names and prints the phrase of a form that is seldom used,
// and tries each such form on a name that is declared in a new way: so a type leads to an array, and that to an element.
func (b *Breeder) sweepForms(d *draft) {
	spots := spotsOf(d.root)
	b.local = spots
	for _, s := range spots {
		if len(s.Parts) > 1 && !s.IsSequence() && b.uses[s.Form] < seldom && b.first(fmt.Sprintf("%p %d", s.Form, b.uses[s.Form]/4)) {
			for _, edit := range []edit{(*drawer).bind, (*drawer).bind, (*drawer).bind, (*drawer).observe, (*drawer).observe, (*drawer).wrap} {
				b.enqueue(d, edit(&b.drawer, s))
			}
		}
		if slices.Contains(d.suspected, s.At) && b.aims[s.Form] > 0 && b.printers != nil && s.Size() <= maxBanked/2 && b.first(fmt.Sprintf("%p shown %d", s.Form, b.IntN(4))) {
			b.show(d, s, litter/2)
		}
		if b.known[s.Text] && s.Sort().Class == tree.Name && s.up != nil && !s.isDeclared() && b.printers != nil {
			b.sweepCall(d, s)
		}
		if s.Sort().Class != tree.Name || s.up == nil || !s.isDeclared() {
			continue
		}
		value := s.up.Parts[len(s.up.Parts)-1]
		occasion := fmt.Sprintf("%p %p", s.up.Form, value.Form)
		for n := range value.All() {
			if value.Size() <= maxBanked/2 && n.Sort().Class == tree.Name && b.known[n.Text] || n.IsSequence() && len(n.Parts) == 0 {
				occasion += " " + n.Text
				break
			}
		}
		if !b.first(occasion) {
			continue
		}
		for _, form := range b.all {
			if holes := b.holes[form]; len(holes) > 1 && holes[1] != holes[0] && b.uses[form] < seldom && b.within(holes[0], s.Sort()) <= 2 {
				for range 2 {
					usage := b.instance(form, 1).WithPart(0, b.around(holes[0], s.Node, 0))
					b.enqueue(d, b.beside(s.up, s.up.Node, usage, true))
				}
			}
		}
	}
}

// sweepCall shows what a known function gives for a few arguments.
func (b *Breeder) sweepCall(d *draft, name *spot) {
	call := name.up
	for call.up != nil && len(call.Form.Items) == 1 {
		call = call.up
	}
	if name.holder().index > 0 || !slices.ContainsFunc(call.Parts, (*sketch.Node).IsSequence) || !b.first(fmt.Sprintf("%s %p", name.Text, call.Form)) {
		return
	}
	if b.suspectNames[name.Text] {
		b.show(d, call, litter)
	} else {
		b.show(d, call, 3)
	}
}

// show tries so many times to print what a phrase gives, with other constants.
func (b *Breeder) show(d *draft, s *spot, tries int) {
	waiting := b.sweep
	b.sweep = nil
	defer func() { b.sweep = append(b.sweep, waiting...) }() // these go first
	for i := range tries {
		varied := &spot{b.varied(s.Node), s.up, s.index}
		if b.enqueue(d, b.observe(varied)); i%2 == 0 {
			b.enqueue(d, b.branch(varied))
		}
	}
}

// sweepNames tries each known name where a name stands, once for each kind of phrase. Chance would take long to find
// the one function of a library that prints.
func (b *Breeder) sweepNames(d *draft) {
	b.local = spotsOf(d.root)
	for _, s := range b.local {
		if s.Sort().Class != tree.Name || s.up == nil || !b.known[s.Text] && (d.ending < silent || s.isDeclared()) {
			continue
		}
		phrase := s.up
		for phrase.up != nil && len(phrase.Parts) == 1 && len(phrase.Form.Items) <= 1 {
			phrase = phrase.up
		}
		kind := fmt.Sprintf("%p %d", s.up.Form, s.index)
		for n := range phrase.All() {
			if b.known[s.Text] && slices.ContainsFunc(phrase.Parts, (*sketch.Node).IsSequence) { // it may be a call
				kind += fmt.Sprintf(" %p", n.Form)
			}
		}
		if d.ending >= silent {
			kind += " well"
		}
		if phrase.Size() > maxBanked*2/3 || s.isDeclared() && b.general.well != nil || !b.first(kind) {
			continue
		}
		for range 4 {
			b.enqueue(d, b.lengthen(phrase))
		}
		for _, name := range b.tokens[s.Sort()].known {
			b.enqueue(d, s.put(&sketch.Node{Form: s.Form, Text: name}))
		}
	}
}
