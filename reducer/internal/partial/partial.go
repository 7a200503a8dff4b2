// Package partial evaluates all that a term's text decides, and leaves the rest as core code.
//
// It is an evaluator whose values are static (a constant, a pair, a closure, an address) or
// dynamic (a variable of the core). An operation on static values is done at once, so
// environments and tags are gone when it ends. Any other operation is emitted where evaluation
// meets it, and its result named: effects keep their order.
//
// The one hard choice is whether to enter a closure or to emit a call.
//
//   - A closure that has only passed through variables used once is applied at most once, and is
//     entered. This removes the λκ σ μ of the equations, and copies nothing.
//   - Any other closure is shared. It becomes a function of the core, made once, however many
//     call it: a continuation that both arms of an if use is never copied.
//   - Closures of small definitions are light, and are always entered. A recursive one is entered
//     while the argument that it tests is a static list that gets shorter.
//
// Operands wait on a stack while their function is found, and go with it into the arms of a run-time
// test or into a call. So an action of a monad meets its state before it has to become a closure.
//
// Finite maps are known by their shape (maps.go, walks.go). They are static as far as their keys
// are, and beyond that are emitted as Lookup and Update, for the passes to represent.
//
// A Policy allows more than that, under a budget. The most careful policy needs none, since it
// evaluates each λ of the program once.
//
// The result is an open core: a function may use the variables of the code that made its
// closure, and the memory is still a value. Package passes closes it.
package partial

import (
	"context"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// An Open is a program in the open core. Its variables are numbered across all its functions.
type Open struct {
	core.Program
	Vars    int
	Sources map[*core.Instr]*lterm.Lam // of each Lookup and Update, but those on the Memory
}

// NewVar makes a variable that may hold anything.
func (o *Open) NewVar(name string) *core.Var {
	o.Vars++
	return &core.Var{Index: o.Vars - 1, Name: name, Holds: core.Any | core.Unset}
}

// abort is the panic with which an attempt gives up.
type abort struct{ err error }

type evaluator struct {
	Options
	emitter
	ctx      context.Context
	usage    *usage
	defs     map[*lterm.Def]value
	standard map[*lterm.Def]value    // the value of each definition of the prelude, or of a copy of it
	builtin  func(name string) value // gives the library its free names; nil in a program
	keys     map[value]uint          // numbers the static keys of maps
	walks    map[*closure]*walk
	stores   [recentStores]store // the latest first

	operands []operand
	facts    *fact
	entered  map[unfolding]int // for each one under way, the length of its deciding list, plus one
	variants map[family][]*variant
	within   *variant // the innermost specialised one that led to the code being emitted

	steps, written int // terms evaluated: all, and those outside light code

	pending  []func() // makes the bodies of the functions that are called
	escaping []func() // makes those of closures, which matter only if something applies one
	applies  bool
	wrappers map[value]*core.Func

	notes     value         // a static list, or with DynamicNotes the cell that holds one
	uncertain int           // how many run-time tests and functions surround the code being emitted
	fresh     *[]*structure // collects the pairs made inside a fixed point
}

// Evaluate makes one attempt at p.
func Evaluate(ctx context.Context, p *lterm.Program, options Options) (open *Open, err error) {
	defer func() {
		if r := recover(); r != nil {
			stop, ok := r.(abort)
			if !ok {
				panic(r)
			}
			open, err = nil, stop.err
		}
	}()
	e := newEvaluator(ctx, &Open{Sources: map[*core.Instr]*lterm.Lam{}}, options, nil, p.Terms)
	e.main(e.usage.order, p.Terms)
	return e.drain(), nil
}

func newEvaluator(ctx context.Context, open *Open, options Options, defs []*lterm.Def, terms []lterm.Term) *evaluator {
	return &evaluator{
		Options: options, emitter: emitter{open: open, late: map[*core.Block][]insertion{}}, ctx: ctx, usage: measure(defs, terms),
		defs: map[*lterm.Def]value{}, standard: map[*lterm.Def]value{}, keys: map[value]uint{}, walks: map[*closure]*walk{},
		entered: map[unfolding]int{}, variants: map[family][]*variant{}, wrappers: map[value]*core.Func{},
	}
}

// drain makes the bodies of the functions that are still due.
func (e *evaluator) drain() *Open {
	for e.uncertain++; ; {
		if e.applies {
			e.pending, e.escaping = append(e.pending, e.escaping...), nil
		}
		if len(e.pending) == 0 {
			return e.finish()
		}
		job := e.pending[0]
		e.pending = e.pending[1:]
		job()
	}
}

func (e *evaluator) main(defs []*lterm.Def, terms []lterm.Term) {
	e.block = e.newFunc("main", nil).Blocks[0]
	e.notes = core.NilConst
	if e.DynamicNotes {
		e.notes = e.emit(core.NewCell, nil, core.Cell, core.UnitConst, core.NilConst)
	}
	for _, def := range defs {
		e.defs[def] = e.define(def)
	}
	for _, t := range terms {
		if v := e.eval(t, scope{}); e.live() {
			e.show(v)
		}
	}
	e.exit(core.Exit{Kind: core.Return})
}

func (e *evaluator) define(def *lterm.Def) value {
	original := e.usage.originals[def]
	light := original != nil || e.Policy <= Guarded && e.usage.defs[def].weight <= lightWeight
	v := e.eval(def.Term, scope{origin: origin{light, original == nil}})
	if !e.live() {
		return nil
	}
	christen(v, def.Name)
	if e.usage.defs[def].occurrences > 1 {
		share(v, shared)
	}
	if original != nil {
		if rule, ok := intrinsics[original.Name]; ok {
			v = e.intrinsicOf(rule, v)
		}
		e.standard[original] = v
	}
	return v
}

// show prints the value of a whole term, unless it is ().
func (e *evaluator) show(v value) {
	e.choose(e.is(v, core.Unit), func() value { return core.UnitConst }, func() value {
		e.effect(core.FreshLine, nil)
		e.effect(core.WriteQuoted, nil, e.reify(v))
		return e.effect(core.Write, nil, core.StrConst("\n"))
	})
}

// spend counts one step against the budget, which is linear in the size of the term.
func (e *evaluator) spend(light bool) {
	if e.steps++; !light {
		e.written++
	}
	if e.steps%(1<<12) != 0 {
		return
	}
	if e.ctx.Err() != nil {
		panic(abort{context.Cause(e.ctx)})
	}
	size := e.usage.size
	if e.Policy != Careful && (e.written > 3*size+20_000 || e.steps > 40*size+400_000) {
		panic(abort{ErrBudget})
	}
}

// NoArray starts the failure of an operand that should be an array.
const NoArray = "expected an array: "

// wanted words the failure of an operand that is not of the wanted kinds.
var wanted = map[core.Kinds]string{
	core.Integer: host.WantInteger, core.Int32: host.WantInt32, core.Bool: host.WantBoolean,
	core.Str: host.WantString, core.Pair: host.WantPair, core.Closure: host.WantFunction,
	arrayKinds: NoArray,
}
