package testkit

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const (
	timeLimit = 2 * time.Minute
	stdoutCap = 16 << 20
	stderrCap = 64 << 10
)

// An Outcome is what a run of assembly showed.
type Outcome struct {
	Stdout, Stderr string
	Status         int
}

var (
	spimBanner    = regexp.MustCompile(`\ASPIM Version (?:.*\n){4}Loaded: .*\n`)
	spimComplaint = regexp.MustCompile(`(?m)^spim: .*|Exception occurred at PC=.*|Can't expand \w+ segment.*|` +
		`The following symbols are undefined|Invalid address .*|Attempt to execute non-instruction.*|.* on line \d+ of file .*`)
)

// SPIM runs assembly on SPIM, with extra flags such as "-stext", "4000000". SPIM goes on after a
// mistake and exits 0, so the test fails on any complaint of SPIM's own.
func SPIM(t testing.TB, assembly, stdin string, flags ...string) Outcome {
	t.Helper()
	outcome, err := TrySPIM(t, assembly, stdin, flags...)
	require.NoError(t, err)
	return outcome
}

// TrySPIM is like SPIM, but gives a complaint, a time-out or a flood of output as an error.
func TrySPIM(t testing.TB, assembly, stdin string, flags ...string) (Outcome, error) {
	t.Helper()
	return launchSPIM(t, assembly, stdin, flags, nil)
}

// SPIMWithArguments is like SPIM, and gives the program arguments at launch.
func SPIMWithArguments(t testing.TB, assembly string, arguments ...string) Outcome {
	t.Helper()
	outcome, err := launchSPIM(t, assembly, "", nil, arguments)
	require.NoError(t, err)
	return outcome
}

func launchSPIM(t testing.TB, assembly, stdin string, flags, arguments []string) (Outcome, error) {
	t.Helper()
	spim, file := Need(t, "spim"), filepath.Join(t.TempDir(), "program.s")
	require.NoError(t, os.WriteFile(file, []byte(assembly), 0o600))
	outcome, err := run(t, stdin, spim, slices.Concat(flags, []string{"-file", file}, arguments)...)
	outcome.Stdout = spimBanner.ReplaceAllString(outcome.Stdout, "")
	if complaint := spimComplaint.FindString(outcome.Stderr); complaint != "" {
		err = errors.New("SPIM complains: " + complaint)
	}
	return outcome, err
}

// run runs a program within the limits above. Its exit status is no error.
func run(t testing.TB, stdin, program string, arguments ...string) (Outcome, error) {
	ctx, stop := context.WithCancelCause(t.Context())
	defer stop(nil)
	defer time.AfterFunc(timeLimit, func() { stop(errors.New(program + " ran out of time")) }).Stop()
	stdout, stderr := &capped{limit: stdoutCap, stop: stop}, &capped{limit: stderrCap, stop: stop}
	command := exec.CommandContext(ctx, program, arguments...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), stdout, stderr
	err := command.Run()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.Exited() {
		err = nil
	}
	return Outcome{stdout.text.String(), stderr.text.String(), command.ProcessState.ExitCode()}, errors.Join(context.Cause(ctx), err)
}

// capped keeps what a program writes, and stops the program when that passes the limit.
type capped struct {
	text  strings.Builder
	limit int
	stop  context.CancelCauseFunc
}

func (c *capped) Write(p []byte) (int, error) {
	if c.text.Len() > c.limit {
		c.stop(errors.New("too much output"))
		return len(p), nil
	}
	return c.text.Write(p)
}
