package host

import (
	"fmt"
	"runtime"
	"runtime/metrics"
)

const (
	// leastMemory is granted under any limit. It covers what a machine needs to start.
	leastMemory = 1 << 20
	// leastGarbage is allowed to pile up under any limit, as Go itself would let it.
	leastGarbage = 4 << 20
	ballastBytes = 12 << 20
)

// Start begins a run. What lsem holds by now, such as the program's code, is not charged to it.
func (h *Host) Start() {
	if Footprint()-h.Base > max(h.Limits.Memory/16, leastGarbage) {
		runtime.GC()
	}
	h.Base, h.collectAt = Footprint(), 0
}

// ExpectGarbage serves a run that makes much and keeps little. Go collects each time that the heap
// doubles, which is then far too often. A ballast, never touched, makes the heap seem larger.
func (h *Host) ExpectGarbage() {
	if h.ballast == nil {
		h.ballast = make([]byte, min(ballastBytes, h.Limits.Memory/64))
	}
}

// Reserve reports whether size more bytes would pass the limit on memory.
// Machines call it before one large allocation.
func (h *Host) Reserve(size int64) error {
	if h.fits(size, max(h.Limits.Memory, leastMemory)) {
		return nil
	}
	return outOfMemory(h.Limits.Memory, "")
}

// fits reports whether what is live above Base leaves room for size more bytes under limit.
func (h *Host) fits(size, limit int64) bool {
	if Footprint()+size <= max(h.Base+limit, h.collectAt) {
		return true
	}
	runtime.GC()
	live := Footprint()
	if live+size > h.Base+limit {
		return false
	}
	h.collectAt = live + max(limit/2, leastGarbage)
	return true
}

func outOfMemory(limit int64, when string) *LimitError {
	return &LimitError{Message: fmt.Sprintf("memory limit reached%s: %.6g MiB (--max-memory)", when, float64(limit)/(1<<20))}
}

// Footprint is the size of the process's heap and stacks, garbage included.
func Footprint() int64 { return measure(heapMetric) + measure(stacksMetric) }

const (
	heapMetric   = "/memory/classes/heap/objects:bytes"
	stacksMetric = "/memory/classes/heap/stacks:bytes"
)

func measure(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
