package driver

import (
	"fmt"
	"strings"
	"time"

	"lsem/lterm"
)

// Stats are a job's measures, in the order in which they were taken.
type Stats []Stat

// A Stat is a count, a word, or a stage's time.
type Stat struct {
	Name  string
	Count int64
	Word  string
	Time  time.Duration // negative for the others
}

// String gives a line for each measure.
func (stats Stats) String() string {
	var text strings.Builder
	for _, s := range stats {
		if s.Word != "" {
			fmt.Fprintf(&text, "%s: %s\n", s.Name, s.Word)
		} else if s.Time < 0 {
			fmt.Fprintf(&text, "%s: %d\n", s.Name, s.Count)
		} else {
			fmt.Fprintf(&text, "time to %s: %.2f ms\n", s.Name, s.Time.Seconds()*1000)
		}
	}
	return text.String()
}

func (j *job) count(name string, n int64) {
	j.result.Stats = append(j.result.Stats, Stat{Name: name, Count: n, Time: -1})
}

// timing starts a clock, and gives the function that records its time.
func (j *job) timing(verb string) func() {
	start := time.Now()
	return func() { j.result.Stats = append(j.result.Stats, Stat{Name: verb, Time: time.Since(start)}) }
}

// termSize is the number of nodes in p's terms. A definition counts as one, at each use.
func termSize(p *lterm.Program) (nodes int64) {
	for _, t := range p.Terms {
		lterm.Walk(t, func(lterm.Term) bool { nodes++; return true })
	}
	return nodes
}
