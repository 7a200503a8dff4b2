package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// TestMain puts the command on the tests' PATH.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"lsem": main}) }

func TestTranscripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits STATUS COMMAND ARG... runs a command that must end with that very status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("status %d, want %s", status, args[0])
	}
}

func TestHelpFitsAScreenAndNamesEveryFlag(t *testing.T) {
	lines := strings.Split(help(), "\n")
	assert.LessOrEqual(t, len(lines), 45)
	for _, line := range lines {
		assert.LessOrEqual(t, len(line), 80, line)
	}
	manual, err := os.ReadFile("../../docs/command.md")
	require.NoError(t, err)
	new(command).flags().VisitAll(func(f *pflag.Flag) {
		name := "--" + f.Name
		assert.Contains(t, string(manual), name)
		if f.Name == "output" {
			name = "-o"
		}
		assert.Contains(t, help(), name)
	})
}

// started is a command that has printed its first line, "ready".
type started struct {
	*exec.Cmd
	stdout io.Closer
	stderr strings.Builder
}

// start runs a program whose input never ends, and waits for its first line.
func start(t *testing.T, program string, args ...string) *started {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such signals")
	}
	path := t.TempDir() + "/p.src"
	require.NoError(t, os.WriteFile(path, []byte(program), 0o600))
	s := &started{Cmd: exec.CommandContext(t.Context(), "lsem", append(args, path, "--timeout=1m")...)}
	s.Stderr = &s.stderr
	_, err := s.StdinPipe()
	require.NoError(t, err)
	stdout, err := s.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, s.Start())
	line, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	require.Equal(t, "ready\n", line)
	s.stdout = stdout
	return s
}

func TestInterruptStopsEveryMachine(t *testing.T) {
	for _, machine := range []string{"--eval", "--literal", "--run-mips"} {
		for wait, signal := range map[string]os.Signal{"Loop Begin End": syscall.SIGTERM, "Print((READ));": os.Interrupt} {
			s := start(t, `Begin Print("ready"); `+wait+" End", machine)
			require.NoError(t, s.Process.Signal(signal))
			assert.Error(t, s.Wait())
			assert.Equal(t, 130, s.ProcessState.ExitCode(), "%s in %s", machine, wait)
			assert.Equal(t, "lsem: error: interrupted\n", s.stderr.String())
		}
	}
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	s := start(t, `Loop Print("ready");`)
	require.NoError(t, s.stdout.Close())
	assert.ErrorContains(t, s.Wait(), "broken pipe")
	assert.Empty(t, s.stderr.String())
}
