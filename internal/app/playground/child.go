package playground

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"runtime/debug"
	"time"

	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/isolate"
	"lsem/internal/pipeline/report"
	"lsem/internal/run/host"
)

// childVariable is set in the environment of the server's children.
const childVariable = "LSEM_PLAYGROUND_CHILD"

// A task is what a child reads on its standard input. It prints an Answer.
type task struct {
	Question
	Limits  host.Limits
	Timeout time.Duration
}

// askChild always has an answer, if only that the child died.
func askChild(ctx context.Context, t task) *Answer {
	input, _ := json.Marshal(t) // strings and numbers cannot fail
	command := isolate.Command{Env: []string{childVariable + "=1"}, Input: bytes.NewReader(input), Timeout: t.Timeout}
	answer, err := isolate.Ask[Answer](ctx, command, maxAnswer)
	if err == nil {
		return answer
	}
	status, diagnostics := driver.Explain(err)
	if status != driver.Limited {
		status = driver.Internal
	}
	return &Answer{Result: report.ResultOf(status), Diagnostics: newTexts(Question{}).diagnostics(diagnostics)}
}

// WorkIfChild returns at once, unless a server started this process. Then it does its task, and exits.
func WorkIfChild() {
	if os.Getenv(childVariable) == "" {
		return
	}
	var t task
	err := json.NewDecoder(os.Stdin).Decode(&t)
	if err == nil {
		debug.SetMemoryLimit(2 * max(t.Limits.Memory, defaultMemory)) // so that garbage does not pile up
		err = json.NewEncoder(os.Stdout).Encode(t.answer(context.Background()))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(int(driver.Internal))
	}
	os.Exit(int(driver.Done))
}
