// Package compare looks for a small program to which two semantics give different meanings.
//
// It generates programs, runs each under both within a limit on steps, and shrinks the first on
// which they differ. Finding none proves nothing, so it also counts the programs that really ran.
// What it finds depends on the seed alone.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"

	"lsem/grammar"
	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/app/generate"
	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
	"lsem/sem"
)

const (
	defaultPrograms = 1000
	defaultSteps    = 1_000_000
	probeSteps      = 30_000
	// patience multiplies the limit on steps, before a run is reported as endless.
	patience = 10
	// A difference of more lines than readable is kept only if a few more attempts find no shorter.
	readable    = 12
	maxAttempts = 12
)

// A Side is one of the two semantics.
type Side struct {
	Name      string
	Semantics *sem.Semantics
}

// Options bound the search. Each number but the seed has a default, for which 0 stands.
type Options struct {
	Seed     int64
	Programs int
	Limits   host.Limits // on each run
	Memory   *bool       // as in a driver.Request
	// Progress, unless nil, is told how many programs have been tried.
	Progress func(tried, of int)
}

type comparison struct {
	Options
	sides    [2]Side
	language string
	found    *report.Comparison
	added    int            // how many of its constructs, the first, are added by patterns
	declared map[string]int // the place of each other, by its outline

	best     *trial // the difference to report, so far
	attempts int    // at shrinking one
}

// Run compares two semantics. If ctx ends, it gives what it has found so far, and the cause.
func Run(ctx context.Context, sides [2]Side, options Options) (*report.Comparison, error) {
	c := &comparison{Options: options, sides: sides, language: sides[0].Semantics.Language()}
	if other := sides[1].Semantics.Language(); other != c.language {
		return nil, fmt.Errorf("%s is a semantics of %s, and %s of %s", sides[0].Name, c.language, sides[1].Name, other)
	}
	c.Programs, c.Limits.Steps = cmp.Or(c.Programs, defaultPrograms), min(cmp.Or(c.Limits.Steps, defaultSteps), math.MaxInt64/(2*patience))
	constructs, shared := constructsOf(sides)
	c.found = &report.Comparison{Semantics: [2]string{sides[0].Name, sides[1].Name}, Seed: c.Seed, Constructs: constructs}
	c.added = len(constructs)
	c.listDeclared()

	err := c.search(ctx, c.generator(ctx, shared))
	if c.best != nil {
		c.found.Difference = c.best.difference()
	} else if err == nil && c.found.Ran == 0 {
		err = &host.LimitError{Message: "nothing was compared: no program ended under both semantics within the limits"}
	}
	return c.found, err
}

// generator writes a construct in any way that either side accepts: one of them may be wrong.
func (c *comparison) generator(ctx context.Context, shared []*tree.Form) generate.Generator {
	if !c.builtIn() {
		return c.bred(ctx, nil, nil)
	}
	added := slices.Concat(c.sides[0].Semantics.Forms(), c.sides[1].Semantics.Forms())
	own := generate.Extended(c.language, shared, added, func(p generate.Program) bool {
		return c.run(ctx, 0, p, probeSteps).status == driver.Done || c.run(ctx, 1, p, probeSteps).status == driver.Done
	})
	if len(c.declared) > 0 {
		return c.bred(ctx, own, shared)
	}
	return own
}

func (c *comparison) builtIn() bool { return grammar.Named(c.language) != nil }

// parse reads a program as the first side does, or gives nil.
func (c *comparison) parse(p generate.Program) *tree.Tree {
	parsed, _ := c.sides[0].Semantics.ParseProgram(&source.File{Text: p.Text}, grammar.Options{Args: p.Args})
	return parsed
}

func (c *comparison) search(ctx context.Context, generator generate.Generator) error {
	seeds := rand.New(rand.NewPCG(uint64(c.Seed), 1))
	for c.found.Generated < c.Programs {
		batch := make([]trial, min(4*runtime.GOMAXPROCS(0), c.Programs-c.found.Generated))
		running := make([]<-chan func() (trial, error), len(batch))
		for i := range batch {
			p := generator(seeds.Uint64())
			running[i] = host.Aside(func() (trial, error) { return c.try(ctx, p, c.Limits.Steps), nil })
		}
		for i := range batch {
			batch[i], _ = (<-running[i])()
		}
		for _, t := range batch {
			if err := cmp.Or(context.Cause(ctx), t.fault()); err != nil {
				return err
			}
			c.count(t)
			if c.consider(ctx, t) {
				return nil
			}
		}
		if c.Progress != nil {
			c.Progress(c.found.Generated, c.Programs)
		}
	}
	return context.Cause(ctx)
}

func (c *comparison) count(t trial) {
	c.found.Generated++
	a, b := t.outcomes[0], t.outcomes[1]
	if a.ended() && b.ended() {
		c.found.Ran++
	}
	if a.status == driver.Done && b.status == driver.Done {
		countUses(c.found.Constructs[:c.added], t.Text)
		if len(c.declared) > 0 {
			c.countDeclared(t.Program)
		}
	}
}

// consider shrinks a trial that shows a difference, and reports whether the search is over.
// A difference in wording alone does not end it: there may be a worse one.
func (c *comparison) consider(ctx context.Context, t trial) (over bool) {
	if t.contrast() == none || t.contrast() == inWording && c.best != nil {
		return false
	}
	if t = c.confirm(ctx, t); t.contrast() == none {
		return false
	}
	if small := c.confirm(ctx, c.shrink(ctx, t)); small.contrast() != none {
		t = small
	}
	if c.best == nil || c.best.contrast() == inWording || lines(t.Text) < lines(c.best.Text) {
		c.best = &t
	}
	c.attempts++
	return c.best.contrast() > inWording && (lines(c.best.Text) <= readable || c.attempts >= maxAttempts)
}

// confirm gives a run that seems endless much longer, and the process's memory to itself.
func (c *comparison) confirm(ctx context.Context, t trial) trial {
	if t.contrast() == inEnding {
		if t = c.try(ctx, t.Program, patience*c.Limits.Steps); ctx.Err() != nil {
			return trial{}
		}
	}
	return t
}

// shrink never gives up a plain contrast for a fainter one.
func (c *comparison) shrink(ctx context.Context, t trial) trial {
	shrink(ctx, t.Program, c.parse, func(p generate.Program) bool {
		smaller := c.try(ctx, p, min(c.Limits.Steps, max(2*margin*t.steps(), probeSteps)))
		if ctx.Err() != nil || smaller.contrast() < t.contrast() {
			return false
		}
		t = smaller
		return true
	})
	return t
}

func lines(text string) int { return strings.Count(text, "\n") }
