package lterm

import (
	"slices"
	"strconv"
)

// smallPart is the size up to which a part, such as λσ μ. 1, reads better in place than under a name.
const smallPart = 6

// partOf gives the λ of a part that t is or names, or nil.
func partOf(t Term) *Lam {
	if def, ok := t.(*Def); ok {
		t = def.Term
	}
	if lam, ok := t.(*Lam); ok && lam.Part != nil {
		return lam
	}
	return nil
}

func isSmall(t Term) bool {
	size := 0
	Walk(t, func(t Term) bool {
		size++
		return size <= smallPart
	})
	return size <= smallPart
}

// outermostParts lists the parts of t that get names and lie in no other such part, in the order of the program.
func outermostParts(t Term) []*Lam {
	var parts []*Lam
	Walk(t, func(t Term) bool {
		lam := partOf(t)
		if lam == nil || t == Term(lam) && isSmall(lam) {
			return true
		}
		parts = append(parts, lam)
		return false
	})
	slices.SortStableFunc(parts, func(a, b *Lam) int { return a.Part.Start.Offset - b.Part.Start.Offset })
	return parts
}

// liftable lists the parts of t that get names, each after those that it holds.
func liftable(t Term) []*Lam {
	var order []*Lam
	seen := map[*Lam]bool{}
	var visit func(Term)
	visit = func(t Term) {
		for _, part := range outermostParts(t) {
			if !seen[part] {
				seen[part] = true
				visit(part.Body)
				order = append(order, part)
			}
		}
	}
	visit(t)
	return order
}

// whole writes a closed term, with its parts lifted out.
func (p *printer) whole(t Term) {
	parts := liftable(t)
	if len(parts) == 0 {
		p.term(t)
		return
	}
	p.Begin()
	p.Text("let")
	for i, part := range parts {
		if i > 0 {
			p.Text(";")
		}
		p.separate(2)
		name := p.newName(p.numbered(part.Part.Function))
		p.lifting = part
		end := p.locate(part.Part)
		p.binding(name, part)
		end()
		p.Open(name)
		p.named[part] = name
	}
	p.separate(0)
	p.Text("in ")
	p.term(t)
	for _, part := range slices.Backward(parts) {
		p.Close(p.named[part])
		delete(p.named, part)
	}
	p.End()
}

// A location is a part, and the two marks of the page between which it is written.
type location struct {
	part       *Part
	start, end int
}

// locate notes that a part starts here, and gives the function that notes its end.
func (p *printer) locate(part *Part) (end func()) {
	if p.Locate == nil {
		return func() {}
	}
	l := &location{part: part, start: p.Mark()}
	p.located = append(p.located, l)
	return func() { l.end = p.Mark() }
}

func (p *printer) separate(indent int8) {
	if p.OneLine {
		p.Text(" ")
	} else {
		p.Newline(indent)
	}
}

func (p *printer) numbered(stem string) string {
	p.counts[stem]++
	return stem + strconv.Itoa(p.counts[stem])
}
