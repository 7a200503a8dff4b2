package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// A command is a process to measure.
type command struct {
	words []string
	input string
	want  string // the words of its output; empty if any will do
}

// A cost is what a command took.
type cost struct {
	cpu, wall time.Duration
	memory    int64 // peak, in bytes; 0 where the system does not tell
	stderr    string
}

func (c command) run() (cost, error) {
	var stdout, stderr strings.Builder
	process := exec.Command(c.words[0], c.words[1:]...)
	process.Stdin, process.Stderr = strings.NewReader(c.input+"\n"), &stderr
	if c.want != "" {
		process.Stdout = &stdout
	}
	start := time.Now()
	if err := process.Run(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", strings.Join(c.words, " "), err, &stderr)
	}
	state, wall := process.ProcessState, time.Since(start)
	if got := strings.Join(strings.Fields(stdout.String()), " "); got != c.want {
		return cost{}, fmt.Errorf("%s printed %.200q, not %q", strings.Join(c.words, " "), got, c.want)
	}
	return cost{state.UserTime() + state.SystemTime(), wall, peakMemory(state), stderr.String()}, nil
}

// inTurn runs some commands in turn, so that a busy spell slows them all. Of each it keeps the least
// times and the most memory.
func inTurn(runs int, commands ...command) ([]cost, error) {
	best := make([]cost, len(commands))
	for run := range runs {
		for i, c := range commands {
			got, err := c.run()
			if err != nil {
				return best, err
			}
			if run > 0 {
				got.cpu, got.wall = min(got.cpu, best[i].cpu), min(got.wall, best[i].wall)
			}
			got.memory = max(got.memory, best[i].memory)
			best[i] = got
		}
	}
	return best, nil
}

func compare(runs int, first, second command) (cost, cost, error) {
	best, err := inTurn(runs, first, second)
	return best[0], best[1], err
}

// save writes a generated program, and gives its path.
func (b *bench) save(name, text string) (string, error) {
	path := filepath.Join(b.scratch, name)
	return path, os.WriteFile(path, []byte(text), 0o644)
}

// installed reports whether an outside program can be run, and says so in the table if not.
func (b *bench) installed(program string) bool {
	_, err := exec.LookPath(program)
	if err != nil {
		b.row("skipped: " + program + " is not installed")
	}
	return err == nil
}

type ratio float64

func ratioOf[T ~int64](a, b T) ratio { return ratio(a) / ratio(b) }

func (r ratio) String() string { return fmt.Sprintf("%.2f", float64(r)) }

func geometricMean(ratios []ratio) ratio {
	sum := 0.0
	for _, r := range ratios {
		sum += math.Log(float64(r))
	}
	return ratio(math.Exp(sum / float64(len(ratios))))
}

func milliseconds(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }

func megabytes(bytes int64) string {
	if bytes == 0 {
		return "unknown"
	}
	return fmt.Sprintf("%.0f MB", float64(bytes)/1e6)
}
