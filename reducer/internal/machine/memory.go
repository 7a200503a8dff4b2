package machine

import (
	"math/big"
	"unsafe"
)

// This file holds every use of unsafe. Each one stays inside one Go object and reads it at the
// type that it was made with, given a core whose kinds are true and frames as slots.go sized them.

// A value is a word and, if the word says so, an object. Otherwise the pointer means nothing.
type value struct {
	word   word
	object unsafe.Pointer
}

// An offset is the distance in bytes from the start of a frame to a slot.
type offset int32

const slotSize = offset(unsafe.Sizeof(value{}))

// A frame points to the first slot of a call. The slot before that holds the calling instruction.
type frame struct{ base unsafe.Pointer }

func frameAt(first *value) frame { return frame{unsafe.Pointer(first)} }

func (f frame) slot(o offset) *value { return (*value)(unsafe.Add(f.base, o)) }
func (f frame) word(o offset) word   { return f.slot(o).word }
func (f frame) moved(o offset) frame { return frame{unsafe.Add(f.base, o)} }
func (f frame) beyond(g frame) bool  { return uintptr(f.base) > uintptr(g.base) }
func (f frame) caller() *instr       { return (*instr)(f.slot(-slotSize).object) }
func (f frame) setCaller(in *instr)  { f.slot(-slotSize).object = unsafe.Pointer(in) }

// indexIn is the place of the frame's first slot in the segment that holds it.
func (f frame) indexIn(segment []value) int {
	return int((uintptr(f.base) - uintptr(unsafe.Pointer(&segment[0]))) / uintptr(slotSize))
}

// following is the next instruction in the code, whose last instruction never goes on.
func (in *instr) following() *instr {
	return (*instr)(unsafe.Add(unsafe.Pointer(in), unsafe.Sizeof(*in)))
}

// branch is where a test goes on. It spells out following, to be small enough to be inlined.
func (in *instr) branch(holds bool) *instr {
	if holds == in.onward {
		return (*instr)(unsafe.Add(unsafe.Pointer(in), unsafe.Sizeof(*in)))
	}
	return in.target
}

func bigValue(n *big.Int) value       { return value{bigWord, unsafe.Pointer(n)} }
func pairValue(w word, p *pair) value { return value{w, unsafe.Pointer(p)} }
func closureValue(c *closure) value   { return value{closureWord, unsafe.Pointer(c)} }

func taggedString(s string, accent word) value {
	return value{stringWord | accent | word(len(s))<<payloadShift, unsafe.Pointer(unsafe.StringData(s))}
}

// frozen is bytes as a string, for as long as they do not change.
func frozen(bytes []byte) string { return unsafe.String(unsafe.SliceData(bytes), len(bytes)) }

// isText reports whether the string v is these very bytes, and not just equal to them.
func (v value) isText(bytes []byte) bool {
	return v.object == unsafe.Pointer(unsafe.SliceData(bytes)) && v.word.length() == int64(len(bytes))
}

// arrayValue makes an array of n copies of fill. Even an empty one has an address of its own.
func arrayValue[T word | value](n int64, fill T) value {
	elements := make([]T, max(n, 1))
	for i := range elements {
		elements[i] = fill
	}
	return value{arrayWord | word(n)<<payloadShift, unsafe.Pointer(&elements[0])}
}

func (v value) big() *big.Int     { return (*big.Int)(v.object) }
func (v value) pair() *pair       { return (*pair)(v.object) }
func (v value) closure() *closure { return (*closure)(v.object) }
func (v value) text() string      { return unsafe.String((*byte)(v.object), v.word.length()) }

// The elements of an array are bare words if its kinds are among wordKinds, and else values.
// The index is a small integer, and so twice what it stands for.

func (v value) wordAt(i word) *word {
	return (*word)(unsafe.Add(v.object, i*word(unsafe.Sizeof(i)/2)))
}

func (v value) valueAt(i word) *value { return (*value)(unsafe.Add(v.object, i*word(slotSize/2))) }
