package driver

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/elsa"
	"lsem/internal/run/host"
	"lsem/sem"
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

// CalculationExtension marks a file for which the action is verify, unless another is asked for.
const CalculationExtension = ".steps"

// IsCalculation reports whether a file's extension is that of a calculation.
func IsCalculation(path string) bool {
	return strings.EqualFold(filepath.Ext(path), CalculationExtension)
}

// settleCalculation completes a request to verify. The file's name need not tell a language.
func (j *job) settleCalculation() error {
	chosen := j.Semantics != "" || j.Loaded != nil
	if len(j.Actions) == 0 && !j.Literal && IsCalculation(j.Name) {
		j.Actions = []string{"verify"}
	}
	if !j.wants("verify") {
		return nil
	}
	if len(j.Actions) > 1 || j.Literal || len(j.Args) > 0 {
		return &usageError{message: "--verify takes one file, which is no program, and so no other action and no argument"}
	}
	if j.Language == "" && !chosen {
		j.Language = cmp.Or(LanguageOf(j.Name), DefaultLanguage)
	}
	if j.Language == Lambda && !chosen { // whose terms see the prelude, as those of any semantics do
		j.Language = DefaultLanguage
	}
	return nil
}

func (j *job) verify() error {
	file, err := j.file()
	if err != nil {
		return err
	}
	j.host.Start()
	defer j.timing("verify")()
	verdict, err := sem.Verify(j.semantics, file, j.host)
	j.count("steps", int64(verdict.Steps))
	if err != nil {
		return err
	}
	if verdict.Fault != nil {
		return &stepError{source.Diagnostics{verdict.Fault}, verdict.Wrong}
	}
	summary := fmt.Sprint(verdict.Steps, " steps hold")
	if verdict.Steps == 1 {
		summary = "1 step holds"
	}
	if verdict.Trusted > 0 {
		summary += fmt.Sprintf(", %d only as far as abridged phrases show", verdict.Trusted)
	}
	return j.host.Print("OK: " + summary + ".\n")
}
