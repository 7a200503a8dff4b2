package main

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime/debug"

	"golang.org/x/term"

	"lsem/internal/app/repl"
	"lsem/internal/pipeline/driver"
)

// interact is --repl.
func (s *session) interact(ctx context.Context, c *command, out io.Writer) error {
	debug.SetGCPercent(400) // every assignment leaves garbage, and little is live
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
	return repl.Run(ctx, repl.Options{
		Request:    c.Request,
		Streams:    driver.Streams{In: os.Stdin, Out: out, Err: s.stderr},
		Terminal:   term.IsTerminal(int(os.Stdin.Fd())) && term.IsTerminal(int(os.Stdout.Fd())),
		Interrupts: interrupts,
	})
}
