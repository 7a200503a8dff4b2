package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// callDirectly makes a call of each application of a closure whose making is in sight, and reports whether there was one.
func (p *program) callDirectly() (found bool) {
	if !p.hasApply() {
		return false
	}
	defs := p.definitions()
	code := map[*core.Func]*core.Func{}
	var calls []*core.Instr
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for in := range b.Instrs() {
			if in.Op != core.Apply {
				continue
			}
			if def := definition(origin(in.Args[0], defs), defs); def != nil && def.Op == core.MakeClosure && len(def.Func.Params()) == len(in.Args)-1 {
				in.Op, in.Func, in.Args = core.Call, def.Func, in.Args[1:]
				calls = append(calls, in)
			}
		}
	})
	for _, call := range calls {
		if code[call.Func] == nil {
			code[call.Func] = p.split(call.Func)
		}
		call.Func = code[call.Func]
	}
	if len(calls) > 0 {
		p.prune()
		p.tidy()
	}
	return len(calls) > 0
}

// callKnownClosures goes on with what callDirectly finds once cells are variables.
func (p *program) callKnownClosures() {
	if p.callDirectly() {
		p.inline()
		p.contify()
	}
}

// split moves the code of a closure to a plain function, which the closure then calls.
func (p *program) split(f *core.Func) *core.Func {
	plain := &core.Func{Name: f.Name, Blocks: f.Blocks}
	call := &core.Instr{Op: core.Call, Func: plain, Dst: p.NewVar("")}
	entry := &core.Block{Body: []*core.Instr{call}, Exit: core.Exit{Kind: core.Return, Args: []core.Atom{call.Dst}}}
	for _, param := range f.Params() {
		outer := p.like(param)
		entry.Params, call.Args = append(entry.Params, outer), append(call.Args, outer)
	}
	f.Blocks = []*core.Block{entry}
	return plain
}

// A convention says how the closures of one class are called.
type convention struct {
	members []*core.Func
	applies []*core.Instr
	used    []bool // each parameter that some member uses
	globals []*core.Global
}

// settleClosures gives each closure its one parameter. A class with one member that captures nothing
// is called directly. In any other, the arguments after the first that is used go through globals,
// which the closure reads at once.
func (p *program) settleClosures() {
	if !slices.ContainsFunc(p.Funcs, func(f *core.Func) bool { return f.Escapes }) {
		return
	}
	a := p.propagate()
	uses := p.countUses()
	conventions := map[int]*convention{}
	var all []*convention
	of := func(class int) *convention {
		if conventions[class] == nil {
			conventions[class] = &convention{}
			all = append(all, conventions[class])
		}
		return conventions[class]
	}
	for _, f := range p.Funcs {
		if f.Escapes {
			c := of(a.sets.find(int(a.nodes[a.closure(f)].class)))
			c.members = append(c.members, f)
			for i, param := range f.Params() {
				if i == len(c.used) {
					c.used = append(c.used, false)
				}
				c.used[i] = c.used[i] || uses[param.Index] > 0
			}
		}
		for _, in := range f.Instrs() {
			if in.Op == core.Apply {
				c := of(a.class(in.Args[0]))
				c.applies = append(c.applies, in)
			}
		}
	}
	before := map[*core.Instr][]*core.Instr{}
	for _, c := range all {
		p.settle(c, uses, before)
	}
	p.prune()
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.Body = expand(b.Body, func(in *core.Instr) bool { return before[in] != nil }, func(in *core.Instr) []*core.Instr { return append(before[in], in) })
		b.Body = append(b.Body, before[b.Exit.Instr]...)
	})
	p.tidy()
}

// settle applies a convention, and records the instructions that must come before each Apply.
func (p *program) settle(c *convention, uses []int32, before map[*core.Instr][]*core.Instr) {
	if len(c.members) == 1 && len(c.applies) > 0 && !slices.ContainsFunc(c.members[0].Captures, func(v *core.Var) bool { return uses[v.Index] > 0 }) {
		f := c.members[0]
		plain := &core.Func{Name: f.Name, Blocks: f.Blocks}
		f.Blocks = []*core.Block{{Params: []*core.Var{p.NewVar("")}}}
		for _, in := range c.applies {
			in.Op, in.Func, in.Args = core.Call, plain, in.Args[1:]
		}
		return
	}
	direct := max(slices.Index(c.used, true), 0)
	c.globals = make([]*core.Global, len(c.used))
	for i, used := range c.used {
		if used && i != direct {
			c.globals[i] = p.newGlobal("argument")
		}
	}
	for _, f := range c.members {
		entry, own := f.Blocks[0], p.NewVar("")
		for i, param := range entry.Params {
			if i == direct {
				own = param
			} else if c.globals[i] != nil {
				entry.Body = slices.Insert(entry.Body, 0, &core.Instr{Op: core.GetGlobal, Global: c.globals[i], Dst: param})
			}
		}
		entry.Params = []*core.Var{own}
	}
	for _, in := range c.applies {
		var own core.Atom = core.UnitConst
		for i, arg := range in.Args[1:] {
			if i == direct {
				own = arg
			} else if i < len(c.globals) && c.globals[i] != nil {
				before[in] = append(before[in], &core.Instr{Op: core.SetGlobal, Global: c.globals[i], Args: []core.Atom{arg}, Site: in.Site})
			}
		}
		in.Args = []core.Atom{in.Args[0], own}
	}
}
