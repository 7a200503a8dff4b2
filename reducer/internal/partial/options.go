package partial

import (
	"errors"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// A Policy says how much may be copied to make more static.
type Policy int

// The policies, from the boldest.
const (
	// Bold also enters a shared closure that is given an environment or a function, such as a
	// statement that an equation uses twice.
	Bold Policy = iota
	// Guarded also takes the program's small definitions as light, and specialises functions to their environments.
	Guarded
	// Moderate unfolds the prelude, and passes a routine's list of arguments as its elements.
	Moderate
	// Careful unfolds only the part of the prelude that is not recursive. It always succeeds.
	Careful
)

// Options steer one attempt.
type Options struct {
	Policy Policy
	Maps   Maps
	// DynamicNotes keeps the list of notes at run time.
	DynamicNotes bool
}

// Maps says which code is not to be taken for the operations of a finite map, though it has their
// shape. Such code is known by its source: its λ, or nil for the prelude's operations on the memory.
type Maps struct {
	Refused  map[*lterm.Lam]bool
	None     bool
	NoArrays bool // the prelude's arrays stay the trees that it defines
}

func (m Maps) allow(source *lterm.Lam) bool { return !m.None && !m.Refused[source] }

// Memory is the Text of the instructions that come from the prelude's operations on the memory.
const Memory = "memory"

// The ways in which an attempt fails. Each asks for another, with weaker options.
var (
	ErrBudget = errors.New("the policy copies too much")
	ErrNotes  = errors.New("the notes are not known before the run")
)

// A Refusal is the failure of an attempt that took something for a finite map, or an array, which is none.
type Refusal struct {
	Sources []*lterm.Lam
	Arrays  bool
	core.Remark
}

func (r *Refusal) Error() string { return r.Text }

// ArrayOfCell explains the refusal of arrays that are also used as mere addresses.
const ArrayOfCell = "arrays stay trees, since one may be used as a plain address here, or an address as an array"
