package lower

import (
	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// text lowers the operations on strings. No routine allocates, so a new string is measured, made, and then filled.
func (l *lowerer) text(in *core.Instr) (ir.Reg, rep) {
	if in.Op == core.Chr {
		code := l.as(in.Args[0], integer)
		result := l.emit(ir.Instr{Op: ir.Alloc, Dst: l.value(mixed), Imm: ir.ElementsAt + 4, Note: "a new string"})
		l.routine("rt_chr", ir.Zero, result, code)
		l.codes[result] = code
		return result, mixed
	}
	a := l.as(in.Args[0], mixed)
	code, single := l.codes[a]
	switch in.Op {
	case core.StrLen:
		if single {
			return l.f.Number(1), integer
		}
		return l.routine("rt_length", l.value(integer), a), integer
	case core.StrHash:
		return l.routine("rt_hash", l.value(integer), a), integer
	case core.Ord:
		if single {
			return code, integer
		}
		return l.routine("rt_ord", l.value(integer), a), integer
	case core.StrCompare:
		return l.routine("rt_compare", l.value(integer), a, l.as(in.Args[1], mixed)), integer
	case core.Concat:
		b := l.as(in.Args[1], mixed)
		header := l.op(ir.Or, l.load(integer, a, 0), l.load(integer, b, 0))
		result, _ := l.sequence(header, l.op(ir.Addu, l.load(integer, a, ir.LengthAt), l.load(integer, b, ir.LengthAt)), true)
		l.routine("rt_concat", ir.Zero, result, a, b)
		return result, mixed
	case core.Substring:
		start := l.routine("rt_skip", l.value(integer), a, ir.Zero, l.as(in.Args[1], integer))
		end := l.routine("rt_skip", l.value(integer), a, start, l.as(in.Args[2], integer))
		result, _ := l.sequence(l.load(integer, a, 0), l.op(ir.Subu, end, start), true)
		l.routine("rt_substring", ir.Zero, result, a, start)
		return result, mixed
	}
	l.flush()
	result, _ := l.sequence(l.header(ir.StringHeader|ir.Multibyte), l.routine("rt_to_text", l.value(integer), a, ir.Zero), true)
	l.routine("rt_to_text", ir.Zero, a, result)
	return result, mixed
}
