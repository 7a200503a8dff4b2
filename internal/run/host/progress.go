package host

import (
	"fmt"
	"io"
	"time"
)

const (
	// firstNews is how long a run computes before it is said to be slow. Each later time is four times the last.
	firstNews = 3 * time.Second
	// longestGap is the most that counts between two polls. A longer gap was a wait for input.
	longestGap = 200 * time.Millisecond
)

// A progress tells a person who waits that the run is still going.
type progress struct {
	to         io.Writer
	polled     time.Time
	busy, next time.Duration
}

// Announce has a run that goes on for seconds say so on w, with its steps and its depth.
func (h *Host) Announce(w io.Writer) {
	h.progress = &progress{to: w, polled: time.Now(), next: firstNews}
}

// advance counts the time up to now.
func (p *progress) advance(h *Host, now time.Time) {
	p.busy, p.polled = p.busy+min(now.Sub(p.polled), longestGap), now
	if p.busy < p.next {
		return
	}
	shown := h
	if h.behind != nil {
		shown = h.behind
	}
	if shown.midLine {
		fmt.Fprintln(p.to)
	}
	fmt.Fprintf(p.to, "lsem: still running after %v: %d steps, at depth %d. Ctrl-C stops it; --timeout or --max-steps would bound it.\n",
		p.next, h.Steps, h.Depth)
	p.next *= 4
}
