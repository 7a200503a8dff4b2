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

	"lsem/grammar/source"
	"lsem/internal/app/playground"
	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

func main() {
	debug.SetMaxStack(host.MaxStack) // the stages recurse along a row of statements
	playground.WorkIfChild()
	arguments := os.Args[1:]
	if wantsJSON(arguments) {
		os.Exit(int(executeAsJSON(arguments)))
	}
	terminal := term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(os.Stderr)
	s := &session{stdout: os.Stdout, stderr: os.Stderr, terminal: terminal, colour: terminal && os.Getenv("NO_COLOR") == ""}
	s.execute(arguments)
	os.Exit(int(s.Status))
}

// A session is one command under way: where it writes, and what has come of it.
type session struct {
	stdout, stderr   io.Writer
	terminal, colour bool // of stderr
	files            files

	driver.Result
	test       *report.Test
	comparison *report.Comparison
}

// execute obeys a command line, and reports whatever goes wrong.
func (s *session) execute(arguments []string) {
	if err := s.obey(arguments); err != nil {
		status, diagnostics := driver.Explain(err)
		s.Status = status
		s.tell(diagnostics)
	}
}

func (s *session) tell(diagnostics source.Diagnostics) {
	s.Diagnostics = append(s.Diagnostics, diagnostics...)
	fmt.Fprint(s.stderr, diagnostics.Render(s.colour))
}

// obey gives the errors that the driver has not already reported.
func (s *session) obey(arguments []string) (err error) {
	defer driver.Recover(&err)
	c, err := parseCommand(arguments)
	switch {
	case err != nil:
		return fmt.Errorf("%w (see lsem --help)", err)
	case c.help:
		_, err = io.WriteString(s.stdout, help())
		return err
	case c.version:
		_, err = fmt.Fprintln(s.stdout, "lsem", version())
		return err
	}

	s.tell(c.warnings)
	s.files.output = c.output
	if data, err := os.Stdin.Stat(); err == nil {
		if err := s.files.spare(data); err != nil {
			return err
		}
	}
	if c.Name != "" {
		program, err := s.files.openProgram(c.Name)
		if err != nil {
			return err
		}
		defer program.Close()
		if c.Source = program; program == os.Stdin {
			c.Name = "<stdin>"
		}
	}
	c.ReadFile, c.ReadDir, c.Colour, c.Attended = s.files.read, os.ReadDir, s.colour, s.terminal
	endings := []os.Signal{syscall.SIGTERM}
	if !c.repl { // where Ctrl-C only ends an entry
		endings = append(endings, os.Interrupt)
	}
	ctx, stop := signal.NotifyContext(context.Background(), endings...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	out, err := createOutput(c.output, s.stdout)
	if err != nil {
		return err
	}

	complete, err := s.perform(ctx, c, out)
	if !complete || err != nil {
		out.abandon()
		return err
	}
	return out.commit()
}

// perform does the command's work. A test or a comparison that finds a fault is still complete.
func (s *session) perform(ctx context.Context, c *command, out io.Writer) (complete bool, err error) {
	defer driver.Recover(&err) // here too, so that a draft is not left behind
	switch {
	case c.repl:
		return true, s.interact(ctx, c, out)
	case c.serve != "":
		return true, s.runServer(ctx, c, out)
	case c.lsp:
		return true, s.runLanguageServer(ctx, c, out)
	case c.test:
		return true, s.runTests(ctx, c, out)
	case c.compare:
		return true, s.runComparison(ctx, c, out)
	}
	c.Alone, c.SkipSizes = os.Getenv("GOGC") == "", !c.stats && !c.json
	s.Result = driver.Run(ctx, c.Request, driver.Streams{In: os.Stdin, Out: out, Err: s.stderr})
	if c.stats {
		fmt.Fprint(s.stderr, s.Stats)
		for _, remark := range s.Remarks {
			fmt.Fprintln(s.stderr, "left in the core:", remark)
		}
	}
	return s.Status == driver.Done, nil
}

// version is the one that Go recorded from the repository at build time.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
