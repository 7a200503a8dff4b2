// Package lower selects instructions: it turns the core into the backend's own form, block for block.
//
// The kinds of a variable fix its representation, and a value is converted wherever it flows into
// a place that is represented otherwise. Constants become immediates, a comparison is fused with
// the branch that uses it, and a check is left out where the ranges prove that it cannot fail.
package lower

import (
	"lsem/backend/internal/ir"
	"lsem/backend/internal/ranges"
	"lsem/internal/run/core"
	"lsem/lterm"
)

type program struct {
	*ir.Program
	facts       *ranges.Facts
	globals     []int32 // the offset of each
	sites       map[lterm.Site]int32
	regions     map[class]ir.Effects
	pairHeaders []int32 // all that the program makes
	tracksLine  bool    // something asks whether the line of output is empty
	readsChars  bool    // something reads the input by characters
	gathers     bool    // something writes a byte that may be part of a character
}

// Program lowers p.
func Program(p *core.Program) *ir.Program {
	out := &program{
		Program: &ir.Program{Arguments: ir.RegisterArgs, Sites: []*lterm.Site{nil}},
		facts:   ranges.Analyze(p),
		regions: map[class]ir.Effects{},
		sites:   map[lterm.Site]int32{},
	}
	for _, f := range p.Funcs {
		out.Funcs = append(out.Funcs, ir.NewFunc(f.Name))
		out.Arguments = max(out.Arguments, len(f.Params()))
		for _, b := range f.Blocks {
			if b.Exit.Kind == core.Fail {
				out.Arguments = max(out.Arguments, len(b.Exit.Args))
			}
			for _, in := range b.Body {
				out.survey(in)
			}
		}
	}
	out.Funcs[0].Main = true
	out.placeGlobals(p.Globals)
	for _, f := range p.Funcs {
		l := &lowerer{
			program: out, source: f, f: out.Funcs[f.Index], vars: make([]ir.Reg, f.Vars),
			sums: map[ir.Reg]ir.Instr{}, codes: map[ir.Reg]ir.Reg{},
		}
		l.function()
	}
	return out.Program
}

func (p *program) placeGlobals(globals []*core.Global) {
	p.globals = make([]int32, len(globals))
	for _, wantMixed := range []bool{true, false} {
		for _, g := range globals {
			if (repOf(g.Kinds) == mixed) == wantMixed {
				at := argumentAt(p.Arguments + len(p.Globals))
				p.globals[g.Index] = at
				p.Globals = append(p.Globals, ir.Global{Name: g.Name, At: at, Mixed: wantMixed, Unset: g.Kinds&core.Unset != 0})
			}
		}
	}
}

func argumentAt(i int) int32 { return ir.ArgumentsAt + 4*int32(i) }

// A lowerer lowers one function.
type lowerer struct {
	*program
	source *core.Func
	f      *ir.Func
	vars   []ir.Reg            // the value of each variable of the core
	sums   map[ir.Reg]ir.Instr // the definitions by Addiu
	codes  map[ir.Reg]ir.Reg   // of the strings that were made of one code point

	block *ir.Block
	site  *lterm.Site
}

func (l *lowerer) function() {
	for _, b := range l.source.Blocks {
		block := &ir.Block{}
		for _, param := range b.Params {
			value := l.value(repOf(param.Holds))
			l.define(param, value)
			block.Params = append(block.Params, value)
		}
		l.f.Blocks = append(l.f.Blocks, block)
	}
	l.block = l.f.Blocks[0]
	l.receive()
	for i, b := range l.source.Blocks {
		l.block = l.f.Blocks[i]
		for _, in := range b.Body {
			l.site = in.Site
			first := ir.Reg(len(l.f.Values))
			if result := l.instr(in); in.Dst != nil && result >= first {
				l.define(in.Dst, result)
			} else if in.Dst != nil {
				l.vars[in.Dst.Index] = result
			}
		}
		l.exit(&b.Exit)
	}
	l.f.Analyze()
}

// define records that a new value is the variable v.
func (l *lowerer) define(v *core.Var, value ir.Reg) {
	l.vars[v.Index] = value
	if defined := &l.f.Values[value]; defined.Constant == nil {
		defined.Name, defined.Kinds = v.Name, defined.Kinds|v.Holds
	}
}

func (l *lowerer) exit(exit *core.Exit) {
	l.site = exit.Site
	if exit.Instr != nil && exit.Instr.Site != nil {
		l.site = exit.Instr.Site
	}
	for _, to := range exit.To {
		l.block.Succs = append(l.block.Succs, l.f.Blocks[to.Index])
	}
	switch exit.Kind {
	case core.Unreachable:
		l.emit(ir.Instr{Op: ir.Unreachable})
	case core.Jump:
		l.emit(ir.Instr{Op: ir.Jump, Args: l.operands(exit.Args, exit.To[0].Params)})
	case core.Branch:
		l.emit(l.test(exit.Instr).instr(ir.Branch))
	case core.Return:
		var result []ir.Reg
		if l.f.Main {
			l.flush()
		} else if len(exit.Args) > 0 {
			result = append(result, l.as(exit.Args[0], l.resultRep(l.source)))
		}
		l.emit(ir.Instr{Op: ir.Return, Args: result})
	case core.TailCall:
		call := l.call(exit.Instr)
		if l.f.Main { // nothing called main, so there is nowhere for the callee to return
			l.emit(call)
			l.flush()
			call = ir.Instr{Op: ir.Return}
		} else {
			call.Op = ir.TailCall
		}
		l.emit(call)
	case core.Fail:
		l.fail(exit.Args)
	}
}

// instr lowers in, and gives its result, represented as in.Dst is.
func (l *lowerer) instr(in *core.Instr) ir.Reg {
	to := integer
	if in.Dst != nil {
		to = repOf(in.Dst.Holds)
	}
	var result ir.Reg
	from := integer
	switch in.Op {
	case core.Move:
		return l.as(in.Args[0], to)
	case core.Expect:
		result, from = l.expect(in)
	case core.BigConst:
		l.guard(always(true), l.overflow())
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem, core.Add32, core.Sub32, core.Mul32, core.Div32:
		result = l.arithmetic(in)
	case core.Less, core.LessEq, core.Equal, core.Is, core.Within, core.Not:
		result, from = l.truth(l.test(in)), boolean
	case core.GetGlobal:
		from = repOf(in.Global.Kinds)
		result = l.getStatic(from, l.globals[in.Global.Index], in.Global.Name)
	case core.SetGlobal:
		l.setStatic(l.globals[in.Global.Index], l.as(in.Args[0], repOf(in.Global.Kinds)), in.Global.Name)
		from = nothing
	case core.Call, core.Apply:
		if from = mixed; in.Op == core.Call {
			from = l.resultRep(in.Func)
		}
		call := l.call(in)
		if in.Dst != nil {
			call.Dst = l.value(from)
		}
		result = l.emit(call)
	case core.Read, core.Read32, core.ReadChar, core.AtEnd, core.ArgumentCount, core.Argument:
		result, from = l.input(in)
	case core.Concat, core.StrLen, core.StrHash, core.StrCompare, core.Ord, core.Chr, core.Substring, core.ToText:
		result, from = l.text(in)
	case core.Write, core.WriteQuoted, core.WriteByte, core.FreshLine:
		l.write(in)
		from = nothing
	case core.At:
		l.setStatic(ir.SiteAt, l.siteConstant(), siteNote)
		from = nothing
	case core.SaveSite:
		result = l.getStatic(integer, ir.SiteAt, siteNote)
	case core.RestoreSite:
		l.setStatic(ir.SiteAt, l.as(in.Args[0], integer), siteNote)
		from = nothing
	default:
		result, from = l.object(in)
	}
	if in.Dst == nil {
		return ir.Zero
	}
	if from == mixed && to == integer && l.isSmall(in.Dst) {
		return result
	}
	return l.convert(result, from, to)
}

const siteNote = "the site in force"

func (l *lowerer) emit(in ir.Instr) ir.Reg {
	if in.Site = l.site; in.Op == ir.Addiu {
		l.sums[in.Dst] = in
	}
	l.block.Instrs = append(l.block.Instrs, in)
	return in.Dst
}

func (l *lowerer) value(r rep) ir.Reg { return l.f.NewValue(ir.Value{Mixed: r == mixed}) }

// op computes a raw word from two others.
func (l *lowerer) op(op ir.Op, a, b ir.Reg) ir.Reg {
	return l.emit(ir.Instr{Op: op, Dst: l.value(integer), Args: []ir.Reg{a, b}})
}

// opImm computes a raw word from another and an immediate.
func (l *lowerer) opImm(op ir.Op, a ir.Reg, imm int32) ir.Reg {
	return l.emit(ir.Instr{Op: op, Dst: l.value(integer), Args: []ir.Reg{a}, Imm: imm})
}

func (l *lowerer) getStatic(r rep, at int32, note string) ir.Reg {
	return l.emit(ir.Instr{Op: ir.GetStatic, Dst: l.value(r), Imm: at, Region: ir.StaticRegion(at), Note: note})
}

func (l *lowerer) setStatic(at int32, value ir.Reg, note string) {
	l.emit(ir.Instr{Op: ir.SetStatic, Args: []ir.Reg{value}, Imm: at, Region: ir.StaticRegion(at), Note: note})
}
