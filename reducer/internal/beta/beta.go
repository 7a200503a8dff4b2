// Package beta finds the β-normal form of a term, in two ways that give the same answer.
//
// Normalize is normalisation by evaluation. A lazy machine evaluates the term to weak head normal
// form, each argument at most once. Reading that value back as a term applies each closure to a
// fresh variable, and evaluates what is left under it. Only what the normal form needs is ever
// evaluated, so it is found whenever it exists. The machine keeps its values in a heap
// of its own (heap.go), and the normal form is written as a flat code, at about a byte a node.
//
// Reduce is the textbook's way: it substitutes at the leftmost outermost redex, and shows each step.
//
// Beside β, a let substitutes, a definition unfolds, a conditional chooses on true and false, and a
// pure primitive acts on operands that decide it. Anything else is neutral, and stays as it is.
//
// A fixed point could unfold for ever, so it unfolds only when it is applied or inspected, and not
// even then if the unfolding, with all its arguments, comes to a conditional that cannot choose.
// Thus fact 5 is 120, while fact and fact n stay folded.
//
// Both stop early on a term that is proved to repeat itself (repeat.go).
package beta

import (
	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/internal/text/flat"
	"lsem/lterm"
)

// Normalize gives the normal form of t. A step is one contraction, however often its result is used.
func Normalize(t lterm.Term, h *host.Host) (*flat.Code[lterm.Term], error) {
	return newMachine(t, h).readBack()
}

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

// pollInterval is the work between two polls of the host: transitions, nodes or bytes.
const pollInterval = 1 << 15

// A meter holds a run to its host's limits.
type meter struct {
	host *host.Host
	work int
}

func (m *meter) charge(work int) error {
	if m.work += work; m.work < pollInterval {
		return nil
	}
	m.work = 0
	return m.host.Poll()
}

// delta applies a primitive, and charges for the size of its operands.
func (m *meter) delta(prim lterm.Prim, operands []delta.Shape) (lterm.Term, error) {
	for _, operand := range operands {
		if err := m.charge(delta.Size(operand)); err != nil {
			return nil, err
		}
	}
	return delta.Apply(m.host, prim, operands)
}

// step counts one contraction.
func (m *meter) step() error {
	h := m.host
	if h.Limits.Steps > 0 && h.Steps >= h.Limits.Steps {
		return host.TooManySteps(h.Limits.Steps)
	}
	h.Steps++
	return nil
}
