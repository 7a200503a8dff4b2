package improve

import (
	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// A folder simplifies an instruction by what its operands are.
type folder struct {
	f      *ir.Func
	sums   map[ir.Reg]ir.Instr // the definitions by Addiu and Element
	recent func(ir.Reg) bool   // the operands of that sum are worth keeping until now
}

func (s folder) isConstant(v ir.Reg) bool { return v < ir.FirstValue || s.f.Values[v].Constant != nil }

func (s folder) isObject(v ir.Reg) bool {
	kinds := s.f.Values[v].Kinds
	return kinds != core.None && kinds&core.Nil == 0 && s.f.Values[v].Mixed
}

// fold gives a value that holds in's result, if there is one. Otherwise it may rewrite in.
func (s folder) fold(in *ir.Instr) (ir.Reg, bool) {
	switch {
	case in.Op == ir.Move || in.Op == ir.Element && in.Args[1] == ir.Zero:
		return in.Args[0], true
	case in.Op.Movable():
		return s.arithmetic(in)
	case in.Op == ir.Load || in.Op == ir.LoadByte || in.Op == ir.Store || in.Op == ir.StoreByte:
		s.absorb(in, &in.Args[len(in.Args)-1])
	case in.Op == ir.Box || in.Op == ir.Unbox:
		n, known := s.f.Known(in.Args[0])
		return in.Args[0], known && n < ir.SmallLimit
	case (in.Op == ir.Guard || in.Op == ir.Branch) && !in.Immediate && in.Cond >= ir.Lt:
		if n, known := s.f.Known(in.Args[1]); known && n != 0 && ir.Fits16(int64(n)) {
			in.Immediate, in.Imm, in.Args[1] = true, n, ir.Zero
		}
	}
	return ir.Zero, false
}

// absorb takes into in's immediate the constant that was added to make its operand.
func (s folder) absorb(in *ir.Instr, operand *ir.Reg) {
	sum, ok := s.sums[*operand]
	n := sum.Imm
	if ok && sum.Op == ir.Element {
		n, ok = s.f.Known(sum.Args[1])
		ok = ok && in.Op != ir.Addiu
	}
	if ok && s.recent(*operand) && ir.Fits16(int64(in.Imm)+int64(n)) {
		*operand, in.Imm = sum.Args[0], in.Imm+n
	}
}

func (s folder) arithmetic(in *ir.Instr) (ir.Reg, bool) {
	a, knownA := s.f.Known(in.Args[0])
	b, knownB := in.Imm, true
	if len(in.Args) > 1 {
		b, knownB = s.f.Known(in.Args[1])
	}
	if knownA && knownB {
		return s.f.Number(evaluate(in.Op, a, b)), true
	}
	if knownA && (in.Op == ir.Addu || in.Op == ir.Mul) {
		in.Args[0], in.Args[1], b, knownB = in.Args[1], in.Args[0], a, true
	}
	switch {
	case !knownB:
	case in.Op == ir.Mul && b == 0:
		return ir.Zero, true
	case in.Op == ir.Mul && b == 1:
		return in.Args[0], true
	case in.Op == ir.Addu && ir.Fits16(int64(b)):
		in.Op, in.Imm, in.Args = ir.Addiu, b, in.Args[:1]
	case in.Op == ir.Subu && ir.Fits16(-int64(b)):
		in.Op, in.Imm, in.Args = ir.Addiu, -b, in.Args[:1]
	}
	if in.Op == ir.Addiu {
		s.absorb(in, &in.Args[0])
	}
	return in.Args[0], in.Op == ir.Addiu && in.Imm == 0
}

func evaluate(op ir.Op, a, b int32) int32 {
	switch op {
	case ir.Addu, ir.Addiu:
		return a + b
	case ir.Subu:
		return a - b
	case ir.Mul:
		return a * b
	case ir.Or:
		return a | b
	case ir.Xor, ir.Xori:
		return a ^ b
	case ir.Andi:
		return a & b
	case ir.Sll:
		return a << b
	case ir.Srl:
		return int32(uint32(a) >> b)
	case ir.Sra:
		return a >> b
	}
	cond := ir.Lt
	if op == ir.Sltu || op == ir.Sltiu {
		cond = ir.Below
	}
	if cond.Holds(a, b) {
		return 1
	}
	return 0
}
