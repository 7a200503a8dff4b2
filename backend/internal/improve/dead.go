package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// removeDead drops the instructions and parameters on which no effect depends.
func removeDead(f *ir.Func) {
	definition, home := f.Definitions(), f.Homes()
	// An object that is only filled is dead too.
	isObject := func(v ir.Reg) bool { return definition[v] != nil && definition[v].Op == ir.Alloc }
	fills := func(in *ir.Instr) bool { return in.Op == ir.Store && in.Region == 0 && isObject(in.Args[1]) }
	contents := map[ir.Reg][]ir.Reg{}
	var work []ir.Reg
	for in := range f.Instrs() {
		if fills(in) {
			contents[in.Args[1]] = append(contents[in.Args[1]], in.Args[0])
		} else if !in.Removable() && in.Op != ir.Jump || ir.Zero < in.Dst && in.Dst < ir.FirstValue {
			work = append(work, in.Args...)
		} else if in.Op == ir.Jump { // a loop that only makes data grow must fill the heap, and not spin for ever
			for _, v := range in.Args {
				if isObject(v) {
					work = append(work, v)
				}
			}
		}
	}
	used := make([]bool, len(f.Values))
	for i := range ir.FirstValue {
		used[i] = i != ir.Zero
	}
	for len(work) > 0 {
		v := work[len(work)-1]
		if work = work[:len(work)-1]; used[v] || v == ir.Zero {
			continue
		}
		used[v] = true
		if in := definition[v]; in != nil {
			work = append(append(work, in.Args...), contents[v]...)
		} else if i := slices.Index(home[v].Params, v); i >= 0 {
			for _, pred := range home[v].Preds {
				work = append(work, pred.Exit().Args[i])
			}
		}
	}
	for _, b := range f.Blocks {
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in ir.Instr) bool {
			return in.Removable() && !used[in.Dst] || in.Op == ir.Store && contents[in.Args[1]] != nil && !used[in.Args[1]]
		})
	}
	f.KeepParams(func(param ir.Reg) bool { return used[param] })
}

// dropUncalled drops the functions that inlining has left without a caller.
func dropUncalled(p *ir.Program) {
	reached := map[*ir.Func]bool{nil: true}
	for work := p.Funcs[:1:1]; len(work) > 0; work = work[1:] {
		f := work[0]
		if reached[f] {
			continue
		}
		reached[f] = true
		for in := range f.Instrs() {
			if in.Callee != nil {
				work = append(work, in.Callee.Func)
			}
			for _, v := range in.Args {
				if c := f.Values[v].Constant; c != nil && c.Kind == ir.Code {
					work = append(work, c.Func)
				}
			}
		}
	}
	p.Funcs = slices.DeleteFunc(p.Funcs, func(f *ir.Func) bool { return !reached[f] })
}

// removeOverwritten drops the stores that another replaces before anything could read the word.
func removeOverwritten(f *ir.Func) {
	type word struct {
		base ir.Reg
		at   int32
	}
	for _, b := range f.Blocks {
		var replaced []word
		kept := len(b.Instrs)
		for _, in := range slices.Backward(b.Instrs) {
			switch {
			case in.Op == ir.Store && slices.Contains(replaced, word{in.Args[1], in.Imm}):
				continue
			case in.Op == ir.Store && in.Region != 0 && len(replaced) < lookBack:
				replaced = append(replaced, word{in.Args[1], in.Imm})
			case in.Op == ir.Load && in.Region != 0 || in.Op == ir.Call || in.Op.Allocates():
				replaced = replaced[:0]
			}
			kept--
			b.Instrs[kept] = in
		}
		b.Instrs = b.Instrs[kept:]
	}
}
