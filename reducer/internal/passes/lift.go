package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// lift closes the functions. A variable of the main function that others use becomes a global,
// if only one of its values is ever in use. Any other free variable becomes a parameter of a
// known function (Johnsson, 1985), or a capture of a closure.
func (p *program) lift() {
	if len(p.Funcs) == 1 {
		return
	}
	owners := make([]*core.Func, p.Vars)
	p.eachBlock(func(f *core.Func, b *core.Block) { b.EachDefinition(func(v *core.Var) { owners[v.Index] = f }) })
	p.shareAsGlobals(owners)

	users := make([][]*core.Func, len(p.Funcs))
	for _, f := range p.Funcs {
		for _, in := range f.Instrs() {
			if g := in.Func; g != nil && (len(users[g.Index]) == 0 || users[g.Index][len(users[g.Index])-1] != f) {
				users[g.Index] = append(users[g.Index], f)
			}
		}
	}
	free := make([][]*core.Var, len(p.Funcs))
	inner := make([]map[*core.Var]*core.Var, len(p.Funcs)) // each function's own name for a free variable
	var need func(f *core.Func, v *core.Var)
	need = func(f *core.Func, v *core.Var) {
		if v.Index >= len(owners) || owners[v.Index] == f || inner[f.Index][v] != nil {
			return
		}
		if inner[f.Index] == nil {
			inner[f.Index] = map[*core.Var]*core.Var{}
		}
		inner[f.Index][v], free[f.Index] = p.like(v), append(free[f.Index], v)
		for _, user := range users[f.Index] {
			need(user, v)
		}
	}
	p.eachBlock(func(f *core.Func, b *core.Block) { eachUse(b, func(v *core.Var) { need(f, v) }) })

	for _, f := range p.Funcs {
		for _, in := range f.Instrs() {
			if in.Func != nil {
				in.Args = slices.Clip(in.Args)
				for _, v := range free[in.Func.Index] {
					in.Args = append(in.Args, v)
				}
			}
		}
		for _, b := range f.Blocks {
			b.EachOperand(func(a *core.Atom) {
				if v, ok := (*a).(*core.Var); ok && inner[f.Index][v] != nil {
					*a = inner[f.Index][v]
				}
			})
		}
		receivers := &f.Blocks[0].Params
		if f.Escapes {
			receivers = &f.Captures
		}
		for _, v := range free[f.Index] {
			*receivers = append(*receivers, inner[f.Index][v])
		}
	}
}

func (p *program) shareAsGlobals(owners []*core.Func) {
	single := make([]bool, p.Vars)
	for i, ok := range p.singleBlocks() {
		p.main().Blocks[i].EachDefinition(func(v *core.Var) { single[v.Index] = ok })
	}
	globals := map[*core.Var]*core.Global{}
	for _, f := range p.Funcs[1:] {
		for _, b := range f.Blocks {
			var body []*core.Instr
			fetch := func(operands []core.Atom) {
				for i, a := range operands {
					v, ok := a.(*core.Var)
					if !ok || v.Index >= len(owners) || !single[v.Index] {
						continue
					}
					if globals[v] == nil {
						globals[v] = p.newGlobal(v.Name)
					}
					get := &core.Instr{Op: core.GetGlobal, Global: globals[v], Dst: p.like(v)}
					body, operands[i] = append(body, get), get.Dst
				}
			}
			for _, in := range b.Body {
				fetch(in.Args)
				body = append(body, in)
			}
			fetch(b.Exit.Operands())
			b.Body = body
		}
	}
	for _, b := range p.main().Blocks {
		var body []*core.Instr
		publish := func(v *core.Var) {
			if g := globals[v]; g != nil {
				body = append(body, &core.Instr{Op: core.SetGlobal, Global: g, Args: []core.Atom{v}})
			}
		}
		for _, param := range b.Params {
			publish(param)
		}
		for _, in := range b.Body {
			body = append(body, in)
			publish(in.Dst)
		}
		b.Body = body
	}
}
