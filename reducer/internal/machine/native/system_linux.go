//go:build amd64 || arm64

package native

import (
	"runtime"
	"syscall"

	"lsem/reducer/internal/machine/heap"
)

var newAssembler = assemblers[runtime.GOARCH]

// enter calls code, with the address of the control block in rControl. It is written in Go's
// assembly language, where a function may change nearly any register.
func enter(code, control heap.Word)

// mapCode puts code where it can run. The pages are never writable and executable at once.
// Linux brings the instruction cache up to date when they become executable.
func mapCode(code []byte) ([]byte, error) {
	memory, err := syscall.Mmap(-1, 0, len(code), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		return nil, err
	}
	copy(memory, code)
	if err := syscall.Mprotect(memory, syscall.PROT_READ|syscall.PROT_EXEC); err != nil {
		unmapCode(memory)
		return nil, err
	}
	return memory, nil
}

func unmapCode(memory []byte) {
	_ = syscall.Munmap(memory) // it fails only on what Mmap did not give
}
