// Lsem gives a program its meaning by the equations of a denotational semantics, as one lambda
// term, which it prints, evaluates or compiles to MIPS. See lsem --help.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"golang.org/x/term"

	"lsem/internal/driver"
)

// maxStack is as much as Go allows. The stages recurse along a row of statements.
const maxStack = 2_000_000_000

func main() {
	debug.SetMaxStack(maxStack)
	colour := term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	status, err := execute(os.Args[1:], colour)
	if err != nil {
		failed, diagnostics := driver.Explain(err)
		fmt.Fprint(os.Stderr, diagnostics.Render(colour))
		status = failed
	}
	os.Exit(int(status))
}

// execute obeys a command line. Its error is one that the driver has not already reported.
func execute(arguments []string, colour bool) (driver.Status, error) {
	c, err := parseCommand(arguments)
	switch {
	case err != nil:
		return driver.Misused, fmt.Errorf("%w (see lsem --help)", err)
	case c.help:
		_, err = io.WriteString(os.Stdout, help())
		return driver.Done, err
	case c.version:
		_, err = fmt.Println("lsem", version())
		return driver.Done, err
	}

	files := &files{output: c.output}
	if c.Name != "" {
		program, err := files.openProgram(c.Name)
		if err != nil {
			return driver.Misused, err
		}
		defer program.Close()
		if c.Source = program; program == os.Stdin {
			c.Name = "<stdin>"
		}
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	out, err := createOutput(c.output)
	if err != nil {
		return driver.Misused, err
	}

	c.ReadFile, c.Colour = files.read, colour
	result := driver.Run(ctx, c.Request, driver.Streams{In: os.Stdin, Out: out, Err: os.Stderr})
	if c.stats {
		fmt.Fprint(os.Stderr, result.Stats)
	}
	if result.Status != driver.Done {
		out.abandon()
		return result.Status, nil
	}
	return driver.Done, out.commit()
}

// version is the one that Go recorded from the repository at build time.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
