package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// mostRounds bounds the repetition of steps that feed one another.
const mostRounds = 8

// simplify cleans up after lowering, or after a pass that has copied code.
func simplify(f *ir.Func, room *budget) {
	for round := range mostRounds {
		straighten(f)
		threads, settled := numberValues(f)
		threaded := round < mostRounds-1 && thread(threads, room)
		if threaded {
			f.Rename()
		} else if settled {
			f.Analyze()
		}
		if removeDead(f); !threaded && (!settled || *room <= 0) {
			break
		}
	}
	straighten(f)
}

// straighten drops the parameters that always take the same value, and joins the blocks that always follow each other.
func straighten(f *ir.Func) {
	same := aliases{}
	for round, found := 0, true; found && round < mostRounds; round++ {
		found = false
		for _, b := range f.Blocks[1:] {
			for i, param := range b.Params {
				first := same.of(b.Preds[0].Exit().Args[i])
				differs := func(pred *ir.Block) bool { v := same.of(pred.Exit().Args[i]); return v != first && v != param }
				if same.of(param) == param && !slices.ContainsFunc(b.Preds, differs) {
					same[param], found = first, true
					if v := &f.Values[first]; first >= ir.FirstValue && v.Name == "" && v.Constant == nil {
						v.Name = f.Values[param].Name
					}
				}
			}
		}
	}
	if len(same) > 0 {
		f.KeepParams(func(param ir.Reg) bool { return same.of(param) == param })
		for in := range f.Instrs() {
			same.apply(in)
		}
	}
	joined := false
	for _, b := range f.Blocks {
		for b.Instrs != nil && b.Exit().Op == ir.Jump && len(b.Succs[0].Preds) == 1 {
			next := b.Succs[0]
			b.Instrs, b.Succs = append(b.Instrs[:len(b.Instrs)-1], next.Instrs...), next.Succs
			next.Instrs, joined = nil, true
		}
	}
	if joined {
		f.Analyze()
	}
}

// aliases says what the values that have been dropped stand for.
type aliases map[ir.Reg]ir.Reg

func (a aliases) of(v ir.Reg) ir.Reg {
	for {
		next, ok := a[v]
		if !ok {
			return v
		}
		v = next
	}
}

func (a aliases) apply(in *ir.Instr) {
	for i, v := range in.Args {
		in.Args[i] = a.of(v)
	}
}

// A shortcut is a jump to a join point whose exit, for this predecessor, is known to take one successor.
type shortcut struct {
	from *ir.Block
	succ int
}

// maxThreaded is the longest join point that is copied to save its test.
const maxThreaded = 48

// thread gives each shortcut a copy of its join point that has no test.
func thread(shortcuts []shortcut, room *budget) (changed bool) {
	for _, s := range shortcuts {
		if join := s.from.Succs[0]; room.spend(len(join.Instrs)) {
			copied := join.Copy()
			if copied.Exit().Op == ir.Branch {
				copied.Exit().Settle(s.succ == 0)
			}
			s.from.Succs[0], changed = copied, true
		}
	}
	return changed
}
