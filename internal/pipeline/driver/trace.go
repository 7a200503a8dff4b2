package driver

import (
	"lsem/internal/pipeline/inspect"
	"lsem/internal/pipeline/trace"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// traceOptions say what a trace follows in the job's language.
func (j *job) traceOptions() trace.Options {
	traits := j.traits()
	return trace.Options{
		Function: traits.Traced, Results: traits.TraceResults,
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
	if j.tracesEvaluation() {
		j.announceSlowRun()
		return runOn(j, j.tracingMachine, j.closedTerm)
	}
	if j.Language == Lambda && !j.wants("normalize") {
		return j.printNormalForms()
	}
	return nil
}

func (j *job) tracingMachine(p *lterm.Program, h *host.Host) (err error) {
	switch {
	case j.Record > 0:
		j.result.Recording, err = trace.Record(p, h, j.traceOptions(), j.Record)
		return err
	case j.Transitions, j.Language == Lambda:
		return trace.Transitions(p, h, j.ASCII)
	}
	return trace.Statements(p, h, j.traceOptions())
}
