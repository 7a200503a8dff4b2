// Package reducer runs terms and normalises them.
//
// Literal evaluates a term as it stands, on a CEK machine. Normalize does beforehand all the work
// that does not depend on the run, and gives a core that Run evaluates and the backend compiles.
// Nothing here knows which language a term came from.
package reducer

import (
	"context"
	"errors"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/partial"
	"lsem/reducer/internal/passes"
)

// Normalize gives the core of p. It ends on every term, and fails only when ctx ends.
//
// It starts from optimistic assumptions: that what looks like a finite map is used as one, and that
// unfolding freely will not copy much. When one fails, it drops that assumption and starts again.
func Normalize(ctx context.Context, p *lterm.Program) (*core.Program, error) {
	options := partial.Options{Maps: partial.Maps{Refused: map[*lterm.Lam]bool{}}}
	var remarks []core.Remark
	for {
		finish, err := attempt(ctx, p, options)
		var refusal *partial.Refusal
		switch {
		case err == nil:
			if options.Policy > partial.Guarded {
				remarks = append(remarks, core.Remark{Text: "definitions stay functions, since to unfold them would copy too much"})
			}
			program, err := finish()
			if err == nil {
				program.Remarks = append(remarks, program.Remarks...)
			}
			return program, err
		case errors.Is(err, partial.ErrBudget):
			options.Policy++
		case errors.Is(err, partial.ErrNotes):
			options.DynamicNotes = true
		case errors.As(err, &refusal) && !options.Maps.None:
			remarks = append(remarks, refusal.Remark)
			for _, source := range refusal.Sources {
				options.Maps.Refused[source] = true
			}
			options.Maps.NoArrays = options.Maps.NoArrays || refusal.Arrays
			options.Maps.None = len(remarks) == mostRefusals
		default:
			return nil, err
		}
	}
}

// mostRefusals bounds the attempts that are given up for a map. After that, nothing is taken for one.
const mostRefusals = 5

func attempt(ctx context.Context, p *lterm.Program, options partial.Options) (finish func() (*core.Program, error), _ error) {
	open, err := partial.Evaluate(ctx, p, options)
	if err != nil {
		return nil, err
	}
	return passes.Start(ctx, open, core.Verifies(ctx))
}
