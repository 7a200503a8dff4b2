package improve

import "lsem/backend/internal/ir"

// FindCollectors marks the functions during which objects may move, and says whether p needs a heap.
func FindCollectors(p *ir.Program) {
	callers := map[*ir.Func][]*ir.Func{}
	var work []*ir.Func
	for _, f := range p.Funcs {
		for in := range f.Instrs() {
			switch {
			case in.Op.Allocates() || in.Callee != nil && in.Callee.Unknown():
				work = append(work, f)
			case in.Callee != nil && in.Callee.Func != nil:
				callers[in.Callee.Func] = append(callers[in.Callee.Func], f)
			}
		}
	}
	p.Allocates = len(work) > 0
	for len(work) > 0 {
		f := work[len(work)-1]
		work = work[:len(work)-1]
		if !f.Collects {
			f.Collects = true
			work = append(work, callers[f]...)
		}
	}
}
