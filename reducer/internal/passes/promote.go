package passes

import (
	"cmp"
	"slices"

	"lsem/internal/run/core"
)

// The main function may have thousands of variables that live all through it. Only its busiest,
// and those that live briefly, become plain variables; the others are as well off as globals.
const (
	mostLongLived = 48
	briefLife     = 100 // in instructions
)

// A cell is what is known of the result of one NewCell.
type cell struct {
	v           *core.Var
	owner       *core.Func
	block       *core.Block
	escapes     bool // it is used as a value, and not only loaded and stored
	captured    bool // another function uses it
	constant    bool // it is assigned only its initial value, which takes its place
	stores      []*core.Block
	first, last int       // how far into its owner it is made, and last used
	initial     core.Atom // what it is given before any function can see it, if it is
	weight      int       // its uses, those in loops counting for more
	global      *core.Global
}

// promote replaces cells: by plain variables if only one function uses them, and by globals if
// only one of their kind is ever in use. The others stay in the heap.
func (p *program) promote() {
	flows := make([]*core.Flow, len(p.Funcs))
	for i, f := range p.Funcs {
		flows[i] = f.Flow()
	}
	cells, byVar := p.findCells(flows)
	single := p.singleBlocks()
	slices.SortStableFunc(cells, func(a, b *cell) int { return cmp.Compare(b.weight, a.weight) })
	local := make([][]*cell, len(p.Funcs))
	longLived := 0
	for _, c := range cells {
		canBeGlobal := c.owner == p.main() && single[c.block.Index]
		if canBeGlobal && !c.captured && c.last-c.first > briefLife {
			longLived++
			c.captured = longLived > mostLongLived
		}
		switch {
		case c.escapes:
		case c.captured && !canBeGlobal && c.initial != nil && len(c.stores) == 1:
			c.constant = true
		case !c.captured:
			local[c.owner.Index] = append(local[c.owner.Index], c)
		case canBeGlobal:
			c.global = p.newGlobal(c.v.Name)
		}
	}
	for i, f := range p.Funcs {
		for _, in := range f.Instrs() {
			if v := cellOf(in); v != nil && byVar[v] != nil && byVar[v].global != nil {
				makeGlobal(in, byVar[v].global)
			} else if v != nil && byVar[v] != nil && byVar[v].constant {
				if *in = (core.Instr{Op: core.Move, Dst: in.Dst, Args: []core.Atom{byVar[v].initial}}); in.Dst == v {
					in.Args[0] = core.UnitConst
				}
			}
		}
		if len(local[i]) > 0 {
			p.toVariables(f, flows[i], local[i])
		}
	}
	p.tidy()
}

// cellOf is the variable of the cell that in makes, loads or stores.
func cellOf(in *core.Instr) *core.Var {
	switch in.Op {
	case core.NewCell:
		return in.Dst
	case core.Load, core.Store:
		v, _ := in.Args[0].(*core.Var)
		return v
	}
	return nil
}

func (p *program) findCells(flows []*core.Flow) (cells []*cell, byVar map[*core.Var]*cell) {
	byVar = map[*core.Var]*cell{}
	for _, f := range p.Funcs {
		for b, in := range f.Instrs() {
			if in.Op == core.NewCell {
				byVar[in.Dst] = &cell{v: in.Dst, owner: f, block: b}
				cells = append(cells, byVar[in.Dst])
			}
		}
	}
	uses := p.countUses()
	for _, f := range p.Funcs {
		clock, shown := 0, 0 // now, and when a function last got to see the cells
		for b, in := range f.Instrs() {
			if clock++; in.Func != nil {
				shown = clock
			}
			c := byVar[cellOf(in)]
			if c == nil {
				continue
			}
			if in.Op == core.NewCell {
				c.first = clock
				continue
			}
			uses[c.v.Index]--
			c.captured = c.captured || f != c.owner
			if in.Op == core.Store && b == c.block && c.last == 0 && shown < c.first {
				c.initial = in.Args[1]
			}
			c.last = clock
			c.weight += 1 << (3 * min(flows[f.Index].Depth(b), 8))
			if in.Op == core.Store {
				c.stores = append(c.stores, b)
			}
		}
	}
	for _, c := range cells {
		c.escapes = uses[c.v.Index] > 0
	}
	return cells, byVar
}

// singleBlocks says, of each block of the main function, whether only the latest value of a
// variable that it defines can be in use. Only a closure could keep an earlier one.
func (p *program) singleBlocks() []bool {
	if !p.hasApply() {
		return slices.Repeat([]bool{true}, len(p.main().Blocks))
	}
	return acyclicBlocks(p.main())
}

// acyclicBlocks marks blocks of f that run at most once in a call.
func acyclicBlocks(f *core.Func) []bool {
	blocks := f.Blocks
	single := make([]bool, len(blocks))
	earliest := len(blocks) // that a jump from here or later goes to
	for _, b := range slices.Backward(blocks) {
		for _, next := range b.Exit.To {
			earliest = min(earliest, next.Index)
		}
		single[b.Index] = earliest > b.Index
	}
	return single
}

func (p *program) newGlobal(name string) *core.Global {
	g := &core.Global{Index: len(p.Globals), Name: name, Kinds: core.Any | core.Unset}
	p.Globals = append(p.Globals, g)
	return g
}

func makeGlobal(in *core.Instr, g *core.Global) {
	if in.Global = g; in.Op == core.Load {
		in.Op, in.Args = core.GetGlobal, nil
	} else {
		in.Op, in.Dst, in.Args = core.SetGlobal, nil, in.Args[1:]
	}
}

// toVariables puts cells in single assignment form, as Cytron and others do (1991): a cell gets a
// parameter wherever two of its values meet, and a load is the value that dominates it.
func (p *program) toVariables(f *core.Func, flow *core.Flow, cells []*cell) {
	frontiers := dominanceFrontiers(f, flow)
	meets := make([][]*cell, len(f.Blocks))
	values := map[*core.Var][]core.Atom{}
	for _, c := range cells {
		values[c.v] = []core.Atom{core.UnsetConst}
		for work := c.stores; len(work) > 0; work = work[1:] {
			for _, b := range frontiers[work[0].Index] {
				if list := meets[b.Index]; b != c.block && flow.Dominates(c.block, b) && (len(list) == 0 || list[len(list)-1] != c) {
					meets[b.Index], work = append(list, c), append(work, b)
				}
			}
		}
	}
	assigned := make([][]*core.Var, len(f.Blocks))
	assign := func(b *core.Block, cell *core.Var, value core.Atom) {
		if v, ok := value.(*core.Var); ok && v.Name == "" {
			v.Name = cell.Name
		}
		values[cell], assigned[b.Index] = append(values[cell], value), append(assigned[b.Index], cell)
	}
	current := func(cell *core.Var) core.Atom { return values[cell][len(values[cell])-1] }
	flow.Walk(f.Blocks[0], func(b *core.Block) {
		for _, c := range meets[b.Index] {
			b.Params = append(b.Params, p.NewVar(""))
			assign(b, c.v, b.Params[len(b.Params)-1])
		}
		b.Body = slices.DeleteFunc(b.Body, func(in *core.Instr) bool {
			cell := cellOf(in)
			if values[cell] == nil {
				return false
			}
			if in.Op == core.Load {
				p.replace(in.Dst, current(cell))
			} else {
				assign(b, cell, in.Args[1])
			}
			return true
		})
		if b.Exit.Kind == core.Jump {
			for _, c := range meets[b.Exit.To[0].Index] {
				b.Exit.Args = append(slices.Clip(b.Exit.Args), current(c.v))
			}
		}
	}, func(b *core.Block) {
		for _, cell := range assigned[b.Index] {
			values[cell] = values[cell][:len(values[cell])-1]
		}
	})
}

func dominanceFrontiers(f *core.Func, flow *core.Flow) [][]*core.Block {
	frontiers := make([][]*core.Block, len(f.Blocks))
	for _, b := range f.Blocks {
		for _, runner := range flow.Preds[b.Index] {
			for ; runner != flow.Idom[b.Index]; runner = flow.Idom[runner.Index] {
				list := frontiers[runner.Index]
				if len(list) > 0 && list[len(list)-1] == b {
					break
				}
				frontiers[runner.Index] = append(list, b)
			}
		}
	}
	return frontiers
}
