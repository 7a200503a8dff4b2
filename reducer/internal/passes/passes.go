// Package passes turns the open core that partial evaluation leaves into the core proper.
//
// Each pass is a file, and Run lists them. All of them take time close to linear, and keep the
// program in single assignment form. Until lift, a function may use the variables of others,
// so variables are numbered across the whole program and tables of them are slices.
package passes

import (
	"context"
	"fmt"
	"slices"

	"lsem/internal/run/core"
	"lsem/lterm"
	"lsem/reducer/internal/partial"
)

var pipeline = []struct {
	name string
	run  func(*program)
}{
	{"raise arities", (*program).raiseArities},
	{"place sites", (*program).placeSites},
	{"tidy", (*program).tidy},
	{"contify", (*program).contify},
	{"represent maps", (*program).representMaps},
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

// Run closes and optimises open. It fails with a *partial.Refusal if something was wrongly taken
// for a finite map. With verify, it checks the program after every pass.
func Run(ctx context.Context, open *partial.Open, verify bool) (*core.Program, error) {
	p := &program{Open: open, ctx: ctx, rounds: mostRounds}
	if open.Size() > largeProgram {
		p.rounds = 1
	}
	for _, pass := range pipeline {
		if pass.run(p); p.err != nil {
			return nil, p.err
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if verify {
			if err := core.VerifyGraph(&p.Program); err != nil {
				return nil, fmt.Errorf("after %q: %w", pass.name, err)
			}
		}
	}
	if verify {
		return &p.Program, core.Verify(&p.Program)
	}
	return &p.Program, nil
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
	p.prune()
}

func (p *program) main() *core.Func { return p.Funcs[0] }

// replace makes v stand for a. The uses of v change when resolve or rewrite meets them.
func (p *program) replace(v *core.Var, a core.Atom) {
	if v.Index >= len(p.aliases) {
		p.aliases = append(p.aliases, make([]core.Atom, p.Vars-len(p.aliases))...)
	}
	if w, ok := a.(*core.Var); ok && w.Name == "" {
		w.Name = v.Name
	}
	p.aliases[v.Index], p.stale = a, true
}

func (p *program) resolve(a core.Atom) core.Atom {
	v, ok := a.(*core.Var)
	if !ok || v.Index >= len(p.aliases) || p.aliases[v.Index] == nil {
		return a
	}
	p.aliases[v.Index] = p.resolve(p.aliases[v.Index])
	return p.aliases[v.Index]
}

func (p *program) resolveAll(atoms []core.Atom) {
	for i, a := range atoms {
		atoms[i] = p.resolve(a)
	}
}

// rewrite carries out all the replacements.
func (p *program) rewrite() {
	if p.stale {
		p.countUses()
	}
}

func (p *program) eachBlock(visit func(*core.Func, *core.Block)) {
	for _, f := range p.Funcs {
		for _, b := range f.Blocks {
			visit(f, b)
		}
	}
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
func (p *program) countUses() []int32 {
	uses := make([]int32, p.Vars)
	p.eachBlock(func(_ *core.Func, b *core.Block) {
		b.EachOperand(func(a *core.Atom) {
			if v, ok := (*a).(*core.Var); ok && p.stale && v.Index < len(p.aliases) && p.aliases[v.Index] != nil {
				*a = p.resolve(v)
			}
			if v, ok := (*a).(*core.Var); ok {
				uses[v.Index]++
			}
		})
	})
	p.stale = false
	return uses
}

// like makes a new variable with v's name and kinds.
func (p *program) like(v *core.Var) *core.Var {
	w := p.NewVar(v.Name)
	w.Holds = v.Holds
	return w
}

// prune puts blocks and functions in order, and drops those that nothing reaches.
func (p *program) prune() {
	funcs := p.Funcs[:1:1]
	funcs[0].Index = 0
	for i := 0; i < len(funcs); i++ {
		funcs[i].Order()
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
