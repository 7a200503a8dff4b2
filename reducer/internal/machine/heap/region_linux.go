package heap

import (
	"fmt"
	"math"
	"syscall"

	"lsem/internal/run/host"
)

// RegionsInGo reports whether regions are part of Go's heap, and so of what the host measures.
const RegionsInGo = false

// hugePages is the size from which a region is worth backing with large pages, each of which
// saves hundreds of faults.
const hugePages = 8 << 20

// NewRegion asks the system for size bytes. A page costs nothing until it is touched.
func NewRegion(size Word) (Region, error) {
	bytes, err := syscall.Mmap(-1, 0, int(min(size, math.MaxInt)),
		syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON|syscall.MAP_NORESERVE)
	if err != nil {
		return Region{}, &host.LimitError{Message: fmt.Sprintf("memory limit reached: the system refuses %d MiB more", size>>20)}
	}
	if size >= hugePages {
		_ = syscall.Madvise(bytes, syscall.MADV_HUGEPAGE) // only advice
	}
	return Region{bytes}, nil
}

// Free gives the region back, and leaves r empty.
func (r *Region) Free() {
	if r.bytes != nil {
		_ = syscall.Munmap(r.bytes) // it fails only on what Mmap did not give
	}
	r.bytes = nil
}
