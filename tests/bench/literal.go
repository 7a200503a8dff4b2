package main

import (
	"errors"
	"os/exec"
)

const (
	literalTimeout = "60s"
	statusLimit    = 4
)

// literalSection shows what the method costs with no normaliser.
func literalSection(b *bench) error {
	programs, err := readPrograms()
	if err != nil {
		return err
	}
	b.row("program", "--literal CPU", "--eval CPU", "ratio")
	var errs []error
	for _, p := range programs {
		literal, fast, err := compare(1, b.command(p, p.small, "--literal", "--timeout", literalTimeout), b.command(p, p.small, "--eval"))
		if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == statusLimit {
			b.row(p.name, "reached a limit ("+literalTimeout+", or memory)", "", "")
		} else if err != nil {
			errs = append(errs, err)
		} else {
			b.row(p.name, milliseconds(literal.cpu), milliseconds(fast.cpu), ratioOf(literal.cpu, fast.cpu).String())
		}
	}
	return errors.Join(errs...)
}
