package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/pflag"

	"lsem/internal/app/lsp"
	"lsem/internal/pipeline/driver"
)

func (c *command) checkLanguageServer(flags *pflag.FlagSet) error {
	if len(c.operands) > 0 {
		return errors.New("--lsp takes no file: an editor starts it, and sends it the files")
	}
	return onlyFlags(flags, "lsp", []string{"semantics", "max-steps", "max-memory", "timeout"})
}

// runLanguageServer is --lsp. As the protocol asks, the status is 1 unless the editor has shut it down.
func (s *session) runLanguageServer(ctx context.Context, c *command, out io.Writer) error {
	if s.terminal {
		fmt.Fprintln(s.stderr, "This server is for an editor to start: see docs/editors.md. Ctrl-C stops it.")
	}
	abrupt, err := lsp.Serve(ctx, os.Stdin, out, lsp.Options{Version: version(), Semantics: c.Semantics, Limits: c.Limits, Timeout: c.Timeout})
	if abrupt {
		s.Status = driver.Failed
	}
	return err
}
