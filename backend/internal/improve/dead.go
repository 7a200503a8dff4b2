// Package improve holds the passes that run between instruction selection and register allocation.
package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// RemoveDead drops the instructions whose only purpose is a result that nothing uses.
func RemoveDead(f *ir.Func) {
	// Definitions dominate their uses, so a backward pass sees every use first.
	used := make([]bool, len(f.Values))
	for _, b := range slices.Backward(f.Blocks) {
		kept := len(b.Instrs)
		for _, in := range slices.Backward(b.Instrs) {
			if in.Op.Removable() && !used[in.Dst] {
				continue
			}
			for _, arg := range in.Args {
				used[arg] = true
			}
			kept--
			b.Instrs[kept] = in
		}
		b.Instrs = b.Instrs[kept:]
	}
}
