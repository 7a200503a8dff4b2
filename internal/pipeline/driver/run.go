package driver

import (
	"fmt"
	"io"
	"sort"
	"strings"
	"unicode/utf8"

	"lsem/backend"
	"lsem/backend/stack"
	"lsem/grammar/source"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/internal/text/typeset"
	"lsem/lterm"
	"lsem/reducer"
)

// The actions that run the program.

func (j *job) eval() error {
	if j.tracesEvaluation() {
		return nil
	}
	if j.Literal {
		j.announceSlowRun()
		return runOn(j, reducer.Literal, j.closedTerm)
	}
	return runOn(j, j.fastMachine, j.core)
}

// fastMachine runs a program, and notes which of its engines did.
func (j *job) fastMachine(program *core.Program, h *host.Host) error {
	err, engine := reducer.Run(program, h), "interpreter"
	if h.Native {
		engine = "native code"
	}
	j.result.Stats = append(j.result.Stats, Stat{Name: "machine", Word: engine, Time: -1})
	return err
}

// announceSlowRun serves the reference machine, on which an endless run takes minutes to reach a limit.
func (j *job) announceSlowRun() {
	if j.Attended {
		j.host.Announce(j.errors)
	}
}

// runOn runs a machine on the stage that it takes.
func runOn[P *lterm.Program | *core.Program | []stack.Instruction](j *job, machine func(P, *host.Host) error, stage func() (P, error)) error {
	program, err := stage()
	if err != nil {
		return err
	}
	j.host.Start()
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
	j.host.Start()
	defer j.timing("simulate")()
	var message strings.Builder // held back until the output before it is flushed
	status, instructions, err := backend.Simulate(assembly.Text, j.host, &message)
	j.count("instructions", instructions)
	if err == nil && Status(status) == Limited {
		return &host.LimitError{Message: j.readBack(message.String()).Message}
	}
	_, _ = io.WriteString(j.errors, message.String()) // there is nowhere to report this one's failure
	if err == nil && status != 0 {
		j.result.Diagnostics = append(j.result.Diagnostics, j.readBack(message.String()))
		return errReported
	}
	return err
}

// readBack makes a diagnostic of the first line of the message that compiled code has printed.
func (j *job) readBack(message string) *source.Diagnostic {
	first, _, _ := strings.Cut(message, "\n")
	place, what, _ := strings.Cut(first, ": error: ")
	d := &source.Diagnostic{Message: what}
	var line, column int
	if file, err := j.file(); err == nil {
		if _, err := fmt.Sscanf(strings.TrimPrefix(place, file.Name), ":%d:%d", &line, &column); err == nil {
			d.Pos = positionAt(file, line, column)
		}
	}
	return d
}

func positionAt(file *source.File, line, column int) source.Pos {
	offset := sort.Search(len(file.Text), func(offset int) bool { return source.Pos{File: file, Offset: offset}.Line() >= line })
	for left := column - 1; left > 0 && offset < len(file.Text); {
		_, size := utf8.DecodeRuneInString(file.Text[offset:])
		left -= typeset.Columns(file.Text[offset : offset+size])
		offset += size
	}
	return source.Pos{File: file, Offset: offset}
}
