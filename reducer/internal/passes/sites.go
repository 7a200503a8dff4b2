package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// placeSites serves prelude code that was not unfolded, and so must learn its caller's site at
// run time. A call to such code puts its site in force, and the code keeps it across its own calls.
func (p *program) placeSites() {
	p.prune()
	needs, needing := p.callers(nil, failsWithoutSite, func(in *core.Instr) bool { return in.Site == nil })
	sets := func(in *core.Instr) bool { return in.Site != nil && needing(in) }
	p.needsSite = map[*core.Func]bool{}
	for _, f := range p.Funcs {
		p.needsSite[f] = needs[f.Index]
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.Body = expand(b.Body, sets, func(in *core.Instr) []*core.Instr {
			return []*core.Instr{{Op: core.At, Site: in.Site}, in}
		})
	})

	if !slices.Contains(needs[1:len(p.Funcs)], true) {
		return
	}
	clobbers, clobbering := p.callers(nil, performs(core.At), everyCall)
	for _, f := range p.Funcs[1:] {
		if !needs[f.Index] || !clobbers[f.Index] {
			continue
		}
		saved := p.NewVar("site")
		for _, b := range f.Blocks {
			b.Body = expand(b.Body, func(in *core.Instr) bool {
				return !returnsAtOnce(b, in) && (sets(in) || clobbering(in))
			}, func(in *core.Instr) []*core.Instr {
				return []*core.Instr{in, {Op: core.RestoreSite, Args: []core.Atom{saved}}}
			})
		}
		f.Blocks[0].Body = slices.Insert(f.Blocks[0].Body, 0, &core.Instr{Op: core.SaveSite, Dst: saved})
	}
}

// returnsAtOnce reports whether nothing but jumps lies between in and the return of its function.
func returnsAtOnce(b *core.Block, in *core.Instr) bool {
	if b.Body[len(b.Body)-1] != in {
		return false
	}
	for b.Exit.Kind == core.Jump && len(b.Exit.To[0].Body) == 0 {
		b = b.Exit.To[0]
	}
	return b.Exit.Kind == core.Return
}

func failsWithoutSite(f *core.Func) bool {
	for _, in := range f.Instrs() {
		if in.Site == nil && in.CanFail() {
			return true
		}
	}
	return slices.ContainsFunc(f.Blocks, func(b *core.Block) bool { return b.Exit.Kind == core.Fail && b.Exit.Site == nil })
}

// dropSites removes the upkeep of the site in force, if nothing is left that would report it.
func (p *program) dropSites() {
	if slices.ContainsFunc(p.Funcs, failsWithoutSite) {
		return
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.Body = slices.DeleteFunc(b.Body, func(in *core.Instr) bool { return in.Op == core.At || in.Op == core.RestoreSite })
	})
}

// expand replaces the instructions that match.
func expand(body []*core.Instr, matches func(*core.Instr) bool, by func(*core.Instr) []*core.Instr) []*core.Instr {
	if !slices.ContainsFunc(body, matches) {
		return body
	}
	expanded := make([]*core.Instr, 0, len(body)+1)
	for _, in := range body {
		if matches(in) {
			expanded = append(expanded, by(in)...)
		} else {
			expanded = append(expanded, in)
		}
	}
	return expanded
}
