package machine

//go:generate go run ./fuse

// longestIdiom extends op, whose last instruction is in, along the code as far as an idiom goes.
// It gives the idiom and the number of instructions added. They all stay in place with their
// operands, so a jump may land among them, and any one of them may pause.
func longestIdiom(op opcode, in *instr) (opcode, int) {
	best, added := op, 0
	for _, next := range in.successors() {
		if next == nil {
			continue
		}
		if longer, ok := extend(op, next.plain); ok {
			if idiom, n := longestIdiom(longer, next); n >= added {
				best, added = idiom, n+1
			}
		}
	}
	return best, added
}

// successors are the instructions that are known to be able to come next. On a tie the later wins.
func (in *instr) successors() [2]*instr {
	switch {
	case in.plain == opGeneral || in.plain == opApply || in.plain == opTailApply || in.plain == opReturn:
		return [2]*instr{}
	case in.target == nil:
		return [2]*instr{in.following()}
	case in.plain.isTest():
		return [2]*instr{in.target, in.following()}
	}
	return [2]*instr{in.target}
}
