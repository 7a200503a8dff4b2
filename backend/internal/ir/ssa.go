package ir

import "slices"

// A pass may copy blocks as they are, or assign a value in several places. Rename then restores single assignment.

// Copy makes a block with b's parameters, instructions and successors.
func (b *Block) Copy() *Block {
	copied := &Block{Purpose: b.Purpose, Params: slices.Clone(b.Params), Instrs: slices.Clone(b.Instrs), Succs: slices.Clone(b.Succs), Cold: b.Cold}
	for i := range copied.Instrs {
		copied.Instrs[i].Args = slices.Clone(copied.Instrs[i].Args)
	}
	return copied
}

// CopyBlocks copies each block. An edge between two of them leads to the copy.
func CopyBlocks(blocks []*Block) []*Block {
	copies, copyOf := make([]*Block, len(blocks)), map[*Block]*Block{}
	for i, b := range blocks {
		copies[i] = b.Copy()
		copyOf[b] = copies[i]
	}
	for _, b := range copies {
		for i, succ := range b.Succs {
			if copyOf[succ] != nil {
				b.Succs[i] = copyOf[succ]
			}
		}
	}
	return copies
}

// Rename analyses f, and gives each assignment a value of its own. As in the method of Braun and others,
// a use looks back for its definition, and leaves a parameter at each join point on the way.
func (f *Func) Rename() {
	f.Analyze()
	assignments := make([]int, len(f.Values))
	for _, b := range f.Blocks {
		b.eachDefinition(func(v *Reg) { assignments[*v]++ })
	}
	type place struct {
		block *Block
		value Reg
	}
	type use struct {
		operand *Reg
		place
	}
	atEnd, atStart := map[place]Reg{}, map[place]Reg{}
	var uses []use
	for _, b := range f.Blocks {
		define := func(v *Reg) {
			if old := *v; assignments[old] > 1 {
				*v = f.NewValue(f.Values[old])
				atEnd[place{b, old}] = *v
			}
		}
		for i := range b.Params {
			define(&b.Params[i])
		}
		for i := range b.Instrs {
			in := &b.Instrs[i]
			for k, v := range in.Args {
				if local, ok := atEnd[place{b, v}]; ok {
					in.Args[k] = local
				} else if assignments[v] > 1 {
					uses = append(uses, use{&in.Args[k], place{b, v}})
				}
			}
			define(&in.Dst)
		}
	}
	passed := map[*Block][]Reg{} // added at the end, so that the operands in uses stay where they are
	var entering func(place) Reg
	leaving := func(p place) Reg {
		if v, ok := atEnd[p]; ok {
			return v
		}
		return entering(p)
	}
	entering = func(p place) Reg {
		if v, ok := atStart[p]; ok {
			return v
		}
		if b := p.block; len(b.Preds) == 1 {
			atStart[p] = leaving(place{b.Preds[0], p.value})
		} else if len(b.Preds) > 1 {
			atStart[p] = f.NewValue(f.Values[p.value])
			b.Params = append(b.Params, atStart[p])
			for _, pred := range b.Preds {
				arg := leaving(place{pred, p.value})
				passed[pred] = append(passed[pred], arg)
			}
		}
		return atStart[p]
	}
	for _, u := range uses {
		*u.operand = entering(u.place)
	}
	for b, args := range passed {
		b.Exit().Args = append(b.Exit().Args, args...)
	}
}

func (b *Block) eachDefinition(visit func(*Reg)) {
	for i := range b.Params {
		visit(&b.Params[i])
	}
	for i := range b.Instrs {
		if b.Instrs[i].Dst != Zero {
			visit(&b.Instrs[i].Dst)
		}
	}
}

// Homes gives the block that defines each value; for a constant, the entry.
func (f *Func) Homes() []*Block {
	home := slices.Repeat(f.Blocks[:1], len(f.Values))
	for _, b := range f.Blocks {
		b.eachDefinition(func(v *Reg) { home[*v] = b })
	}
	return home
}

// Definitions gives the instruction that defines each value, if one does.
func (f *Func) Definitions() []*Instr {
	definition := make([]*Instr, len(f.Values))
	for in := range f.Instrs() {
		definition[in.Dst] = in
	}
	definition[Zero] = nil
	return definition
}

// KeepParams drops the parameters that are not wanted, with their arguments. The entry's all stay.
func (f *Func) KeepParams(wanted func(Reg) bool) {
	for _, b := range f.Blocks[1:] {
		kept := 0
		for i, param := range b.Params {
			if !wanted(param) {
				continue
			}
			for _, pred := range b.Preds {
				pred.Exit().Args[kept] = pred.Exit().Args[i]
			}
			b.Params[kept] = param
			kept++
		}
		if kept < len(b.Params) {
			b.Params = b.Params[:kept]
			for _, pred := range b.Preds {
				pred.Exit().Args = pred.Exit().Args[:kept]
			}
		}
	}
}
