package beta

import (
	"math"
	"math/bits"
	"unsafe"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// A cell is a thunk, a value, an environment or a frame of the stack. Cells are all of one size and
// hold no pointers, so they cost Go's allocator and collector nothing. Go keeps up to four fields in registers.
type cell struct {
	kind kind
	a, b ref
	n    uint32
}

// A ref is the index of a cell in the heap, or 0 for none.
type ref uint32

type kind uint32

// The kinds of cells. A thunk is overwritten by its value once that is known. Nothing else changes.
const (
	thunk kind = iota // the code n in the environment a

	// The values, in weak head normal form.
	atom    // atoms[n]: a literal, a free name, or a primitive that has no operand yet
	closure // the λ n in the environment a
	pair    // a and b
	section // a, a pure primitive or a section, with one more operand b; n are still missing
	// A fixed point is folded: the code n in the environment a. Its unfolding b is its body, with
	// itself for the bound name.
	fixedPoint
	// A glued value is a function a that came of applying a fixed point. It remembers that
	// application b, to fold back into it if a later argument leads to an undecided conditional.
	glued

	// The neutral values.
	variable    // one that the normal form binds. n is a de Bruijn level, so it never needs shifting
	stuck       // the fixed point a was inspected, and its unfolding was undecided
	application // of a to b; n is 1 if its head is a conditional
	conditional // the code n in the environment a, with the test b

	// The frames, which wait for a value.
	apply   // apply it to a
	update  // it is the value of the thunk a
	refold  // it is the unfolding of a
	choose  // it is the test of the code n in the environment a
	operand // it is operand n of the full section a; b is the primitive, applied to the values of those before

	// An environment is a list, a then b, with a second, longer link n in each cell (Myers, 1983),
	// so that reaching an index takes logarithmic time. The kind is binding plus the cells that the link passes.
	binding
)

// An atomInfo is a term with no parts.
type atomInfo struct {
	term   lterm.Term
	shape  delta.Shape
	output int // one more than its index among the normal form's atoms, or 0
}

// A heap hands out cells, and finds those that are free again by marking the others.
type heap struct {
	cells []cell
	spare []ref    // free cells, ready to be handed out
	marks []uint64 // a bit for each cell that the last collection reached
	swept int      // the words of marks whose free cells have been made spare

	atoms      []atomInfo
	spareAtoms []uint32
	// atomBytes is the size of the literals that have been made since the last collection, and
	// keptBytes that of those that it kept.
	atomBytes, keptBytes int
}

const (
	firstHeap = 1 << 12
	// A heap of cachedHeap cells stays in the processor's cache. It grows no further while half is free.
	cachedHeap = 1 << 15
)

func (h *heap) new(c cell) ref {
	r := h.spare[len(h.spare)-1]
	h.spare, h.cells[r] = h.spare[:len(h.spare)-1], c
	return r
}

func (h *heap) newAtom(t lterm.Term) ref {
	if len(h.spareAtoms) == 0 {
		h.spareAtoms, h.atoms = append(h.spareAtoms, uint32(len(h.atoms))), append(h.atoms, atomInfo{})
	}
	n := pop(&h.spareAtoms)
	h.atoms[n] = atomInfo{term: t, shape: delta.OfAtom(t)}
	h.atomBytes += delta.Size(t)
	return h.new(cell{kind: atom, n: n})
}

// sweep makes so many cells spare, and reports whether it could without a collection.
func (h *heap) sweep(wanted int) bool {
	for ; len(h.spare) < wanted && h.swept < len(h.marks); h.swept++ {
		for free := ^h.marks[h.swept]; free != 0; free &= free - 1 {
			h.spare = append(h.spare, ref(h.swept*64+bits.TrailingZeros64(free)))
		}
	}
	const someBytes = 1 << 20
	return len(h.spare) >= wanted && h.atomBytes < someBytes+h.keptBytes
}

// collect frees the cells and the atoms that no root reaches, and grows the heap if few are free.
func (h *heap) collect(limits *host.Host, roots func(reach func(ref))) error {
	clear(h.marks)
	h.marks[0], h.spare, h.swept = 1, h.spare[:0], 0
	kept, work := make([]bool, len(h.atoms)), 0
	var todo []ref
	roots(func(root ref) {
		for todo = append(todo, root); len(todo) > 0; {
			for r := pop(&todo); h.marks[r/64]&(1<<(r%64)) == 0; work += 4 {
				h.marks[r/64] |= 1 << (r % 64)
				c := h.cells[r]
				if c.kind == atom {
					kept[c.n] = true
				}
				if r = c.a; h.marks[c.b/64]&(1<<(c.b%64)) == 0 {
					todo = append(todo, c.b)
				}
			}
		}
		work++
	})
	h.spareAtoms, h.atomBytes, h.keptBytes = h.spareAtoms[:0], 0, work
	for n, isKept := range kept {
		if !isKept {
			h.atoms[n], h.spareAtoms = atomInfo{}, append(h.spareAtoms, uint32(n))
		}
		h.keptBytes += delta.Size(h.atoms[n].term)
	}
	// With twice the live cells, marking takes a constant time for each cell that is handed out.
	if size := len(h.cells); size < cachedHeap || size < work/2 {
		return h.grow(limits, max(work/2, size+size/2))
	}
	return nil
}

func (h *heap) grow(limits *host.Host, size int) error {
	words := (size + 63) / 64
	if int64(words)*64 > math.MaxUint32 {
		return &host.LimitError{Message: "memory limit reached: the normaliser's heap is full"}
	}
	if err := limits.Reserve(int64(words) * 64 * int64(unsafe.Sizeof(cell{}))); err != nil {
		return err
	}
	h.cells = append(make([]cell, 0, words*64), h.cells...)[:words*64]
	h.marks = append(h.marks, make([]uint64, words-len(h.marks))...)
	return nil
}

func (h *heap) bind(value, env ref) ref { return h.new(newBinding(h.cells, value, env)) }

func newBinding(cells []cell, value, env ref) cell {
	next := &cells[env]
	if far := &cells[next.n]; far.kind == next.kind && env != 0 {
		return cell{2*next.kind - binding + 1, value, env, far.n}
	}
	return cell{binding + 1, value, env, uint32(env)}
}

func lookUp(cells []cell, env ref, index uint32) ref {
	c := &cells[env]
	for index > 0 {
		if passed := uint32(c.kind - binding); passed <= index {
			c, index = &cells[c.n], index-passed
		} else {
			c, index = &cells[c.b], index-1
		}
	}
	return c.a
}

// shape is what a primitive sees of a value.
func (h *heap) shape(v ref) delta.Shape {
	switch c := h.cells[v]; c.kind {
	case atom:
		return h.atoms[c.n].shape
	case closure, section, glued:
		return delta.Function
	case pair:
		return delta.Pair
	}
	return nil
}

// undecided reports whether v's head is a conditional that cannot choose.
func (h *heap) undecided(v ref) bool {
	c := &h.cells[v]
	return c.kind == conditional || c.kind == application && c.n == 1
}

func (h *heap) applied(function, argument ref) ref {
	c := cell{kind: application, a: function, b: argument}
	if h.undecided(function) {
		c.n = 1
	}
	return h.new(c)
}
