// Package driver is the pipeline: it takes a program's text and some actions, and gives results.
//
//	text → tree → term → core → assembly
//
// A job holds one request. Its stages (stages.go) are computed when an action first asks for
// them, and once. An action (actions.go) is a row of a table and a function of the job. Whatever
// goes wrong comes back as an error, which conclude (failure.go) turns into diagnostics and a status.
//
// The package has no state of its own and opens no file, so jobs may run side by side.
package driver

import (
	"context"
	"io"
	"io/fs"
	"sync"
	"time"

	"lsem/grammar/source"
	"lsem/internal/pipeline/trace"
	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/sem"
)

// A Request is a program and what to do with it.
type Request struct {
	Name     string    // of the program's file, for messages
	Source   io.Reader // the program, in any encoding that source.Decode knows; nil for none
	Language string    // "" for the one that Name's extension tells; with no program, that of Semantics, or src
	Args     []string  // the program's arguments
	Main     string    // the function to call, where a language lets one choose

	// Semantics is a shipped variant or a file, or "" for the language's own equations.
	Semantics string
	// ReadFile reads the files that Semantics names. If it is nil, only shipped names work.
	ReadFile func(path string) ([]byte, error)
	// ReadDir lists a folder in which to look for the file that declares the language. If it is nil, none is looked for.
	ReadDir func(folder string) ([]fs.DirEntry, error)
	// Loaded stands for Semantics, and saves those who make many requests from loading it each time.
	Loaded *sem.Semantics

	Actions []string // the names of some Actions; none means "eval"
	Literal bool     // evaluate on the reference machine
	Memory  *bool    // whether the final memory is printed; nil leaves that to the language
	ASCII   bool
	LaTeX   bool // for the equations, or a derivation
	Colour  bool // in diagnostics
	// Attended says that a person reads the diagnostics as they come, and so may be given hints and news of a slow run.
	Attended bool

	// Transitions has the action "trace" show each transition of the reference machine. Record has
	// it print nothing, and put at most so many statements in the Result instead.
	Transitions bool
	Record      int

	// Link has the Result keep what ties the stages to the program. The action "mips" then puts its
	// text there, and prints nothing.
	Link bool

	Compact      bool // no code is copied for speed
	WindowErrors bool // compiled code writes its errors on the console, which a simulator's window shows
	TinyHeap     bool // compiled code collects its garbage all the time, for tests

	Alone     bool // the job has the process to itself, and so may pace Go's collector
	SkipSizes bool // nobody will read the size of the term, which takes a walk over all of it

	Limits  host.Limits
	Timeout time.Duration // of the whole request; 0 for none
}

// Streams are a job's input, its results and its diagnostics. A nil stream is empty, or discards.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer
}

// A Result says how a job ended.
type Result struct {
	Status      Status
	Diagnostics source.Diagnostics // those that were written to Err, warnings included
	Stats       Stats
	Remarks     []core.Remark    // on what stayed in the core
	Recording   *trace.Recording // see Request.Record
	Links       Links            // see Request.Link
}

// A job is one request under way.
type job struct {
	Request
	ctx       context.Context
	semantics *sem.Semantics // nil for Lambda
	host      *host.Host     // all results go through it, so that they stay in order
	errors    io.Writer
	result    Result
	stages
	lastAction bool // no later action will need the stages that this one has passed
	staging    bool // some stage is waiting for those before it, or at work
}

// Run performs the request's actions in pipeline order, as far as the first that fails.
func Run(ctx context.Context, request Request, streams Streams) Result {
	if request.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, request.Timeout, host.TooLong(request.Timeout))
		defer cancel()
	}
	if streams.Err == nil {
		streams.Err = io.Discard
	}
	streams, hint := watchForFunctions(request, streams)
	result := RunOn(host.New(ctx, streams.In, streams.Out, request.Limits), request, streams.Err)
	hint(result)
	return result
}

// RunOn is Run with the input, the output and the limits of h, in place of the request's.
func RunOn(h *host.Host, request Request, errors io.Writer) Result {
	j := &job{Request: request, ctx: h.Context(), errors: errors, host: h}
	err := j.perform()
	if lost := j.flush(); err == nil {
		err = lost
	}
	j.conclude(err)
	return j.result
}

// flush writes out the results so far. A failure to write lasts, so the last flush meets it too.
func (j *job) flush() (err error) {
	defer Recover(&err)
	return j.host.Flush()
}

func (j *job) perform() (err error) {
	defer Recover(&err)
	if err := j.settleCalculation(); err != nil {
		return err
	}
	if err := j.settleLanguage(); err != nil {
		return err
	}
	if j.Language == Elsa {
		return j.checkReductions()
	}
	if err := j.loadSemantics(); err != nil {
		return err
	}
	j.file = sync.OnceValues(j.decode)
	j.connect()
	actions, err := j.chosenActions()
	if err != nil {
		return err
	}
	unlinked := j.link()
	for i, action := range actions {
		if err := j.host.FreshLine(); err != nil {
			return err
		}
		j.host.Steps, j.lastAction = 0, i == len(actions)-1
		if err := action.perform(j); err != nil {
			return err
		}
	}
	return unlinked
}
