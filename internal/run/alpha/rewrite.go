package alpha

import (
	"fmt"

	"lsem/internal/run/host"
	"lsem/lterm"
)

const (
	// maxDepth bounds a rewriter's recursion, far within what Go's stack holds.
	maxDepth     = 200_000
	pollInterval = 1 << 13
)

// A Rewriter builds terms from others, within a budget and a host's limits. Its methods may be
// called only under [Within], to which they unwind at a limit.
type Rewriter struct {
	host                *host.Host
	spent, budget, deep int64
}

type stop struct{ error }

// Within gives work a rewriter that may visit so many nodes. The error is that of the limit that stopped it.
func Within(h *host.Host, budget int64, work func(*Rewriter)) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	work(&Rewriter{host: h, budget: budget})
	return nil
}

// Check stops the work if err is not nil.
func (r *Rewriter) Check(err error) {
	if err != nil {
		panic(stop{err})
	}
}

// Spend counts the visit of one node.
func (r *Rewriter) Spend() {
	if r.spent++; r.spent > r.budget {
		r.Check(host.TooManySteps(r.budget))
	}
	if r.spent%pollInterval == 0 {
		r.Check(r.host.Poll())
	}
}

// Enter is Spend for a function that recurses, which must call Leave as it returns.
func (r *Rewriter) Enter() {
	r.Spend()
	if r.deep++; r.deep > maxDepth {
		r.Check(&host.LimitError{Message: fmt.Sprintf("depth limit reached: %d levels of a term", maxDepth)})
	}
}

// Leave undoes Enter.
func (r *Rewriter) Leave() { r.deep-- }

// Open gives the body of a binder, with a value for its variable.
func (r *Rewriter) Open(binder, value *Term) *Term {
	return r.replace(binder.Parts[0], 0, func(index, binders int) *Term {
		if index > 0 {
			return NewVar(index - 1 + binders)
		}
		if binders == 0 {
			return value
		}
		return r.replace(value, 0, func(index, inner int) *Term { return NewVar(index + binders + inner) })
	})
}

// Uses reports whether a binder's variable occurs in its body no time, once, or more: 0, 1 or 2.
func (r *Rewriter) Uses(binder *Term) int {
	uses := 0
	var visit func(t *Term, index int)
	visit = func(t *Term, index int) {
		if t.loose <= index || uses > 1 {
			return
		}
		r.Enter()
		if t.Kind == Var && t.Index == index {
			uses++
		} else if t.Binds() {
			index++
		}
		for _, part := range t.Parts {
			visit(part, index)
		}
		r.Leave()
	}
	visit(binder.Parts[0], 0)
	return uses
}

// replace copies t. For each variable bound outside it, it asks with: the index is as seen from
// outside, and binders are those of t around the variable.
func (r *Rewriter) replace(t *Term, binders int, with func(index, binders int) *Term) *Term {
	switch {
	case t.loose <= binders:
		return t
	case t.Kind == Var:
		return with(t.Index-binders, binders)
	case t.Binds():
		binders++
	}
	r.Enter()
	parts := make([]*Term, len(t.Parts))
	for i, part := range t.Parts {
		parts[i] = r.replace(part, binders, with)
	}
	r.Leave()
	return New(t.Kind, t.Name, parts...)
}

// From converts a term. For each of its constants, free names and definitions, it asks atom,
// which is told the number of binders around the place.
func (r *Rewriter) From(t lterm.Term, atom func(t lterm.Term, binders int) *Term) *Term {
	var from func(t lterm.Term, binders int) *Term
	from = func(t lterm.Term, binders int) *Term {
		r.Enter()
		defer r.Leave()
		switch t := t.(type) {
		case lterm.Var:
			return NewVar(t.Index)
		case *lterm.Lam:
			return New(Lam, t.Name, from(t.Body, binders+1))
		case *lterm.Fix:
			return New(Fix, t.Name, from(t.Body, binders+1))
		case *lterm.App:
			return Apply(from(t.Fun, binders), from(t.Arg, binders))
		case *lterm.Let:
			return Apply(New(Lam, t.Name, from(t.Body, binders+1)), from(t.Value, binders))
		case *lterm.If:
			return New(If, "", from(t.Cond, binders), from(t.Then, binders), from(t.Else, binders))
		case *lterm.Pair:
			return New(Pair, "", from(t.First, binders), from(t.Second, binders))
		}
		return atom(t, binders)
	}
	return from(t, 0)
}

// Plain converts t back, and keeps its sharing.
func (r *Rewriter) Plain(t *Term) lterm.Term {
	made := map[*Term]lterm.Term{}
	var plain func(t *Term) lterm.Term
	plain = func(t *Term) lterm.Term {
		if made[t] == nil {
			r.Enter()
			defer r.Leave()
			var parts [3]lterm.Term
			for i, part := range t.Parts {
				parts[i] = plain(part)
			}
			made[t] = t.PlainWith(parts)
		}
		return made[t]
	}
	return plain(t)
}

// PlainWith converts t's own node back, given its parts.
func (t *Term) PlainWith(parts [3]lterm.Term) lterm.Term {
	switch t.Kind {
	case Var:
		return lterm.Var{Index: t.Index}
	case Lam:
		return &lterm.Lam{Name: t.Name, Body: parts[0]}
	case Fix:
		return &lterm.Fix{Name: t.Name, Body: parts[0]}
	case App:
		return &lterm.App{Fun: parts[0], Arg: parts[1]}
	case If:
		return &lterm.If{Cond: parts[0], Then: parts[1], Else: parts[2]}
	case Pair:
		return &lterm.Pair{First: parts[0], Second: parts[1]}
	}
	return t.Atom
}
