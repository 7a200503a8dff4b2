package driver

import (
	"io"
	"strings"

	"lsem/backend"
	"lsem/backend/stack"
	"lsem/internal/core"
	"lsem/internal/host"
	"lsem/lterm"
	"lsem/reducer"
)

// The actions that run the program.

func (j *job) eval() error {
	if j.Literal {
		return runOn(j, reducer.Literal, j.closedTerm)
	}
	return runOn(j, reducer.Run, j.core)
}

// runOn runs a machine on the stage that it takes.
func runOn[P *lterm.Program | *core.Program | []stack.Instruction](j *job, machine func(P, *host.Host) error, stage func() (P, error)) error {
	program, err := stage()
	if err != nil {
		return err
	}
	defer j.timing("run")()
	err = machine(program, j.host)
	j.count("steps", j.host.Steps)
	return err
}

func (j *job) simulate() error {
	assembly, err := j.assembly()
	if err != nil {
		return err
	}
	defer j.timing("simulate")()
	var message strings.Builder // held back until the output before it is flushed
	status, instructions, err := backend.Simulate(assembly.Text, j.host, &message)
	j.count("instructions", instructions)
	_, _ = io.WriteString(j.errors, message.String()) // there is nowhere to report this one's failure
	if err == nil && status != 0 {
		return errReported
	}
	return err
}
