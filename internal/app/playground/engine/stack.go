//go:build js && wasm

package main

import "unsafe"

// Go keeps its frames in WebAssembly's memory, where they can grow, but each call also takes a frame
// of the browser's own stack, which holds only some thousands. The stages recurse along a row of
// statements, and would overflow it.
//
// When a goroutine is preempted, though, Go unwinds the browser's stack, and later resumes the
// innermost function alone. So the site is compiled with -d=maymorestack=main.unwindIfDeep, which
// calls this function at the start of each of lsem's own, and no stage need know of the matter.

// deepest is how far Go's stack may grow between two unwindings. A frame takes at least 16 bytes.
const deepest = 8 << 10

// shallowest is the highest address that the stack has had since the last unwinding.
var shallowest uintptr

//go:linkname unwindIfDeep
//go:nosplit
func unwindIfDeep() {
	var local byte
	here := uintptr(unsafe.Pointer(&local))
	if here > shallowest {
		shallowest = here
	} else if shallowest-here > deepest {
		shallowest = here
		preemptSoon()
	}
}

var _ = unwindIfDeep // nothing calls it by name

// preemptSoon is the runtime's own hook for that flag: the stack check that follows it preempts.
//
//go:linkname preemptSoon runtime.mayMoreStackPreempt
func preemptSoon()
