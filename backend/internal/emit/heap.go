package emit

import (
	"fmt"

	"lsem/backend/internal/ir"
	"lsem/internal/run/core"
)

// Where a frame's map says that the return address is, if not in a slot.
const (
	returnInT9    = -1
	returnNowhere = -2
)

// safePoint marks the return address of a call during which objects may move.
func (e *emitter) safePoint(roots *ir.Roots) {
	var size, pinned int32
	link := int32(returnInT9)
	if e.framed {
		size, pinned = e.f.FrameSize(), e.f.Pinned
	}
	if e.f.Main {
		link = returnNowhere
	} else if e.framed && e.f.SavesRA {
		link = e.f.Slots
	}
	words := fmt.Sprintf("%d, %d, 0x%x, %d, ", size, link, uint32(roots.Regs), pinned)
	for _, slot := range roots.Slots {
		words += fmt.Sprintf("%d, ", slot)
	}
	e.lines = append(e.lines, line{label: e.local("safe"), frameMap: words + "-1"})
}

// collect calls a routine that may move objects and changes no register in use, even from a function with no frame.
func (e *emitter) collect(routine string, roots *ir.Roots) {
	keepRA := !e.f.Main && !(e.framed && e.f.SavesRA)
	if keepRA {
		e.move(ir.T9, ir.RA)
	}
	e.op("jal", "%s", e.use(routine))
	e.safePoint(roots)
	if keepRA {
		e.move(ir.RA, ir.T9)
	}
}

// allocate takes an object from the top of the free bytes, so that one sign says whether it fits.
func (e *emitter) allocate(in *ir.Instr) {
	if len(in.Args) > 0 {
		e.op("subu", "%v, %v, %v", ir.Free, ir.Free, in.Args[0])
	} else {
		e.offset(ir.Free, ir.Free, -in.Imm)
	}
	e.label(e.slowPath(ir.Lt, ir.Free, ir.Zero, func(back string) {
		if len(in.Args) > 0 {
			e.move(ir.V1, in.Args[0])
		} else {
			e.number(ir.V1, in.Imm)
		}
		e.collect("rt_collect", in.Roots)
		e.op("j", "%s", back)
	}))
	e.op("addu", "%v, %v, %v", in.Dst, ir.Heap, ir.Free)
}

func (e *emitter) box(in *ir.Instr) {
	back := e.slowPath(ir.Ge, in.Args[0], ir.GP, func(back string) {
		e.move(ir.V1, in.Args[0])
		e.collect("rt_box", in.Roots)
		e.move(in.Dst, ir.V1)
		e.op("j", "%s", back)
	})
	e.note("a large integer needs a box")
	e.move(in.Dst, in.Args[0])
	e.label(back)
}

func (e *emitter) unbox(in *ir.Instr) {
	word := in.Args[0]
	back := e.slowPath(ir.Ge, word, ir.GP, func(back string) {
		if in.Fault != nil {
			e.memory("lw", ir.V1, word, 0)
			e.op("andi", "$v1, $v1, %d", core.Int32)
			e.branch(ir.Eq, ir.V1, ir.Zero, e.faultLabel(in.Fault, word))
		}
		e.memory("lw", in.Dst, word, ir.FirstAt)
		e.op("j", "%s", back)
	})
	e.note("not a small integer?")
	e.move(in.Dst, word)
	e.label(back)
}

func (e *emitter) hasKind(in *ir.Instr) {
	small := e.local("small")
	e.number(ir.V1, int32(core.Int32))
	e.branch(ir.Lt, in.Args[0], ir.GP, small)
	e.memory("lw", ir.V1, in.Args[0], 0)
	e.label(small)
	e.op("andi", "%v, $v1, %d", in.Dst, in.Imm)
	e.note(core.Kinds(in.Imm).String() + "?")
}
