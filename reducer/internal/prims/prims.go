// Package prims gives the primitives their meaning, for the evaluators that work on terms.
package prims

import (
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// A World is what the primitives act on.
type World struct {
	Host *host.Host
	Site *lterm.Site // the site in force, where a failure is reported: see [lterm.Site]

	notes     value.Value
	addresses int
	pollAt    int64 // the step at which the limits are next looked at
}

// PollInterval is the number of steps in about a millisecond.
const PollInterval = 1 << 15

// longRun is the number of steps after which a run is worth some memory to collect less often.
const longRun = 1 << 20

// NewWorld gives a world in which nothing has happened.
func NewWorld() World { return World{notes: lterm.Nil{}} }

// Serve starts a run on h. Addresses and notes carry over from the runs before.
func (w *World) Serve(h *host.Host) { w.Host, w.pollAt = h, 0 }

// Step counts a step, and reports whether it is time to Poll.
func (w *World) Step() bool {
	w.Host.Steps++
	return w.Host.Steps >= w.pollAt
}

// visit comes at the nth part of a value that is being compared or printed. Shared parts let a small
// value be a huge tree, so although the walk is a single step, it has no more parts than a run has steps.
func (w *World) visit(n int64) error {
	if limit := w.Host.Limits.Steps; limit > 0 && n > limit {
		return host.TooManySteps(limit)
	}
	if n%PollInterval == 0 {
		return w.Host.Poll()
	}
	return nil
}

// Poll looks at the limits, and decides when to do so again.
func (w *World) Poll() error {
	w.pollAt = w.Host.Steps + PollInterval
	if limit := w.Host.Limits.Steps; limit > 0 && limit < w.pollAt {
		w.pollAt = limit + 1
	}
	if w.Host.Steps > longRun {
		w.Host.ExpectGarbage()
	}
	return w.Host.Poll()
}
