package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// propagate analyses the program, and folds the constants, the tests and the checks that this decides.
// It gives nil, and fails, if something that was taken for a finite map is none.
func (p *program) propagate() *analysis {
	a := p.analyse()
	if p.err = a.vetMaps(); p.err != nil {
		return nil
	}
	p.eachBlock(func(_ *core.Func, b *core.Block) { a.fold(b) })
	p.rewrite()
	for _, f := range p.Funcs {
		f.Order()
	}
	return a
}

// tailResult gives the result of the call in b that is, or may become, a tail call. Whatever is known
// of that result, it must be passed on as it is.
func tailResult(b *core.Block) *core.Var {
	if b.Exit.Kind != core.Return || len(b.Exit.Args) != 1 {
		return nil
	}
	for _, in := range slices.Backward(b.Body) {
		if in.Dst == b.Exit.Args[0] && isCall(in) {
			return in.Dst
		} else if hasEffect(in) {
			break
		}
	}
	return nil
}

func (a *analysis) fold(b *core.Block) {
	tail := tailResult(b)
	b.EachDefinition(func(v *core.Var) {
		// An empty map stays a variable, which shows where it comes from.
		if c, ok := a.constant(v); ok && v != tail && !a.all[a.class(v)].is[isMap] {
			a.replace(v, c)
		}
	})
	for i, in := range b.Body {
		if in.Op == core.Expect && a.kinds(in.Args[0]).Within(in.Want) {
			in.Op, in.Text = core.Move, ""
		}
		if in.Dst != nil && in.Dst != tail && a.kinds(in.Dst) == core.None {
			if in.Dst = nil; hasEffect(in) {
				i++
			}
			b.Body, b.Exit = b.Body[:i], core.Exit{Kind: core.Unreachable}
			return
		}
	}
	if b.Exit.Kind == core.Branch && isDecidable(b.Exit.Instr) {
		if may := a.outcomes(b.Exit.Instr); may == [2]bool{} {
			b.Exit = core.Exit{Kind: core.Unreachable}
		} else if i := slices.Index(may[:], false); i >= 0 {
			b.Exit = core.JumpTo(b.Exit.To[i])
		}
	}
}

// inspections gives, for each class whose representation the program may notice, a remark on one
// place that does. To take a pair apart or to apply a closure does not count.
func (a *analysis) inspections() map[int]*core.Remark {
	found := map[int]*core.Remark{}
	entered := map[int]bool{}
	var inspect func(class int, deep bool, remark *core.Remark)
	inspect = func(class int, deep bool, remark *core.Remark) {
		if found[class] == nil {
			found[class] = remark
		}
		if deep && !entered[class] {
			entered[class] = true
			a.eachHalf(class, func(half int) { inspect(half, true, remark) })
		}
	}
	a.eachBlock(func(_ *core.Func, b *core.Block) {
		site := b.Exit.Site
		look := func(how string, deep bool, operands ...core.Atom) {
			for _, x := range operands {
				if class := a.class(x); class != 0 && a.kinds(x)&tracked != 0 {
					inspect(class, deep && a.kinds(x)&core.Pair != 0, &core.Remark{Site: site, Text: how})
				}
			}
		}
		if b.Exit.Kind == core.Fail {
			look("shown in a message", true, b.Exit.Args...)
		}
		for in := range b.Instrs() {
			switch site = in.Site; in.Op {
			case core.Equal:
				if a.outcomes(in) == [2]bool{true, true} {
					look("compared", a.kinds(in.Args[0])&a.kinds(in.Args[1])&core.Pair != 0, in.Args...)
				}
			case core.Is, core.Expect, core.Move:
				if others := a.kinds(in.Args[0]) & core.Any &^ in.Want; in.Want != core.None && others != 0 && (in.Op != core.Is || a.outcomes(in)[1]) {
					look("taken for another kind of value", in.Op == core.Expect && others&core.Pair != 0, in.Args[0])
				}
			case core.Write, core.WriteQuoted, core.ToText:
				look("printed", true, in.Args[0])
			case core.Label:
				look("taken apart", false, in.Args[0])
			case core.Lookup, core.Update, core.Apply:
				if in.Op != core.Apply || a.all[a.class(in.Args[0])].is[isMap] {
					look("used as a key", true, in.Args[1])
				}
			case core.MakePair:
				if entry := a.entryOf(in); entry != nil && a.all[a.class(in.Dst)].is[isMap] {
					look("used as a key", true, entry.Args[0])
				}
			}
		}
	})
	return found
}

// forget drops what is known of the kinds of the variables that change representation.
func (a *analysis) forget(changes func(class int) bool) {
	a.eachBlock(func(_ *core.Func, b *core.Block) {
		b.EachDefinition(func(v *core.Var) {
			if changes(a.class(v)) {
				v.Holds |= core.Any
			}
		})
		for _, in := range b.Body {
			if in.Op == core.Move && in.Want != core.None && changes(a.class(in.Args[0])) {
				in.Want = core.Any
			}
		}
	})
}

// callers marks the functions that satisfy seed, and then each that has an instruction accepted by
// follows which may call a marked one. It gives the test of whether an instruction may. Without an
// analysis, an Apply may call any closure's code.
func (p *program) callers(a *analysis, seed func(*core.Func) bool, follows func(*core.Instr) bool) (marked []bool, reaches func(*core.Instr) bool) {
	funcs, classes := len(p.Funcs), 1
	closures := func(core.Atom) int { return funcs }
	if a != nil {
		classes, closures = len(a.all), func(x core.Atom) int { return funcs + a.class(x) }
	}
	callee := func(in *core.Instr) int {
		if in.Op == core.Call {
			return in.Func.Index
		}
		return closures(in.Args[0])
	}
	users := newGraph(funcs + classes)
	for _, f := range p.Funcs {
		for _, in := range f.Instrs() {
			if in.Op == core.MakeClosure {
				users.add(in.Func.Index, closures(in.Dst), core.None)
			} else if isCall(in) && follows(in) {
				users.add(callee(in), f.Index, core.None)
			}
		}
	}
	marked = make([]bool, funcs+classes)
	for _, f := range p.Funcs {
		if seed(f) {
			users.mark(f.Index, marked)
		}
	}
	return marked, func(in *core.Instr) bool { return isCall(in) && marked[callee(in)] }
}
