package driver

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"lsem/grammar/source"
	"lsem/internal/run/host"
)

// A Status is the command's exit status.
type Status int

// The statuses. The last two are those that a shell gives to SIGINT and SIGPIPE.
const (
	Done        Status = 0
	Failed      Status = 1 // the program stopped on a run-time error, or a step does not hold
	Misused     Status = 2 // a wrong request, or a file that cannot be read or written
	Refused     Status = 3 // before running
	Limited     Status = 4 // a run reached a limit
	Internal    Status = 70
	Interrupted Status = 130
	PipeClosed  Status = 141
)

// A usageError is a request that makes no sense.
type usageError struct{ message, hint string }

func (e *usageError) Error() string { return e.message }

// An internalError is a fault of lsem's own.
type internalError struct{ cause string }

func (e *internalError) Error() string {
	line, _, _ := strings.Cut(e.cause, "\n")
	return "internal error (" + line + "); please report it, with the program and the command"
}

// errReported says that compiled code has failed, and has printed its own message.
var errReported = errors.New("the compiled program failed")

// Recover, when deferred, turns a panic into an error.
func Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = &internalError{fmt.Sprint(cause)}
	}
}

// conclude reports the error with which the job ended, if any, and sets the status.
func (j *job) conclude(err error) {
	status, diagnostics := Explain(err)
	j.result.Status = status
	j.report(diagnostics)
}

// report shows diagnostics, after the results so far.
func (j *job) report(diagnostics source.Diagnostics) {
	_ = j.flush()
	j.result.Diagnostics = append(j.result.Diagnostics, diagnostics...)
	fmt.Fprint(j.errors, diagnostics.Render(j.Colour))
}

// Explain gives the status that an error deserves, and what to tell the user.
func Explain(err error) (Status, source.Diagnostics) {
	var (
		several  source.Diagnostics
		one      *source.Diagnostic
		steps    *stepError
		failure  *host.Failure
		limit    *host.LimitError
		usage    *usageError
		internal *internalError
		file     *fs.PathError
	)
	switch {
	case err == nil:
		return Done, nil
	case errors.Is(err, errReported):
		return Failed, nil
	case errors.As(err, &steps):
		return steps.status(), abridge(steps.Diagnostics)
	case errors.As(err, &failure):
		return Failed, source.Diagnostics{describe(failure)}
	case errors.As(err, &several):
		return Refused, abridge(several)
	case errors.As(err, &one):
		return Refused, source.Diagnostics{one}
	case errors.As(err, &limit):
		return Limited, source.Diagnostics{describeLimit(limit)}
	case errors.Is(err, context.DeadlineExceeded):
		return Limited, source.Diagnostics{{Message: "time limit reached"}}
	case errors.Is(err, context.Canceled):
		return Interrupted, source.Diagnostics{{Message: "interrupted"}}
	case isClosedPipe(err):
		return PipeClosed, nil
	case errors.As(err, &internal):
		return Internal, source.Diagnostics{{Message: internal.Error()}}
	case errors.As(err, &usage):
		return Misused, source.Diagnostics{{Message: usage.message, Hint: usage.hint}}
	case errors.As(err, &file):
		return Misused, source.Diagnostics{{Message: fmt.Sprintf("cannot %s %s: %v", file.Op, file.Path, file.Err)}}
	}
	return Misused, source.Diagnostics{{Message: err.Error()}}
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // as Windows numbers them
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// maxDiagnostics bounds what one stage reports.
const maxDiagnostics = 100

// abridge keeps the first diagnostics, and counts the others in one more, which is an error if any of them is.
func abridge(all source.Diagnostics) source.Diagnostics {
	if len(all) <= maxDiagnostics {
		return all
	}
	rest := all[maxDiagnostics:]
	return append(all[:maxDiagnostics:maxDiagnostics], &source.Diagnostic{
		Warning: !slices.ContainsFunc(rest, func(d *source.Diagnostic) bool { return !d.Warning }),
		Message: fmt.Sprintf("and %d more, past the limit of %d diagnostics", len(rest), maxDiagnostics),
	})
}

// describe places a run-time error in the program. Where the fault may well be an equation's,
// it cites that too.
func describe(f *host.Failure) *source.Diagnostic {
	d := &source.Diagnostic{Message: f.Message}
	if f.Site == nil {
		return d
	}
	d.Pos = f.Site.Pos
	if f.Site.Equation.IsValid() && (f.Site.Custom || strings.HasPrefix(f.Message, host.WantFunction)) {
		d.Notes = []source.Note{{Pos: f.Site.Equation, Message: "in this equation"}}
	}
	return d
}

// describeLimit places a limit at the call that went too deep, if it is known. An equation of the
// user's that makes that call may be the one that recurses.
func describeLimit(limit *host.LimitError) *source.Diagnostic {
	d := describe(&host.Failure{Site: limit.Site, Message: limit.Message})
	if d.Notes != nil {
		d.Hint = "if the equations recurse here, note that arguments are evaluated first: take a fixed point with `fix` or `!`, not with Y"
	}
	return d
}
