package driver

import (
	"lsem/internal/pipeline/inspect"
	"lsem/internal/pipeline/trace"
	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/sem"
)

// traceOptions say what a trace follows in the job's language.
func (j *job) traceOptions() trace.Options {
	traits := j.traits()
	return trace.Options{
		Phrases: trace.NewPhrases(traits.Traced), Results: traits.TraceResults,
		Notation: inspect.Notation{Width: 60, ASCII: j.ASCII, Nil: traits.ShowNil, Trees: traits.ShowTrees},
	}
}

// tracesEvaluation reports whether --trace is a run of the reference machine, which stands for
// --eval. If not, it shows the steps of another action.
func (j *job) tracesEvaluation() bool {
	switch {
	case !j.wants("trace"):
		return false
	case j.Transitions, j.Record > 0:
		return true
	case j.Language == Lambda:
		return j.wants("eval") && !j.wants("normalize")
	}
	return !j.wants("run-stack")
}

func (j *job) trace() error {
	switch {
	case !j.tracesEvaluation():
		if j.Language == Lambda && !j.wants("normalize") {
			return j.printNormalForms()
		}
		return nil
	case j.Transitions && j.Record == 0, j.Language == Lambda:
		j.announceSlowRun()
		return runOn(j, func(p *lterm.Program, h *host.Host) error { return trace.Transitions(p, h, j.ASCII) }, j.closedTerm)
	}
	j.announceSlowRun()
	options := j.traceOptions()
	return runOn(j, func(p *lterm.Program, h *host.Host) (err error) {
		if j.Record == 0 {
			return trace.Statements(p, h, options)
		}
		j.result.Recording, err = trace.Record(p, h, options, j.Record)
		return err
	}, func() (*lterm.Program, error) { return j.markedTerm(options.Phrases) })
}

// markedTerm is the program's term, in which the phrases that a trace follows are marked.
func (j *job) markedTerm(phrases *trace.Phrases) (*lterm.Program, error) {
	t, err := j.checkedTree()
	if err != nil {
		return nil, err
	}
	defer j.timing("denote")()
	p, err := j.denoteWith(t, sem.Options{Each: phrases.Mark})
	if err == nil {
		j.count("term size", termSize(p))
	}
	return p, err
}
