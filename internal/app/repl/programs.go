package repl

import (
	"errors"
	"io"
	"strings"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/internal/pipeline/driver"
	"lsem/internal/run/host"
	"lsem/sem"
)

// programs is a session in which each entry is a whole program, and so nothing is kept. It needs
// to know nothing of the language or of its domains.
type programs struct {
	request driver.Request
	errors  io.Writer
}

func newPrograms(r driver.Request, s *sem.Semantics, errors io.Writer) *programs {
	r.Loaded, r.Source = s, nil
	return &programs{r, errors}
}

func (p *programs) entries() string {
	return "Each entry is a whole program, and nothing is kept for the next. It runs as soon as it is complete.\n"
}

// perform reports its own errors.
func (p *programs) perform(action string, text *source.File, h *host.Host) {
	r := p.request
	r.Name, r.Source, r.Actions = text.Name, strings.NewReader(text.Text), []string{action}
	driver.RunOn(h, r, p.errors)
}

func (p *programs) run(text *source.File, _ bool, h *host.Host) error {
	p.perform("eval", text, h)
	return nil
}

func (p *programs) showTerm(text *source.File, h *host.Host) error {
	p.perform("print-term", text, h)
	return nil
}

var errNothingKept = errors.New("each entry is a whole program, so there is nothing to show between two")

func (p *programs) environment(*host.Host) error { return errNothingKept }
func (p *programs) memory(*host.Host) error      { return errNothingKept }

func (p *programs) reader() reader {
	return &lineReader{parse: func(text *source.File) error {
		_, err := p.request.Loaded.ParseProgram(text, grammar.Options{Args: p.request.Args, Main: p.request.Main})
		return err
	}}
}
