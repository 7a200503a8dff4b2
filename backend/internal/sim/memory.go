package sim

import (
	"encoding/binary"
	"fmt"

	"lsem/backend/internal/asm"
	"lsem/internal/run/host"
)

const (
	stackEnd = 0x80000000 // the first address above the stack
	// stackSlack is how far below $sp an access may still make the stack grow.
	stackSlack = 64 << 10

	// What SPIM holds by default. Its start-up code takes a part of the text.
	spimText  = 16<<10 - 9
	spimData  = 64 << 10
	spimHeap  = 896 << 10
	spimStack = 256 << 10
)

// memory is two segments that grow toward each other. The length of each is a multiple of 4.
type memory struct {
	data      []byte // from asm.DataSegment up: static data, then the heap
	stack     []byte // from stackLow up to stackEnd
	stackLow  uint32
	heapStart int // in data
	spimSizes bool
	host      *host.Host
}

func (m *memory) load(p *asm.Program, h *host.Host, spimSizes bool) error {
	if spimSizes && len(p.Text) > spimText {
		return faultf("%d instructions pass SPIM's default text segment (-stext)", len(p.Text))
	}
	if size := len(p.Data) - (asm.DataBase - asm.DataSegment); spimSizes && size > spimData {
		return faultf("%d bytes pass SPIM's default static data (-sdata)", size)
	}
	start := max(asm.HeapBase-asm.DataSegment, (len(p.Data)+7)&^7)
	*m = memory{data: make([]byte, start), stackLow: stackEnd, heapStart: start, spimSizes: spimSizes, host: h}
	copy(m.data, p.Data)
	return nil
}

// from is the memory from an address to the end of its segment, and empty if none is there yet.
func (m *memory) from(address uint32) []byte {
	if offset := uint(address - m.stackLow); offset < uint(len(m.stack)) {
		return m.stack[offset:]
	}
	if offset := uint(address - asm.DataSegment); offset < uint(len(m.data)) {
		return m.data[offset:]
	}
	return nil
}

// word is the quick way to a word. It is nil when access has to grow the stack or report a fault.
func (m *memory) word(address uint32) []byte {
	if address%4 != 0 {
		return nil
	}
	return m.from(address)
}

// reach is like from, but grows the stack if need be, and fails unless size bytes are there.
func (m *machine) reach(address, size uint32) ([]byte, error) {
	nearStack := address+stackSlack >= min(m.r[asm.SP], asm.StackPointer)
	if nearStack && address < m.stackLow && address >= m.heapEnd() {
		if err := m.growStack(address); err != nil {
			return nil, err
		}
	}
	bytes := m.from(address)
	if uint(len(bytes)) < uint(size) {
		return nil, faultf("there is no memory at %#08x", address+uint32(len(bytes)))
	}
	return bytes, nil
}

// access performs any load or store.
func (m *machine) access(in *asm.Instruction) error {
	address, size := m.r[in.S]+in.Imm, uint32(1)
	switch in.Op {
	case asm.Lw, asm.Sw:
		size = 4
	case asm.Lh, asm.Lhu, asm.Sh:
		size = 2
	}
	if address%size != 0 {
		return faultf("unaligned address %#08x, for %d bytes", address, size)
	}
	bytes, err := m.reach(address, size)
	if err != nil {
		return err
	}
	switch in.Op {
	case asm.Lw:
		m.r[in.D] = binary.LittleEndian.Uint32(bytes)
	case asm.Lh:
		m.r[in.D] = uint32(int16(binary.LittleEndian.Uint16(bytes)))
	case asm.Lhu:
		m.r[in.D] = uint32(binary.LittleEndian.Uint16(bytes))
	case asm.Lb:
		m.r[in.D] = uint32(int8(bytes[0]))
	case asm.Lbu:
		m.r[in.D] = uint32(bytes[0])
	case asm.Sw:
		binary.LittleEndian.PutUint32(bytes, m.r[in.T])
	case asm.Sh:
		binary.LittleEndian.PutUint16(bytes, uint16(m.r[in.T]))
	case asm.Sb:
		bytes[0] = byte(m.r[in.T])
	}
	return nil
}

func (m *memory) heapEnd() uint32 { return asm.DataSegment + uint32(len(m.data)) }

func (m *memory) growStack(address uint32) error {
	needed, most := int64(stackEnd-address&^3), int64(stackEnd-m.heapEnd())
	if m.spimSizes {
		if most = spimStack; needed > most {
			return &host.LimitError{Message: "stack limit reached: SPIM's default of 256 KiB (-lstack)"}
		}
	}
	size := min(max(needed+stackSlack, 2*int64(len(m.stack))), most)
	stack, err := m.allocate(size)
	if err != nil && size > int64(len(m.data)) {
		return &host.LimitError{Message: fmt.Sprintf("depth limit reached: the stack of calls in progress fills %d MiB (--max-memory)", m.host.Limits.Memory>>20)}
	}
	if err != nil {
		return err
	}
	copy(stack[len(stack)-len(m.stack):], m.stack)
	m.stack, m.stackLow = stack, uint32(stackEnd-size)
	return nil
}

// sbrk adds whole words to the heap, and gives the address of the first.
func (m *memory) sbrk(size int32) (uint32, error) {
	start, end := m.heapEnd(), int64(len(m.data))+(int64(size)+3)&^3
	switch {
	case size < 0:
		return 0, faultf("the heap cannot grow by %d bytes", size)
	case m.spimSizes && end-int64(m.heapStart) > spimHeap:
		return 0, &host.LimitError{Message: "heap limit reached: SPIM's default of 896 KiB (-ldata)"}
	case asm.DataSegment+end > int64(min(m.stackLow, asm.StackPointer)):
		return 0, &host.LimitError{Message: "memory limit reached: the heap has met the stack"}
	case end > int64(cap(m.data)):
		data, err := m.allocate(end + int64(len(m.data))/4)
		if err != nil {
			return 0, err
		}
		m.data = data[:copy(data, m.data)]
	}
	m.data = m.data[:end]
	return start, nil
}

func (m *memory) allocate(size int64) ([]byte, error) {
	if err := m.host.Reserve(size); err != nil {
		return nil, err
	}
	return make([]byte, size), nil
}
