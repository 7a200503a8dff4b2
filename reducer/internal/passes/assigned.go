package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// initialiseCells delays the making of a cell until its first use, if that is a store in the same
// block. The cell is then never unassigned.
func (p *program) initialiseCells() {
	waiting := make([]*core.Instr, p.Vars)
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		var made []*core.Var
		for _, in := range b.Body {
			for _, a := range slices.Backward(in.Args) {
				v, ok := a.(*core.Var)
				if !ok || waiting[v.Index] == nil {
					continue
				}
				if alloc := waiting[v.Index]; in.Op == core.Store && in.Args[1] != a {
					*in = core.Instr{Op: core.NewCell, Dst: v, Args: []core.Atom{alloc.Args[0], in.Args[1]}, Site: in.Site}
					*alloc = core.Instr{Op: core.Move, Args: []core.Atom{core.UnitConst}}
				}
				waiting[v.Index] = nil
			}
			if in.Op == core.NewCell && in.Args[1] == core.UnsetConst {
				waiting[in.Dst.Index], made = in, append(made, in.Dst)
			}
		}
		for _, v := range made {
			waiting[v.Index] = nil
		}
	})
}

// mostAssignedBits bounds the tables of findAssigned. Past it, reads keep their checks.
const mostAssignedBits = 1 << 29

// findAssigned proves that reads of globals come after an assignment, so that they need no check.
// A global all of whose reads do so is never marked as unassigned, and keeps precise kinds.
func (p *program) findAssigned() {
	blocks := 0
	for _, f := range p.Funcs {
		blocks += len(f.Blocks)
	}
	if len(p.Globals) == 0 || len(p.Globals)*blocks > mostAssignedBits {
		return
	}
	doubtful := make([]bool, len(p.Globals))
	unsure := map[*core.Instr]bool{}
	p.followAssignments(func(get *core.Instr) { unsure[get], doubtful[get.Global.Index] = true, true })
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.Body = slices.DeleteFunc(b.Body, func(in *core.Instr) bool {
			return in.Op == core.SetGlobal && !doubtful[in.Global.Index] && in.Args[0] == core.UnsetConst
		})
		b.Body = expand(b.Body, func(in *core.Instr) bool {
			return in.Op == core.GetGlobal && doubtful[in.Global.Index] && !unsure[in]
		}, func(in *core.Instr) []*core.Instr {
			narrowed := &core.Instr{Op: core.Move, Dst: in.Dst, Want: core.Any}
			in.Dst = p.NewVar(in.Dst.Name)
			narrowed.Args = []core.Atom{in.Dst}
			return []*core.Instr{in, narrowed}
		})
	})
}

// A bits is a set of globals.
type bits []uint64

// intersect reports whether it made s smaller.
func (s bits) intersect(other bits) (changed bool) {
	for i := range s {
		changed = changed || s[i]&^other[i] != 0
		s[i] &= other[i]
	}
	return changed
}

// followAssignments reports each read of a global that is not assigned on every path to it, through
// calls and through the making of closures.
// Only the main function unassigns a global, so a call can only add to the set.
func (p *program) followAssignments(report func(get *core.Instr)) {
	onEntry := map[*core.Block]bits{p.main().Blocks[0]: make(bits, len(p.Globals)/64+1)}
	stale := map[*core.Block]bool{p.main().Blocks[0]: true}
	work := []*core.Func{p.main()}
	reach := func(f *core.Func, b *core.Block, set bits, now bool) {
		if known := onEntry[b]; known == nil {
			onEntry[b] = slices.Clone(set)
		} else if !known.intersect(set) {
			return
		}
		if !stale[b] && !now {
			work = append(work, f)
		}
		stale[b] = true
	}
	var set bits
	for ; len(work) > 0; work = work[1:] {
		f := work[0]
		for _, b := range f.Blocks {
			if !stale[b] {
				continue
			}
			stale[b] = false
			set = append(set[:0], onEntry[b]...)
			for in := range b.Instrs() {
				if in.Func != nil {
					reach(in.Func, in.Func.Blocks[0], set, false)
				} else if g := in.Global; g != nil {
					word, bit := &set[g.Index/64], uint64(1)<<(g.Index%64)
					switch {
					case in.Op == core.GetGlobal:
						if *word&bit == 0 {
							report(in)
						}
					case in.Args[0] == core.UnsetConst:
						*word &^= bit
					default:
						*word |= bit
					}
				}
			}
			for _, next := range b.Exit.To {
				reach(f, next, set, next.Index > b.Index)
			}
		}
	}
}
