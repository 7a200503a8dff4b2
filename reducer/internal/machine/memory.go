package machine

import (
	"math"

	"lsem/reducer/internal/machine/heap"
)

// When to collect, and what a run is charged.
//
// The charge is the stack in use, the live objects, and what the host measures of Go's heap, where
// strings and big integers are. An object other than an array counts twice, for its copy.

const (
	// After a collection there is room for roomFactor times what it had to visit, so that its cost
	// is spread over that many allocations. While that fits a cache, a larger factor comes cheap.
	roomFactor      = 2
	smallRoomFactor = 16
	smallRoom       = 8 << 20
	leastRoom       = 256 << 10

	// leastMemory is granted under any limit.
	leastMemory = 1 << 20

	// Collecting at every allocation takes quadratic time, so it ends after it has visited
	// forcedWork bytes, with collectionWork more for each collection.
	forcedWork     = 32 << 20
	collectionWork = 256
)

type memory struct {
	limit   heap.Word
	charged heap.Word // for objects, at the last collection
	// allowance is how many more bytes of strings and big integers may be made before a collection.
	allowance heap.Word
	visited   heap.Word // by forced collections
	excused   heap.Word // see excuseRegions
}

func (m *machine) open() error {
	m.memory.limit = heap.Word(max(m.host.Limits.Memory, leastMemory))
	if err := m.Heap.Open(); err != nil {
		return err
	}
	m.allow(0, leastRoom)
	return m.openStack()
}

func (m *machine) close() {
	m.Heap.Close()
	m.stack.Free()
	m.excuseRegions()
}

// inGo is how much of Go's heap the machine's regions take.
func (m *machine) inGo() heap.Word {
	if heap.RegionsInGo {
		return m.Heap.Reserved() + m.stack.Size()
	}
	return 0
}

// excuseRegions keeps the host from charging for whole regions, where they are part of Go's heap.
func (m *machine) excuseRegions() {
	m.host.Base += int64(m.inGo() - m.memory.excused)
	m.memory.excused = m.inGo()
}

func (m *machine) allow(object, room heap.Word) {
	if m.AlwaysCollect {
		room = 0
	}
	m.Heap.Allow(object + room)
	m.memory.allowance = room
}

// reserveObject comes before the allocation of an object. It may move all the others.
func (m *machine) reserveObject(size heap.Word) error {
	if !m.Heap.Fits(size) {
		if err := m.collect(size, 0); err != nil {
			return err
		}
	}
	return m.charge(int64(size))
}

// reserveHandle comes before the making of a string or a big integer. It may move all objects, and
// keeps of the handles in hand only the node's operands.
func (m *machine) reserveHandle(bytes int) error {
	size := heap.Word(bytes + heap.HandleSize)
	if m.memory.allowance -= size; m.memory.allowance < 0 {
		m.host.ExpectGarbage()
		if err := m.collect(0, size); err != nil {
			return err
		}
	}
	return m.charge(int64(size))
}

// collect makes room for an object and a handle of the given sizes, if the limit allows.
func (m *machine) collect(object, handle heap.Word) error {
	limit, used := m.memory.limit, m.Heap.Used()
	if object > limit {
		return m.afford(object)
	}
	live, err := m.Heap.Collect(object+min(m.room(used), limit/2), m.roots, m.poll)
	if err != nil {
		return err
	}
	if m.AlwaysCollect {
		m.Heap.Spoil(used)
		m.memory.visited += live.Objects + live.Handles + m.stackUsed() + collectionWork
		m.AlwaysCollect = m.memory.visited < forcedWork
	}
	m.memory.charged = 2*live.Objects - live.Arrays + object
	total := m.memory.charged + m.stackUsed() + handle
	if total+live.Handles > limit/8 {
		m.Heap.Trim()
		if err := m.afford(total); err != nil {
			return err
		}
	}
	left := max(limit-total-live.Handles, limit/4) / 2
	m.allow(object, min(m.room(live.Objects+live.Handles+object), left))
	return nil
}

// room is how much may be allocated between collections that visit so many bytes of the heap.
func (m *machine) room(visited heap.Word) heap.Word {
	visited += m.stackUsed() + heap.Word(m.program.Globals)*heap.WordSize
	return max(leastRoom, min(smallRoomFactor*visited, smallRoom), roomFactor*visited)
}

// afford reports whether so many bytes, with what is in Go's heap, pass the limit.
func (m *machine) afford(bytes heap.Word) error {
	m.excuseRegions()
	if bytes > m.memory.limit {
		bytes = math.MaxInt64 / 2 // the host leaves some slack for Go's garbage, and this is none
	}
	err := m.host.Reserve(int64(bytes))
	if err != nil && m.stackUsed() > m.memory.limit/2 {
		return m.tooDeep()
	}
	return err
}

// roots are the globals, what each frame keeps, and the operands of the node in hand.
func (m *machine) roots(c *heap.Collector) {
	globals := m.engine.Globals()
	for i := range globals {
		c.Keep(&globals[i])
	}
	for _, arg := range m.node.Args {
		if !arg.IsConst() {
			c.Keep(m.node.Block.Func.Slot(arg.Value).In(m.Frame))
		}
	}
	for frame, n := range m.frames {
		for _, slot := range n.Kept() {
			c.Keep(slot.In(frame))
		}
	}
}
