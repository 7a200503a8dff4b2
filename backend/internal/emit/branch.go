package emit

import (
	"fmt"
	"slices"

	"lsem/backend/internal/ir"
)

// maxBranch is safely less than the number of instructions past which SPIM sends a branch astray.
const maxBranch = 8000

var (
	branches     = [...]string{ir.Eq: "beq", ir.Ne: "bne", ir.Lt: "blt", ir.Ge: "bge", ir.Below: "bltu", ir.NotBelow: "bgeu"}
	zeroOnRight  = [...]string{ir.Eq: "beqz", ir.Ne: "bnez", ir.Lt: "bltz", ir.Ge: "bgez"}
	zeroOnLeft   = [...]string{ir.Eq: "beqz", ir.Ne: "bnez", ir.Lt: "bgtz", ir.Ge: "blez"}
	branchTables = [...][]string{branches[:], zeroOnRight[:], zeroOnLeft[:]}
)

// branch goes to target if cond holds of a and b.
func (e *emitter) branch(cond ir.Cond, a, b ir.Reg, target string) {
	l := line{op: branches[cond], operands: fmt.Sprintf("%v, %v", a, b), target: target, site: e.site}
	switch {
	case cond >= ir.Below:
	case b == ir.Zero:
		l.op, l.operands = zeroOnRight[cond], a.String()
	case a == ir.Zero:
		l.op, l.operands = zeroOnLeft[cond], b.String()
	}
	e.lines = append(e.lines, l)
}

// test goes to target if cond holds of the operands of a Guard or a Branch.
func (e *emitter) test(in *ir.Instr, cond ir.Cond, target string) {
	a := in.Args[0]
	holds, decided := in.Decided()
	switch signed := cond < ir.Below; {
	case decided && holds == (cond == in.Cond):
		e.op("j", "%s", target)
	case decided:
	case !in.Immediate:
		e.branch(cond, a, in.Args[1], target)
	case signed && in.Imm == 0:
		e.branch(cond, a, ir.Zero, target)
	case signed && in.Imm == 1:
		e.branch(cond.Not(), ir.Zero, a, target)
	default:
		op, outcome := "slti", ir.Eq
		if !signed {
			op = "sltiu"
		}
		if cond == ir.Lt || cond == ir.Below {
			outcome = ir.Ne
		}
		e.op(op, "$v1, %v, %d", a, in.Imm)
		e.branch(outcome, ir.V1, ir.Zero, target)
	}
}

func opposite(op string) string {
	for _, table := range branchTables {
		for cond, name := range table {
			if name == op {
				return table[ir.Cond(cond).Not()]
			}
		}
	}
	panic("emit: " + op + " is no branch")
}

// lengthenBranches turns each branch that may be too long, from the given line on, into the
// opposite one around a jump. It measures as if every branch were so treated, and so needs one pass.
func (e *emitter) lengthenBranches(first int) {
	at, labels := make([]int, len(e.lines)-first), map[string]int{}
	size := 0
	for i, l := range e.lines[first:] {
		if at[i] = size; l.label != "" {
			labels[l.label] = size
		}
		if size += l.instructions(); l.target != "" {
			size++
		}
	}
	if size < maxBranch {
		return
	}
	lines := slices.Clone(e.lines[first:])
	e.lines = e.lines[:first]
	for i, l := range lines {
		if distance := labels[l.target] - at[i]; l.target == "" || max(distance, -distance) < maxBranch {
			e.lines = append(e.lines, l)
			continue
		}
		jump := line{op: "j", operands: l.target, site: l.site}
		l.op, l.target = opposite(l.op), e.local("near")
		e.lines = append(e.lines, l, jump, line{label: l.target})
	}
}
