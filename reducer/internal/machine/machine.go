package machine

import (
	"math/big"
	"time"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/interp"
	"lsem/reducer/internal/machine/ir"
	"lsem/reducer/internal/machine/native"
)

const (
	// An engine pauses after at most maxFuel steps. A step can run through all the code, so a
	// long program gets fewer: no more than would execute nodesPerPause nodes.
	maxFuel       = 1 << 16
	nodesPerPause = 1 << 27
	// The host is polled at such a pause, if pollInterval has passed.
	pollInterval = time.Millisecond
	// Work outside the engine is counted too, in bytes touched.
	workPerPoll = 1 << 20
	generalWork = 64
)

type machine struct {
	ir.State
	host.Machine
	program *ir.Program
	engine  ir.Engine
	node    *ir.Node // at which the engine has paused
	stack   stack
	memory  memory

	host    *host.Host
	counted int64     // the fuel when host.Steps was last brought up to date
	work    int64     // since work last led to a poll
	polled  time.Time // when the host last was

	divider ir.Divider
	scratch [5]big.Int // two operands, a result, the other half of a division, and a wide dividend
	digits  [20]byte   // of a small integer, on their way out
	built   []byte     // the latest concatenation, with room to grow
}

// Run compiles a program and runs it. It reports whether that was as native code.
func Run(source *core.Program, h *host.Host) (isNative bool, err error) {
	m := &machine{host: h, Machine: h.Machine()}
	m.program = ir.Lower(source, &m.Heap)
	defer m.close()
	if err := m.open(); err != nil {
		return false, err
	}
	m.engine, isNative = m.newEngine()
	defer m.engine.Close()
	globals := m.engine.Globals()
	for i := range source.Globals {
		globals[i] = heap.Unset
	}
	h.Base = host.Footprint() // a run is not charged for its code
	m.memory.excused = m.inGo()
	defer m.countSteps()
	return isNative, m.run()
}

// newEngine gives native code if it may and can, and else the interpreter.
func (m *machine) newEngine() (_ ir.Engine, isNative bool) {
	if !m.Interpret {
		if code, err := native.New(m.program); err == nil {
			return code, true
		}
	}
	return interp.New(m.program, &m.State), false
}

func (m *machine) run() error {
	holds, err := false, m.refuel()
	for err == nil {
		pause := m.engine.Resume(&m.State, holds)
		switch m.node = pause.Node; {
		case pause.Node == nil:
			return nil
		case pause.Step:
			if err = m.growStack(); err == nil {
				err = m.refuel()
			}
		default:
			holds, err = m.general()
		}
	}
	return err
}

// visitPair takes a step. Shared pairs let a small value be a huge tree, and a limit on steps
// must stop a walk over it.
func (m *machine) visitPair() error {
	if m.Fuel--; m.Fuel < 0 {
		return m.refuel()
	}
	return nil
}

func (m *machine) countSteps() {
	m.host.Steps += m.counted - m.Fuel
	m.counted = m.Fuel
}

// refuel grants steps up to the limit at most, so that the first one past it pauses, and no more
// than the stack has room for, were they all calls.
func (m *machine) refuel() error {
	m.countSteps()
	fuel := min(maxFuel, int64(nodesPerPause/m.program.Nodes)+1, m.callsLeft())
	if limit := m.host.Limits.Steps; limit > 0 {
		if fuel = min(fuel, limit-m.host.Steps); fuel < 0 {
			return host.TooManySteps(limit)
		}
	}
	m.Fuel, m.counted = fuel, fuel
	if time.Since(m.polled) < pollInterval {
		return nil
	}
	return m.poll()
}

func (m *machine) poll() error {
	m.countSteps()
	m.excuseRegions()
	m.polled = time.Now()
	return m.host.Poll()
}

// charge counts work that is not steps, and polls when there has been enough.
func (m *machine) charge(bytes int64) error {
	if m.work += bytes; m.work < workPerPoll {
		return nil
	}
	m.work = 0
	return m.poll()
}
