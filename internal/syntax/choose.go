package syntax

import (
	"cmp"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/grammar/tree"
)

// pack notes another reading of a phrase. They are compared once every reading of their parts is known.
func (p *parser) pack(first, other part) {
	earlier := -p.phrases[first].rival
	if earlier == 0 {
		p.packed = append(p.packed, first)
	}
	p.phrases[other].rival, p.phrases[first].rival = earlier, -other
}

func (p *parser) settleAll() {
	if len(p.packed) > 1 { // the shortest first, so that settling need not recurse along a row
		slices.SortFunc(p.packed, func(x, y part) int { return cmp.Compare(p.phrases[y].start, p.phrases[x].start) })
	}
	for _, packed := range p.packed {
		p.settle(packed)
	}
	p.packed = p.packed[:0]
}

// settle puts the best reading of a phrase in its place. It keeps a rival only if that is as good.
func (p *parser) settle(first part) {
	if p.phrases[first].rival >= 0 {
		return
	}
	p.phrases[first].rival *= -1
	best, tied := first, part(0)
	for other := p.phrases[first].rival; other != 0 && p.steps >= 0; other = p.phrases[other].rival {
		order := 0
		if p.patterns {
			order = cmp.Compare(p.spelt(best), p.spelt(other))
		}
		if order == 0 {
			order = p.longer(other, best)
		}
		if order > 0 {
			best, tied = other, 0
		} else if order == 0 {
			tied = other
		}
	}
	p.phrases[first] = p.phrases[best]
	p.phrases[first].rival = tied
}

// spelt counts the nodes that a reading of a pattern spells out.
func (p *parser) spelt(of part) (count int) {
	p.settle(of)
	if p.steps--; p.steps < 0 {
		return 0
	}
	switch r := p.rules[p.phrases[of].rule]; {
	case r.kind == firstOf: // a cell, and the end of the sequence
		count = 2
	case r.kind == restOf: // in place of that end
		count = -1
	case r.kind != ofHole && r.Role != Grouping:
		count = 1
	}
	p.eachSymbol(of, func(_ *symbol, value part, _ int32) {
		if value > 0 {
			count += p.spelt(value)
		} else if value == 0 {
			count++
		}
	})
	return count
}

// An extent is a phrase of a reading, which may be empty.
type extent struct {
	value      part
	sort       *tree.Sort
	start, end int32
}

// A reading is walked in the order of the text, outer phrases first.
type reading struct {
	ahead   []extent // the next is last
	longest []extent // of each sort, among those that start at the current token
}

func (r *reading) at(token int32) (next extent, found bool) {
	if n := len(r.ahead); n > 0 && r.ahead[n-1].start == token {
		return r.ahead[n-1], true
	}
	return extent{}, false
}

func (r *reading) note(e extent) {
	if i := slices.IndexFunc(r.longest, func(other extent) bool { return other.sort == e.sort }); i < 0 {
		r.longest = append(r.longest, e)
	} else {
		r.longest[i].end = max(r.longest[i].end, e.end)
	}
}

// enter passes the start of the next phrase of a reading, whose parts then lie ahead.
func (p *parser) enter(r *reading) {
	e := r.ahead[len(r.ahead)-1]
	r.ahead = r.ahead[:len(r.ahead)-1]
	p.steps--
	if r.note(e); e.value != 0 {
		p.settle(e.value)
		p.open(r, e.value)
	}
}

func (p *parser) open(r *reading, of part) {
	first := len(r.ahead)
	p.eachSymbol(of, func(s *symbol, value part, at int32) {
		if value > 0 {
			r.ahead = append(r.ahead, extent{value, s.sort, at, p.phrases[value].end})
		} else if value == 0 {
			r.ahead = append(r.ahead, extent{0, s.sort, at, at})
		}
	})
	slices.Reverse(r.ahead[first:])
}

// longer compares two readings of the same tokens. It takes the first token at which both start a phrase of one
// sort and the longest such phrases differ, and is positive if x has the longer. It skips the phrases that they share.
func (p *parser) longer(x, y part) int {
	var a, b reading
	whole := extent{sort: p.rules[p.phrases[x].rule].sort, start: p.phrases[x].start, end: p.phrases[x].end}
	p.open(&a, x)
	p.open(&b, y)
	for len(a.ahead) > 0 && len(b.ahead) > 0 && p.steps >= 0 {
		token := min(a.ahead[len(a.ahead)-1].start, b.ahead[len(b.ahead)-1].start)
		if a.longest, b.longest = a.longest[:0], b.longest[:0]; token == whole.start {
			a.note(whole)
			b.note(whole)
		}
		for {
			inA, okA := a.at(token)
			inB, okB := b.at(token)
			if !okA && !okB {
				break
			}
			switch {
			case okA && okB && inA.value == inB.value && inA.value != 0 && sameSorts(a.longest, b.longest):
				a.note(inA)
				b.note(inB)
				a.ahead, b.ahead = a.ahead[:len(a.ahead)-1], b.ahead[:len(b.ahead)-1]
			case !okB, okA && (inA.value == 0 || inB.value != 0 && cmp.Or(cmp.Compare(inA.end, inB.end), cmp.Compare(inA.value, inB.value)) > 0):
				p.enter(&a)
			default:
				p.enter(&b)
			}
		}
		order, reach := 0, int32(-1) // the outermost difference counts
		for _, inA := range a.longest {
			for _, inB := range b.longest {
				if inA.sort == inB.sort && inA.end != inB.end && max(inA.end, inB.end) > reach {
					order, reach = cmp.Compare(inA.end, inB.end), max(inA.end, inB.end)
				}
			}
		}
		if order != 0 {
			return order
		}
	}
	return 0
}

// sameSorts reports whether two readings have met the same sorts at a token. If so, a shared phrase cannot tell them apart.
func sameSorts(a, b []extent) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(inA extent) bool {
		return !slices.ContainsFunc(b, func(inB extent) bool { return inA.sort == inB.sort })
	})
}

// ambiguous is the error for a phrase that has two readings left. It shows both, where they part.
func (p *parser) ambiguous(x part) error {
	y := p.phrases[x].rival
	for {
		a, b := p.partsOf(x), p.partsOf(y)
		differing := -1
		for i := range a {
			if p.phrases[x].rule != p.phrases[y].rule || a[i] != b[i] && (differing >= 0 || a[i] < 0 || b[i] < 0) {
				differing = -1
				break
			} else if a[i] != b[i] {
				differing = i
			}
		}
		if differing < 0 {
			break
		}
		x, y = a[differing], b[differing]
	}
	pos := p.pos(p.phrases[x].start)
	return refuse(pos, p.quote(x)+" can be read in two ways", "the grammar prefers neither: write it another way, with parentheses if they help",
		source.Note{Pos: pos, Message: "it may be " + p.describe(y, true)}, source.Note{Pos: pos, Message: "or " + p.describe(x, true)})
}

func (p *parser) partsOf(of part) []part {
	return p.parts[p.phrases[of].parts:][:len(p.rules[p.phrases[of].rule].present)]
}

func (p *parser) pos(token int32) source.Pos {
	return source.Pos{File: p.text.File, Offset: int(p.text.Tokens[token].Start)}
}

func (p *parser) quote(of part) string {
	text := p.text.File.Text[p.text.Tokens[p.phrases[of].start].Start:p.text.Tokens[p.phrases[of].end-1].End]
	return source.Quote(strings.Join(strings.Fields(text), " "))
}

// describe words a reading by its form, and if asked, by those of its parts.
func (p *parser) describe(of part, withParts bool) string {
	r := p.rules[p.phrases[of].rule]
	text := r.sort.Noun
	if r.kind == ofForm {
		text += " of the form " + source.Quote(p.Grammar.Spell(r.form))
	}
	var parts []string
	p.eachSymbol(of, func(s *symbol, value part, _ int32) {
		if value > 0 && withParts {
			parts = append(parts, p.quote(value)+" is "+p.describe(value, len(r.present) == 1))
		}
	})
	if parts != nil {
		text += ", where " + strings.Join(parts, " and ")
	}
	return text
}
