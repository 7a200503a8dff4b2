package interp

import (
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// loop runs instructions until one needs help, or the fuel runs out, which it reports.
//
// It calls nothing that is not inlined, so Go keeps pc, f and fuel in the processor's registers.
// A small integer's word is twice the integer, so words overflow exactly when a result is not small.
func (m *Interpreter) loop(s *ir.State) (outOfFuel bool) {
	pc, f, fuel := m.pc, frame{heap.Pointer(s.Frame)}, s.Fuel
	for {
		switch pc.op {
		case opConst:
			*f.slot(pc.dst), pc = pc.k, pc.onward()
		case opMove:
			*f.slot(pc.dst), pc = *f.slot(pc.a), pc.onward()
		case opGet:
			*f.slot(pc.dst), pc = *heap.At(pc.k), pc.onward()
		case opSet:
			*heap.At(pc.k), pc = *f.slot(pc.a), pc.onward()

		case opAdd:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			sum := x + y
			if !(x | y).IsSmall() || (x^sum)&(y^sum) < 0 {
				goto stop
			}
			*f.slot(pc.dst), pc = sum, pc.onward()
		case opAddK:
			x, y := *f.slot(pc.a), pc.k
			sum := x + y
			if !x.IsSmall() || (x^sum)&(y^sum) < 0 {
				goto stop
			}
			*f.slot(pc.dst), pc = sum, pc.onward()
		case opSub:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			difference := x - y
			if !(x | y).IsSmall() || (x^y)&(x^difference) < 0 {
				goto stop
			}
			*f.slot(pc.dst), pc = difference, pc.onward()
		case opMul:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			product := x * (y >> 1)
			if !(x | y).IsSmall() || productHigh(x, y>>1)-y>>63&x != product>>63 {
				goto stop
			}
			*f.slot(pc.dst), pc = product, pc.onward()
		case opMulK:
			x := *f.slot(pc.a)
			if !x.IsSmall() || uint64(x+pc.factor) > uint64(2*pc.factor) {
				goto stop
			}
			*f.slot(pc.dst), pc = x*pc.k, pc.onward()
		case opDiv:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			if areShort(x, y) {
				*f.slot(pc.dst), pc = heap.Word(uint32(x)/uint32(y))<<1, pc.onward()
			} else if (x | y).IsSmall() && y != 0 && y != -2 { // dividing by -1 may overflow
				*f.slot(pc.dst), pc = x/y<<1, pc.onward()
			} else {
				goto stop
			}
		case opRem:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			if areShort(x, y) {
				*f.slot(pc.dst), pc = heap.Word(uint32(x)%uint32(y)), pc.onward()
			} else if (x | y).IsSmall() && y != 0 {
				*f.slot(pc.dst), pc = x%y, pc.onward()
			} else {
				goto stop
			}
		case opDivK:
			x := *f.slot(pc.a)
			if !x.IsSmall() {
				goto stop
			}
			*f.slot(pc.dst), pc = pc.quotient(x)<<1, pc.onward()
		case opRemK:
			x := *f.slot(pc.a)
			if !x.IsSmall() {
				goto stop
			}
			*f.slot(pc.dst), pc = x-pc.quotient(x)*pc.k, pc.onward()
		case opAdd32:
			*f.slot(pc.dst), pc = (*f.slot(pc.a) + *f.slot(pc.b)).Wrapped(), pc.onward()
		case opAdd32K:
			*f.slot(pc.dst), pc = (*f.slot(pc.a) + pc.k).Wrapped(), pc.onward()
		case opSub32:
			*f.slot(pc.dst), pc = (*f.slot(pc.a) - *f.slot(pc.b)).Wrapped(), pc.onward()
		case opMul32:
			*f.slot(pc.dst), pc = (*f.slot(pc.a) >> 1 * *f.slot(pc.b)).Wrapped(), pc.onward()
		case opMul32K:
			*f.slot(pc.dst), pc = (*f.slot(pc.a) * pc.k).Wrapped(), pc.onward()
		case opNot:
			*f.slot(pc.dst), pc = *f.slot(pc.a)^(heap.True^heap.False), pc.onward()
		case opStrLen:
			*f.slot(pc.dst), pc = heap.Word(uint64(*f.slot(pc.a))>>heap.LengthShift), pc.onward()
		case opStrHash:
			if heap.DeepTags.Has(*f.slot(pc.a)) {
				goto stop
			}
			*f.slot(pc.dst), pc = f.slot(pc.a).SymbolHash(), pc.onward()

		case opPair:
			address := s.Heap.Next
			if address >= s.Heap.Limit {
				goto stop
			}
			s.Heap.Next += heap.SizeOf(2)
			*heap.At(address), *heap.At(address + heap.WordSize) = *f.slot(pc.a), *f.slot(pc.b)
			*f.slot(pc.dst), pc = address+pc.k, pc.onward()
		case opClosure:
			address := s.Heap.Next
			if address >= s.Heap.Limit {
				goto stop
			}
			s.Heap.Next += heap.SizeOf(int64(1 + pc.c - pc.b))
			*heap.At(address) = pc.k
			for i, field := range m.fields[pc.b:pc.c] {
				*heap.At(address + heap.Word(1+i)*heap.WordSize) = *f.slot(field)
			}
			*f.slot(pc.dst), pc = address+heap.ClosureTag, pc.onward()
		case opNewArray:
			address, length := s.Heap.Next, *f.slot(pc.a)
			if address >= s.Heap.Limit || length.Int() >= heap.MaxQuick/heap.WordSize {
				goto stop
			}
			s.Heap.Next += heap.SizeOf(1 + length.Int())
			array := address + heap.ArrayTag
			for *heap.At(address) = length; length > 0; length -= 2 {
				*element(array, length-2) = *f.slot(pc.b)
			}
			*f.slot(pc.dst), pc = array, pc.onward()
		case opLoad:
			*f.slot(pc.dst), pc = *heap.At(*f.slot(pc.a) + pc.k), pc.onward()
		case opStore:
			*heap.At(*f.slot(pc.a) + pc.k), pc = *f.slot(pc.b), pc.onward()
		case opArrayLen:
			*f.slot(pc.dst), pc = length(*f.slot(pc.a)), pc.onward()
		case opWithinIndex:
			if !within(*f.slot(pc.a), pc.limit(f)) {
				pc = pc.other
				break
			}
			pc = pc.onward()
			fallthrough
		case opIndex:
			*f.slot(pc.dst), pc = *element(*f.slot(pc.a), *f.slot(pc.b)), pc.onward()
		case opWithinSetIndex:
			if !within(*f.slot(pc.a), pc.limit(f)) {
				pc = pc.other
				break
			}
			pc = pc.onward()
			fallthrough
		case opSetIndex:
			*element(*f.slot(pc.a), *f.slot(pc.b)), pc = *f.slot(pc.c), pc.onward()
		case opWithinSetIndexK:
			if !within(*f.slot(pc.a), pc.limit(f)) {
				pc = pc.other
				break
			}
			pc = pc.onward()
			fallthrough
		case opSetIndexK:
			*element(*f.slot(pc.a), *f.slot(pc.b)), pc = pc.k, pc.onward()

		case opCheck:
			if !heap.Tags(pc.k).Has(*f.slot(pc.a)) {
				goto stop
			}
			pc = pc.onward()
		case opCheckInt32:
			if !f.slot(pc.a).IsInt32() {
				goto stop
			}
			pc = pc.onward()

		case opLoopLess:
			if pc, fuel = pc.next, fuel-1; fuel < 0 {
				goto stop
			}
			fallthrough
		case opLess:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			if !(x | y).IsSmall() {
				goto stop
			}
			pc = pc.branch(x < y+pc.k)
		case opLoopLessK:
			if pc, fuel = pc.next, fuel-1; fuel < 0 {
				goto stop
			}
			fallthrough
		case opLessK:
			x := *f.slot(pc.a)
			if !x.IsSmall() {
				goto stop
			}
			pc = pc.branch(x < pc.k)
		case opLoopMoreK:
			if pc, fuel = pc.next, fuel-1; fuel < 0 {
				goto stop
			}
			fallthrough
		case opMoreK:
			x := *f.slot(pc.a)
			if !x.IsSmall() {
				goto stop
			}
			pc = pc.branch(x > pc.k)
		case opSame:
			pc = pc.branch(*f.slot(pc.a) == *f.slot(pc.b))
		case opLoopSameK:
			if pc, fuel = pc.next, fuel-1; fuel < 0 {
				goto stop
			}
			fallthrough
		case opSameK:
			pc = pc.branch(*f.slot(pc.a) == pc.k)
		case opEqual:
			x, y := *f.slot(pc.a), *f.slot(pc.b)
			if heap.DeepTags.Has(x) && heap.DeepTags.Has(y) {
				goto stop
			}
			pc = pc.branch(x == y)
		case opIs:
			pc = pc.branch(heap.Tags(pc.k).Has(*f.slot(pc.a)))
		case opIsInt32:
			pc = pc.branch(f.slot(pc.a).IsInt32())
		case opWithin:
			pc = pc.branch(within(*f.slot(pc.a), pc.limit(f)))

		case opLoop:
			if pc, fuel = pc.next, fuel-1; fuel < 0 {
				goto stop
			}
		case opCall4:
			*f.moved(-pc.k).slot(-4 * heap.WordSize) = *f.slot(pc.d)
			fallthrough
		case opCall3:
			*f.moved(-pc.k).slot(-3 * heap.WordSize) = *f.slot(pc.c)
			fallthrough
		case opCall2:
			*f.moved(-pc.k).slot(-2 * heap.WordSize) = *f.slot(pc.b)
			fallthrough
		case opCall1:
			*f.moved(-pc.k).slot(-heap.WordSize) = *f.slot(pc.a)
			fallthrough
		case opCall0:
			f = f.moved(-pc.k)
			f.setCaller(pc)
			if pc, fuel = pc.other, fuel-1; fuel < 0 {
				goto stop
			}
		case opApply:
			argument, closure := *f.slot(pc.a), *f.slot(pc.b)
			f = f.moved(-pc.k)
			f.setCaller(pc)
			*f.slot(-heap.WordSize), *f.slot(-2 * heap.WordSize) = argument, closure
			fallthrough
		case opTailApply:
			pc = m.entries[heap.At(*f.slot(-2 * heap.WordSize)-heap.ClosureTag).Int()]
			if fuel--; fuel < 0 {
				goto stop
			}
		case opReturn:
			result := *f.slot(pc.a)
			pc = f.caller()
			f = f.moved(pc.k)
			*f.slot(pc.dst), pc = result, pc.onward()
		default:
			goto stop
		}
	}
stop:
	m.pc, s.Frame, s.Fuel = pc, heap.Word(uintptr(f.base)), fuel
	return fuel < 0
}
