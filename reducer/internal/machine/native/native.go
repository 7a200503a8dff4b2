// Package native is the fast engine of the fast machine: it translates a program to machine code,
// in one pass over its blocks.
//
// The processor's registers are a cache of the frame's slots (registers.go, joins.go). Each node
// becomes a few instructions of a small abstract processor (translate.go, operations.go,
// tests.go, arithmetic.go, wide.go), and only their encoding depends on the real one (amd64.go, arm64.go).
//
// The code runs on the machine's stack and heap, and sees no Go pointer. To pause, it saves its
// registers in a control block and returns to Go, which copies them to their slots. So the rest of
// the machine never knows of registers.
package native

import (
	"cmp"
	"errors"
	"slices"
	"unsafe"

	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// The control block is how Go and the code talk. The tables of a layout come after it.
type control struct {
	limit             heap.Word // of the heap
	stack, fuel, next heap.Word
	pause             heap.Word // the number of the latest
	resume            heap.Word // where to go on
	host              heap.Word // what it takes to return to Go
	spare             heap.Word // for a node that needs one more register
	registers         [maxRegisters]heap.Word
}

// A layout gives the offsets of the tables in the control block.
type layout struct {
	globals   int32
	entries   int32 // the address of each function
	arguments int32 // of a call, those that registers cannot take
	end       int32 // the reciprocals of wide divisions are added here
}

// A pause is a place where the code may stop.
type pause struct {
	ir.Pause
	cached     []cached
	dst        register // takes the node's result, if it is not noRegister
	yes, no    label    // where to go on: the second only if the node is a test that fails
	cautious   int32    // the same pause in the function's cautious version, if that is not 0
	reciprocal int32    // of a wide division, in the control block
}

// cached says that a register holds a slot's value.
type cached struct {
	register register
	slot     ir.Slot
}

// A call is where a node's callee returns to.
type call struct {
	offset int32
	node   *ir.Node
}

// Code is an ir.Engine.
type Code struct {
	memory  []byte
	block   heap.Region
	control *control
	globals []heap.Word

	labels []int32 // the offset of each
	pauses []pause
	calls  []call // by offset
}

// New makes an engine that is about to run p. It fails if the system has no native code, or refuses it.
func New(p *ir.Program) (*Code, error) {
	if newAssembler == nil {
		return nil, errors.ErrUnsupported
	}
	t := translate(p, newAssembler)
	if err := t.link(t.assembler); err != nil {
		return nil, err
	}
	c := &Code{labels: t.labels, pauses: t.pauses, calls: t.calls}
	var err error
	if c.block, err = heap.NewRegion(heap.Word(t.layout.end)); err != nil {
		return nil, err
	}
	if c.memory, err = mapCode(t.bytes); err != nil {
		c.block.Free()
		return nil, err
	}
	c.control = (*control)(heap.Pointer(c.block.Start()))
	c.globals = c.table(t.layout.globals, p.Globals)
	for i, entry := range t.functions {
		c.table(t.layout.entries, len(p.Funcs))[i] = c.address(entry)
	}
	return c, nil
}

func (c *Code) table(offset int32, words int) []heap.Word {
	return heap.Words(c.block.Start()+heap.Word(offset), heap.Word(words)*heap.WordSize)
}

func (c *Code) start() heap.Word          { return heap.AddressOf(unsafe.SliceData(c.memory)) }
func (c *Code) address(l label) heap.Word { return c.start() + heap.Word(c.labels[l]) }

// Resume implements ir.Engine.
func (c *Code) Resume(s *ir.State, holds bool) ir.Pause {
	k := c.control
	p := &c.pauses[k.pause]
	if p.cautious != 0 && metBig(p.Node, s.Frame) {
		p = &c.pauses[p.cautious]
	}
	for _, r := range p.cached {
		k.registers[r.register] = *r.slot.In(s.Frame)
	}
	if p.dst != noRegister {
		k.registers[p.dst] = *p.Node.Block.Func.Slot(p.Node.Dst).In(s.Frame)
	}
	if k.resume = c.address(p.no); holds {
		k.resume = c.address(p.yes)
	}
	k.stack, k.fuel, k.next, k.limit = s.Frame-p.depth(), heap.Word(s.Fuel), s.Heap.Next, s.Heap.Limit

	enter(c.start(), c.block.Start())

	p = &c.pauses[k.pause]
	s.Frame, s.Fuel, s.Heap.Next = k.stack+p.depth(), int64(k.fuel), k.next
	for _, r := range p.cached {
		*r.slot.In(s.Frame) = k.registers[r.register]
	}
	if p.reciprocal != 0 {
		setReciprocal(c.table(p.reciprocal, reciprocalWords), p.Node.Read(len(p.Node.Args)-1, s.Frame))
	}
	return p.Pause
}

// depth is how far the stack pointer is below the frame's address. Outside the first function, it is above.
func (p *pause) depth() heap.Word {
	if p.Node == nil {
		return -heap.WordSize
	}
	return p.Node.Block.Func.FrameSize() - heap.WordSize
}

// Caller implements ir.Engine.
func (c *Code) Caller(returnAddress heap.Word) *ir.Node {
	i, _ := slices.BinarySearchFunc(c.calls, int32(returnAddress-c.start()), func(c call, offset int32) int { return cmp.Compare(c.offset, offset) })
	return c.calls[i].node
}

// Globals implements ir.Engine.
func (c *Code) Globals() []heap.Word { return c.globals }

// Close implements ir.Engine.
func (c *Code) Close() {
	unmapCode(c.memory)
	c.block.Free()
}
