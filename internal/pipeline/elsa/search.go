package elsa

import (
	"errors"

	"lsem/internal/run/alpha"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer"
)

// normalForm gives that of t, which is expanded. The error is a limit's, or says that there is none.
func (c checker) normalForm(t *alpha.Term) (*alpha.Term, error) {
	limits := host.Limits{Steps: c.budget(), Memory: c.host.Limits.Memory}
	normal, err := reducer.NormalForm(c.Plain(t), host.New(c.host.Context(), nil, nil, limits))
	if err != nil {
		return nil, err
	}
	return c.From(normal, func(free lterm.Term, _ int) *alpha.Term { return atomOf(free) }), nil
}

// follows reports whether reduction in one order leads from one term to another. It ends at a cycle.
func (c checker) follows(from, to *alpha.Term, o order) bool {
	for seen := map[alpha.Class]bool{}; from != nil && !seen[from.Class]; from = c.step(from, o) {
		if seen[from.Class] = true; from.Class == to.Class {
			return true
		}
	}
	return false
}

// reaches reports whether any β-steps lead from one term to another, or normal-order ones do.
// Either way a normal form is reached if it is the normal form, which evaluation finds sooner.
func (c checker) reaches(from, to *alpha.Term, inNormalOrder bool) bool {
	if c.isNormal(to) {
		normal, err := c.normalForm(from)
		if err == nil {
			return normal.Class == to.Class
		}
		if !errors.As(err, new(*host.LimitError)) {
			c.Check(err)
		}
	}
	if inNormalOrder {
		return c.follows(from, to, normalOrder)
	}
	for patience := 8; ; patience *= 4 {
		s := standardSearch{c.calculus, patience, map[[2]alpha.Class]answer{}}
		if found := s.reaches(from, to); found != unknown {
			return found == yes
		}
	}
}

type answer int

const (
	no answer = iota
	unknown
	yes
)

// A standardSearch rests on the standardisation theorem: if a term reduces to another at all, it
// does so by some steps at its head, and then by steps within its parts, each part on its own.
// So the only choice is how many head steps to take, and no order of redexes need be tried.
type standardSearch struct {
	calculus
	patience int // the head steps after which the answer is unknown
	known    map[[2]alpha.Class]answer
}

func (s standardSearch) reaches(from, to *alpha.Term) answer {
	question := [2]alpha.Class{from.Class, to.Class}
	found, asked := s.known[question]
	if asked {
		return found
	}
	s.Enter()
	defer s.Leave()
	for seen := map[alpha.Class]bool{}; from != nil && !seen[from.Class] && found != yes; from = s.headStep(from) {
		if len(seen) > s.patience {
			found = unknown
			break
		}
		seen[from.Class] = true
		found = max(found, s.partsReach(from, to))
	}
	s.known[question] = found
	return found
}

func (s standardSearch) partsReach(from, to *alpha.Term) answer {
	switch {
	case from.Class == to.Class:
		return yes
	case from.Kind != to.Kind || from.Parts == nil:
		return no
	}
	found := yes
	for i := 0; i < len(from.Parts) && found != no; i++ {
		found = min(found, s.reaches(from.Parts[i], to.Parts[i]))
	}
	return found
}
