package driver

import (
	"context"

	"lsem/backend/stack"
	"lsem/internal/pipeline/stackcode"
	"lsem/internal/run/host"
)

// The actions of the two-stack machine.

func hasStackCode(j *job) bool { return j.traits().StackCode }

func (j *job) stackCode() ([]stack.Instruction, error) {
	if j.Semantics != "" && j.Semantics != j.Language {
		return nil, &usageError{message: "the stack machine's code does not come from the equations, so --semantics cannot change it"}
	}
	t, err := j.checkedTree()
	if err != nil {
		return nil, err
	}
	return host.Watch(j.host, "compiling to stack code", func(context.Context) ([]stack.Instruction, error) {
		return stackcode.Compile(t.Root), nil
	})
}

func (j *job) printStackCode() error {
	code, err := j.stackCode()
	if err != nil {
		return err
	}
	for _, instruction := range code {
		if err := j.host.Print(instruction.String() + "\n"); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) runStack() error {
	machine := stack.Run
	if j.wants("trace") {
		machine = stack.Trace
	}
	return runOn(j, machine, j.stackCode)
}
