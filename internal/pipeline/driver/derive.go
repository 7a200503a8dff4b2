package driver

import (
	"io"

	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/sem"
)

// The actions that show the equations at work.

func (j *job) style() sem.Style {
	switch {
	case j.LaTeX:
		return sem.LaTeX
	case j.ASCII:
		return sem.ASCII
	}
	return sem.Unicode
}

func (j *job) printEquations() error {
	return j.host.PrintFrom(func() string { return sem.Equations(j.semantics, j.style()) })
}

func (j *job) derive() error {
	t, err := j.checkedTree()
	if err != nil {
		return err
	}
	if t.Unrunnable != nil {
		return t.Unrunnable
	}
	defer j.timing("derive")()
	defer func() { j.count("steps", j.host.Steps) }()
	var w io.Writer = stepWriter{j.host}
	if j.Link {
		w = locatingWriter{w, &j.result.Links}
	}
	return sem.Derive(w, j.semantics, t, j.style())
}

// A locatingWriter also keeps the phrase that each step unfolds.
type locatingWriter struct {
	io.Writer
	links *Links
}

func (w locatingWriter) Locate(part *lterm.Part, start, end int) {
	w.links.Placed = append(w.links.Placed, Placed{part, start, end})
}

// A stepWriter prints the steps of a derivation, within the limits of a run.
type stepWriter struct{ *host.Host }

func (w stepWriter) Write(step []byte) (int, error) {
	const stepsPerPoll = 64
	if w.Steps++; w.Steps%stepsPerPoll == 0 || w.Steps == w.Limits.Steps+1 {
		if err := w.Poll(); err != nil {
			return 0, err
		}
	}
	return len(step), w.Print(string(step))
}
