package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// shortenJumps sends each jump to an empty block straight to where that block would go. It works
// from the end, so that a chain of such blocks costs its length once.
func (p *program) shortenJumps(f *core.Func, uses []int32) {
	var tests []*core.Block // that some predecessor may decide
	for _, b := range f.Blocks[1:] {
		if b.Exit.Kind == core.Branch && len(b.Params) == 1 && len(b.Body) == 0 {
			tests = append(tests, b)
		}
	}
	var preds [][]*core.Block
	if tests != nil {
		preds = f.Predecessors()
	}
	changed := false
	for _, b := range slices.Backward(f.Blocks) {
		if b.Exit.Kind == core.Jump && b.Exit.To[0].Index > b.Index {
			changed = skipEmpty(b, uses) || changed
		}
	}
	if tests != nil {
		// Only blocks whose predecessors are the same as before: the others wait for the next round.
		now := f.Predecessors()
		for _, b := range tests {
			if slices.Equal(preds[b.Index], now[b.Index]) && decidedBySome(b, preds[b.Index], uses) {
				thread(b, preds[b.Index])
				changed = true
			}
		}
	}
	if changed {
		p.changed = true
		f.Order()
	}
}

// passesThrough reports whether b is empty, and nothing but its exit uses its parameters.
func passesThrough(b *core.Block, uses []int32) bool {
	if len(b.Body) > 0 {
		return false
	}
	for _, param := range b.Params {
		left := uses[param.Index]
		for _, a := range b.Exit.Operands() {
			if a == param {
				left--
			}
		}
		if left > 0 {
			return false
		}
	}
	return true
}

// mostForwarded bounds the arguments that skipping a block may copy into each of its predecessors.
const mostForwarded = 8

// skipEmpty reports whether it made b skip the block that it jumps to.
func skipEmpty(b *core.Block, uses []int32) bool {
	next := b.Exit.To[0]
	if kind := next.Exit.Kind; kind != core.Jump && kind != core.Return || next == b ||
		len(next.Exit.Args) > mostForwarded || len(next.Params) > mostForwarded || !passesThrough(next, uses) {
		return false
	}
	args := substitute(next.Exit.Args, next.Params, b.Exit.Args)
	countAll(uses, b.Exit.Args, -1)
	countAll(uses, args, 1)
	b.Exit = core.Exit{Kind: next.Exit.Kind, To: slices.Clone(next.Exit.To), Args: args}
	return true
}

func countAll(uses []int32, atoms []core.Atom, delta int32) {
	for _, a := range atoms {
		if v, ok := a.(*core.Var); ok {
			uses[v.Index] += delta
		}
	}
}

// substitute is a copy of atoms with args for params.
func substitute(atoms []core.Atom, params []*core.Var, args []core.Atom) []core.Atom {
	atoms = slices.Clone(atoms)
	for i, a := range atoms {
		if v, ok := a.(*core.Var); ok {
			if place := slices.Index(params, v); place >= 0 {
				atoms[i] = args[place]
			}
		}
	}
	return atoms
}

// decidedBySome reports whether b only tests its one parameter, for which some predecessor has a
// constant. That is what a lazy "and" leaves.
func decidedBySome(b *core.Block, preds []*core.Block, uses []int32) bool {
	if !passesThrough(b, uses) || preds[len(preds)-1].Index >= b.Index {
		return false
	}
	return slices.ContainsFunc(preds, func(pred *core.Block) bool {
		_, constant := pred.Exit.Args[0].(core.Const)
		return constant
	})
}

// thread gives each of b's predecessors its own copy of b's test.
func thread(b *core.Block, preds []*core.Block) {
	for _, pred := range preds {
		test := *b.Exit.Instr
		test.Args = substitute(test.Args, b.Params, pred.Exit.Args)
		arms := []*core.Block{{Exit: core.JumpTo(b.Exit.To[0])}, {Exit: core.JumpTo(b.Exit.To[1])}}
		pred.Exit = core.Exit{Kind: core.Branch, Instr: &test, To: arms, Site: b.Exit.Site}
	}
}

// mergeBlocks appends to a block the one that it alone jumps to.
func (p *program) mergeBlocks(f *core.Func) {
	entries := make([]int, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, next := range b.Exit.To {
			entries[next.Index]++
		}
	}
	merged := false
	for _, b := range f.Blocks {
		for b.Exit.Kind == core.Jump && entries[b.Exit.To[0].Index] == 1 {
			next := b.Exit.To[0]
			for i, param := range next.Params {
				p.replace(param, b.Exit.Args[i])
				p.changed = true
			}
			b.Body, b.Exit = append(b.Body, next.Body...), next.Exit
			*next, merged = core.Block{Index: next.Index}, true
		}
	}
	if merged {
		f.Order()
	}
}
