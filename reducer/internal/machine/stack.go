package machine

import (
	"fmt"
	"weak"

	"lsem/internal/run/host"
)

// The stack is a chain of segments, so it grows without being copied and shrinks again.
type stack struct {
	segment *segment
	// lastFrame is the last place in the segment where any function's frame would fit.
	lastFrame frame
	below     []suspended
	// A segment's first frame was called, as far as it knows, by bottom[0]. That takes its
	// result into the segment's first slot, and goes on to bottom[1].
	bottom [2]instr
	// leave returns the value in a frame's first slot.
	leave instr
}

type segment struct {
	slots []value
	// A recursion may go up and down many times, so the segment that last followed this one is
	// used again, unless the collector has had it.
	next weak.Pointer[segment]
}

// A suspended segment ends with the start of a frame that did not fit.
type suspended struct {
	segment *segment
	frame   frame
}

const (
	firstFrame = 2 // after the result and the caller
	// The room for frames in the first segment, which is small so as to start fast, and in the others.
	firstSegmentSlots = 1 << 10
	segmentSlots      = 1 << 13
)

func (m *machine) start() {
	m.bottom = [2]instr{{k: firstFrame * word(slotSize)}, {op: opUnderflow}}
	m.leave = instr{op: opReturn}
	m.enter(&segment{slots: make([]value, firstFrame+m.mainSlots+firstSegmentSlots+m.frameSlots)})
	m.pc = m.functions[0].entry
}

func (m *machine) use(s *segment) {
	m.segment, m.lastFrame = s, frameAt(&s.slots[len(s.slots)-m.frameSlots])
}

func (m *machine) enter(s *segment) {
	m.use(s)
	m.frame = frameAt(&s.slots[firstFrame])
	m.frame.setCaller(&m.bottom[0])
}

// pushSegment moves a frame, which holds only its arguments so far, to a new segment.
func (m *machine) pushSegment() error {
	next := m.segment.next.Value()
	if next == nil {
		slots := segmentSlots + 8*m.frameSlots
		// Calls may fill most of the memory, but not all: an endless recursion is told as such.
		bytes, memory := int64(slots)*int64(slotSize), m.host.Limits.Memory
		if int64(len(m.below)+1)*bytes > memory-memory/8 {
			return &host.LimitError{Message: fmt.Sprintf(
				"depth limit reached: %d calls in progress fill %d MiB (--max-memory)", m.depth(), memory>>20)}
		}
		if err := m.reserve(bytes); err != nil {
			return err
		}
		next = &segment{slots: make([]value, slots)}
		m.segment.next = weak.Make(next)
	}
	copy(next.slots[firstFrame:firstFrame+m.frameSlots], m.segment.slots[m.frame.indexIn(m.segment.slots):])
	m.below = append(m.below, suspended{m.segment, m.frame})
	m.enter(next)
	return nil
}

// popSegment hands the result of a segment's first frame to its true caller.
func (m *machine) popSegment() {
	last := len(m.below) - 1
	top := m.below[last]
	m.below[last] = suspended{}
	m.below = m.below[:last]
	*top.frame.slot(0) = m.segment.slots[0]
	m.use(top.segment)
	m.pc, m.frame = &m.leave, top.frame
}

// depth counts the calls in progress.
func (m *machine) depth() int {
	calls := 0
	for _, s := range append(m.below, suspended{frame: m.frame}) {
		for f := s.frame; f.caller() != &m.bottom[0]; f = f.moved(-offset(f.caller().k)) {
			calls++
		}
	}
	return calls
}

// forgetDeadFrames lets the collector have what only finished calls point to.
func (m *machine) forgetDeadFrames() {
	slots := m.segment.slots
	top := m.frame.indexIn(slots) + m.frameSlots
	if len(m.below) == 0 {
		top = max(top, firstFrame+m.mainSlots)
	}
	clear(slots[min(top, len(slots)):])
}
