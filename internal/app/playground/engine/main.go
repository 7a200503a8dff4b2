//go:build js && wasm

// Engine is the playground's Go code for the static site. It runs in a worker, page/site/worker.js,
// to which it gives one function:
//
//	lsemAnswer(question, seconds, printed, answered)
//
// The question is a views.Question in JSON, and its run may take so many seconds. printed is called with each piece of output,
// and then answered with a views.Answer in JSON, or with "" and the reason for refusing the question.
package main

import (
	"context"
	"encoding/json"
	"runtime/debug"
	"syscall/js"
	"time"

	"lsem/internal/app/playground/views"
	"lsem/internal/run/host"
)

func main() {
	debug.SetMaxStack(host.MaxStack)
	debug.SetGCPercent(400) // the collector has no thread of its own here
	debug.SetMemoryLimit(2 * views.DefaultMemory)
	js.Global().Set("lsemAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go func() { // a callback may not wait
			if answer, err := answer(args[0].String(), time.Duration(args[1].Float()*float64(time.Second)), printer{args[2]}); err != nil {
				args[3].Invoke("", err.Error())
			} else {
				args[3].Invoke(string(answer))
			}
		}()
		return nil
	}))
	select {}
}

func answer(question string, timeout time.Duration, echo printer) ([]byte, error) {
	task := views.Task{Limits: host.Limits{Memory: views.DefaultMemory}, Timeout: timeout}
	if err := json.Unmarshal([]byte(question), &task.Question); err != nil {
		return nil, err
	}
	if err := task.Validate(); err != nil {
		return nil, err
	}
	return json.Marshal(task.Answer(context.Background(), echo))
}

// A printer hands output to the page, which keeps it in case the worker has to be ended.
type printer struct{ printed js.Value }

func (p printer) Write(output []byte) (int, error) {
	bytes := js.Global().Get("Uint8Array").New(len(output))
	js.CopyBytesToJS(bytes, output)
	p.printed.Invoke(bytes)
	return len(output), nil
}
