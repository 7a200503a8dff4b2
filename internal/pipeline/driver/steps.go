package driver

import (
	"context"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/elsa"
	"lsem/internal/run/host"
)

// The actions that check a student's steps.

// Elsa is the language whose files are reductions, which are checked and not run.
const (
	Elsa          = "elsa"
	ElsaExtension = ".lc"
)

// A stepError says that some steps do not hold, or else cannot be decided.
type stepError struct {
	source.Diagnostics
	wrong bool
}

func (e *stepError) status() Status {
	if e.wrong {
		return Failed
	}
	return Limited
}

// checkReductions is all that can be done with a .lc file.
func (j *job) checkReductions() error {
	refused := slices.DeleteFunc(slices.Clone(j.Actions), func(action string) bool { return action == "check" || action == "eval" })
	if j.Literal {
		refused = append(refused, "literal")
	}
	if j.Semantics != "" {
		refused = append(refused, "semantics")
	}
	if len(refused) > 0 {
		return &usageError{"--" + refused[0] + " does not apply to the language " + Elsa, "a " + ElsaExtension + " file is checked, with --check or no action"}
	}
	text, err := j.decode()
	if err != nil {
		return err
	}
	file, err := host.Watch(j.host, "parsing the reductions", func(context.Context) (*elsa.File, error) { return elsa.Parse(text) })
	if err != nil {
		return err
	}
	j.host.Start()
	defer j.timing("check")()
	verdict, err := elsa.Check(file, j.host)
	if len(verdict.Held) > 0 && err == nil {
		err = j.host.Print("OK " + strings.Join(verdict.Held, ", ") + ".\n")
	}
	if err == nil && slices.ContainsFunc(verdict.Diagnostics, func(d *source.Diagnostic) bool { return !d.Warning }) {
		return &stepError{verdict.Diagnostics, verdict.Wrong}
	}
	j.report(abridge(verdict.Diagnostics))
	return err
}
