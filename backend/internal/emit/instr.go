package emit

import (
	"strconv"

	"lsem/backend/internal/ir"
)

var mnemonics = [...]string{
	ir.Addu: "addu", ir.Subu: "subu", ir.Mul: "mul", ir.Or: "or", ir.Xor: "xor", ir.Slt: "slt", ir.Sltu: "sltu", ir.Element: "addu",
	ir.Andi: "andi", ir.Xori: "xori", ir.Slti: "slti", ir.Sltiu: "sltiu", ir.Sll: "sll", ir.Srl: "srl", ir.Sra: "sra",
	ir.Length: "lw", ir.Load: "lw", ir.LoadByte: "lbu", ir.Store: "sw", ir.StoreByte: "sb",
}

// instr writes one instruction of b. Each sequence reads its operands before it writes its result,
// which may share a register with one of them.
func (e *emitter) instr(b *ir.Block, in *ir.Instr) {
	switch in.Op {
	case ir.Move:
		e.move(in.Dst, in.Args[0])
	case ir.Addu, ir.Subu, ir.Mul, ir.Or, ir.Xor, ir.Slt, ir.Sltu, ir.Element:
		e.op(mnemonics[in.Op], "%v, %v, %v", in.Dst, in.Args[0], in.Args[1])
	case ir.Addiu:
		if in.Imm == 0 {
			e.move(in.Dst, in.Args[0])
		} else {
			e.offset(in.Dst, in.Args[0], in.Imm)
		}
	case ir.Andi, ir.Xori, ir.Slti, ir.Sltiu, ir.Sll, ir.Srl, ir.Sra:
		e.op(mnemonics[in.Op], "%v, %v, %d", in.Dst, in.Args[0], in.Imm)
	case ir.Const:
		e.constant(in.Dst, in.Constant)
	case ir.Length, ir.Load, ir.LoadByte:
		e.memory(mnemonics[in.Op], in.Dst, in.Args[0], in.Imm)
	case ir.Store, ir.StoreByte:
		e.memory(mnemonics[in.Op], in.Args[0], in.Args[1], in.Imm)
	case ir.GetStatic:
		e.memory("lw", in.Dst, ir.GP, in.Imm)
	case ir.SetStatic:
		e.memory("sw", in.Args[0], ir.GP, in.Imm)
	case ir.Reload:
		e.memory("lw", in.Dst, ir.SP, in.Imm)
	case ir.Spill:
		e.memory("sw", in.Args[0], ir.SP, in.Imm)
	case ir.HasKind:
		e.hasKind(in)
	case ir.Box:
		e.box(in)
	case ir.Unbox:
		e.unbox(in)
	case ir.Alloc:
		e.allocate(in)
	case ir.Div, ir.Rem:
		e.divide(in)
	case ir.MulExact:
		e.multiply(in.Dst, in.Args[0], in.Args[1], in.Fault)
	case ir.CheckDecrease, ir.CheckDifference, ir.CheckProduct:
		e.checkOverflow(in)
	case ir.Guard:
		if in.Target != nil {
			e.test(in, in.Cond, e.blocks[in.Target.Index])
		} else {
			e.test(in, in.Cond, e.faultLabel(in.Fault, in.Args[2:]...))
		}
	case ir.Call:
		e.call(in)
	case ir.Enter:
		e.enter()
	default:
		e.exit(b, in)
	}
	e.note(in.Note)
}

func (e *emitter) constant(r ir.Reg, c *ir.Constant) {
	switch c.Kind {
	case ir.Number:
		e.number(r, c.Int)
		e.note(c.Text)
	case ir.Static:
		e.offset(r, ir.GP, c.Int)
		e.note(staticNames[c.Int])
	case ir.String:
		e.op("la", "%v, %s", r, e.strings.label(c.Text))
		e.note(strconv.Quote(c.Text))
	case ir.Text:
		e.op("la", "%v, %s", r, e.texts.label(c.Text))
		e.note(strconv.Quote(c.Text))
	case ir.Code:
		e.op("la", "%v, %s", r, e.funcs[c.Func])
	}
}

func (e *emitter) call(in *ir.Instr) {
	switch callee := in.Callee; {
	case callee.Syscall != 0:
		e.number(ir.V0, callee.Syscall)
		e.op("syscall", "")
	case callee.Routine != "":
		e.op("jal", "%s", e.use(callee.Routine))
	default:
		e.transfer(callee, "jal", "jalr")
	}
	if in.Roots != nil {
		e.safePoint(in.Roots)
	}
}

// transfer goes to a function, by its label or through its closure.
func (e *emitter) transfer(callee *ir.Callee, direct, indirect string) {
	if callee.Func != nil {
		e.op(direct, "%s", e.funcs[callee.Func])
		return
	}
	e.memory("lw", ir.V1, ir.A0+1, ir.ElementsAt)
	e.op(indirect, "$v1")
}

func (e *emitter) enter() {
	e.framed = true
	e.offset(ir.SP, ir.SP, -e.f.FrameSize())
	if e.f.SavesRA {
		e.memory("sw", ir.RA, ir.SP, e.f.Slots)
	}
	for at := int32(0); at < e.f.Pinned; at += 4 {
		e.memory("sw", ir.Zero, ir.SP, at)
	}
}

func (e *emitter) leave() {
	if !e.framed {
		return
	}
	if e.f.SavesRA {
		e.memory("lw", ir.RA, ir.SP, e.f.Slots)
	}
	e.offset(ir.SP, ir.SP, e.f.FrameSize())
}

func (e *emitter) exit(b *ir.Block, in *ir.Instr) {
	goTo := func(succ *ir.Block) {
		if succ.Index != b.Index+1 {
			e.op("j", "%s", e.blocks[succ.Index])
		}
	}
	switch in.Op {
	case ir.Jump:
		goTo(b.Succs[0])
	case ir.Branch:
		// If neither successor is next, the branch goes to the likelier, which is the second.
		if b.Succs[1].Index == b.Index+1 {
			e.test(in, in.Cond, e.blocks[b.Succs[0].Index])
		} else {
			e.test(in, in.Cond.Not(), e.blocks[b.Succs[1].Index])
			goTo(b.Succs[0])
		}
	case ir.Return:
		if e.f.Main {
			e.number(ir.V0, 10)
			e.op("syscall", "")
			e.note("exit")
			return
		}
		e.leave()
		e.op("jr", "$ra")
	case ir.TailCall:
		e.leave()
		e.transfer(in.Callee, "j", "jr")
	case ir.Fail:
		e.raise(in.Fault)
	}
}
