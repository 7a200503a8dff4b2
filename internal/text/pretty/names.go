package pretty

import "strconv"

// A Name is a variable. It is spelt as it wishes, unless that would capture another.
type Name struct {
	spelling string
	uses     []int // the places in the stream where it is used, in order
	end      int   // of its scope
	hides    *Name // the name with the same spelling whose scope it is in
}

// NewName makes a name that wishes for the given spelling.
func NewName(wish string) *Name { return &Name{spelling: wish} }

// Binder adds a name at the place where it is bound.
func (p *Page) Binder(n *Name) { p.add(token{kind: spelling, name: n}) }

// Use adds a name at a place in its scope. A name that has no scope is global, and keeps its
// spelling. No two global names may share one.
func (p *Page) Use(n *Name) {
	n.uses = append(n.uses, len(p.tokens))
	p.Binder(n)
}

// Open starts the scope of a name.
func (p *Page) Open(n *Name) { p.add(token{kind: scopeStart, name: n}) }

// Close ends the scope that was opened last, which is n's.
func (p *Page) Close(n *Name) {
	n.end = len(p.tokens)
	p.add(token{kind: scopeEnd, name: n})
}

// settleNames lets a name hide another only if that one is not used in its scope. Otherwise it
// gets a prime, or failing that a number. No number is tried twice, so the work is linear.
func (p *Page) settleNames() {
	visible := map[string]*Name{}
	for _, t := range p.tokens {
		if t.kind == spelling && t.name.end == 0 {
			visible[t.name.spelling] = t.name
		}
	}
	numbers := map[string]int{}
	for at, t := range p.tokens {
		switch n := t.name; t.kind {
		case scopeStart:
			if n.spelling == "_" && len(n.uses) > 0 {
				n.spelling = "x"
			}
			wish := n.spelling
			if visible[wish].isUsed(at, n.end) {
				n.spelling += "'"
			}
			for visible[n.spelling].isUsed(at, n.end) {
				numbers[wish]++
				n.spelling = wish + "'" + strconv.Itoa(numbers[wish]+1)
			}
			n.hides, visible[n.spelling] = visible[n.spelling], n
		case scopeEnd:
			visible[n.spelling] = n.hides
		}
	}
}

// isUsed reports whether n is used between two places. From one call to the next, from never decreases.
func (n *Name) isUsed(from, to int) bool {
	if n == nil {
		return false
	}
	for len(n.uses) > 0 && n.uses[0] < from {
		n.uses = n.uses[1:]
	}
	return len(n.uses) > 0 && n.uses[0] < to
}
