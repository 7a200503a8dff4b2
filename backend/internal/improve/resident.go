package improve

import (
	"cmp"
	"slices"

	"lsem/backend/internal/ir"
)

// A constant or a global that the busiest code keeps fetching has a register of its own, for the whole run.
// The library leaves these registers alone.
var residentRegisters = []ir.Reg{ir.Free - 1, ir.Free - 2, ir.Free - 3, ir.Free - 4, ir.Free - 5}

type residents struct {
	constants map[int32]ir.Reg // by number
	globals   map[int32]ir.Reg // by offset
}

const (
	maxHeat = 10
	// A candidate must save this share of what the best one does, since it takes a register from every function.
	leastShare = 64
)

// heats estimates how many loops or recursions are running around each function.
func heats(p *ir.Program) map[*ir.Func]int {
	heat, own := map[*ir.Func]int{}, map[*ir.Func]int{}
	for _, f := range p.Funcs[1:] {
		own[f] = 2 * min(selfCalls(f), 1)
		heat[f] = 1 + own[f]
	}
	for range 3 {
		for _, f := range p.Funcs {
			for _, b := range f.Blocks {
				for i := range b.Instrs {
					if c := b.Instrs[i].Callee; c != nil && c.Func != nil && c.Func != f && !b.Cold {
						heat[c.Func] = max(heat[c.Func], min(heat[f]+b.Depth()+own[c.Func], maxHeat))
					}
				}
			}
		}
	}
	return heat
}

// takesRegister reports whether a constant operand of op would otherwise cost an instruction.
// An argument is made where it is wanted, which costs no more than a copy.
func takesRegister(op ir.Op) bool {
	return op != ir.Call && op != ir.TailCall && op != ir.Jump && op != ir.Move && op != ir.Return && op != ir.Fail
}

func chooseResidents(p *ir.Program) residents {
	type candidate struct {
		global bool
		key    int32
	}
	savings, notes := map[candidate]int{}, map[int32]string{}
	var candidates []candidate
	heats := heats(p)
	for _, f := range p.Funcs {
		heat, loops := heats[f], loopEffects(f)
		for _, b := range f.Blocks {
			// What hoisting would take out of a loop is saved only once for that loop.
			note := func(c candidate, region ir.Effects) {
				depth := b.Depth()
				for l := b.Loop; l != nil && loops[l]&(ir.Calls|region) == 0; l = l.Outer {
					depth--
				}
				if level := min(heat+depth, maxHeat); level > 0 && !b.Cold {
					if savings[c] == 0 {
						candidates = append(candidates, c)
					}
					savings[c] += 1 << (2 * level)
				}
			}
			for _, in := range b.Instrs {
				if (in.Op == ir.GetStatic || in.Op == ir.SetStatic) && len(p.Globals) > 0 && in.Imm >= p.Globals[0].At {
					note(candidate{true, in.Imm}, in.Region)
				}
				for _, v := range in.Args {
					if n, _ := f.Known(v); n != 0 && takesRegister(in.Op) && in.Op != ir.SetStatic {
						note(candidate{false, n}, 0)
						notes[n] = cmp.Or(notes[n], f.Values[v].Constant.Text)
					}
				}
			}
		}
	}
	slices.SortStableFunc(candidates, func(c, d candidate) int { return cmp.Compare(savings[d], savings[c]) })
	r := residents{map[int32]ir.Reg{}, map[int32]ir.Reg{}}
	for i, c := range candidates[:min(len(candidates), len(residentRegisters))] {
		if savings[c]*leastShare < savings[candidates[0]] || savings[c] < 16 {
			break
		}
		resident := ir.Resident{Reg: residentRegisters[i], Constant: ir.Constant{Kind: ir.Number, Int: c.key, Text: notes[c.key]}}
		if c.global {
			resident.Global = &p.Globals[(c.key-p.Globals[0].At)/4]
			r.globals[c.key] = resident.Reg
		} else {
			r.constants[c.key] = resident.Reg
		}
		p.Residents = append(p.Residents, resident)
	}
	return r
}

func (r residents) useConstants(f *ir.Func) {
	for in := range f.Instrs() {
		for i, v := range in.Args {
			if n, _ := f.Known(v); r.constants[n] != ir.Zero && takesRegister(in.Op) {
				in.Args[i] = r.constants[n]
			}
		}
	}
}

// useGlobals reads a global's register in place of each value that is known to be there. Operands then change
// under the instructions' feet, so no pass that moves them may follow.
func (r residents) useGlobals(f *ir.Func) {
	if len(r.globals) == 0 {
		return
	}
	type content struct {
		global  ir.Reg
		region  ir.Effects
		version *change
	}
	var contents scoped[ir.Reg, content]
	onTheWay := f.EffectsOnTheWay()
	var walk func(*ir.Block, *change)
	walk = func(b *ir.Block, past *change) {
		defer contents.restore(contents.mark())
		past = past.and(onTheWay[b.Index])
		for i := range b.Instrs {
			in := &b.Instrs[i]
			for k, v := range in.Args {
				if c, ok := contents.get(v); ok && past.version(c.region) == c.version {
					in.Args[k] = c.global
				}
			}
			past = past.and(in.Effects() &^ (ir.Calls | ir.Moves | ir.Acts))
			switch global := r.globals[in.Imm]; {
			case global == ir.Zero:
			case in.Op == ir.GetStatic:
				contents.put(in.Dst, content{global, in.Region, past.version(in.Region)})
				in.Op, in.Imm, in.Args = ir.Addiu, 0, []ir.Reg{global}
			case in.Op == ir.SetStatic:
				if v := in.Args[0]; v >= ir.FirstValue && f.Values[v].Constant == nil {
					contents.put(v, content{global, in.Region, past.version(in.Region)})
				}
				in.Op, in.Imm, in.Dst = ir.Addiu, 0, global
			}
		}
		for _, child := range b.Children {
			walk(child, past)
		}
	}
	walk(f.Blocks[0], nil)
	removeDead(f)
	computeInPlace(f)
}

// computeInPlace makes an instruction set a global itself, where its result only goes there.
func computeInPlace(f *ir.Func) {
	uses := make([]int, len(f.Values))
	for in := range f.Instrs() {
		for _, v := range in.Args {
			uses[v]++
		}
	}
	for _, b := range f.Blocks {
		for i := range b.Instrs {
			set := &b.Instrs[i]
			if set.Op != ir.Addiu || set.Imm != 0 || set.Dst >= ir.FirstValue || set.Args[0] < ir.FirstValue {
				continue
			}
			global, value, seen := set.Dst, set.Args[0], 1
			for k := i - 1; k >= max(i-lookBack, 0); k-- {
				in := &b.Instrs[k]
				if in.Dst == value && seen == uses[value] && in.Op != ir.Call && !in.Op.Allocates() {
					in.Dst = global
					for m := k + 1; m <= i; m++ {
						aliases{value: global}.apply(&b.Instrs[m])
					}
					break
				}
				if in.Dst == value || in.Dst == global || in.Op == ir.Call || slices.Contains(in.Args, global) {
					break
				}
				for _, v := range in.Args {
					if v == value {
						seen++
					}
				}
			}
		}
	}
}
