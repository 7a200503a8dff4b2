package improve

import (
	"slices"

	"lsem/backend/internal/ir"
)

// A loop is an innermost one.
type loop struct {
	header  *ir.Block
	blocks  []*ir.Block
	effects ir.Effects
	spine   []*ir.Block // the blocks that every whole turn runs, in order
}

func innermostLoops(f *ir.Func) (loops []*loop) {
	blocks, outer := map[*ir.Loop][]*ir.Block{}, map[*ir.Loop]bool{}
	for _, b := range f.Blocks {
		if blocks[b.Loop] = append(blocks[b.Loop], b); b.Loop != nil {
			outer[b.Loop.Outer] = true
		}
	}
	for _, header := range f.Blocks {
		if !header.IsHeader() || outer[header.Loop] || header.Loop.SideEntry {
			continue
		}
		l := &loop{header: header, blocks: blocks[header.Loop]}
		for _, b := range l.blocks {
			l.effects |= b.Effects()
		}
		last := l.latches()[0]
		for _, latch := range l.latches() {
			last = commonDominator(last, latch)
		}
		for b := last; b != header.Idom; b = b.Idom {
			l.spine = append(l.spine, b)
		}
		slices.Reverse(l.spine)
		loops = append(loops, l)
	}
	return loops
}

func commonDominator(a, b *ir.Block) *ir.Block {
	for a != b {
		if a.Index > b.Index {
			a = a.Idom
		} else {
			b = b.Idom
		}
	}
	return a
}

func (l *loop) latches() []*ir.Block { return l.header.Preds[1:] }

func (l *loop) holds(b *ir.Block) bool { return b.Loop == l.header.Loop }

// A condition compares two values.
type condition struct {
	cond ir.Cond
	a, b ir.Reg
}

// conditionOf is what holds when a Guard or a Branch has the given outcome.
func conditionOf(f *ir.Func, test *ir.Instr, outcome bool) condition {
	c := condition{test.Cond, test.Args[0], test.Args[1]}
	if test.Immediate {
		c.b = f.Number(test.Imm)
	}
	if !outcome {
		c.cond = c.cond.Not()
	}
	return c
}

// A counter is a parameter of a loop that moves by the same step on each turn, until a test finds it at its end.
type counter struct {
	value, first, step ir.Reg
	down               bool
	test               *ir.Block
	stays              bool   // the outcome of the test with which the loop goes on
	bound              ir.Reg // what the test compares it with
	inclusive          bool   // the loop goes on when it equals the bound
	overshoots         bool   // the code in hand comes before the test, and so sees it at its end too
}

func (c *counter) direction() int32 {
	if c.down {
		return -1
	}
	return 1
}

// findCounter reads the exit of b as the test of a counter. The step is 1, -1, or else a step up.
func (v *versioner) findCounter(b *ir.Block) *counter {
	if b.Exit().Op != ir.Branch || v.holds(b.Succs[0]) == v.holds(b.Succs[1]) || b.Succs[0].Cold || b.Succs[1].Cold {
		return nil
	}
	stays := v.holds(b.Succs[0])
	goesOn := conditionOf(v.f, b.Exit(), stays)
	for i, param := range v.header.Params {
		c := &counter{value: param, first: v.header.Preds[0].Exit().Args[i], step: v.stepOf(i), test: b, stays: stays, bound: goesOn.b}
		if param == goesOn.b {
			c.bound = goesOn.a
		} else if param != goesOn.a {
			continue
		}
		step, known := v.f.Known(c.step)
		c.down, c.inclusive = step == -1, goesOn.cond == ir.Ge
		towards := (goesOn.cond == ir.Lt || c.inclusive) && (param == goesOn.a) == (c.down == c.inclusive)
		if (!known || step > 0 || c.down) && (towards || goesOn.cond == ir.Ne && step*step == 1 && ir.Fits16(int64(step))) {
			return c
		}
	}
	return nil
}

// stepOf is what every turn adds to the loop's parameter number i, or Zero.
func (v *versioner) stepOf(i int) (step ir.Reg) {
	param := v.header.Params[i]
	for k, latch := range v.latches() {
		next, by := v.definitionOf(latch.Exit().Args[i]), ir.Zero
		switch {
		case next.Op == ir.Addiu && next.Args[0] == param:
			by = v.f.Number(next.Imm)
		case next.Op == ir.Addu && next.Args[0] == param && v.outside(next.Args[1]):
			by = next.Args[1]
		}
		if k > 0 && by != step {
			return ir.Zero
		}
		step = by
	}
	return step
}
