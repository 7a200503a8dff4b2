package host

import (
	"runtime"
	"runtime/debug"
)

// A Growth is how far the heap may grow in a stage before Go collects it, in per cent.
type Growth int

// The growths. Most of what most stages make lives until the next one ends, so to collect meanwhile finds little.
const (
	Often  Growth = 100
	Seldom Growth = 300
	Never  Growth = -1 // for a stage that makes no garbage; the limit on memory still holds
)

// muchMade is what a stage must have allocated for a collection after it to be worth its time.
const muchMade = 32 << 20

// stages is what a Host remembers while it paces the collector.
type stages struct {
	usualGrowth int   // the collector's own setting
	made        int64 // the bytes that had been allocated when the latest stage began
}

// StartStage collects what the stage before has left, if that may be much. Until EndStages, it
// then paces the collector, which is the whole process's.
func (h *Host) StartStage(growth Growth) {
	if before := debug.SetGCPercent(int(growth)); h.stages == nil {
		h.stages = &stages{usualGrowth: before}
	}
	made := measure("/gc/heap/allocs:bytes")
	if made-h.stages.made > muchMade {
		runtime.GC()
	}
	h.stages.made = made
}

// EndStages gives the collector its own setting back.
func (h *Host) EndStages() {
	if h.stages != nil {
		debug.SetGCPercent(h.stages.usualGrowth)
		h.stages = nil
	}
}
