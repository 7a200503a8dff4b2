// Package grade runs the programs of a folder against their expected results, for --test.
//
// Each program runs in a process of its own, within limits, so that whatever it does fails it alone.
package grade

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/isolate"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

// The limits on each program, unless others are given.
const (
	defaultTimeout = 10 * time.Second
	defaultMemory  = 512 << 20
)

// maxWorkers keeps the memory of all the runs within that of a laptop.
const maxWorkers = 8

// Options say how the programs are run.
type Options struct {
	Flags []string // of lsem, for each program that is evaluated
	// Semantics, unless it is "", applies to the programs in Language, in place of their own.
	Semantics, Language string

	Limits  host.Limits
	Timeout time.Duration
}

// Host has the limits of one program, for work that is done before any is run.
func (o Options) Host(ctx context.Context) (*host.Host, context.CancelFunc) {
	timeout := cmp.Or(o.Timeout, defaultTimeout)
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, host.TooLong(timeout))
	return host.New(ctx, nil, nil, host.Limits{Memory: cmp.Or(o.Limits.Memory, defaultMemory)}), cancel
}

// Run grades the cases side by side, and hands each to show, in order. If ctx ends or show fails,
// it gives the cases so far, and the cause.
func Run(ctx context.Context, cases []Case, options Options, show func(report.Case) error) (*report.Test, error) {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	graded := make([]chan func() (report.Case, error), len(cases))
	for i := range graded {
		graded[i] = make(chan func() (report.Case, error), 1)
	}
	var taken atomic.Int64
	for range min(runtime.GOMAXPROCS(0), maxWorkers) {
		workers.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(cases)) && ctx.Err() == nil; i = taken.Add(1) - 1 {
				graded[i] <- <-host.Aside(func() (report.Case, error) { return cases[i].grade(ctx, options), nil })
			}
		})
	}

	test := &report.Test{Cases: []report.Case{}}
	counts := map[report.Verdict]*int{report.Passed: &test.Passed, report.Failed: &test.Failed, report.Untested: &test.Untested}
	for _, next := range graded {
		var c report.Case
		select {
		case outcome := <-next:
			c, _ = outcome()
		case <-ctx.Done():
		}
		if ctx.Err() != nil { // a run that was cut short has not failed
			return test, context.Cause(ctx)
		}
		test.Cases = append(test.Cases, c)
		*counts[c.Verdict]++
		if err := show(c); err != nil {
			return test, err
		}
	}
	return test, nil
}

func (c Case) grade(ctx context.Context, options Options) report.Case {
	if c.language == "" {
		return report.Case{File: c.path, Verdict: report.Untested, Reason: "no program has this name"}
	}
	want, err := c.expectation()
	if err == nil && want == nil {
		return report.Case{File: c.path, Verdict: report.Untested, Reason: "no " + outputFile + " or " + errorFile + " file says what to expect"}
	}
	var got *report.Report
	if err == nil {
		got, err = c.run(ctx, options, want.normalForms != nil)
	}
	if err != nil {
		_, why := driver.Explain(err)
		return report.Case{File: c.path, Verdict: report.Failed, Reason: strings.TrimPrefix(why.Error(), "lsem: error: ")}
	}
	graded := report.Case{File: c.path, Verdict: report.Passed, Run: &report.Run{
		Status: int(got.Status), Result: got.Result, Diagnostics: got.Diagnostics, Statistics: got.Statistics,
	}}
	if graded.Reason, graded.Diff = want.judge(got); graded.Reason != "" {
		graded.Verdict = report.Failed
	}
	return graded
}

func (c Case) run(ctx context.Context, options Options, normalize bool) (*report.Report, error) {
	command := isolate.Command{Args: []string{"--normalize"}, Timeout: cmp.Or(options.Timeout, defaultTimeout)}
	if c.language == driver.Elsa {
		command.Args = nil
	} else if c.isCalculation {
		command.Args = []string{"--verify"}
	} else if !normalize {
		command.Args = slices.Clone(options.Flags)
	}
	if options.Language == c.language {
		command.Args = append(command.Args, "--semantics="+options.Semantics)
	} else if _, err := os.Stat(stem(c.path) + semanticsFile); err == nil {
		command.Args = append(command.Args, "--semantics="+stem(c.path)+semanticsFile)
	} else if len(c.declaredBy) == 1 {
		command.Args = append(command.Args, "--semantics="+c.declaredBy[0])
	} else if len(c.declaredBy) > 1 {
		return nil, fmt.Errorf("several files declare its extension (%s): choose one with --semantics", strings.Join(c.declaredBy, ", "))
	}
	if c.isCalculation && len(command.Args) == 1 { // no semantics tells its language
		command.Args = append(command.Args, "--lang="+c.language)
	}
	command.Args = append(command.Args, fmt.Sprint("--max-memory=", cmp.Or(options.Limits.Memory, defaultMemory)))
	if steps := options.Limits.Steps; steps > 0 {
		command.Args = append(command.Args, fmt.Sprint("--max-steps=", steps))
	}
	command.Args = append(command.Args, "--", c.path)

	arguments, err := c.beside(argumentsFile)
	if err != nil {
		return nil, err
	} else if arguments != nil {
		for line := range strings.Lines(plain(*arguments)) {
			if argument := strings.TrimSpace(line); argument != "" {
				command.Args = append(command.Args, argument)
			}
		}
	}
	input, err := c.beside(inputFile)
	if err != nil {
		return nil, err
	} else if input != nil {
		command.Input = strings.NewReader(plain(*input))
	}
	return isolate.Run(ctx, command)
}
