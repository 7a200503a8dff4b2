package playground

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"lsem/internal/app/playground/views"
	"lsem/internal/pipeline/driver"
	"lsem/internal/pipeline/isolate"
)

// childVariable is set in the environment of the server's children. Each reads a views.Task on its
// standard input, and prints a views.Answer.
const childVariable = "LSEM_PLAYGROUND_CHILD"

// askChild always has an answer, if only that the child died.
func askChild(ctx context.Context, t views.Task) *views.Answer {
	input, _ := json.Marshal(t) // strings and numbers cannot fail
	command := isolate.Command{Env: []string{childVariable + "=1"}, Input: bytes.NewReader(input), Timeout: t.Timeout}
	answer, err := isolate.Ask[views.Answer](ctx, command, maxAnswer)
	if err == nil {
		return answer
	}
	return views.Stopped(err)
}

// WorkIfChild returns at once, unless a server started this process. Then it does its task, and exits.
func WorkIfChild() {
	if os.Getenv(childVariable) == "" {
		return
	}
	var t views.Task
	err := json.NewDecoder(os.Stdin).Decode(&t)
	if err == nil {
		debug.SetMemoryLimit(2 * max(t.Limits.Memory, views.DefaultMemory)) // so that garbage does not pile up
		err = json.NewEncoder(os.Stdout).Encode(t.Answer(context.Background(), io.Discard))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(int(driver.Internal))
	}
	os.Exit(int(driver.Done))
}
