package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// unbox represents a class of pairs by one half, if the other is never read and nothing else shows
// that they are pairs. That is what remains of (value, memory), and of a tag that never varies.
func (p *program) unbox() {
	for again, round := true, 0; again && round < mostRounds && p.passesPairs(); round++ {
		a := p.propagate()
		p.dropDead()
		read := map[int][2]bool{}
		p.eachBlock(func(_ *core.Func, b *core.Block) {
			for _, in := range b.Body {
				if in.Op == core.Fst || in.Op == core.Snd {
					halves := read[a.class(in.Args[0])]
					halves[in.Op-core.Fst] = true
					read[a.class(in.Args[0])] = halves
				}
			}
		})
		inspected := a.inspections()
		unboxed := func(class int) bool { return class != 0 && read[class][0] != read[class][1] && inspected[class] == nil }
		a.forget(unboxed)
		again = false
		p.eachBlock(func(_ *core.Func, b *core.Block) {
			for _, in := range b.Body {
				if class := a.class(in.Dst); in.Op == core.MakePair && unboxed(class) {
					halves := read[class]
					kept := slices.Index(halves[:], true)
					in.Op, in.Args, again = core.Move, in.Args[kept:kept+1], true
				} else if (in.Op == core.Fst || in.Op == core.Snd) && unboxed(a.class(in.Args[0])) {
					in.Op = core.Move
				}
			}
		})
		p.tidy()
	}
}

// passesPairs reports whether the program both makes pairs and takes them apart.
func (p *program) passesPairs() bool {
	return slices.ContainsFunc(p.Funcs, performs(core.MakePair)) &&
		(slices.ContainsFunc(p.Funcs, performs(core.Fst)) || slices.ContainsFunc(p.Funcs, performs(core.Snd)))
}

// mostFlattened bounds the parameters that flatten leaves to a block. A function gets a quarter of it.
const mostFlattened = 48

// flatten passes a pair as its halves, where it is made to be passed and received to be taken apart.
// A state that is a tuple, or a persistent map, then becomes the variables of a loop.
func (p *program) flatten() {
	for round := 0; round < mostRounds && p.passesPairs(); round++ {
		if round == 0 && !p.refined {
			p.refine()
		} else {
			p.infer()
			p.cutImpossible()
			p.tidy()
		}
		split := p.flattened()
		if len(split) == 0 {
			return
		}
		p.eachBlock(func(_ *core.Func, b *core.Block) { p.passHalves(b, split) })
		p.eachBlock(func(_ *core.Func, b *core.Block) { p.receiveHalves(b, split) })
		p.tidy()
	}
}

// A splitting is a parameter that is to become two.
type splitting struct {
	halves []core.Atom
	owner  *core.Func
	depth  int // in loops
}

// flattened chooses the parameters to split. One that is needed whole is made again there, which
// is only worth it outside its loop.
func (p *program) flattened() map[*core.Var]*splitting {
	split := map[*core.Var]*splitting{}
	flows := make([]*core.Flow, len(p.Funcs))
	for i, f := range p.Funcs {
		flows[i] = f.Flow()
		for _, b := range f.Blocks {
			room := mostFlattened - len(b.Params)
			if b.Index == 0 {
				room = mostFlattened/4 - len(b.Params)
			}
			for _, param := range b.Params {
				if param.Holds == core.Pair && room > 0 && (b.Index > 0 || !f.Escapes) {
					split[param] = &splitting{owner: f, depth: flows[i].Depth(b)}
					room--
				}
			}
		}
	}
	defs := p.definitions()
	needs, feeds := newGraph(p.Vars), newGraph(p.Vars) // a parameter needs its argument whole, and is fed by it
	whole, made := make([]bool, p.Vars), make([]bool, p.Vars)
	var wholes, makes []int
	p.eachBlock(func(f *core.Func, b *core.Block) {
		inside := func(x core.Atom) *core.Var {
			if v, ok := x.(*core.Var); ok && split[v] != nil && (split[v].owner != f || flows[f.Index].Depth(b) >= split[v].depth) {
				return v
			}
			return nil
		}
		use := func(operands ...core.Atom) {
			for _, x := range operands {
				if v := inside(x); v != nil {
					wholes = append(wholes, v.Index)
				}
			}
		}
		eachFlow(b, func(arg core.Atom, param *core.Var) {
			if split[param] == nil {
				use(arg)
			} else if def := definition(arg, defs); def != nil && def.Op == core.MakePair {
				makes = append(makes, param.Index)
			} else if v, ok := arg.(*core.Var); ok {
				if feeds.add(v.Index, param.Index, core.None); inside(v) != nil {
					needs.add(param.Index, v.Index, core.None)
				}
			}
		})
		for in := range b.Instrs() {
			if in.Op != core.Fst && in.Op != core.Snd && in.Op != core.Call && in.Op != core.MakeClosure {
				use(in.Args...)
			}
		}
		if b.Exit.Kind != core.Jump {
			use(b.Exit.Args...)
		}
	})
	for _, node := range wholes {
		needs.mark(node, whole)
	}
	for _, node := range makes {
		if !whole[node] {
			feeds.mark(node, made)
		}
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for _, param := range b.Params {
			if s := split[param]; s != nil && made[param.Index] && !whole[param.Index] {
				s.halves = []core.Atom{p.NewVar(""), p.NewVar("")}
			} else {
				delete(split, param)
			}
		}
	})
	return split
}

// passHalves splits the arguments that b gives to split parameters, and makes those of its other operands again.
func (p *program) passHalves(b *core.Block, split map[*core.Var]*splitting) {
	body := make([]*core.Instr, 0, len(b.Body))
	emit := func(op core.Op, kinds core.Kinds, args ...core.Atom) core.Atom {
		in := &core.Instr{Op: op, Dst: p.NewVar(""), Args: args}
		in.Dst.Holds, body = kinds, append(body, in)
		return in.Dst
	}
	rewrite := func(operands []core.Atom, params []*core.Var) (rewritten []core.Atom) {
		for i, x := range operands {
			if v, ok := x.(*core.Var); ok && split[v] != nil {
				x = emit(core.MakePair, core.Pair, slices.Clone(split[v].halves)...)
			}
			if params != nil && split[params[i]] != nil {
				rewritten = append(rewritten, emit(core.Fst, core.Any, x), emit(core.Snd, core.Any, x))
			} else {
				rewritten = append(rewritten, x)
			}
		}
		return rewritten
	}
	for in := range b.Instrs() {
		var params []*core.Var
		if in.Op == core.Call {
			params = in.Func.Params()
		}
		if in.Args = rewrite(in.Args, params); in != b.Exit.Instr {
			body = append(body, in)
		}
	}
	var params []*core.Var
	if b.Exit.Kind == core.Jump {
		params = b.Exit.To[0].Params
	}
	b.Exit.Args = rewrite(b.Exit.Args, params)
	b.Body = body
}

func (p *program) receiveHalves(b *core.Block, split map[*core.Var]*splitting) {
	var params []*core.Var
	for _, param := range b.Params {
		if s := split[param]; s != nil {
			params = append(params, s.halves[0].(*core.Var), s.halves[1].(*core.Var))
		} else {
			params = append(params, param)
		}
	}
	b.Params = params
}
