package main

import (
	"bufio"
	"io"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheServersAddress(t *testing.T) {
	for flag, want := range map[string]string{"--serve": "127.0.0.1:8006", "--serve=0": "127.0.0.1:0", "--serve=:81": "127.0.0.1:81", "--serve=[::1]:81": "[::1]:81"} {
		c, err := parseCommand([]string{flag, "--timeout=1"})
		require.NoError(t, err)
		assert.Equal(t, want, c.serve)
	}
	for line, why := range map[string]string{
		"--serve=": "PORT or HOST:PORT", "--serve=localhost": "PORT or HOST:PORT", "--serve=70000": "PORT or HOST:PORT",
		"--serve 8000": "comes after =", "--serve --mips": "--mips does not apply", "--serve --json": "--json does not apply",
	} {
		_, err := parseCommand(strings.Fields(line))
		assert.ErrorContains(t, err, why, line)
	}
}

func TestTheServerRunsUntilItIsInterrupted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows cannot send an interruption to one process")
	}
	server := exec.CommandContext(t.Context(), "lsem", "--serve=127.0.0.1:0")
	stdout, err := server.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, server.Start())
	line, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	require.Regexp(t, `^http://127\.0\.0\.1:\d+/\n$`, line)

	url := strings.TrimSpace(line)
	response, err := http.Post(url+"api/v1/view", "application/json", strings.NewReader(`{"view": "result", "language": "let", "program": "6 * 7"}`))
	require.NoError(t, err)
	defer response.Body.Close()
	answer, _ := io.ReadAll(response.Body)
	assert.Contains(t, string(answer), `"output":"42\n"`)

	second := exec.CommandContext(t.Context(), "lsem", "--serve="+response.Request.Host)
	complaint, _ := second.CombinedOutput()
	assert.Contains(t, string(complaint), "is in use")
	assert.Equal(t, 2, second.ProcessState.ExitCode())

	require.NoError(t, server.Process.Signal(os.Interrupt))
	assert.NoError(t, server.Wait())
}
