package heap

import "math/bits"

// The collector is Cheney's. It copies what the roots point to into the spare space, and then scans
// that space, copying what each word there points to, until the scan catches up. Its time goes
// with what is alive, so an object that dies young costs nothing.

// scanPerPoll is how many bytes are scanned between two polls.
const scanPerPoll = 4 << 20

// A Census is the size in bytes of what a collection found alive.
type Census struct {
	Objects Word
	Arrays  Word // a part of Objects
	Handles Word // strings and big integers, roughly: it counts shared text again
}

// A Collector is a collection in progress.
type Collector struct {
	heap        *Heap
	start, next Word // of the copies
	arrays      Word
}

// Collect keeps only what can be reached from the words that roots passes to Keep, and tries to
// leave space for so much room. If poll fails, the heap is fit only to be closed.
func (h *Heap) Collect(room Word, roots func(*Collector), poll func() error) (Census, error) {
	if size := h.Used() + room + MaxQuick; h.spare.Size() < size || h.spare.Size() > 8*max(size, leastSpace) {
		h.spare.Free()
		var err error
		if h.spare, err = NewRegion(roundUp(max(size, leastSpace))); err != nil {
			return Census{}, err
		}
	}
	c := Collector{heap: h, start: h.spare.Start(), next: h.spare.Start()}
	roots(&c)
	for scan := c.start; scan < c.next; {
		if scan = c.scan(scan, scan+scanPerPoll); scan < c.next {
			if err := poll(); err != nil {
				return Census{}, err
			}
		}
	}
	h.space, h.spare, h.Next, h.Limit = h.spare, h.space, c.next, 0
	return Census{h.Used(), c.arrays, h.strings.sweep(releaseString, stringSize) + h.bigs.sweep(releaseBig, bigSize)}, nil
}

// roundUp adds at most a quarter to a size, so that spaces of nearly the same size can serve for each other.
func roundUp(size Word) Word {
	unit := Word(1) << (bits.Len64(uint64(size)) - 3)
	return (size + unit - 1) &^ (unit - 1)
}

// Trim frees the space that the last collection emptied.
func (h *Heap) Trim() { h.spare.Free() }

// Spoil overwrites so many bytes of the space that the last collection emptied, so that a root
// that was missed cannot go unnoticed.
func (h *Heap) Spoil(size Word) { clear(Words(h.spare.Start(), size)) }

// Keep keeps a root alive, and updates it. The same root may be given twice.
func (c *Collector) Keep(root *Word) {
	switch w := *root; {
	case !w.isObject():
		c.heap.mark(w)
	case w < c.start || w >= c.next:
		*root = c.forward(w)
	}
}

// scan forwards the words of the copies from one address, until it catches up or reaches end.
// Objects need no header for this, because all their words are values.
func (c *Collector) scan(address, end Word) Word {
	for ; address < c.next && address < end; address += WordSize {
		if w := *At(address); w.isObject() {
			*At(address) = c.forward(w)
		} else if handleTags.Has(w) {
			c.heap.mark(w)
		}
	}
	return address
}

// forward gives the copy of an object, which it makes the first time.
func (c *Collector) forward(w Word) Word {
	tag := w.objectTag()
	old := (*[2]Word)(Pointer(w - tag))
	if old[0] == moved {
		return old[1]
	}
	address := c.next
	*(*[2]Word)(Pointer(address)) = *old
	c.next += Alignment
	if tag >= ClosureTag {
		c.copyRest(w, address)
	}
	old[0], old[1] = moved, address+tag
	return address + tag
}

// copyRest finishes the copy of a closure or an array, whose first word tells its size.
func (c *Collector) copyRest(w, address Word) {
	tag, words := w.objectTag(), 1+w.Field(0).Int()
	if tag == ClosureTag {
		words = 1 + int64(c.heap.Captures[words-1])
	} else {
		c.arrays += SizeOf(words)
	}
	size := SizeOf(words)
	*At(address + size - WordSize) = 0 // it may be padding, which was never written
	copy(Words(address, size), Words(w-tag, Word(words)*WordSize))
	c.next = address + size
}
