package native

import (
	"slices"
	"unsafe"

	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// nearOperands is the size of a function, in nodes and operands, whose code is surely under 1 MiB.
const nearOperands = 8000

// A translator writes the code of a program.
type translator struct {
	buffer
	assembler
	layout    layout
	functions []label
	exit      label // of the code that returns to Go
	pauses    []pause
	calls     []call
	mover     ir.Mover

	f      *ir.Func
	blocks []block // by their place
	falls  bool    // the code so far goes on into the next block
	allocator
	optimism

	node *ir.Node
	dst  register
	// The node's pause and the label that leads to it, once it needs them.
	paused bool
	slow   label
}

type block struct {
	label   label
	cache   cache // at its start
	settled bool  // the cache is known
}

func translate(p *ir.Program, newAssembler func(*buffer) assembler) *translator {
	t := &translator{pauses: make([]pause, 0, p.Nodes/2)}
	t.bytes, t.jumps = make([]byte, 0, 64*p.Nodes), make([]jump, 0, 2*p.Nodes)
	t.assembler = newAssembler(&t.buffer)
	t.layout.end = int32(unsafe.Sizeof(control{}))
	t.layout.globals, t.layout.entries, t.layout.arguments = t.reserve(p.Globals), t.reserve(len(p.Funcs)), t.reserve(p.MaxOperands)
	for range p.Funcs {
		t.functions = append(t.functions, t.newLabel())
	}
	t.gate()
	for i, f := range p.Funcs {
		t.function(f, i)
	}
	return t
}

// reserve adds a table to the control block, and gives its offset.
func (t *translator) reserve(words int) int32 {
	t.layout.end += int32(words) * heap.WordSize
	return t.layout.end - int32(words)*heap.WordSize
}

func field(offset uintptr) address { return at(rControl, heap.Word(offset)) }

func entry[T int | heap.Word](table int32, i T) address {
	return at(rControl, heap.Word(table)+heap.Word(i)*heap.WordSize)
}

// gate writes the way in from Go, which is at offset 0, and the way out. Pause 0 is both before
// the call of the first function and after it.
func (t *translator) gate() {
	var c control
	eachRegister := func(transfer func(register, address)) {
		for r := range t.registers() {
			transfer(r, entry(int32(unsafe.Offsetof(c.registers)), int(r)))
		}
		transfer(rFuel, field(unsafe.Offsetof(c.fuel)))
		transfer(rNext, field(unsafe.Offsetof(c.next)))
		transfer(rStack, field(unsafe.Offsetof(c.stack)))
	}
	t.fromGo(field(unsafe.Offsetof(c.host)))
	eachRegister(t.load)
	t.load(rA, field(unsafe.Offsetof(c.resume)))
	t.jumpTo(rA)

	start := t.newLabel()
	t.pauses = append(t.pauses, pause{dst: noRegister, yes: start, no: start})
	t.bind(start)
	t.call(t.functions[0])
	t.move(rA, constant(0))

	t.exit = t.newLabel()
	t.bind(t.exit)
	t.store(field(unsafe.Offsetof(c.pause)), in(rA))
	eachRegister(func(r register, a address) { t.store(a, in(r)) })
	t.toGo(field(unsafe.Offsetof(c.host)))
}

func (t *translator) function(f *ir.Func, number int) {
	size := 0
	for _, b := range f.Blocks {
		for j := range b.Nodes {
			size += 1 + len(b.Nodes[j].Args)
		}
	}
	t.f, t.far, t.optimism = f, size > nearOperands, optimism{}
	if !t.far { // a longer function is not worth writing twice
		t.optimism = newOptimism(f)
	}
	t.align()
	t.bind(t.functions[number])
	if t.version(number > 0); t.relied {
		t.smallFrom = nil
		t.version(false)
	}
}

// version writes the function's code. Entering it may be a step.
func (t *translator) version(isStep bool) {
	t.blocks = make([]block, len(t.f.Blocks))
	for i := range t.blocks {
		t.blocks[i].label = t.newLabel()
	}
	t.findHints()
	t.enter(t.frameBytes())
	t.receive(t.f.Blocks[0].Params)
	if isStep {
		t.step(less, t.seldom(t.pauseForFuel(t.f.Blocks[0])))
	}
	t.blocks[0].cache, t.falls = t.cache, true
	for _, b := range t.f.Blocks {
		t.block(b)
	}
	for _, write := range t.aside {
		write()
	}
	t.aside = t.aside[:0]
}

func (t *translator) frameBytes() int32 { return int32(t.f.Slots) * heap.WordSize }

func (t *translator) slot(s ir.Slot) address  { return at(rStack, heap.Word(t.frameBytes())+s.Offset()) }
func (t *translator) home(v ir.Value) address { return t.slot(t.f.Slot(v)) }

func (t *translator) block(b *ir.Block) {
	if b.LoopEnd > 0 {
		t.align()
	}
	t.bind(t.blocks[b.Place].label)
	t.cache = t.blocks[b.Place].cache
	for i := range b.Nodes {
		n := &b.Nodes[i]
		t.node, t.dst, t.paused, t.pinned = n, noRegister, false, 0
		if n == b.Exit() {
			t.exitFrom(b, n)
			break
		}
		if t.operation(n); t.paused {
			t.bind(t.pauses[len(t.pauses)-1].yes)
		}
		t.retire(n)
	}
}

func (t *translator) exitFrom(b *ir.Block, n *ir.Node) {
	switch n.Op {
	case ir.Jump:
		t.join(b, b.To[0])
		return
	case ir.TailCall, ir.TailApply:
		t.pass(n.Args)
		t.leave(t.frameBytes())
		t.transfer(n, t.jump, t.jumpTo)
	case ir.Return:
		t.pass(n.Args)
		t.leave(t.frameBytes())
		t.ret()
	case ir.Stop:
		t.pauseHere()
	default:
		t.fork(b, n)
		return
	}
	t.falls = false
}

// fork ends a block with a test.
func (t *translator) fork(b *ir.Block, n *ir.Node) {
	yes, no := b.To[0], b.To[1]
	ways := ways{t.blocks[yes.Place].label, t.blocks[no.Place].label, no.Place != b.Place+1}
	t.test(n, t.operands(n), ways)
	if t.falls = yes.Place == b.Place+1 || no.Place == b.Place+1; !t.falls {
		t.jump(ways.yes)
	}
	if t.paused {
		p := &t.pauses[len(t.pauses)-1]
		p.yes, p.no = ways.yes, ways.no
	}
	t.blocks[yes.Place].cache, t.blocks[no.Place].cache = t.cache.inheritedBy(yes), t.cache.inheritedBy(no)
}

// transfer goes to the function that n calls, once its arguments are passed.
func (t *translator) transfer(n *ir.Node, direct func(label), indirect func(register)) {
	if n.Op == ir.Call || n.Op == ir.TailCall {
		direct(t.functions[n.K])
		return
	}
	const closure register = 1
	t.load(rA, at(closure, -heap.ClosureTag))
	t.load(rA, address{rControl, rA, t.layout.entries})
	indirect(rA)
}

// addPause notes a pause with the cache as it stands, and gives the function that writes its code.
func (t *translator) addPause(why ir.Pause, dst register, resume label) func() {
	var held [maxRegisters]cached
	n := 0
	for r, v := range t.cache.held {
		held[n] = cached{r, t.f.Slot(v)}
		n++
	}
	number := len(t.pauses)
	t.pauses = append(t.pauses, pause{Pause: why, cached: slices.Clone(held[:n]), dst: dst, yes: resume, no: resume})
	if !why.Step {
		t.match(number)
	}
	return func() {
		t.move(rA, constant(number))
		t.jump(t.exit)
	}
}

// pauseForFuel is addPause for a step that leads to b.
func (t *translator) pauseForFuel(b *ir.Block) func() {
	return t.addPause(ir.Pause{Node: &b.Nodes[0], Step: true}, noRegister, t.blocks[b.Place].label)
}

// pauseHere leaves the whole node to the machine.
func (t *translator) pauseHere() {
	t.paused = true
	t.addPause(ir.Pause{Node: t.node}, t.dst, t.newLabel())()
}

// pause gives the label where the node goes to pause. From here to its end, the cache must not change.
func (t *translator) pause() label {
	if !t.paused {
		t.paused, t.slow = true, t.seldom(t.addPause(ir.Pause{Node: t.node}, t.dst, t.newLabel()))
	}
	return t.slow
}
