package lower

import (
	"lsem/backend/internal/ir"
	"lsem/backend/internal/ranges"
	"lsem/internal/run/core"
)

// object lowers the operations on pairs, cells, arrays and closures. Every operand is
// converted before an object is allocated or an address inside one is computed: boxing may collect.
func (l *lowerer) object(in *core.Instr) (ir.Reg, rep) {
	contents := repOf(in.Fields[0])
	switch in.Op {
	case core.MakeClosure:
		return l.closure(in), mixed
	case core.MakePair:
		return l.record(core.Pair, in.Args, fieldRep(in.Fields[0]), fieldRep(in.Fields[1])), mixed
	case core.NewCell:
		return l.record(core.Cell, in.Args, mixed, contents), mixed
	case core.NewArray:
		return l.newArray(in, contents), mixed
	}
	a := l.as(in.Args[0], mixed)
	switch in.Op {
	case core.Fst:
		return l.fetch(ir.Load, fieldRep(in.Fields[0]), in.Fields[0], a, ir.FirstAt, 0)
	case core.Snd:
		return l.fetch(ir.Load, fieldRep(in.Fields[1]), in.Fields[1], a, ir.SecondAt, 0)
	case core.Label:
		// An array's length lies where a cell's label does, and is too small to be boxed.
		if in.Args[0].Kinds().Within(core.Cell | core.Array) {
			return l.load(mixed, a, ir.FirstAt), mixed
		}
		return l.routine("rt_label", l.value(mixed), a), mixed
	case core.Load:
		return l.fetch(ir.Load, contents, in.Fields[0], a, ir.SecondAt, l.region(core.Cell, in))
	case core.Store:
		l.emit(ir.Instr{Op: ir.Store, Args: []ir.Reg{l.as(in.Args[1], contents), a}, Imm: ir.SecondAt, Region: l.region(core.Cell, in)})
		return ir.Zero, nothing
	case core.ArrayLen:
		return l.opImm(ir.Length, a, ir.LengthAt), integer
	case core.Index:
		op := ir.Load
		if contents == boolean {
			op = ir.LoadByte
		}
		base, offset := l.element(a, in.Args[1], contents)
		return l.fetch(op, contents, in.Fields[0], base, offset, l.region(core.Array, in))
	case core.SetIndex:
		value, op := l.as(in.Args[2], contents), ir.Store
		if contents == boolean {
			op = ir.StoreByte
		}
		base, offset := l.element(a, in.Args[1], contents)
		l.emit(ir.Instr{Op: op, Args: []ir.Reg{value, base}, Imm: offset, Region: l.region(core.Array, in)})
		return ir.Zero, nothing
	}
	panic("lower: the core holds " + in.Op.String())
}

// fieldRep is how a pair holds a field. Printing and equality know a raw field to be an integer.
func fieldRep(k core.Kinds) rep {
	if repOf(k) == integer {
		return integer
	}
	return mixed
}

// A class is the cells, or the arrays, whose contents have the same kinds. No object is in two.
type class struct{ object, contents core.Kinds }

func (p *program) region(object core.Kinds, in *core.Instr) ir.Effects {
	c := class{object, in.Fields[0]}
	if p.regions[c] == 0 {
		p.regions[c] = ir.HeapRegion(len(p.regions))
	}
	return p.regions[c]
}

// fetch loads a field that may hold the given kinds.
func (l *lowerer) fetch(op ir.Op, r rep, kinds core.Kinds, base ir.Reg, offset int32, region ir.Effects) (ir.Reg, rep) {
	value := l.f.NewValue(ir.Value{Mixed: r == mixed, Kinds: kinds})
	return l.emit(ir.Instr{Op: op, Dst: value, Args: []ir.Reg{base}, Imm: offset, Region: region}), r
}

// load and store are for the words that never change once they are filled.
func (l *lowerer) load(r rep, base ir.Reg, offset int32) ir.Reg {
	return l.emit(ir.Instr{Op: ir.Load, Dst: l.value(r), Args: []ir.Reg{base}, Imm: offset})
}

func (l *lowerer) store(value, base ir.Reg, offset int32) {
	l.emit(ir.Instr{Op: ir.Store, Args: []ir.Reg{value, base}, Imm: offset})
}

func (l *lowerer) header(word int32) ir.Reg {
	return l.f.Constant(ir.Constant{Kind: ir.Number, Int: word, Text: "header: " + (core.Kinds(word) & core.Any).String()})
}

// allocate makes an object of the given words.
func (l *lowerer) allocate(kind core.Kinds, words ...ir.Reg) ir.Reg {
	alloc := ir.Instr{Op: ir.Alloc, Dst: l.value(mixed), Imm: 4 * int32(len(words)), Note: "a new " + kind.String()}
	if kind == core.Cell {
		alloc.Region = ir.Acts
	} else if kind == core.Closure {
		alloc.Note = "a new closure"
	}
	object := l.emit(alloc)
	for i, word := range words {
		l.store(word, object, 4*int32(i))
	}
	return object
}

func headerOf(kind core.Kinds, first, second rep) int32 {
	header := int32(kind)
	if first != mixed {
		header |= ir.RawFirst
	}
	if second != mixed {
		header |= ir.RawSecond
	}
	return header
}

func (l *lowerer) record(kind core.Kinds, fields []core.Atom, first, second rep) ir.Reg {
	return l.allocate(kind, l.header(headerOf(kind, first, second)), l.as(fields[0], first), l.as(fields[1], second))
}

func captureAt(i int) int32 { return ir.ElementsAt + 4 + 4*int32(i) }

// closure is an array of mixed words. The address of its code is below $gp, and passes for an integer.
func (l *lowerer) closure(in *core.Instr) ir.Reg {
	header := int32(core.Closure)
	if in.Func.Proc {
		header |= ir.Proc
	}
	code := l.f.Constant(ir.Constant{Kind: ir.Code, Func: l.Funcs[in.Func.Index]})
	words := []ir.Reg{l.header(header), l.f.Number(int32(1 + len(in.Args))), code}
	for _, capture := range in.Args {
		words = append(words, l.as(capture, mixed))
	}
	return l.allocate(core.Closure, words...)
}

// sequence makes a string or an array. It gives the number of words that its elements are still to fill.
func (l *lowerer) sequence(header, length ir.Reg, bytes bool) (object, words ir.Reg) {
	alloc := ir.Instr{Op: ir.Alloc, Dst: l.value(mixed), Region: ir.Acts}
	if n, known := l.f.Known(length); known && 0 <= n && n <= ranges.MaxLength {
		if bytes {
			n = (n + 3) / 4
		}
		words, alloc.Imm = l.f.Number(n), ir.ElementsAt+4*n
	} else {
		if words = length; bytes {
			words = l.opImm(ir.Srl, l.opImm(ir.Addiu, length, 3), 2)
		}
		alloc.Args = []ir.Reg{l.opImm(ir.Addiu, l.opImm(ir.Sll, words, 2), ir.ElementsAt)}
	}
	object = l.emit(alloc)
	l.store(header, object, 0)
	l.store(length, object, ir.LengthAt)
	return object, words
}

// maxFilledInLine is the longest array, in words, that is filled without a call. It is likely to be a record.
const maxFilledInLine = 8

func (l *lowerer) newArray(in *core.Instr, contents rep) ir.Reg {
	length, value := l.as(in.Args[0], integer), l.as(in.Args[1], contents)
	if bounds, _ := l.facts.Operands(in); bounds.Hi > ranges.MaxLength {
		l.guard(compare(ir.Lt, l.f.Number(ranges.MaxLength), length), l.fault(ir.MemoryMessage))
	}
	header := int32(core.Array)
	if contents != mixed {
		header |= ir.RawFirst
	}
	if contents == boolean { // four elements are filled at once
		header |= ir.Bytes
		if value != ir.Zero {
			value = l.op(ir.Mul, value, l.f.Number(0x01010101))
		}
	}
	array, words := l.sequence(l.header(header), length, contents == boolean)
	if n, known := l.f.Known(words); known && n <= maxFilledInLine {
		for i := range n {
			l.store(value, array, ir.ElementsAt+4*i)
		}
		return array
	}
	l.routine("rt_fill", ir.Zero, array, words, value)
	return array
}

// element is where an element of an array lies.
func (l *lowerer) element(array ir.Reg, index core.Atom, contents rep) (base ir.Reg, offset int32) {
	i, size := l.as(index, integer), int64(4)
	if contents == boolean {
		size = 1
	}
	if n, ok := l.f.Known(i); ok && ir.Fits16(ir.ElementsAt+size*int64(n)) {
		return array, ir.ElementsAt + int32(size)*n
	}
	offset = ir.ElementsAt
	if sum, ok := l.sums[i]; ok && ir.Fits16(ir.ElementsAt+size*int64(sum.Imm)) { // a[i+1] shares the address of a[i]
		i, offset = sum.Args[0], offset+int32(size)*sum.Imm
	}
	if size == 4 {
		i = l.opImm(ir.Sll, i, 2)
	}
	return l.op(ir.Element, array, i), offset
}
