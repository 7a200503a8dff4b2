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
// It starts from optimistic assumptions: that the memory is single-threaded, and that unfolding
// freely will not copy much. When one fails, it drops that assumption and starts again.
func Normalize(ctx context.Context, p *lterm.Program) (*core.Program, error) {
	options := partial.Options{Policy: partial.Bold, Cells: true}
	for {
		program, err := attempt(ctx, p, options)
		switch {
		case errors.Is(err, partial.ErrBudget):
			options.Policy++
		case errors.Is(err, partial.ErrMemory) && options.Cells:
			options.Cells = false
		case errors.Is(err, partial.ErrNotes):
			options.DynamicNotes = true
		default:
			return program, err
		}
	}
}

func attempt(ctx context.Context, p *lterm.Program, options partial.Options) (*core.Program, error) {
	open, err := partial.Evaluate(ctx, p, options)
	if err != nil {
		return nil, err
	}
	return passes.Run(ctx, open, core.Verifies(ctx))
}
