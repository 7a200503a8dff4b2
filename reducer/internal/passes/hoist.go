package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// mostHoisted bounds the results that one loop keeps from before it, since each takes a register.
const mostHoisted = 6

// hoist moves out of an innermost loop the work that is the same on every turn and cannot fail:
// the length of an array, arithmetic that wraps, the read of a global that the loop leaves alone.
func (p *program) hoist() {
	home := make([]*core.Loop, p.Vars)
	for _, f := range p.Funcs {
		if !f.HasCycle() {
			continue
		}
		flow := f.Flow()
		type effects struct {
			outer, calls bool
			sets         map[*core.Global]bool
			hoisted      map[computation]*core.Var
		}
		loops := map[*core.Loop]*effects{nil: {}}
		for _, b := range f.Blocks {
			loop := flow.Loop[b.Index]
			b.EachDefinition(func(v *core.Var) { home[v.Index] = loop })
			if flow.IsHeader(b) {
				loops[loop] = &effects{sets: map[*core.Global]bool{}, hoisted: map[computation]*core.Var{}}
				loops[loop.Parent].outer = true
			}
			for _, in := range b.Body {
				if loops[loop].calls = loops[loop].calls || isCall(in); loop != nil && in.Op == core.SetGlobal {
					loops[loop].sets[in.Global] = true
				}
			}
		}
		for _, b := range f.Blocks {
			loop := flow.Loop[b.Index]
			inside := loops[loop]
			if loop == nil || inside.outer || inside.calls {
				continue
			}
			before := flow.Idom[loop.Header.Index]
			if before.Exit.Kind != core.Jump {
				continue
			}
			b.Body = slices.DeleteFunc(b.Body, func(in *core.Instr) bool {
				p.resolveAll(in.Args)
				varies := func(a core.Atom) bool { v, ok := a.(*core.Var); return ok && home[v.Index] == loop }
				movable := in.Op == core.ArrayLen || core.Add32 <= in.Op && in.Op <= core.Mul32 || in.Op == core.GetGlobal && !inside.sets[in.Global]
				if !movable || slices.ContainsFunc(in.Args, varies) {
					return false
				}
				c := computationOf(in)
				if earlier := inside.hoisted[c]; earlier != nil {
					p.replace(in.Dst, earlier)
					return true
				}
				if len(inside.hoisted) == mostHoisted {
					return false
				}
				inside.hoisted[c], home[in.Dst.Index] = in.Dst, loop.Parent
				before.Body = append(before.Body, in)
				return true
			})
		}
	}
	p.rewrite()
}
