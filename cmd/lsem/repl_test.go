//go:build unix

package main

import (
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A terminal is a pseudo-terminal on which a session runs.
type terminal struct {
	*testing.T
	command *exec.Cmd
	device  *os.File
	shown   chan string
	unseen  string
}

func openTerminal(t *testing.T, home string, columns uint16) *terminal {
	command := exec.CommandContext(t.Context(), "lsem", "--repl")
	command.Env = append(os.Environ(), "TERM=xterm", "NO_COLOR=1", "HOME="+home, "XDG_CACHE_HOME="+home)
	device, err := pty.StartWithSize(command, &pty.Winsize{Rows: 24, Cols: columns})
	require.NoError(t, err)
	t.Cleanup(func() { device.Close() })
	term := &terminal{T: t, command: command, device: device, shown: make(chan string, 1000)}
	go func() {
		defer close(term.shown)
		for buffer := make([]byte, 4096); ; {
			n, err := device.Read(buffer)
			if err != nil {
				return
			}
			term.shown <- string(buffer[:n])
		}
	}()
	term.press("", ":help", "> ")
	return term
}

// press types some keys, and waits until each of the texts has been shown, in order.
func (t *terminal) press(keys string, texts ...string) {
	t.Helper()
	_, err := t.device.WriteString(keys)
	require.NoError(t, err)
	deadline := time.After(time.Minute)
	for _, text := range texts {
		for !strings.Contains(t.unseen, text) {
			select {
			case more, open := <-t.shown:
				require.True(t, open, "the session ended before %q, after %q", text, t.unseen)
				t.unseen += more
			case <-deadline:
				t.Fatalf("no %q after %q", text, t.unseen)
			}
		}
		_, t.unseen, _ = strings.Cut(t.unseen, text)
	}
}

func TestSessionAtATerminal(t *testing.T) {
	const enter, ctrlC, ctrlD, up, left = "\r", "\x03", "\x04", "\x1b[A", "\x1b[D"
	home := t.TempDir()
	term := openTerminal(t, home, 80)
	term.press("Var\tx; x := 20"+enter, "\n", "> ")
	term.press("(+ x 1)"+enter, "\n21\r\n", "> ")
	term.press(up+left+"00"+enter, "\n120\r\n", "> ")

	term.press("If (= x 0) Print(1)"+enter, "\n", "| ")
	term.press("Else Print((* x x))"+enter, "\n400\r\n", "> ")
	term.press("If true Print((* x 3))"+enter, "\n", "| ")
	term.press(enter, "\n60\r\n", "> ")

	term.press("Begin x := 1;"+enter, "\n", "| ")
	term.press("x", "x") // the editor takes Ctrl-C over only after it has shown the prompt
	term.press(ctrlC, "^C", "> ")
	term.press("Begin x := 2; Print((* 9 9)); Loop Begin End End"+enter, "\n81\r\n")
	term.press(ctrlC, "interrupted", "> ")
	term.press("x := (READ)"+enter, "? ")
	term.press("7", "7")
	term.press(ctrlC, "interrupted", "> ")
	term.press("x := (+ x (READ))"+enter, "? ")
	term.press("22"+enter, "\n", "> ")
	term.press("(CAR x)"+enter, "error: expected a pair, found 42\r\n  (CAR x)\r\n  ^\r\n", "> ")
	term.press("(* 11 11)"+enter, "\n121\r\n", "> ")
	term.press(ctrlD, "\n")
	assert.NoError(t, term.command.Wait())

	term = openTerminal(t, home, 80)
	term.press(up+enter, "\n121\r\n", "> ")
	term.press(":quit"+enter, "\n")
	assert.NoError(t, term.command.Wait())
}

func TestSessionAtATerminalOfUnknownSize(t *testing.T) {
	term := openTerminal(t, t.TempDir(), 0)
	term.press("(+ 1 2)\n", "3\r\n", "> ")
	term.press(":q\n")
	assert.NoError(t, term.command.Wait())
}
