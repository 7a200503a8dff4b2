//go:build !linux || !(amd64 || arm64)

package native

import (
	"errors"

	"lsem/reducer/internal/machine/heap"
)

// Here there is no native code, and New fails before it needs the rest.
var newAssembler = assemblers[""]

func enter(code, control heap.Word)  {}
func mapCode([]byte) ([]byte, error) { return nil, errors.ErrUnsupported }
func unmapCode([]byte)               {}
