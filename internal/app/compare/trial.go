package compare

import (
	"context"
	"errors"
	"strings"

	"lsem/internal/app/generate"
	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

// maxOutput stops a run that prints for ever.
const maxOutput = 1 << 20

// An outcome is what a program did under one semantics.
type outcome struct {
	status          driver.Status
	output, message string
	steps           int64
}

// run uses the reference machine, whose steps depend on the equations alone, and which needs no normaliser.
func (c *comparison) run(ctx context.Context, side int, p generate.Program, steps int64) outcome {
	output := &host.Capture{Limit: maxOutput}
	result := driver.Run(ctx, driver.Request{
		Name: "program", Source: strings.NewReader(p.Text), Args: p.Args,
		Loaded: c.sides[side].Semantics, Literal: true, Memory: c.Memory,
		Limits: host.Limits{Steps: steps, Memory: c.Limits.Memory},
	}, driver.Streams{In: strings.NewReader(p.Input), Out: output})
	o := outcome{status: result.Status, output: output.String()}
	if n := len(result.Diagnostics); n > 0 && o.status != driver.Done {
		if o.message = result.Diagnostics[n-1].Message; o.status == driver.Refused {
			o.message = result.Diagnostics[0].Message
		}
	}
	for _, stat := range result.Stats {
		if stat.Name == "steps" {
			o.steps = stat.Count
		}
	}
	return o
}

func (o outcome) ended() bool { return o.status == driver.Done || o.status == driver.Failed }

// phrase is the message without the name or the value that it cites. Two right equations may meet
// two faults of one kind in either order.
func (o outcome) phrase() string {
	phrase, _, _ := strings.Cut(o.message, ": ")
	phrase, _, _ = strings.Cut(phrase, ", found ")
	return phrase
}

// A trial is a program and its two outcomes.
type trial struct {
	generate.Program
	outcomes [2]outcome
	limit    int64 // on the steps of each run
}

func (c *comparison) try(ctx context.Context, p generate.Program, steps int64) trial {
	t := trial{Program: p, limit: steps}
	t.outcomes[0] = c.run(ctx, 0, p, steps)
	// A declared language has static rules of its own, about which the sides may differ.
	if t.outcomes[0].status == driver.Refused && (c.builtIn() || c.parse(p) == nil) {
		return trial{Program: p, outcomes: [2]outcome{t.outcomes[0], t.outcomes[0]}}
	}
	if t.outcomes[1] = c.run(ctx, 1, p, steps); t.outcomes[1].status == driver.Refused && c.builtIn() {
		t.outcomes[0] = t.outcomes[1]
	}
	return t
}

// fault is a fault of lsem's own that the trial has met.
func (t trial) fault() error {
	for _, o := range t.outcomes {
		if o.status == driver.Internal {
			return errors.New(o.message + ":\n" + t.Text)
		}
	}
	return nil
}

// A contrast says how plainly two outcomes differ.
type contrast int

const (
	none      contrast = iota
	inWording          // both fail at the same point of the output, with different errors
	inFailing          // at least one fails, and they differ in more than wording
	inVerdict          // one is refused, and the other runs
	inEnding           // one ends, and the other seems not to
	inResults          // both end well, with different outputs
)

// margin is how many times the steps of the other a run must have taken, to count as endless.
const margin = 20

func (t trial) contrast() contrast {
	a, b := t.outcomes[0], t.outcomes[1]
	if !a.ended() {
		a, b = b, a
	}
	switch {
	case a.ended() && b.status == driver.Limited && a.steps <= t.limit/margin:
		return inEnding
	case a.ended() && b.status == driver.Refused:
		return inVerdict
	case !a.ended() || !b.ended():
		return none
	case a.status == driver.Done && b.status == driver.Done && a.output != b.output:
		return inResults
	case a.status != b.status || a.output != b.output:
		return inFailing
	case a.phrase() != b.phrase():
		return inWording
	}
	return none
}

// steps is the length of the longer run that ended.
func (t trial) steps() (most int64) {
	for _, o := range t.outcomes {
		if o.ended() {
			most = max(most, o.steps)
		}
	}
	return most
}

// shownOfEndless is how many bytes are reported of a run that reached a limit.
const shownOfEndless = 1000

func (t trial) difference() *report.Difference {
	d := &report.Difference{Program: t.Text, Input: t.Input, Args: append([]string{}, t.Args...)}
	for i, o := range t.outcomes {
		if !o.ended() {
			o.output, o.message = o.output[:min(len(o.output), shownOfEndless)], strings.TrimSuffix(o.message, " (--max-steps)")
		}
		d.Outcomes[i] = report.Outcome{Result: report.ResultOf(o.status), Printed: report.PrintedOf(o.output), Message: o.message}
	}
	return d
}
