package trace

import (
	"errors"
	"iter"

	"lsem/internal/pipeline/inspect"
	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// A Recording is the start of a run, for a reader who steps back and forth in it.
type Recording struct {
	Steps  []Step
	Output string
	Cut    bool // the run was stopped, as the recording was full
}

// A Step is a statement and the state that it leaves, or that it has reached when the next one
// starts. A statement that changes the memory after others have run gets a second step.
type Step struct {
	Start       int // the offsets of its text, in bytes
	End         int
	Resumed     bool
	Printed     int // the bytes of Output so far
	Environment []inspect.Binding
	Memory      []inspect.Cell // by address
	Changes     []inspect.Change
	Result      string // see Options.Results
}

// The bounds of a recording: the latest names and cells of a step, and the whole output.
const (
	maxEntries = 100
	maxOutput  = 1 << 20
)

var errFull = errors.New("the recording is full")

// Record runs p with h's input and limits, for at most so many steps. It prints nothing. The
// recording holds what came before an error too.
func Record(p *lterm.Program, h *host.Host, options Options, steps int) (*Recording, error) {
	r := &recorder{Options: options, room: steps}
	err := follow(p, h, options, r)
	if errors.Is(err, errFull) {
		r.Cut, err = true, nil
	}
	r.Output = string(r.output)
	return &r.Recording, err
}

type recorder struct {
	Options
	Recording
	room   int
	output []byte
	open   *activation // that of the last step
}

func (r *recorder) Write(output []byte) (int, error) {
	if len(r.output)+len(output) > maxOutput {
		return 0, errFull
	}
	if r.output = append(r.output, output...); r.open != nil {
		r.last().Printed = len(r.output)
	}
	return len(output), nil
}

func (r *recorder) last() *Step { return &r.Steps[len(r.Steps)-1] }

func (r *recorder) add(s *activation, step Step) error {
	if len(r.Steps) >= r.room {
		return errFull
	}
	step.Start, step.End, step.Printed = s.part.Start.Offset, s.part.End, len(r.output)
	for _, env := range s.environments {
		step.Environment = append(step.Environment, latest(r.Bindings(env, nil))...)
	}
	r.Steps, r.open = append(r.Steps, step), s
	return nil
}

func (r *recorder) started(s *activation, memory value.Value) error {
	if r.Results {
		return nil
	}
	return r.add(s, Step{Memory: r.cells(memory)})
}

func (r *recorder) gave(s *activation, result value.Value) error {
	return r.add(s, Step{Result: r.Datum(result)})
}

func (r *recorder) changed(s *activation, changes []inspect.Change, memory value.Value) error {
	if s != r.open {
		if err := r.add(s, Step{Resumed: true}); err != nil {
			return err
		}
	}
	step := r.last()
	step.Memory, step.Changes = r.cells(memory), append(step.Changes, changes[:min(len(changes), maxEntries-len(step.Changes))]...)
	return nil
}

func (r *recorder) cells(memory value.Value) []inspect.Cell {
	return inspect.Sorted(latest(r.Cells(memory)))
}

func latest[T inspect.Binding | inspect.Cell](all iter.Seq[T]) (some []T) {
	for entry := range all {
		if some = append(some, entry); len(some) == maxEntries {
			break
		}
	}
	return some
}
