package host

import (
	"context"
	"os"
)

// InterpretVariable names the environment variable that, if it is not empty, turns native code off.
const InterpretVariable = "LSEM_INTERPRET"

// A Machine says how the fast machine is to run a program. It never changes what the program does.
type Machine struct {
	Interpret     bool // use the interpreter, and not native code
	AlwaysCollect bool // collect at every allocation, for about the first 100,000, to test the collector
}

type machineKey struct{}

// WithMachine gives a context whose runs go as m says. Tests use it.
func WithMachine(ctx context.Context, m Machine) context.Context {
	return context.WithValue(ctx, machineKey{}, m)
}

// Machine is what the host's context and the environment ask of the fast machine.
func (h *Host) Machine() Machine {
	m, _ := h.ctx.Value(machineKey{}).(Machine)
	m.Interpret = m.Interpret || os.Getenv(InterpretVariable) != ""
	return m
}
