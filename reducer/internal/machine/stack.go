package machine

import (
	"cmp"
	"fmt"

	"lsem/internal/run/host"
	"lsem/lterm"
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// The stack is one region, filled from its end. Nothing points into it, so it grows by being copied.
// No call checks for room: the machine never grants more fuel than there is room for calls.
type stack struct {
	heap.Region
	largest heap.Word // of the frames that a call can push
	margin  heap.Word // what an engine may touch below the current frame's address
}

const (
	firstStack = 1 << 20
	// The stack grows when it has room for fewer than leastCalls calls.
	leastCalls = 64
	// blamedCalls is how many of the latest calls are searched for the one that recurses.
	blamedCalls = 1000
)

func (m *machine) openStack() (err error) {
	s := &m.stack
	s.largest = heap.WordSize
	for _, f := range m.program.Funcs[1:] {
		s.largest = max(s.largest, f.FrameSize())
	}
	// The call that runs out of fuel has its frame too, and a node may take a few slots for each operand.
	s.margin = m.program.Funcs[0].FrameSize() + 2*s.largest + heap.Word(4*m.program.MaxOperands+4)*heap.WordSize
	s.Region, err = heap.NewRegion(firstStack + s.reserve())
	m.Frame = m.bottom()
	return err
}

// reserve is the room that the stack has after any growth.
func (s *stack) reserve() heap.Word { return s.margin + 2*leastCalls*s.largest }

// bottom is the address of the first frame.
func (m *machine) bottom() heap.Word    { return m.stack.End() - heap.WordSize }
func (m *machine) stackUsed() heap.Word { return m.bottom() - m.Frame }

func (m *machine) callsLeft() int64 {
	return int64(max(m.Frame-m.stack.Start()-m.stack.margin, 0) / m.stack.largest)
}

// growStack makes room for more calls, if there is little. They may fill most of the memory, but
// not all, so that an endless recursion is told as such.
func (m *machine) growStack() error {
	used, most := m.stackUsed(), m.memory.limit/8*7&^(heap.WordSize-1)
	if used > most {
		return m.tooDeep()
	}
	if m.callsLeft() >= leastCalls {
		return nil
	}
	if used+m.memory.charged > m.memory.limit {
		if err := m.collect(0, 0); err != nil {
			return err
		}
	}
	larger, err := heap.NewRegion(min(4*m.stack.Size(), most) + m.stack.reserve())
	if err != nil {
		return err
	}
	filled := used + m.node.Block.Func.FrameSize()
	copy(heap.Words(larger.End()-filled, filled), heap.Words(m.stack.End()-filled, filled))
	m.stack.Free()
	m.stack.Region, m.Frame = larger, larger.End()-heap.WordSize-used
	return nil
}

// frames yields each frame from the latest down, with the node at which it waits.
func (m *machine) frames(yield func(heap.Word, *ir.Node) bool) {
	frame, n, bottom := m.Frame, m.node, m.bottom()
	for known := heap.Word(0); yield(frame, n) && frame != bottom; frame += n.Block.Func.FrameSize() {
		if address := *heap.At(frame); address != known {
			known, n = address, m.engine.Caller(address)
		}
	}
}

// tooDeep is the error of a full stack. It blames the commonest of the latest calls.
func (m *machine) tooDeep() error {
	var blamed *lterm.Site
	calls, counts := -1, map[*lterm.Site]int{}
	for _, n := range m.frames {
		if calls++; 0 < calls && calls <= blamedCalls && n.From.Site != nil {
			if counts[n.From.Site]++; counts[n.From.Site] > counts[blamed] {
				blamed = n.From.Site
			}
		}
	}
	return &host.LimitError{Site: cmp.Or(blamed, m.siteInForce()), Message: fmt.Sprintf(
		"depth limit reached: %d calls in progress fill %d MiB (--max-memory)", calls, m.memory.limit>>20)}
}
