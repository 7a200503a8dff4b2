package reducer

import (
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer/internal/cek"
)

// Literal runs p as it stands, prelude included, on the reference machine. A step is one
// transition. The error is as that of Run.
func Literal(p *lterm.Program, h *Host) error {
	return Observe(p, h, nil)
}

// What an observer sees of the reference machine.
type (
	// A State is the machine's control, its environment and the top of its continuation.
	State = cek.State
	// An Env gives the variables of a term their names and values.
	Env = cek.Env
	// A Closure is the value of a λ.
	Closure = cek.Closure
)

// Observe is Literal, but calls observe at each state. An error from observe ends the run.
func Observe(p *lterm.Program, h *Host, observe func(State) error) error {
	return host.Serve(h, func(h *Host) error { return cek.Run(p, h, observe) })
}
