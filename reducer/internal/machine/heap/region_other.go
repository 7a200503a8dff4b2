//go:build !linux

package heap

// RegionsInGo reports whether regions are part of Go's heap, and so of what the host measures.
const RegionsInGo = true

// NewRegion takes size bytes from Go's heap, which aligns a large object on a page and never moves it.
func NewRegion(size Word) (Region, error) { return Region{make([]byte, size)}, nil }

// Free gives the region back, and leaves r empty.
func (r *Region) Free() { r.bytes = nil }
