package machine

import (
	"math/big"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

const (
	// The host is polled after at most maxFuel steps. A step can run through all the code, so a
	// long program gets fewer: no more than would execute instructionsPerPoll instructions.
	maxFuel             = 1 << 15
	instructionsPerPoll = 1 << 25
	// Work outside the inner loop is counted too, in bytes touched.
	workPerPoll = 1 << 20
	generalWork = 64

	sparePairs = 128
	spareBytes = 32 // at least, after a string that is growing
)

// A pause is why the inner loop stopped.
type pause uint8

const (
	pauseGeneral   pause = iota // the instruction is one for general.go
	pauseStep                   // the fuel or the segment has run out, just before the instruction
	pausePairs                  // there is no spare pair
	pauseUnderflow              // the segment is empty
)

type machine struct {
	// The inner loop's state, while it is paused.
	pc    *instr
	frame frame
	fuel  int64 // the steps that it may still take

	stack
	// Pairs are allocated ahead, so that the inner loop need not call Go's allocator. They are
	// separate objects: a block of them would live, with all that it points to, as long as any one.
	spares uint
	spare  [sparePairs]*pair

	*program
	host    *host.Host
	counted int64      // the fuel when host.Steps was last brought up to date
	work    int64      // since work last led to a poll
	scratch [4]big.Int // two operands, a result, and the other half of a division
	digits  [20]byte   // of a small integer, on their way out
	built   []byte     // the latest concatenation, with room to grow
}

// Run compiles a program and runs it.
func Run(source *core.Program, h *host.Host) error {
	m := &machine{program: compile(source), host: h}
	m.start()
	defer m.countSteps()
	if err := m.refuel(); err != nil {
		return err
	}
	for {
		var err error
		switch m.loop() {
		case pauseGeneral:
			err = m.general()
		case pauseStep:
			err = m.step()
		case pausePairs:
			err = m.allocatePairs()
		case pauseUnderflow:
			if len(m.below) == 0 {
				return nil
			}
			m.popSegment()
		}
		if err != nil {
			return err
		}
	}
}

// step finishes a call or a turn of a loop that ran out of fuel or of stack.
func (m *machine) step() error {
	if m.fuel < 0 {
		if err := m.refuel(); err != nil {
			return err
		}
	}
	if m.frame.beyond(m.lastFrame) {
		return m.pushSegment()
	}
	return nil
}

// visitPair takes a step. Shared pairs let a small value be a huge tree, and a limit on steps
// must stop a walk over it.
func (m *machine) visitPair() error {
	if m.fuel--; m.fuel < 0 {
		return m.refuel()
	}
	return nil
}

func (m *machine) countSteps() {
	m.host.Steps += m.counted - m.fuel
	m.counted = m.fuel
}

// refuel polls, and grants steps up to the limit at most, so that the first one past it pauses.
func (m *machine) refuel() error {
	if err := m.poll(); err != nil {
		return err
	}
	m.fuel = min(maxFuel, int64(instructionsPerPoll/m.instructions)+1)
	if limit := m.host.Limits.Steps; limit > 0 {
		m.fuel = min(m.fuel, limit-m.host.Steps)
	}
	m.counted = m.fuel
	return nil
}

func (m *machine) poll() error {
	m.countSteps()
	m.forgetDeadFrames()
	return m.host.Poll()
}

// charge counts work that is not steps, and polls when there has been enough.
func (m *machine) charge(bytes int64) error {
	if m.work += bytes; m.work < workPerPoll {
		return nil
	}
	m.work = 0
	m.host.ExpectGarbage()
	return m.poll()
}

// reserve comes before an allocation whose size the program chooses.
func (m *machine) reserve(bytes int64) error {
	if err := m.charge(bytes); err != nil || bytes < workPerPoll {
		return err
	}
	return m.host.Reserve(bytes)
}

func (m *machine) allocatePairs() error {
	for i := range m.spare {
		m.spare[i] = new(pair)
	}
	m.spares = sparePairs
	return m.charge(sparePairs * 2 * int64(slotSize))
}
