package ir

// Effects is a set of what an instruction may change. Most bits are regions: sets of words such that
// a store to one region changes no load from another. Words that never change are in none.
type Effects uint64

// The effects that are not regions.
const (
	Calls      Effects = 1 << 63 // a function is called, which takes the registers
	Moves      Effects = 1 << 62 // objects may move
	Acts       Effects = 1 << 61 // it reads or writes, or makes an object that differs from all others
	AnyEffects         = ^Effects(0)
)

// Regions share the other bits, so two may be confused, which is safe.
const staticRegions, heapRegions = 40, 21

// StaticRegion is the region of the static word at an offset from $gp.
func StaticRegion(at int32) Effects { return 1 << (at / 4 % staticRegions) }

// HeapRegion is the region of the n-th class of cells or elements.
func HeapRegion(n int) Effects { return 1 << (staticRegions + n%heapRegions) }

// Effects is what in may change. The library's routines write only to new objects and to words of their own.
func (in *Instr) Effects() Effects {
	switch {
	case in.Op == Store || in.Op == StoreByte || in.Op == SetStatic:
		return in.Region
	case in.Op.Allocates():
		return Moves | in.Region
	case in.Callee == nil:
		return 0
	case in.Callee.Func != nil:
		return Calls | in.Callee.Func.Effects
	case in.Callee.Unknown():
		return AnyEffects
	}
	return in.Region
}

// Pure reports whether a call that has these effects may be replaced by the result of an earlier one.
func (e Effects) Pure() bool { return e&^(Calls|Moves) == 0 }

// Effects is what b may change.
func (b *Block) Effects() (e Effects) {
	for i := range b.Instrs {
		e |= b.Instrs[i].Effects()
	}
	return e
}

// FindEffects gives each function the effects of all that it runs, and says whether p needs a heap.
func (p *Program) FindEffects() {
	callers := map[*Func][]*Func{}
	for _, f := range p.Funcs {
		f.Effects = 0
	}
	p.Allocates = false
	for _, f := range p.Funcs {
		for in := range f.Instrs() {
			if f.Effects |= in.Effects(); in.Callee != nil && in.Callee.Func != nil {
				callers[in.Callee.Func] = append(callers[in.Callee.Func], f)
			}
		}
		p.Allocates = p.Allocates || f.Effects&Moves != 0
	}
	for work := append([]*Func(nil), p.Funcs...); len(work) > 0; work = work[1:] {
		for _, caller := range callers[work[0]] {
			if work[0].Effects&^caller.Effects != 0 {
				caller.Effects |= work[0].Effects
				work = append(work, caller)
			}
		}
	}
}

// mostSearched bounds the blocks that are searched for one join point.
const mostSearched = 200

// EffectsOnTheWay gives, for each block, what may have changed since the end of its immediate dominator.
func (f *Func) EffectsOnTheWay() []Effects {
	own, onTheWay, seen := make([]Effects, len(f.Blocks)), make([]Effects, len(f.Blocks)), make([]*Block, len(f.Blocks))
	for i, b := range f.Blocks {
		own[i] = b.Effects()
	}
	var work []*Block
	for i, join := range f.Blocks {
		work = append(work[:0], join.Preds...)
		for searched := 0; len(work) > 0 && onTheWay[i] != AnyEffects; {
			b := work[len(work)-1]
			if work = work[:len(work)-1]; b == join.Idom || seen[b.Index] == join {
				continue
			}
			seen[b.Index], work = join, append(work, b.Preds...)
			if onTheWay[i] |= own[b.Index]; searched == mostSearched {
				onTheWay[i] = AnyEffects
			}
			searched++
		}
	}
	return onTheWay
}
