package core

import "iter"

// Constants that the normaliser often needs.
var (
	NilConst   = Const{Kind: Nil}
	UnitConst  = Const{Kind: Unit}
	UnsetConst = Const{Kind: Unset}
)

// IntConst is the constant n.
func IntConst(n int32) Const { return Const{Kind: Int32, Int: n} }

// StrConst is the constant s.
func StrConst(s string) Const { return Const{Kind: Str, Str: s} }

// BoolConst is the constant b.
func BoolConst(b bool) Const {
	if b {
		return Const{Kind: Bool, Int: 1}
	}
	return Const{Kind: Bool}
}

// JumpTo is the exit that goes to b with the given arguments.
func JumpTo(b *Block, args ...Atom) Exit { return Exit{Kind: Jump, To: []*Block{b}, Args: args} }

// Instrs yields b's instructions, and then its exit's, if that has one.
func (b *Block) Instrs() iter.Seq[*Instr] {
	return func(yield func(*Instr) bool) {
		for _, in := range b.Body {
			if !yield(in) {
				return
			}
		}
		if b.Exit.Instr != nil {
			yield(b.Exit.Instr)
		}
	}
}

// Instrs yields all of f's instructions, those of exits too, each with its block.
func (f *Func) Instrs() iter.Seq2[*Block, *Instr] {
	return func(yield func(*Block, *Instr) bool) {
		for _, b := range f.Blocks {
			for in := range b.Instrs() {
				if !yield(b, in) {
					return
				}
			}
		}
	}
}

// Operands are what the exit reads.
func (e *Exit) Operands() []Atom {
	if e.Instr != nil {
		return e.Instr.Args
	}
	return e.Args
}

// EachOperand calls visit with the place of each operand in b.
func (b *Block) EachOperand(visit func(*Atom)) {
	for _, in := range b.Body {
		for i := range in.Args {
			visit(&in.Args[i])
		}
	}
	args := b.Exit.Operands()
	for i := range args {
		visit(&args[i])
	}
}

// EachDefinition calls visit with each variable that b assigns.
func (b *Block) EachDefinition(visit func(*Var)) {
	for _, p := range b.Params {
		visit(p)
	}
	for _, in := range b.Body {
		if in.Dst != nil {
			visit(in.Dst)
		}
	}
}

// CanFail reports whether the instruction itself may stop the run, on some target.
func (in *Instr) CanFail() bool {
	switch in.Op {
	case Expect, BigConst, Add, Sub, Mul, Read, Read32, Argument:
		return true
	case Div, Rem, Div32:
		divisor, known := in.Args[1].(Const)
		return !known || divisor.Int == 0 || in.Op == Div && divisor.Int == -1
	}
	return false
}

// Size counts the program's instructions and exits.
func (p *Program) Size() int {
	size := 0
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			size += len(b.Body) + 1
		}
	}
	return size
}
