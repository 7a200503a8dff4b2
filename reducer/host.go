package reducer

import (
	"context"
	"io"

	"lsem/internal/run/host"
)

type (
	// A Host is the input, the output and the limits of a run, here or in package backend. Make one
	// with NewHost. Its fields and methods serve lsem's own machines, and may change.
	//
	// A nil *Host has no input, discards the output, and has the default limits.
	Host = host.Host

	// Limits bound a run's Steps (0 for no limit) and its Memory in bytes (0 for 1 GiB).
	Limits = host.Limits

	// A Failure is a program's run-time error: its Message, and the Site that it comes from.
	Failure = host.Failure

	// A LimitError says that a run reached one of its Limits.
	LimitError = host.LimitError
)

// NewHost makes the host of one run. The run stops when ctx ends, with ctx's cause as its error.
func NewHost(ctx context.Context, in io.Reader, out io.Writer, limits Limits) *Host {
	return host.New(ctx, in, out, limits)
}
