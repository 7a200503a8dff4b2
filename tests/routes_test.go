// Package tests runs lsem from end to end. Its central claim is that every route from a program
// to a result prints the same bytes.
package tests

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"lsem/internal/pipeline/driver"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/internal/testkit"
)

// A program is a text, and what to run it on.
type program struct {
	name, text, input string
	args              []string
	semantics         string // a variant or a file, if not the language's own
	machine           host.Machine
}

// An outcome is what a run showed.
type outcome struct {
	output string
	status driver.Status
	error  string // the first line of the error, without the warnings before it
}

var errorLine = regexp.MustCompile(`(?m)^\S+ error: .*`)

// perform does one action of the command.
func (p program) perform(t *testing.T, action string) outcome {
	return p.request(t, driver.Request{Actions: []string{action}})
}

func (p program) request(t *testing.T, request driver.Request) outcome {
	request.Name, request.Source, request.Args = p.name, strings.NewReader(p.text), p.args
	request.Semantics, request.ReadFile = p.semantics, os.ReadFile
	request.Timeout = time.Minute // a fault should fail the test, and not hang it
	var out, errors strings.Builder
	result := driver.Run(host.WithMachine(core.Verifying(t.Context()), p.machine), request, driver.Streams{In: strings.NewReader(p.input), Out: &out, Err: &errors})
	return outcome{out.String(), result.Status, errorLine.FindString(errors.String())}
}

// A route is a way from a program to its outcome.
type route struct {
	name string
	run  func(program, *testing.T) outcome

	narrow bool // it may stop where an integer outgrows 32 bits
	moved  bool // its errors are placed in another file
	slow   bool // it may stop at literalSteps
}

// literalSteps is about a second's work.
const literalSteps = 30_000_000

var (
	evalRoute      = route{name: "eval", run: program.eval}
	literalRoute   = route{name: "literal", run: program.literal, slow: true}
	termRoute      = route{name: "term", run: program.savedTerm, moved: true}
	simulatorRoute = route{name: "simulator", run: program.simulator, narrow: true}
	tinyHeapRoute  = route{name: "tiny heap", run: program.tinyHeap, narrow: true}
	spimRoute      = route{name: "spim", run: program.spim, narrow: true}
)

// machineRoutes are the fast machine's other ways to run what evalRoute does.
var machineRoutes = []route{
	onMachine("interpreter", host.Machine{Interpret: true}),
	onMachine("collecting", host.Machine{AlwaysCollect: true}),
	onMachine("collecting interpreter", host.Machine{Interpret: true, AlwaysCollect: true}),
}

func onMachine(name string, machine host.Machine) route {
	return route{name: name, run: func(p program, t *testing.T) outcome { p.machine = machine; return p.eval(t) }}
}

func (p program) eval(t *testing.T) outcome      { return p.perform(t, "eval") }
func (p program) simulator(t *testing.T) outcome { return p.perform(t, "run-mips") }

func (p program) tinyHeap(t *testing.T) outcome {
	return p.request(t, driver.Request{Actions: []string{"run-mips"}, TinyHeap: true})
}

func (p program) literal(t *testing.T) outcome {
	return p.request(t, driver.Request{Literal: true, Limits: host.Limits{Steps: literalSteps}})
}

func (p program) savedTerm(t *testing.T) outcome {
	printed := p.perform(t, "print-term")
	if printed.status != driver.Done {
		return printed
	}
	return program{name: "saved.lam", text: printed.output, input: p.input}.eval(t)
}

func (p program) spim(t *testing.T) outcome {
	compiled := p.perform(t, "mips")
	if compiled.status != driver.Done {
		return compiled
	}
	return outcomeOf(testkit.SPIM(t, compiled.output, p.input))
}

func outcomeOf(ran testkit.Outcome) outcome {
	return outcome{ran.Stdout, driver.Status(ran.Status), errorLine.FindString(ran.Stderr)}
}

// agree checks that the route gave got where want was due, as far as it can. It reports whether
// the route ran to the end.
func (r route) agree(t *testing.T, want, got outcome) (whole bool) {
	t.Helper()
	if r.narrow && strings.Contains(got.error, "integer overflow") || r.slow && strings.Contains(got.error, "step limit") {
		assert.True(t, strings.HasPrefix(want.output, got.output), "%s stopped early, after %q, which does not start %q", r.name, got.output, want.output)
		return false
	}
	if r.moved {
		_, want.error, _ = strings.Cut(want.error, " error: ")
		_, got.error, _ = strings.Cut(got.error, " error: ")
	}
	assert.Equal(t, want, got, "by the route %s", r.name)
	return true
}
