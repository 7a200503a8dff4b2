package interp

import (
	"math/bits"
	"unsafe"

	"lsem/reducer/internal/machine/heap"
)

// What the loop calls. Each is small enough to be inlined.

// to is its argument, which is mostly the instruction after this one in memory. Asking whether it
// is lets the processor guess, and go on without waiting for the load.
func (in *instr) to(successor *instr) *instr {
	if after := (*instr)(unsafe.Add(unsafe.Pointer(in), unsafe.Sizeof(*in))); after == successor {
		return after
	}
	return successor
}

func (in *instr) onward() *instr { return in.to(in.next) }

func (in *instr) branch(holds bool) *instr {
	if holds {
		return in.to(in.next)
	}
	return in.to(in.other)
}

// productHigh is the upper half of the product of a signed x and an unsigned y.
func productHigh(x, y heap.Word) heap.Word {
	high, _ := bits.Mul64(uint64(x), uint64(y))
	return heap.Word(high) - x>>63&y
}

// quotient is the plain integer x / k, by way of the reciprocal.
func (in *instr) quotient(x heap.Word) heap.Word { return productHigh(x, in.factor)>>(in.c&63) - x>>63 }

// areShort reports whether a division can be one of 32 bits, which many processors do much faster.
func areShort(x, y heap.Word) bool { return (x|y)&^0xFFFFFFFE == 0 && uint32(y) != 0 }

// limit is the bound of an opWithin: k if it has no slot b, and else b or, if c is set, b's length.
func (in *instr) limit(f frame) heap.Word {
	if in.b == 0 {
		return in.k
	} else if in.c == 0 {
		return *f.slot(in.b)
	}
	return length(*f.slot(in.b))
}

// within reports whether i is an integer from 0 to n-1.
func within(i, n heap.Word) bool { return uint64(i) < uint64(n) && i.IsSmall() }

func length(array heap.Word) heap.Word {
	if array == heap.Nil {
		return 0
	}
	return *heap.At(array - heap.ArrayTag)
}

func element(array, i heap.Word) *heap.Word {
	return heap.At(array + i*(heap.WordSize/2) + (heap.WordSize - heap.ArrayTag))
}
