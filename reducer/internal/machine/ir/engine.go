package ir

import "lsem/reducer/internal/machine/heap"

// An Engine runs a Program: it is the interpreter, or native code.
type Engine interface {
	// Resume runs until the next pause. The node of the last pause has been carried out, unless
	// that was for a step; if the node ends its block with a test, holds is the answer.
	Resume(s *State, holds bool) Pause
	// Caller is the node that a return address goes back to.
	Caller(returnAddress heap.Word) *Node
	// Globals are the program's global variables.
	Globals() []heap.Word
	// Close frees the engine's memory.
	Close()
}

// A Pause is why an engine has stopped. Every value that is still needed is then in its slot.
type Pause struct {
	Node *Node // which comes next; nil at the end of the program
	Step bool  // the fuel has run out, and the node itself needs no help
}

// A State is what an engine shares with the machine, which may change it during a pause.
type State struct {
	// Frame is the address of the current call's return address. Its slots lie below that, and
	// the frame of a call that it makes comes right after them.
	Frame heap.Word
	// Fuel goes down by one at each step. The engine pauses when it is negative.
	Fuel int64
	Heap heap.Heap
}

// A Slot is a place in a frame.
type Slot int32

// Offset is the distance in bytes from a frame's address to the slot.
func (s Slot) Offset() heap.Word { return -heap.Word(s+1) * heap.WordSize }

// In is the slot's word in a frame.
func (s Slot) In(frame heap.Word) *heap.Word { return heap.At(frame + s.Offset()) }

// FrameSize is the distance in bytes from a frame of f to that of a call that it makes.
func (f *Func) FrameSize() heap.Word { return heap.Word(f.Slots+1) * heap.WordSize }

// Read is the value of operand i, during a pause at n.
func (n *Node) Read(i int, frame heap.Word) heap.Word { return n.Block.Func.read(&n.Args[i], frame) }

func (f *Func) read(arg *Operand, frame heap.Word) heap.Word {
	if arg.IsConst() {
		return arg.Const
	}
	return *f.Slot(arg.Value).In(frame)
}
