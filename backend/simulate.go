package backend

import (
	"io"
	"slices"

	"lsem/backend/internal/asm"
	"lsem/backend/internal/sim"
	"lsem/internal/run/host"
)

// A SimulateOption changes the machine that Simulate imitates.
type SimulateOption uint8

// SPIMSizes holds the text, the static data, the heap and the stack to SPIM's default sizes.
// Without it, the heap and the stack grow up to the host's limit on memory.
const SPIMSizes SimulateOption = 1

// Simulate assembles MIPS text and runs it, with h's input, output and limits; a step is an
// instruction. It gives the program's exit status and the number of instructions executed, with
// pseudo-instructions expanded as MARS does. The output is flushed. reducer.NewHost makes h.
//
// The error is the host's, a *reducer.LimitError, or else names the line of a mistake or a fault.
func Simulate(text string, h *host.Host, stderr io.Writer, options ...SimulateOption) (status int, instructions int64, err error) {
	program, err := asm.Assemble(text)
	if err != nil {
		return 0, 0, err
	}
	h = host.OrDefault(h)
	if stderr == nil {
		stderr = io.Discard
	}
	before := h.Steps
	status, err = sim.Run(program, h, stderr, slices.Contains(options, SPIMSizes))
	return status, h.Steps - before, err
}
