// Package repl is the interactive session: it reads an entry, gives it its meaning, and keeps what
// it declares and assigns.
//
// What is kept are values, which never change. So a phrase that fails or is stopped leaves nothing to undo.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
)

// Options describe a session.
type Options struct {
	// Request gives the language, the semantics, a file to load first, and the limits of each entry.
	driver.Request
	driver.Streams
	// Terminal says that the process's standard input and output are one, on which lines are edited.
	Terminal bool
	// Interrupts stop the entry that is being read or run.
	Interrupts <-chan os.Signal
}

// A language gives entries their meaning, and keeps the state of the session.
type language interface {
	// reader gives a judge of the lines of one entry.
	reader() reader
	// run performs an entry, or a whole file.
	run(text *source.File, isFile bool, h *host.Host) error
	// showTerm prints what an entry denotes.
	showTerm(text *source.File, h *host.Host) error
	environment(h *host.Host) error
	memory(h *host.Host) error
	// entries says what may be typed, for the help.
	entries() string
}

// A reader gathers the lines of an entry.
type reader interface {
	// add takes a line, and reports whether the entry is complete, or wrong whatever follows.
	add(line string) (done bool)
	// sequels lists the words with which a next line would carry the complete entry on.
	sequels() []string
	text() string
}

type session struct {
	Options
	language
	input *input
	count int   // of the entries so far
	base  int64 // the memory in use before the first: what entries keep counts against the next
}

// Run holds a session until its input ends, it is told to quit, or ctx ends. It reports the errors
// of entries itself.
func Run(ctx context.Context, options Options) error {
	language, err := choose(&options.Request, options.Err)
	if err != nil {
		return err
	}
	s := &session{Options: options, language: language, input: &input{next: plainLines(options.In)}, base: host.Footprint()}
	if s.Terminal {
		editor := openEditor()
		defer editor.close()
		s.input.next, s.input.edited = editor.line, true
		fmt.Printf("lsem, language %s. Type :help for help, :quit or Ctrl-D to leave.\n", s.Language)
	}
	if s.Source != nil {
		err = s.attempt(ctx, func(h *host.Host) error {
			data, err := driver.ReadSource(host.Interruptible(ctx, s.Source))
			if err != nil {
				return err
			}
			return s.load(s.Name, data, h)
		})
	}
	for err == nil {
		err = s.next(ctx)
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// choose settles the request's language.
func choose(r *driver.Request, warnings io.Writer) (language, error) {
	semantics, err := r.Settle(warnings)
	switch {
	case err != nil:
		return nil, err
	case r.Language == driver.Lambda:
		return newCalculus(r.ASCII, func(d source.Diagnostics) { fmt.Fprint(warnings, d.Render(r.Colour)) }), nil
	case !driver.TraitsOf(r.Language).Session:
		return newPrograms(*r, semantics, warnings), nil
	}
	if reason := unsuited(semantics, r.Limits); reason != "" {
		return nil, fmt.Errorf("--repl cannot keep a state under the domains of %s: it needs D⟦D⟧ σ μ to be an environment, "+
			"P⟦S⟧ σ μ a memory and E⟦E⟧ σ μ a datum, but %s; run whole programs from files", r.Semantics, reason)
	}
	return newProgram(semantics, r.ASCII), nil
}

// next reads an entry and obeys it. Its error ends the session.
func (s *session) next(ctx context.Context) error {
	waiting, stop := s.interruptible(ctx)
	command, text, err := s.read(waiting)
	stop()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, context.Canceled):
		return nil
	case err != nil:
		return err
	case command == nil && strings.TrimSpace(text) == "":
		return nil
	case command != nil && command.obey == nil:
		return io.EOF
	}
	return s.attempt(ctx, func(h *host.Host) error {
		if command != nil {
			return command.obey(s, text, h)
		}
		file, err := s.file(text)
		if err != nil {
			return err
		}
		return s.run(file, false, h)
	})
}

// read gives the next entry, or a command and its operand.
func (s *session) read(ctx context.Context) (*command, string, error) {
	line, err := s.input.line(ctx, "> ")
	if err != nil {
		return nil, "", err
	}
	command, line := parseCommand(line)
	if command != nil && !command.takesEntry {
		return command, line, nil
	}
	entry := s.reader()
	for {
		done := entry.add(line)
		var sequels []string
		if done {
			if sequels = entry.sequels(); sequels == nil {
				break
			}
		}
		line, err = s.input.line(ctx, "| ")
		if errors.Is(err, io.EOF) {
			break // what there is gets its error
		} else if err != nil {
			return nil, "", err
		}
		if done && !carriesOn(line, sequels) || isQuit(line) {
			s.input.unread(line)
			break
		}
	}
	return command, entry.text(), nil
}

// carriesOn reports whether a line belongs to the complete entry before it.
func carriesOn(line string, sequels []string) bool {
	if line = strings.TrimSpace(line); strings.HasPrefix(line, "//") {
		return true
	}
	for _, word := range sequels {
		if strings.EqualFold(firstWord().FindString(line), word) {
			return true
		}
	}
	return false
}

// file makes a source of an entry's text. Each has its own name, as a routine may fail long after it was typed.
func (s *session) file(text string) (*source.File, error) {
	s.count++
	return source.Decode(fmt.Sprintf("<entry %d>", s.count), []byte(text))
}

// interruptible gives a context that ends at the next interrupt.
func (s *session) interruptible(ctx context.Context) (context.Context, func()) {
	ctx, cancel := context.WithCancel(ctx)
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		select {
		case <-s.Interrupts:
			cancel()
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(); <-stopped }
}

// attempt does some work under the limits, and reports its failure. Its own error ends the session.
func (s *session) attempt(whole context.Context, work func(*host.Host) error) error {
	ctx, stop := s.interruptible(whole)
	defer stop()
	if s.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, s.Timeout, host.TooLong(s.Timeout))
		defer cancel()
	}
	h := host.New(ctx, nil, s.Out, s.Limits)
	h.Base = s.base
	if s.Attended {
		h.Announce(s.Err)
	}
	h.SetInput(&data{s.input, h, ctx, whole})
	err := func() (err error) {
		defer driver.Recover(&err)
		return work(h)
	}()
	_ = h.FreshLine() // a failure to write lasts
	if err := errors.Join(h.Flush(), whole.Err()); err != nil {
		return err
	}
	if s.Terminal && errors.Is(err, context.Canceled) {
		fmt.Print("\r") // over the terminal's own ^C
	}
	_, diagnostics := driver.Explain(err)
	fmt.Fprint(s.Err, diagnostics.Render(s.Colour))
	return nil
}
