// Package passes turns the open core that partial evaluation leaves into the core proper.
//
// Each pass is a file, and this one lists them. All of them take time close to linear, and keep the
// program in single assignment form. Until lift, a function may use the variables of others,
// so variables are numbered across the whole program and tables of them are slices.
package passes

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/partial"
)

type pass struct {
	name string
	run  func(*program)
}

// tentative are the passes that may find an assumption of partial evaluation to be wrong.
var tentative = []pass{
	{"raise arities", (*program).raiseArities},
	{"place sites", (*program).placeSites},
	{"tidy", (*program).tidy},
	{"contify", (*program).contify},
	{"represent maps", (*program).representMaps},
}

var final = []pass{
	{"unbox", (*program).unbox},
	{"inline", (*program).inline},
	{"contify", (*program).contify},
	{"flatten", (*program).flatten},
	{"promote cells", (*program).promote},
	{"call known closures", (*program).callKnownClosures},
	{"lift", (*program).lift},
	{"settle closures", (*program).settleClosures},
	{"initialise cells", (*program).initialiseCells},
	{"find assigned globals", (*program).findAssigned},
	{"refine", (*program).refine},
	{"flatten", (*program).flatten},
	{"close loops", (*program).closeLoops},
	{"hoist", (*program).hoist},
	{"refine again", (*program).refineAgain},
	{"finish", (*program).finish},
}

// Start runs the passes up to the one that represents the finite maps. It fails with a *partial.Refusal
// if something was wrongly taken for one. Otherwise it gives the function that runs the rest, by when
// the term is needed no more. With verify, the program is checked after every pass.
func Start(ctx context.Context, open *partial.Open, verify bool) (finish func() (*core.Program, error), _ error) {
	p := &program{Open: open, ctx: ctx, rounds: mostRounds}
	large := open.Size() > largeProgram
	if large {
		p.rounds = 1
	}
	return func() (*core.Program, error) {
		if large {
			runtime.GC() // the other passes then work in the room of the term
		}
		if err := p.run(final, verify); err != nil {
			return nil, err
		} else if verify {
			return &p.Program, core.Verify(&p.Program)
		}
		return &p.Program, nil
	}, p.run(tentative, verify)
}

func (p *program) run(passes []pass, verify bool) error {
	for _, pass := range passes {
		if pass.run(p); p.err != nil {
			return p.err
		}
		if p.ctx.Err() != nil {
			return context.Cause(p.ctx)
		}
		if verify {
			if err := core.VerifyGraph(&p.Program); err != nil {
				return fmt.Errorf("after %q: %w", pass.name, err)
			}
		}
	}
	return nil
}

type program struct {
	*partial.Open
	ctx       context.Context
	err       error
	needsSite map[*core.Func]bool // the functions that fail at their caller's site; nil until sites are placed
	aliases   []core.Atom         // what each replaced variable stands for
	refined   bool                // the checks that cannot fail have gone
	stale     bool                // some replacements have not been carried out
	noResult  map[*core.Func]bool // the functions that return nothing, as dropDead last found
	scratch   graph               // serves one pass after another
	uses      []int32             // likewise, for countUses
	seen      []*core.Instr       // the definitions that simplify has passed
	rounds    int                 // of tidying after each pass
	changed   bool                // set by a pass that may have opened the way for another
}

// mostRounds bounds the repetition of passes that feed one another. What is left is only slower.
const mostRounds = 8

// A program of more instructions than this takes longer to tidy than to run. It gets one round after
// each pass, so what that leaves waits for the next.
const largeProgram = 50_000

// tidy cleans up after another pass.
func (p *program) tidy() {
	for range p.rounds {
		p.changed = false
		p.simplify()
		if p.dropDead(); !p.changed {
			break
		}
	}
	p.dropUnreachedFuncs()
}

func (p *program) main() *core.Func { return p.Funcs[0] }

// replace makes v stand for a. The uses of v change when resolve or rewrite meets them.
func (p *program) replace(v *core.Var, a core.Atom) {
	if v.Index >= len(p.aliases) {
		p.aliases = slices.Grow(p.aliases, p.Vars-len(p.aliases))[:p.Vars]
	}
	if w, ok := a.(*core.Var); ok && w.Name == "" {
		w.Name = v.Name
	}
	p.aliases[v.Index], p.stale = a, true
}

func (p *program) resolve(a core.Atom) core.Atom {
	if !p.isReplaced(a) {
		return a
	}
	alias := &p.aliases[a.(*core.Var).Index]
	*alias = p.resolve(*alias)
	return *alias
}

func (p *program) isReplaced(a core.Atom) bool {
	v, ok := a.(*core.Var)
	return ok && v.Index < len(p.aliases) && p.aliases[v.Index] != nil
}

func (p *program) resolveAll(atoms []core.Atom) {
	for i, a := range atoms {
		if p.isReplaced(a) {
			atoms[i] = p.resolve(a)
		}
	}
}

// rewrite carries out all the replacements.
func (p *program) rewrite() {
	if p.stale {
		p.eachOperands(p.resolveAll)
		p.stale = false
	}
}

func (p *program) eachBlock(visit func(*core.Func, *core.Block)) {
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			visit(f, b)
		}
	}
}

// eachOperands visits the operands of each instruction and each exit.
func (p *program) eachOperands(visit func([]core.Atom)) {
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		for _, in := range b.Body {
			visit(in.Args)
		}
		visit(b.Exit.Operands())
	})
}

// eachUse visits each occurrence of a variable as an operand in b.
func eachUse(b *core.Block, visit func(*core.Var)) {
	b.EachOperand(func(a *core.Atom) {
		if v, ok := (*a).(*core.Var); ok {
			visit(v)
		}
	})
}

// countUses counts the occurrences of each variable. It carries out the replacements as it goes.
// The counts last until the next call.
func (p *program) countUses() []int32 {
	p.uses = cleared(p.uses, p.Vars)
	p.eachOperands(func(operands []core.Atom) {
		if p.stale {
			p.resolveAll(operands)
		}
		countAll(p.uses, operands, 1)
	})
	p.stale = false
	return p.uses
}

// like makes a new variable with v's name and kinds.
func (p *program) like(v *core.Var) *core.Var {
	w := p.NewVar(v.Name)
	w.Holds = v.Holds
	return w
}

// prune puts blocks and functions in order, and drops those that nothing reaches.
func (p *program) prune() { p.keepReached((*core.Func).Order) }

// dropUnreachedFuncs is prune for a program whose blocks are in order, and whose functions are all listed.
func (p *program) dropUnreachedFuncs() {
	if len(p.Funcs) > 1 {
		p.keepReached(func(*core.Func) {})
	}
}

func (p *program) keepReached(prepare func(*core.Func)) {
	funcs := p.Funcs[:1:1]
	funcs[0].Index = 0
	for i := 0; i < len(funcs); i++ {
		prepare(funcs[i])
		for _, in := range funcs[i].Instrs() {
			if g := in.Func; g != nil && (g.Index >= len(funcs) || funcs[g.Index] != g) {
				g.Index = len(funcs)
				funcs = append(funcs, g)
			}
		}
	}
	p.Funcs = funcs
}

// hasApply reports whether the program calls any closure.
func (p *program) hasApply() bool { return slices.ContainsFunc(p.Funcs, performs(core.Apply)) }

func isCall(in *core.Instr) bool { return in.Op == core.Call || in.Op == core.Apply }

// remark explains, once, something that stays in the core.
func (p *program) remark(site *lterm.Site, text string) {
	if !slices.ContainsFunc(p.Remarks, func(r core.Remark) bool { return r.Text == text }) {
		p.Remarks = append(p.Remarks, core.Remark{Site: site, Text: text})
	}
}

func everyCall(*core.Instr) bool { return true }

// performs is the test of whether a function has an instruction with the given operation.
func performs(op core.Op) func(*core.Func) bool {
	return func(f *core.Func) bool {
		for _, in := range f.Instrs() {
			if in.Op == op {
				return true
			}
		}
		return false
	}
}
