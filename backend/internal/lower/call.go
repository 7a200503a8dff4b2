package lower

import (
	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// receive fetches what does not arrive in registers: the later arguments, and a closure's captures.
func (l *lowerer) receive() {
	entry := l.block
	for i := ir.RegisterArgs; i < len(entry.Params); i++ {
		l.emit(ir.Instr{Op: ir.GetStatic, Dst: entry.Params[i], Imm: argumentAt(i), Note: "argument"})
	}
	entry.Params = entry.Params[:min(len(entry.Params), ir.RegisterArgs)]
	if !l.source.Escapes {
		return
	}
	closure := l.value(mixed)
	entry.Params = append(entry.Params, closure)
	for i, v := range l.source.Captures {
		l.define(v, l.convert(l.load(mixed, closure, captureAt(i)), mixed, repOf(v.Holds)))
	}
}

func (l *lowerer) resultRep(f *core.Func) rep {
	if f.Escapes {
		return mixed
	}
	return repOf(f.Result)
}

func (l *lowerer) operands(args []core.Atom, params []*core.Var) []ir.Reg {
	values := make([]ir.Reg, len(args))
	for i, arg := range args {
		values[i] = l.as(arg, repOf(params[i].Holds))
	}
	return values
}

// call prepares a Call or an Apply, and gives the instruction that makes it.
func (l *lowerer) call(in *core.Instr) ir.Instr {
	if in.Op == core.Apply {
		return ir.Instr{Op: ir.Call, Callee: &ir.Callee{}, Args: []ir.Reg{l.as(in.Args[1], mixed), l.as(in.Args[0], mixed)}}
	}
	return ir.Instr{Op: ir.Call, Callee: &ir.Callee{Func: l.Funcs[in.Func.Index]}, Args: l.pass(l.operands(in.Args, in.Func.Params()))}
}

// pass stores the arguments that do not go in registers, and gives the others. Static words serve,
// since the callee fetches them at once; so a tail call takes no stack, whatever it passes.
func (l *lowerer) pass(args []ir.Reg) []ir.Reg {
	for i := ir.RegisterArgs; i < len(args); i++ {
		l.setStatic(argumentAt(i), args[i], "argument")
	}
	return args[:min(len(args), ir.RegisterArgs)]
}
