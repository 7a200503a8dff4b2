package heap

import "unsafe"

// A Region is a stretch of zeroed memory that never moves, and that Go's collector does not look
// into. Its addresses are good until it is freed.
type Region struct{ bytes []byte }

// Start is the region's first address.
func (r Region) Start() Word { return AddressOf(unsafe.SliceData(r.bytes)) }

// End is the address after the region's last.
func (r Region) End() Word { return r.Start() + r.Size() }

// Size is in bytes.
func (r Region) Size() Word { return Word(len(r.bytes)) }

// AddressOf is where p points. The caller keeps alive what is there, which must not be on Go's stack.
func AddressOf[T any](p *T) Word { return Word(uintptr(unsafe.Pointer(p))) }

// Pointer undoes AddressOf.
func Pointer(address Word) unsafe.Pointer { return unsafe.Add(nil, address) }

// At is the word at an address.
func At(address Word) *Word { return (*Word)(unsafe.Add(nil, address)) }

// Words are those that fill size bytes from an address.
func Words(address, size Word) []Word { return unsafe.Slice(At(address), size/WordSize) }
