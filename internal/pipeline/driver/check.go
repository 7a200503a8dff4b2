package driver

import (
	"context"
	"errors"
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer"
	"lsem/sem"
)

// complaints evaluates check⟦program⟧, if the language has it, and gives the static errors in the
// order of the text. The term runs once, so to normalise it would cost more than it saves.
func (j *job) complaints(program *tree.Node) (found source.Diagnostics, _ error) {
	term, err := host.Watch(j.host, "checking the program", func(context.Context) (lterm.Term, error) {
		return sem.DenoteCheck(j.semantics, program)
	})
	if term == nil || err != nil {
		return nil, err
	}
	type complaint struct {
		offset  int
		message string
	}
	seen := map[complaint]bool{}
	h := host.New(j.ctx, nil, nil, j.host.Limits) // with no input, and its output dropped
	h.Complain = func(f *host.Failure) {
		d := &source.Diagnostic{Pos: program.Pos, Message: f.Message}
		if f.Site != nil {
			d.Pos = f.Site.Pos
		}
		if c := (complaint{d.Pos.Offset, d.Message}); !seen[c] {
			seen[c], found = true, append(found, d)
		}
	}
	term = withArguments(&lterm.Program{Terms: []lterm.Term{term}}, j.Args).Terms[0]
	_, err = reducer.NewEvaluator().Apply(h, nil, term)
	slices.SortStableFunc(found, func(a, b *source.Diagnostic) int { return a.Pos.Offset - b.Pos.Offset })
	if failure, ok := errors.AsType[*host.Failure](err); ok {
		return append(found, describe(failure)), nil
	}
	if limit, ok := errors.AsType[*host.LimitError](err); ok {
		j.report(abridge(found))
		return nil, &host.LimitError{Message: limit.Message + ", while checking the program", Site: limit.Site}
	}
	return found, err
}
