// Package isolate runs a command of lsem in a process of its own.
//
// The limit on memory measures a whole process, so runs that share one can fail each other, and
// none can be stopped by force. Whoever runs other people's programs side by side does it here.
package isolate

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"

	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

const (
	// grace is how long a child may outlast its time limit before it is killed.
	grace = 3 * time.Second
	// maxReport leaves room for all the output that --json keeps, escaped.
	maxReport = 160 << 20
	maxErrors = 64 << 10
)

// A Command is what a child is to do.
type Command struct {
	Args    []string  // those of lsem
	Env     []string  // NAME=value, besides this process's own
	Input   io.Reader // nil for none
	Timeout time.Duration
}

// Run gives the report of a child, which gets --json and --timeout besides its arguments. Its
// errors are those of Ask.
func Run(ctx context.Context, c Command) (*report.Report, error) {
	c.Args = append([]string{"--json", "--timeout=" + c.Timeout.String()}, c.Args...)
	return Ask[report.Report](ctx, c, maxReport)
}

// Ask gives the JSON object that a child prints, in at most limit bytes. The child is killed when
// ctx ends, and the error is then ctx's cause. Any other error says how it came to print no object.
func Ask[Object any](ctx context.Context, c Command, limit int) (*Object, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeoutCause(ctx, c.Timeout+grace, host.TooLong(c.Timeout))
	defer cancel()
	child := exec.CommandContext(ctx, self, c.Args...)
	stdout, stderr := &host.Capture{Limit: limit}, &host.Capture{Limit: maxErrors}
	child.Stdin, child.Stdout, child.Stderr = c.Input, stdout, stderr
	child.Env = append(append(os.Environ(), c.Env...), "GOMAXPROCS=1") // or its garbage collector would take the others' processors
	child.WaitDelay = grace
	err = child.Run()

	var object Object
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case json.Unmarshal([]byte(stdout.String()), &object) == nil:
		return &object, nil
	case stdout.Full():
		return nil, host.TooMuchOutput(limit)
	case child.ProcessState == nil:
		return nil, err
	}
	complaint, _, _ := strings.Cut(stderr.String(), "\n")
	return nil, fmt.Errorf("the run died (%s)", strings.TrimSuffix(child.ProcessState.String()+": "+complaint, ": "))
}
