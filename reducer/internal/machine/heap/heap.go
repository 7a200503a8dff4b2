package heap

import "math/big"

// MaxQuick is the size in bytes of the largest object that may be allocated on a look at Limit alone.
const MaxQuick = 256

// leastSpace is the size of the first space.
const leastSpace = 1 << 20

// A Heap is the memory of one run. Its zero value is ready for the program's constants, and then for Open.
type Heap struct {
	// While Next is under Limit, an object of up to MaxQuick bytes may be put at Next.
	Next, Limit Word

	// Captures gives the number of captures of each function's closures.
	Captures []int

	space, spare Region // objects are in the first, and the next collection copies them to the second

	symbols symbols
	strings table[string]
	bigs    table[big.Int]
}

// Open makes the first space. It has no room until Allow gives some.
func (h *Heap) Open() (err error) {
	h.bigs.constants = len(h.bigs.items)
	h.space, err = NewRegion(leastSpace)
	h.Next = h.space.Start()
	return err
}

// Close frees all objects.
func (h *Heap) Close() {
	h.space.Free()
	h.spare.Free()
}

// Used is the size of all objects, dead or alive.
func (h *Heap) Used() Word { return h.Next - h.space.Start() }

// Reserved is the size of the heap's regions.
func (h *Heap) Reserved() Word { return h.space.Size() + h.spare.Size() }

// Allow sets Limit to leave so many bytes of room, or as many as the space has.
func (h *Heap) Allow(room Word) { h.Limit = min(h.Next+room, h.space.End()-MaxQuick) }

// Fits reports whether there is room for so many bytes.
func (h *Heap) Fits(size Word) bool { return h.Next+size <= h.Limit }

// New allocates an object that Fits, and gives its words for the caller to fill.
func (h *Heap) New(tag Word, words int64) (Word, []Word) {
	address := h.Next
	h.Next += SizeOf(words)
	return address + tag, Words(address, Word(words)*WordSize)
}
