package passes

import (
	"math"
	"slices"

	"lsem/internal/run/core"
)

// simplify folds constants, removes copies and needless parameters, shortens chains of jumps and
// finds tail calls. It leaves dead code to dropDead.
func (p *program) simplify() {
	p.seen = cleared(p.seen, p.Vars)
	for _, f := range p.Funcs {
		p.foldFunc(f, p.seen)
	}
	uses := p.countUses()
	for _, f := range p.Funcs {
		if len(f.Blocks) > 1 {
			f.Order()
			p.shortenJumps(f, uses)
			p.mergeBlocks(f)
		}
	}
	p.rewrite()
	for _, f := range p.Funcs[1:] {
		for _, b := range f.Blocks {
			if p.needsSite != nil { // until then, a call may yet have to put its site in force
				p.findTailCall(b)
			}
		}
	}
	p.dropUnreachedFuncs()
}

func (p *program) foldFunc(f *core.Func, defs []*core.Instr) {
	preds := f.Predecessors()
	reached := make([]bool, len(f.Blocks))
	reached[0] = true
	for _, b := range f.Blocks {
		from := slices.DeleteFunc(preds[b.Index], func(pred *core.Block) bool {
			return pred.Index < b.Index && !(reached[pred.Index] && slices.Contains(pred.Exit.To, b))
		})
		if reached[b.Index] = b.Index == 0 || len(from) > 0; !reached[b.Index] {
			continue
		}
		// A block that only later ones lead to is in a dead loop, or is a second way into a cycle.
		if b.Index > 0 && from[0].Index < b.Index {
			p.dropSameParams(b, from)
		}
		b.Body = slices.DeleteFunc(b.Body, func(in *core.Instr) bool {
			p.resolveAll(in.Args)
			result, ok := fold(in, defs)
			if ok && in.Dst != nil {
				p.replace(in.Dst, result)
			} else if in.Dst != nil {
				defs[in.Dst.Index] = in
			}
			return ok
		})
		p.resolveAll(b.Exit.Operands())
		if b.Exit.Kind == core.Branch {
			p.foldBranch(b, defs)
		}
	}
}

// dropSameParams removes each parameter of b that always gets the same argument, or itself.
func (p *program) dropSameParams(b *core.Block, preds []*core.Block) {
	if len(b.Params) == 0 {
		return
	}
	keep := make([]bool, len(b.Params))
	for i, param := range b.Params {
		var only core.Atom
		for _, pred := range preds {
			if arg := p.resolve(pred.Exit.Args[i]); arg != param && arg != only {
				keep[i], only = only != nil, arg
			}
			if keep[i] {
				break
			}
		}
		if keep[i] = keep[i] || only == nil; !keep[i] {
			p.replace(param, only)
			p.changed = p.changed || preds[len(preds)-1].Index >= b.Index
		}
	}
	b.Params = kept(b.Params, keep)
	for _, pred := range preds {
		pred.Exit.Args = kept(pred.Exit.Args, keep)
	}
}

// kept gives the items whose place in keep is true.
func kept[T core.Atom](items []T, keep []bool) []T {
	left := items[:0]
	for i, item := range items {
		if keep[i] {
			left = append(left, item)
		}
	}
	return left
}

// fold is core.Fold, with what the definition of an operand tells.
func fold(in *core.Instr, defs []*core.Instr) (core.Atom, bool) {
	// The least integer of 32 bits is written as the negation of a literal that does not fit them.
	if in.Op == core.Sub && in.Args[0] == core.Atom(core.IntConst(0)) {
		if def := definition(in.Args[1], defs); def != nil && def.Op == core.BigConst && def.Big.IsInt64() && def.Big.Int64() == -math.MinInt32 {
			return core.IntConst(math.MinInt32), true
		}
	}
	if in.Op == core.EmptyMemory {
		return core.NilConst, true
	}
	if in.Op == core.MakePair {
		first, second := definition(in.Args[0], defs), definition(in.Args[1], defs)
		if first != nil && second != nil && first.Op == core.Fst && second.Op == core.Snd && first.Args[0] == second.Args[0] {
			return first.Args[0], true
		}
	}
	if in.Op == core.Fst || in.Op == core.Snd || in.Op == core.ArrayLen {
		switch def := definition(in.Args[0], defs); {
		case def == nil:
		case def.Op == core.MakePair && in.Op == core.Snd:
			return def.Args[1], true
		case def.Op == core.MakePair && in.Op == core.Fst, def.Op == core.NewArray && in.Op == core.ArrayLen:
			return def.Args[0], true
		}
	}
	return core.Fold(in)
}

// foldBranch moves a comparison into the branch that tests it, and decides the branch if it can.
func (p *program) foldBranch(b *core.Block, defs []*core.Instr) {
	exit := &b.Exit
	for exit.Instr.Op == core.Move {
		def := definition(exit.Instr.Args[0], defs)
		if def == nil || def.Op < core.Less || def.Op > core.Not {
			break
		}
		exit.Instr = &core.Instr{Op: def.Op, Args: slices.Clone(def.Args), Want: def.Want, Site: exit.Instr.Site}
		if def.Op == core.Not {
			exit.Instr.Op, exit.To = core.Move, []*core.Block{exit.To[1], exit.To[0]}
		}
	}
	if result, ok := core.Fold(exit.Instr); ok {
		if outcome, known := result.(core.Const); known {
			*exit, p.changed = core.JumpTo(exit.To[1-outcome.Int]), true
		}
	}
}

// findTailCall makes a tail call of a call whose result, or lack of one, is returned at once.
func (p *program) findTailCall(b *core.Block) {
	if b.Exit.Kind != core.Return || len(b.Body) == 0 {
		return
	}
	call := b.Body[len(b.Body)-1]
	if !isCall(call) || len(b.Exit.Args) == 0 && (call.Op == core.Apply || !p.noResult[call.Func]) {
		return
	}
	if len(b.Exit.Args) == 0 || call.Dst != nil && b.Exit.Args[0] == call.Dst {
		call.Dst = nil
		b.Body, b.Exit = b.Body[:len(b.Body)-1], core.Exit{Kind: core.TailCall, Instr: call, Site: call.Site}
	}
}
