package emit

import (
	"fmt"
	"math"

	"lsem/backend/internal/ir"
)

// later puts code after the function's last block, to be written in the present context.
func (e *emitter) later(label string, write func()) {
	site, framed := e.site, e.framed
	e.stubs = append(e.stubs, func() {
		e.site, e.framed = site, framed
		e.label(label)
		write()
	})
}

// slowPath leaves the main line if cond holds. It gives the label to which slow comes back, for the caller to place.
func (e *emitter) slowPath(cond ir.Cond, a, b ir.Reg, slow func(back string)) string {
	label, back := e.local("slow"), e.local("back")
	e.branch(cond, a, b, label)
	e.later(label, func() { slow(back) })
	return back
}

// faultLabel is where to go to raise a fault, which may show the value of one register.
func (e *emitter) faultLabel(fault *ir.Fault, shown ...ir.Reg) string {
	key := fmt.Sprint(fault.Site, e.messageLabel(fault.Message), shown)
	if e.faults[key] == "" {
		e.faults[key] = e.local("fail")
		e.later(e.faults[key], func() { e.raise(fault, shown...) })
	}
	return e.faults[key]
}

func (e *emitter) raise(fault *ir.Fault, shown ...ir.Reg) {
	for _, r := range shown {
		e.move(ir.A0, r)
	}
	if fault.Site == ir.SiteInForce {
		e.memory("lw", ir.T9, ir.GP, ir.SiteAt)
	} else {
		e.number(ir.T9, fault.Site)
		e.note("at " + e.places[fault.Site].String())
	}
	e.op("j", "%s", e.messageLabel(fault.Message))
}

// checkOverflow tests in line a sign that overflow implies and that is seldom seen otherwise.
// The slow path makes sure.
func (e *emitter) checkOverflow(in *ir.Instr) {
	a, b := in.Args[0], in.Args[len(in.Args)-1]
	unless := func(cond ir.Cond, x, y ir.Reg, back string) {
		e.branch(cond, x, y, back)
		e.raise(in.Fault)
	}
	var back string
	switch in.Op {
	case ir.CheckDifference: // a - b overflows if the signs differ, and the result has not a's
		sign := [...]ir.Reg{ir.IfSignsDiffer: ir.V1, ir.IfFirstNegative: a, ir.IfSecondNegative: b}[in.Imm]
		if in.Imm == ir.IfSignsDiffer {
			e.op("xor", "$v1, %v, %v", a, b)
		}
		back = e.slowPath(ir.Lt, sign, ir.Zero, func(back string) {
			e.op("subu", "$v1, %v, %v", a, b)
			e.op("xor", "$v1, $v1, %v", a)
			unless(ir.Ge, ir.V1, ir.Zero, back)
		})
	case ir.CheckDecrease: // only a negative a can overflow, and the result is then not negative
		back = e.slowPath(ir.Lt, a, ir.Zero, func(back string) {
			e.offset(ir.V1, a, in.Imm)
			unless(ir.Lt, ir.V1, ir.Zero, back)
		})
	case ir.CheckProduct:
		e.op("srl", "$v1, %v, %d", a, in.Imm)
		back = e.slowPath(ir.Ne, ir.V1, ir.Zero, func(back string) {
			if len(in.Args) == 1 {
				b = ir.V1
				e.constant(b, in.Constant)
			}
			e.multiply(ir.V1, a, b, in.Fault)
			e.op("j", "%s", back)
		})
	}
	e.label(back)
}

// multiply fails unless the high word of the product is the sign of the low one. Both simulators' mul sets it.
func (e *emitter) multiply(product, a, b ir.Reg, fault *ir.Fault) {
	e.op("mul", "%v, %v, %v", product, a, b)
	e.op("mfhi", "$t9")
	e.op("sra", "$v1, %v, 31", product)
	e.branch(ir.Ne, ir.V1, ir.T9, e.faultLabel(fault))
}

// divide keeps the divisors 0 and -1 from the machine's division, on which the simulators differ.
func (e *emitter) divide(in *ir.Instr) {
	a, b := in.Args[0], in.Args[1]
	if b == ir.Zero { // as folding may find. With no check, the divisor was proved not to be 0, so no run gets here
		if in.Fault != nil {
			e.op("j", "%s", e.faultLabel(in.Fault))
		}
		return
	}
	var done string
	if in.Fault != nil {
		done = e.local("done")
		e.label(e.slowPath(ir.Ge, ir.Zero, b, func(back string) {
			e.branch(ir.Eq, b, ir.Zero, e.faultLabel(in.Fault))
			e.offset(ir.V1, b, 1)
			e.branch(ir.Ne, ir.V1, ir.Zero, back)
			if in.Overflow != nil {
				e.number(ir.V1, math.MinInt32)
				e.branch(ir.Eq, a, ir.V1, e.faultLabel(in.Overflow))
			}
			if in.Op == ir.Div {
				e.op("negu", "%v, %v", in.Dst, a)
			} else {
				e.number(in.Dst, 0)
			}
			e.op("j", "%s", done)
		}))
	}
	e.op("div", "%v, %v", a, b)
	if in.Op == ir.Div {
		e.op("mflo", "%v", in.Dst)
	} else {
		e.op("mfhi", "%v", in.Dst)
	}
	if done != "" {
		e.label(done)
	}
}
