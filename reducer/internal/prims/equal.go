package prims

import (
	"math/big"

	"lsem/internal/run/value"
)

// equal compares a and b by structure.
func (w *World) equal(a, b value.Value) (bool, error) {
	var waiting []value.Pair
	for visited := int64(1); ; visited++ {
		if err := w.visit(visited); err != nil {
			return false, err
		}
		p, ok := a.(*value.Pair)
		q, both := b.(*value.Pair)
		if ok && both {
			waiting = append(waiting, value.Pair{First: p.Second, Second: q.Second})
			a, b = p.First, q.First
			continue
		}
		if same := equalLeaves(a, b); !same || len(waiting) == 0 {
			return same, nil
		}
		next := waiting[len(waiting)-1]
		a, b, waiting = next.First, next.Second, waiting[:len(waiting)-1]
	}
}

func equalLeaves(a, b value.Value) bool {
	if x, ok := a.(*big.Int); ok {
		y, ok := b.(*big.Int)
		return ok && x.Cmp(y) == 0
	}
	return a == b && !value.IsFunction(a)
}
