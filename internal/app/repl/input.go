package repl

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/peterh/liner"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lsem/grammar/source"
	"lsem/internal/run/host"
	"lsem/internal/text/typeset"
)

// An input is the one stream of lines from which come both the entries and the data that they read.
type input struct {
	next   func(prompt string) (string, error)
	edited bool // next is a terminal's

	pending <-chan func() (string, error) // a line that was asked for, or given back, and not yet taken
	unused  string                        // what the program has left of its last line of data
}

// line gives the next line, without its end. If ctx ends first, the next call gets that line.
func (in *input) line(ctx context.Context, prompt string) (string, error) {
	if in.pending == nil {
		in.pending = host.Aside(func() (string, error) { return in.next(prompt) })
	}
	select {
	case answer := <-in.pending:
		in.pending = nil
		return answer()
	case <-ctx.Done():
		return "", context.Cause(ctx)
	}
}

// unread gives back the last line.
func (in *input) unread(line string) {
	if strings.TrimSpace(line) != "" {
		in.pending = host.Aside(func() (string, error) { return line, nil })
	}
}

// data is the input of one entry's run.
type data struct {
	*input
	host           *host.Host
	entry, session context.Context
}

// Read gives one byte, so that the rest of the line is still there for a later entry.
func (d *data) Read(p []byte) (int, error) {
	if d.unused == "" {
		ctx := d.entry
		if d.edited { // the editor cannot be called off, and it takes a whole line of the screen
			ctx = d.session
			if err := errors.Join(d.host.FreshLine(), d.host.Flush()); err != nil {
				return 0, err
			}
		}
		line, err := d.line(ctx, "? ")
		if err != nil {
			return 0, err
		}
		d.unused = line + "\n"
	}
	p[0], d.unused = d.unused[0], d.unused[1:]
	return 1, nil
}

// plainLines reads lines without prompts, in the encodings and with the line ends that a file may have.
func plainLines(r io.Reader) func(string) (string, error) {
	scanner := sync.OnceValue(func() *bufio.Scanner { // not before a line is wanted, since it waits for a byte
		lines := bufio.NewScanner(afterMark(bufio.NewReader(r)))
		lines.Buffer(nil, source.MaxSize)
		lines.Split(anyLineEnd())
		return lines
	})
	return func(string) (string, error) {
		switch lines := scanner(); {
		case lines.Scan():
			return strings.TrimPrefix(typeset.UTF8(lines.Bytes()), "\uFEFF"), nil
		case errors.Is(lines.Err(), bufio.ErrTooLong):
			return "", errors.New("a line of the input is longer than a whole program may be")
		case lines.Err() != nil:
			return "", lines.Err()
		}
		return "", io.EOF
	}
}

// afterMark decodes UTF-16, if the input starts with its byte-order mark.
func afterMark(in *bufio.Reader) io.Reader {
	if first, _ := in.Peek(1); len(first) == 1 && first[0] >= 0xfe {
		return transform.NewReader(in, unicode.BOMOverride(transform.Nop))
	}
	return in
}

// anyLineEnd splits at LF, CRLF and CR, and never waits to see what follows a CR.
func anyLineEnd() bufio.SplitFunc {
	afterCR := false
	return func(data []byte, atEOF bool) (int, []byte, error) {
		start := 0
		if afterCR && len(data) > 0 && data[0] == '\n' {
			start = 1
		}
		if length := bytes.IndexAny(data[start:], "\r\n"); length >= 0 {
			afterCR = data[start+length] == '\r'
			return start + length + 1, data[start : start+length], nil
		}
		if atEOF && len(data) > start {
			return len(data), data[start:], nil
		}
		return 0, nil, nil
	}
}

// An editor reads lines from the terminal. Its history is a convenience: where it cannot be kept, nothing is said.
type editor struct {
	*liner.State
	history string // the file, or ""
}

func openEditor() *editor {
	e := &editor{State: liner.NewLiner()}
	e.SetCtrlCAborts(true)
	e.SetMultiLineMode(true)
	e.SetTabCompletionStyle(liner.TabPrints)
	e.SetWordCompleter(func(line string, at int) (head string, completions []string, tail string) {
		return string([]rune(line)[:at]), []string{"  "}, string([]rune(line)[at:]) // a tab indents
	})
	if folder, err := os.UserCacheDir(); err == nil {
		e.history = filepath.Join(folder, "lsem", "history")
	}
	if file, err := os.Open(e.history); err == nil {
		_, _ = e.ReadHistory(file)
		file.Close()
	}
	return e
}

func (e *editor) line(prompt string) (string, error) {
	line, err := e.Prompt(prompt)
	switch {
	case errors.Is(err, liner.ErrPromptAborted):
		return "", context.Canceled
	case errors.Is(err, io.EOF):
		_, _ = os.Stdout.WriteString("\n")
	case strings.TrimSpace(line) != "":
		e.AppendHistory(line)
	}
	return line, err
}

func (e *editor) close() {
	defer e.Close()
	if e.history == "" || os.MkdirAll(filepath.Dir(e.history), 0o700) != nil {
		return
	}
	if file, err := os.Create(e.history); err == nil {
		_, _ = e.WriteHistory(file)
		file.Close()
	}
}
