package passes

import (
	"slices"

	"lsem/internal/run/core"
)

// An analysis says what each variable may hold, and which blocks may run.
//
// Kinds and constants flow forwards, and only through code that is found to be reached, as in Wegman
// and Zadeck's conditional constant propagation. Objects that may meet in a variable are in one
// class, as in Steensgaard's analysis, and a class has a node for each of its fields. Closures are
// objects too, whose fields are their parameters and their result.
type analysis struct {
	*program
	nodes     []node // the variables, the functions' results, their closures, the globals, then fields
	vars      int
	copies    graph // an edge passes on the kinds in its label
	watchers  map[int][]func()
	changed   []int
	constants []core.Const // numbered from 1
	numbers   map[core.Const]int32

	reached [][]bool // by function, and by the index that a block had during the analysis
	queue   []reach
	defs    []*core.Instr
	filters map[*core.Instr]*filter
	nils    map[*core.Atom]int // each operand that is the constant nil, and a node that it flows to

	classes
}

type node struct {
	kinds    core.Kinds
	constant int32 // 0 while it has none, then that of all its values but Unset, or several
	class    int32
}

const several = -1

// tracked are the kinds that have classes. A nil may be an empty map.
const tracked = core.Pair | core.Nil | core.Closure | core.Cell | core.Array

type reach struct {
	f *core.Func
	b *core.Block
}

// analyse also empties the blocks that cannot run.
func (p *program) analyse() *analysis {
	filters := p.separateSummands()
	size := p.Vars + 2*len(p.Funcs) + len(p.Globals)
	a := &analysis{
		program: p, nodes: make([]node, size, size+size/8), vars: p.Vars, copies: newGraph(size), watchers: map[int][]func(){},
		constants: make([]core.Const, 1), numbers: map[core.Const]int32{}, reached: make([][]bool, len(p.Funcs)),
		defs: p.definitions(), filters: filters, nils: map[*core.Atom]int{}, classes: newClasses(),
	}
	a.reach(p.main(), p.main().Blocks[0])
	for {
		switch {
		case len(a.joins) > 0:
			a.merge(pop(&a.joins))
		case len(a.changed) > 0:
			from := pop(&a.changed)
			for to, mask := range a.copies.successors(from) {
				a.pass(from, to, mask)
			}
			for _, watcher := range a.watchers[from] {
				watcher()
			}
		case len(a.queue) > 0:
			next := pop(&a.queue)
			a.block(next.f, next.b)
		default:
			a.emptyUnreached()
			return a
		}
	}
}

func (a *analysis) emptyUnreached() {
	a.eachBlock(func(f *core.Func, b *core.Block) {
		if reached := a.reached[f.Index]; reached == nil || !reached[b.Index] {
			b.Body, b.Exit = nil, core.Exit{Kind: core.Unreachable}
		}
	})
}

func pop[T any](stack *[]T) T {
	top := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return top
}

func (a *analysis) result(f *core.Func) int      { return a.vars + 2*f.Index }
func (a *analysis) closure(f *core.Func) int     { return a.result(f) + 1 }
func (a *analysis) global(g *core.Global) int    { return a.vars + 2*len(a.reached) + g.Index }
func (a *analysis) kinds(x core.Atom) core.Kinds { return a.valueOf(x).kinds }

func (a *analysis) newNode() int {
	a.nodes, a.copies.last = append(a.nodes, node{}), append(a.copies.last, 0)
	return len(a.nodes) - 1
}

func (a *analysis) number(c core.Const) int32 {
	if a.numbers[c] == 0 {
		a.numbers[c], a.constants = int32(len(a.constants)), append(a.constants, c)
	}
	return a.numbers[c]
}

func (a *analysis) valueOf(x core.Atom) node {
	switch c, isConstant := x.(core.Const); {
	case !isConstant:
		return a.nodes[x.(*core.Var).Index]
	case c == core.UnsetConst:
		return node{kinds: core.Unset}
	default:
		return node{kinds: c.Kind, constant: a.number(c)}
	}
}

// constant gives the one value that x may have.
func (a *analysis) constant(x core.Atom) (core.Const, bool) {
	switch n := a.valueOf(x); {
	case n.kinds == core.Nil, n.kinds == core.Unit, n.kinds == core.Unset:
		return core.Const{Kind: n.kinds}, true
	case n.constant > 0 && n.kinds&core.Unset == 0:
		return a.constants[n.constant], true
	}
	return core.Const{}, false
}

// add lets a node hold more values.
func (a *analysis) add(to int, kinds core.Kinds, constant int32) {
	n := &a.nodes[to]
	before := *n
	if n.kinds |= kinds; kinds&core.Any != 0 && n.constant != constant {
		if n.constant = several; before.constant == 0 {
			n.constant = constant
		}
	}
	if *n != before {
		a.changed = append(a.changed, to)
	}
}

func (a *analysis) pass(from, to int, mask core.Kinds) {
	kinds := a.nodes[from].kinds & mask
	if a.add(to, kinds, a.nodes[from].constant); kinds&tracked != 0 {
		a.unify(from, to)
	}
}

func (a *analysis) flow(from, to int, mask core.Kinds) {
	a.copies.add(from, to, mask)
	a.pass(from, to, mask)
}

const anything = core.Any | core.Unset

// put makes an operand flow to a node.
func (a *analysis) put(operand *core.Atom, to int) {
	if v, ok := (*operand).(*core.Var); ok {
		a.flow(v.Index, to, anything)
		return
	}
	value := a.valueOf(*operand)
	if a.add(to, value.kinds, value.constant); value.kinds == core.Nil {
		a.nils[operand] = to
	}
}

func (a *analysis) putAll(operands []core.Atom, params []*core.Var) {
	for i, param := range params {
		a.put(&operands[i], param.Index)
	}
}

// watch runs watcher now, and whenever more is found about the operands.
func (a *analysis) watch(operands []core.Atom, watcher func()) {
	for _, x := range operands {
		if v, ok := x.(*core.Var); ok {
			a.watchers[v.Index] = append(a.watchers[v.Index], watcher)
		}
	}
	watcher()
}

func (a *analysis) reach(f *core.Func, b *core.Block) {
	if a.reached[f.Index] == nil {
		a.reached[f.Index] = make([]bool, len(f.Blocks))
	}
	if !a.reached[f.Index][b.Index] {
		a.reached[f.Index][b.Index], a.queue = true, append(a.queue, reach{f, b})
	}
}

func (a *analysis) block(f *core.Func, b *core.Block) {
	for _, in := range b.Body {
		into := -1
		if in.Dst != nil {
			into = in.Dst.Index
		}
		a.instr(in, into)
	}
	switch exit := &b.Exit; exit.Kind {
	case core.Jump:
		a.putAll(exit.Args, exit.To[0].Params)
		a.reach(f, exit.To[0])
	case core.Return:
		if len(exit.Args) > 0 {
			a.put(&exit.Args[0], a.result(f))
		}
	case core.TailCall:
		a.instr(exit.Instr, a.result(f))
	case core.Branch:
		if !isDecidable(exit.Instr) {
			a.reach(f, exit.To[1])
			a.reach(f, exit.To[0])
			return
		}
		a.watch(exit.Instr.Args, func() {
			for i, possible := range a.outcomes(exit.Instr) {
				if possible {
					a.reach(f, exit.To[1-i])
				}
			}
		})
	}
}

func isDecidable(test *core.Instr) bool {
	return test.Op == core.Move || test.Op == core.Equal || test.Op == core.Is || test.Op == core.Not
}

// outcomes says whether a test may be false, and whether it may be true.
func (a *analysis) outcomes(test *core.Instr) [2]bool {
	if slices.ContainsFunc(test.Args, func(x core.Atom) bool { return a.kinds(x) == core.None }) {
		return [2]bool{}
	}
	kinds := a.kinds(test.Args[0])
	c, known := a.constant(test.Args[0])
	switch test.Op {
	case core.Is:
		return [2]bool{kinds&^test.Want != 0, kinds&test.Want != 0}
	case core.Move:
		return [2]bool{!known || c.Int == 0, !known || c.Int != 0}
	case core.Not:
		return [2]bool{!known || c.Int != 0, !known || c.Int == 0}
	}
	if d, both := a.constant(test.Args[1]); known && both {
		return [2]bool{c != d, c == d}
	}
	return [2]bool{true, kinds&a.kinds(test.Args[1])&^core.Closure != 0}
}
