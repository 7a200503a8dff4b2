package improve

import "lsem/backend/internal/ir"

// maxMerged bounds the bytes that one check of the heap covers.
const maxMerged = 1 << 10

// mergeAllocations takes at once the room for objects that are made in a row, with no collection between.
// The collector copies what is reachable, so it never meets room that is not yet filled.
func mergeAllocations(f *ir.Func) {
	type run struct {
		first *ir.Instr
		last  ir.Reg // the latest object
		size  int32  // and its bytes
	}
	open := make([]run, len(f.Blocks))
	for _, b := range f.Blocks {
		r := open[b.Index]
		for i := range b.Instrs {
			switch in := &b.Instrs[i]; {
			case in.Op != ir.Alloc || len(in.Args) > 0:
				if in.Effects()&(ir.Moves|ir.Calls) != 0 {
					r = run{}
				}
			case r.first == nil || r.first.Imm+in.Imm > maxMerged:
				r = run{in, in.Dst, in.Imm}
			default:
				size := in.Imm
				*in = ir.Instr{Op: ir.Addiu, Dst: in.Dst, Args: []ir.Reg{r.last}, Imm: r.size, Site: in.Site, Note: in.Note}
				r.first.Imm += size
				r.last, r.size = in.Dst, size
			}
		}
		for i, succ := range b.Succs {
			if len(b.Succs) == 2 && b.Succs[1-i].Cold && !succ.Cold {
				open[succ.Index] = r
			}
		}
	}
}
