package beta

import (
	"errors"
	"fmt"

	"lsem/internal/run/host"
	"lsem/lterm"
)

// maxDepth bounds the recursion of Reduce, far within what Go's stack holds.
const maxDepth = 100_000

var errSpent = errors.New("the budget is spent")

// A rewriter works on terms as they are written. Once it has an error, its results mean nothing.
type rewriter struct {
	meter
	depth int
	// budget, unless it is 0, is one more than the number of nodes that may yet be visited.
	budget int64
	err    error
}

func (r *rewriter) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// enter reports whether the recursion may go one level down. A call of leave must follow.
func (r *rewriter) enter() bool {
	if r.depth++; r.depth > maxDepth {
		r.fail(&host.LimitError{Message: fmt.Sprintf("depth limit reached: %d levels of a term (--trace)", maxDepth)})
	}
	if r.budget == 1 {
		r.fail(errSpent)
	} else if r.budget > 0 {
		r.budget--
	}
	r.fail(r.charge(1))
	return r.err == nil
}

func (r *rewriter) leave() { r.depth-- }

// substitute removes the innermost binders around body, and puts values, the outermost first,
// for their variables.
func (r *rewriter) substitute(body lterm.Term, values ...lterm.Term) lterm.Term {
	return r.replace(body, 0, func(index, binders int) lterm.Term {
		if index >= len(values) {
			return lterm.Var{Index: index - len(values) + binders}
		}
		return r.replace(values[len(values)-1-index], 0, func(index, inner int) lterm.Term {
			return lterm.Var{Index: index + binders + inner}
		})
	})
}

// replace copies t. For each variable bound outside it, it asks with: the index is as seen from
// outside, and binders are those of t around the variable.
func (r *rewriter) replace(t lterm.Term, binders int, with func(index, binders int) lterm.Term) lterm.Term {
	defer r.leave()
	if !r.enter() {
		return t
	}
	if v, isVar := t.(lterm.Var); isVar && v.Index >= binders {
		return with(v.Index-binders, binders)
	}
	copies := parts(t)
	for i, part := range copies {
		if binds(t) && i == len(copies)-1 {
			binders++
		}
		copies[i] = r.replace(part, binders, with)
	}
	return rebuild(t, copies)
}

func binds(t lterm.Term) bool { return is[*lterm.Lam](t) || is[*lterm.Fix](t) || is[*lterm.Let](t) }

// parts lists t's subterms from left to right. A binder's body comes last.
func parts(t lterm.Term) []lterm.Term {
	switch t := t.(type) {
	case *lterm.Lam:
		return []lterm.Term{t.Body}
	case *lterm.Fix:
		return []lterm.Term{t.Body}
	case *lterm.App:
		return []lterm.Term{t.Fun, t.Arg}
	case *lterm.Let:
		return []lterm.Term{t.Value, t.Body}
	case *lterm.If:
		return []lterm.Term{t.Cond, t.Then, t.Else}
	case *lterm.Pair:
		return []lterm.Term{t.First, t.Second}
	}
	return nil
}

// rebuild is t with other parts.
func rebuild(t lterm.Term, p []lterm.Term) lterm.Term {
	switch t := t.(type) {
	case *lterm.Lam:
		return &lterm.Lam{Name: t.Name, Body: p[0]}
	case *lterm.Fix:
		return &lterm.Fix{Name: t.Name, Body: p[0]}
	case *lterm.App:
		return &lterm.App{Fun: p[0], Arg: p[1]}
	case *lterm.Let:
		return &lterm.Let{Name: t.Name, Value: p[0], Body: p[1]}
	case *lterm.If:
		return &lterm.If{Cond: p[0], Then: p[1], Else: p[2]}
	case *lterm.Pair:
		return &lterm.Pair{First: p[0], Second: p[1]}
	}
	return t
}
