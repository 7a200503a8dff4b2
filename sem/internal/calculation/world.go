package calculation

import (
	"fmt"

	"lsem/grammar/tree"
	"lsem/internal/run/alpha"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// A world knows what the atoms of a file's terms stand for. It outlives each rewriter.
type world struct {
	Semantics
	*alpha.Rewriter
	host   *host.Host
	writes bool // some term so far has a primitive of output

	defined  map[*lterm.Def]*alpha.Term // the atom of each definition
	bodies   map[alpha.Class]*alpha.Term
	phrases  map[alpha.Class]*phrase
	spelt    map[string]*alpha.Term // the phrases of the text
	nodes    map[*tree.Node]summary
	numbers  map[*tree.Form]int
	static   map[*alpha.Term]bool // the addresses that are made once: those of here, and those under where
	places   map[*lterm.Def]*alpha.Term
	leaves   map[leaf]*tree.Node
	symbolic map[*alpha.Term]*alpha.Term // the call that each symbolic result of a run stands for
	values   map[alpha.Class]bool        // the terms with parts, other than functions, that are known to be values
}

func newWorld(s Semantics, h *host.Host) *world {
	return &world{
		Semantics: s, host: h, defined: map[*lterm.Def]*alpha.Term{}, bodies: map[alpha.Class]*alpha.Term{},
		phrases: map[alpha.Class]*phrase{}, spelt: map[string]*alpha.Term{}, nodes: map[*tree.Node]summary{},
		numbers: map[*tree.Form]int{}, leaves: map[leaf]*tree.Node{},
		static: map[*alpha.Term]bool{}, places: map[*lterm.Def]*alpha.Term{}, symbolic: map[*alpha.Term]*alpha.Term{}, values: map[alpha.Class]bool{},
	}
}

// within does some work under a budget of its own.
func (w *world) within(budget int64, work func()) error {
	return alpha.Within(w.host, budget, func(r *alpha.Rewriter) {
		w.Rewriter = r
		work()
	})
}

// abridged marks the terms that hold an ellipsis.
const abridged alpha.Marks = 1

// unseen is a name or a constant that an ellipsis hides. It may be any other.
var unseen = alpha.NewAtom(&lterm.Free{Name: ellipsis}, alpha.ClassOf(ellipsis), abridged)

func (w *world) variable(name string, class alpha.Class) *alpha.Term {
	return alpha.NewAtom(&lterm.Free{Name: name}, class, 0)
}

// constant gives the atom of a literal, a primitive or a definition.
func (w *world) constant(t lterm.Term) *alpha.Term {
	switch t := t.(type) {
	case *lterm.Def:
		if w.defined[t] == nil {
			body := w.closed(t.Term)
			atom := alpha.NewAtom(t, alpha.ClassOf(fmt.Sprint("definition ", len(w.defined))), 0)
			w.defined[t], w.bodies[atom.Class] = atom, body
		}
		return w.defined[t]
	case lterm.Prim:
		w.writes = w.writes || isOutput(t)
	case *lterm.Int:
		return alpha.NewAtom(t, alpha.ClassOf("integer "+t.Value.Text(16)), 0)
	}
	return alpha.NewAtom(t, alpha.ClassOf(fmt.Sprintf("%T %v", t, t)), 0)
}

func (w *world) closed(t lterm.Term) *alpha.Term {
	return w.From(t, func(t lterm.Term, _ int) *alpha.Term { return w.constant(t) })
}

// body gives what an atom is defined as, or nil.
func (w *world) body(atom *alpha.Term) *alpha.Term { return w.bodies[atom.Class] }

// A phrase is what its atom stands for.
type phrase struct {
	Phrase
	tried bool
	right *alpha.Term // of its equation; nil if its holes leave that open
}

// A summary is what a tree's atom is made from.
type summary struct {
	class alpha.Class
	marks alpha.Marks
}

func (w *world) summarise(n *tree.Node) summary {
	s, known := w.nodes[n]
	if known {
		return s
	}
	if w.numbers[n.Form] == 0 {
		w.numbers[n.Form] = len(w.numbers) + 1
	}
	switch {
	case n.Text == ellipsis && IsHole(n):
		s = summary{alpha.ClassOf(fmt.Sprint("ellipsis ", len(w.nodes))), abridged}
	case IsHole(n), n.Form.Sort.Class != tree.Phrase:
		s.class = alpha.ClassOf(fmt.Sprint(IsHole(n), n.Text, n.Meaning, n.Literal))
	default:
		s.class = alpha.Class{uint64(w.numbers[n.Form])}
	}
	w.Enter()
	defer w.Leave()
	for _, part := range n.Parts {
		its := w.summarise(part)
		s = summary{s.class.With(its.class), s.marks | its.marks}
	}
	w.nodes[n] = s
	return s
}

// atomOf gives the atom of a phrase. Its name is spelt only for a message.
func (w *world) atomOf(p Phrase) *alpha.Term {
	s := w.summarise(p.Node)
	class := alpha.ClassOf(p.Function).With(s.class)
	if w.phrases[class] == nil {
		w.phrases[class] = &phrase{Phrase: p}
	}
	return alpha.NewAtom(&lterm.Free{Name: p.Function}, class, s.marks)
}

// phraseOf gives the phrase that t is, or nil.
func (w *world) phraseOf(t *alpha.Term) *phrase {
	if t.Kind != alpha.Atom {
		return nil
	}
	return w.phrases[t.Class]
}

// unfold gives the right side of the equation for an atom, or nil if it is no phrase, or one of which too little is known.
func (w *world) unfold(atom *alpha.Term) *alpha.Term {
	p := w.phraseOf(atom)
	if p == nil {
		return nil
	}
	if p.tried {
		return p.right
	}
	if right, meaning := w.Equation(p.Phrase); right != nil {
		p.right = w.From(right, func(t lterm.Term, _ int) *alpha.Term {
			name, isName := t.(*lterm.Free)
			if !isName {
				return w.constant(t)
			}
			closed, part := meaning(name)
			if part.Function != "" {
				return w.atomOf(part)
			}
			if here, ok := closed.(*lterm.Def); ok && name.Name == "here" && here.Name == "here" {
				if w.places[here] == nil {
					w.places[here] = w.From(here.Term, w.token)
					w.static[w.places[here]] = true
				}
				return w.places[here]
			}
			return w.From(closed, w.token)
		})
	}
	p.tried = true
	return p.right
}

// token is constant for what a phrase's tokens stand for, where a free name is a hole.
func (w *world) token(t lterm.Term, _ int) *alpha.Term {
	hole, isHole := t.(*lterm.Free)
	switch {
	case !isHole:
		return w.constant(t)
	case hole.Name == ellipsis:
		return unseen
	}
	return w.variable(hole.Name, alpha.ClassOf("free "+hole.Name))
}

// isHidden reports whether an ellipsis hides which equation applies to an atom.
func (w *world) isHidden(atom *alpha.Term) bool {
	return atom.Marks&abridged != 0 && w.phraseOf(atom) != nil && w.unfold(atom) == nil
}

// mayBeOne reports whether two atoms are one phrase, for some filling of their ellipses.
func (w *world) mayBeOne(a, b *alpha.Term) bool {
	var agree func(m, n *tree.Node) bool
	agree = func(m, n *tree.Node) bool {
		if w.summarise(m).class == w.summarise(n).class || isEllipsis(m) || isEllipsis(n) {
			return true
		}
		if m.Form != n.Form || m.Form.Sort.Class != tree.Phrase || IsHole(m) {
			return false
		}
		for i, part := range m.Parts {
			if !agree(part, n.Parts[i]) {
				return false
			}
		}
		return true
	}
	p, q := w.phraseOf(a), w.phraseOf(b)
	return p != nil && q != nil && p.Function == q.Function && agree(p.Node, q.Node)
}
