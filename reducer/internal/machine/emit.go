package machine

import (
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
)

// A program is a compiled core, with the variables that its instructions point to.
type program struct {
	functions []function
	globals   []value
	site      value // the number of the site in force
	sites     []*lterm.Site

	instructions int
	// The slots that the first function touches, and the most that any other does,
	// counting the arguments that it passes on.
	mainSlots, frameSlots int
}

type compiler struct {
	*program
	calls []link // to functions, by number
}

// A link is a pointer to an instruction, to be filled in once that has its place.
type link struct {
	field  **instr
	target int
}

func compile(source *core.Program) *program {
	c := compiler{program: &program{
		functions: make([]function, len(source.Funcs)),
		globals:   make([]value, len(source.Globals)),
		sites:     []*lterm.Site{nil},
	}}
	for i := range c.globals {
		c.globals[i].word = unsetWord
	}
	codes := make([][]instr, len(source.Funcs))
	for i, f := range source.Funcs {
		blocks, registers := c.selectFunction(f)
		e := emitter{blocks: blocks}
		e.lives, e.size = assignSlots(blocks, registers)
		code := e.function(&c, layOut(f))
		c.functions[i] = function{entry: &code[0], proc: f.Proc}
		codes[i] = code
		c.instructions += len(code)
		slots := int(e.size) + 1 + max(e.passed, 1)
		if i == 0 {
			c.mainSlots = slots
		} else {
			c.frameSlots = max(c.frameSlots, slots)
		}
	}
	for _, call := range c.calls {
		*call.field = c.functions[call.target].entry
	}
	for _, code := range codes {
		for i := range code {
			code[i].op, _ = longestIdiom(code[i].plain, &code[i])
		}
	}
	c.frameSlots = max(c.frameSlots, closureParams)
	return c.program
}

// closureParams counts the parameters of a closure's code: the argument, then the closure.
const closureParams = 2

// An emitter lays out the code of one function.
type emitter struct {
	blocks []block
	lives  []life
	// The slot after the frame is scratch until a call puts its return address there.
	size   register
	passed int // the most arguments in any call

	code    []instr
	next    int // the block that is laid out after the current one
	targets []target
	readers []int32 // for each slot, during a parallel move
	writer  []int32
}

// A target says where instruction number from goes on.
type target struct {
	from, to int
	scope    scope
}

// A scope is what a target's number counts.
type scope uint8

const (
	toInstruction scope = iota
	toBlock
	toFunction
)

func (e *emitter) function(c *compiler, order []int) []instr {
	e.receiveParams()
	starts := make([]int, len(e.blocks))
	for i, index := range order {
		b := e.blocks[index]
		starts[index], e.next = len(e.code), -1
		if i+1 < len(order) {
			e.next = order[i+1]
		}
		last := len(b.nodes) - 1
		for _, n := range b.nodes[:last] {
			e.node(n)
		}
		e.exit(b, b.nodes[last])
	}
	// Going backwards, a forward jump's own target is final by the time that something lands on it.
	for _, t := range slices.Backward(e.targets) {
		in := &e.code[t.from]
		switch t.scope {
		case toFunction:
			c.calls = append(c.calls, link{&in.target, t.to})
			continue
		case toBlock:
			t.to = starts[t.to]
		}
		if in.target = &e.code[t.to]; in.target.op == opJump && in.target.target != nil {
			in.target = in.target.target
		}
	}
	return e.code
}

// receiveParams moves the parameters that have private slots to them.
func (e *emitter) receiveParams() {
	for i, p := range e.blocks[0].params {
		if e.lives[p].private {
			e.move(e.lives[p].slot, operand{register: register(i), kinds: core.Any})
		}
	}
}

func (e *emitter) add(in instr) {
	in.plain = in.op
	e.code = append(e.code, in)
}

// aim sets where the latest instruction goes on.
func (e *emitter) aim(scope scope, to int) {
	e.targets = append(e.targets, target{len(e.code) - 1, to, scope})
}

// place turns n's registers into slots, and gives its instruction.
func (e *emitter) place(n node) instr {
	in := instr{op: n.op, dst: e.size.offset(), k: n.k, cell: n.cell}
	if n.dst != noRegister {
		in.dst = e.lives[n.dst].slot.offset()
	}
	var slots [3]offset
	filled := 0
	for i := range n.args {
		if arg := &n.args[i]; !arg.isConstant() {
			arg.register = e.lives[arg.register].slot
			if filled < len(slots) {
				slots[filled] = arg.register.offset()
				filled++
			}
		}
	}
	in.a, in.b, in.c = slots[0], slots[1], slots[2]
	if n.from != nil {
		in.origin = &origin{Instr: n.from, args: n.args, guards: n.guards, negated: n.negated}
	}
	return in
}

func (e *emitter) node(n node) {
	in := e.place(n)
	switch {
	case n.op == opCall0 || n.op == opApply:
		e.call(in, n)
	case n.from != nil && isTest(n.from.Op):
		in.onward = true
		e.add(in)
		yes := len(e.code)
		e.aim(toInstruction, yes+1)
		for _, answer := range []word{boolean(!n.negated), boolean(n.negated)} {
			e.add(instr{op: opAnswer, dst: in.dst, k: answer})
			e.aim(toInstruction, yes+2)
		}
	default:
		e.add(in)
	}
}

func isTest(op core.Op) bool {
	return op == core.Less || op == core.LessEq || op == core.Equal || op == core.Is || op == core.Within
}

func (e *emitter) call(in instr, n node) {
	first := e.size + 1
	e.passed = max(e.passed, len(n.args))
	var copied [opCall4 - opCall0]offset
	count := 0
	for i, arg := range n.args {
		if arg.isConstant() || i >= len(copied) {
			e.move(first+register(i), arg)
			arg.register = first + register(i)
		} else {
			count = i + 1
		}
		if i < len(copied) {
			copied[i] = arg.register.offset()
		}
	}
	in.a, in.b, in.c, in.d, in.k = copied[0], copied[1], copied[2], copied[3], word(first.offset())
	if n.op == opApply {
		e.add(in)
		return
	}
	in.op += opcode(count)
	e.add(in)
	e.aim(toFunction, n.from.Func.Index)
}

func (e *emitter) exit(b block, n node) {
	in := e.place(n)
	switch exit := b.Exit; exit.Kind {
	case core.Jump:
		e.jump(b, e.blocks[exit.To[0].Index], n.args)
	case core.Branch:
		far := exit.To[1].Index // the other side is laid out next
		if in.onward = !n.negated; far == e.next {
			far, in.onward = exit.To[0].Index, n.negated
		}
		e.add(in)
		e.aim(toBlock, far)
	case core.Return:
		e.add(in)
	case core.TailCall:
		e.tailCall(n)
	case core.Fail, core.Unreachable:
		in.origin = &origin{exit: &b.Exit, args: n.args}
		e.add(in)
	}
}

func (e *emitter) jump(from, to block, args []operand) {
	var moves []move
	for i, p := range to.params {
		if e.lives[p].used {
			moves = append(moves, move{e.lives[p].slot, args[i]})
		}
	}
	e.moveAtOnce(moves, e.size)
	switch {
	case to.Index == e.next:
		return
	case to.Index > from.Index:
		e.add(instr{op: opJump})
	default:
		e.add(instr{op: opLoop})
	}
	e.aim(toBlock, to.Index)
}

// tailCall reuses the frame. Wherever one function's frame starts, there is room for any other's.
func (e *emitter) tailCall(n node) {
	moves := make([]move, len(n.args))
	for i, arg := range n.args {
		moves[i] = move{register(i), arg}
	}
	e.passed = max(e.passed, len(moves))
	e.moveAtOnce(moves, max(e.size, register(len(moves))))
	if n.from.Op == core.Apply {
		e.add(instr{op: opTailApply})
		return
	}
	e.add(instr{op: opLoop})
	e.aim(toFunction, n.from.Func.Index)
}
