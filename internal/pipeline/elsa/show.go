package elsa

import (
	"slices"
	"strings"

	"lsem/internal/run/alpha"
	"lsem/lterm"
)

// shownWidth is about the number of bytes after which a term in a message is cut short.
const shownWidth = 200

// show quotes a term as a .lc file would have it. Outer names the binders around it, the innermost first.
func (c calculus) show(t *alpha.Term, outer ...string) string {
	w := &writer{calculus: c, bound: slices.Clone(outer)}
	slices.Reverse(w.bound)
	if w.term(t); w.Len() > shownWidth {
		return "`" + strings.ToValidUTF8(w.String()[:shownWidth], "") + "…`"
	}
	return "`" + w.String() + "`"
}

type writer struct {
	calculus
	strings.Builder
	bound []string // the innermost last
}

func (w *writer) term(t *alpha.Term) {
	switch {
	case w.Len() > shownWidth:
	case t.Kind == alpha.Lam:
		outer := len(w.bound)
		for w.WriteString(`\`); t.Kind == alpha.Lam && w.Len() <= shownWidth; t = t.Parts[0] {
			name := t.Name
			for w.mentions(t, name, 0) {
				name += "'"
			}
			w.bound = append(w.bound, name)
			w.WriteString(name + " ")
		}
		w.WriteString("-> ")
		w.term(t)
		w.bound = w.bound[:outer]
	case t.Kind == alpha.App:
		head, args := t.Spine()
		w.operand(head)
		for _, arg := range args {
			w.WriteString(" ")
			w.operand(arg)
		}
	default:
		w.WriteString(w.nameOf(t, 0))
	}
}

func (w *writer) operand(t *alpha.Term) {
	if t.Parts == nil {
		w.term(t)
		return
	}
	w.WriteString("(")
	w.term(t)
	w.WriteString(")")
}

// nameOf spells a name, or a variable under so many binders that have no spelling yet.
func (w *writer) nameOf(t *alpha.Term, inner int) string {
	switch {
	case t.Kind == alpha.Atom:
		return t.Atom.(*lterm.Free).Name
	case t.Index < inner:
		return ""
	}
	return w.bound[len(w.bound)-1-(t.Index-inner)]
}

// mentions reports whether a name is free in t, so that a binder of that name would capture it.
func (w *writer) mentions(t *alpha.Term, name string, inner int) bool {
	if t.Parts == nil {
		return w.nameOf(t, inner) == name
	}
	w.Enter()
	defer w.Leave()
	if t.Binds() {
		inner++
	}
	return slices.ContainsFunc(t.Parts, func(part *alpha.Term) bool { return w.mentions(part, name, inner) })
}
