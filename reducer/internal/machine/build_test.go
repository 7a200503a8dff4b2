package machine

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// A builder adds instructions to a block of a core program.
type builder struct {
	program *core.Program
	f       *core.Func
	block   *core.Block
}

func newMain() builder { return builder{program: &core.Program{}}.function(0) }

func (b builder) function(params int) builder {
	b.f = &core.Func{Index: len(b.program.Funcs), Result: core.Any}
	b.program.Funcs = append(b.program.Funcs, b.f)
	return b.newBlock(params)
}

func (b builder) newBlock(params int) builder {
	b.block = &core.Block{Index: len(b.f.Blocks)}
	b.f.Blocks = append(b.f.Blocks, b.block)
	for range params {
		b.block.Params = append(b.block.Params, b.variable(core.Any))
	}
	return b
}

func (b builder) variable(kinds core.Kinds) *core.Var {
	b.f.Vars++
	return &core.Var{Index: b.f.Vars - 1, Holds: kinds}
}

func (b builder) param(i int) core.Atom { return b.block.Params[i] }

func (b builder) add(in core.Instr, args ...core.Atom) *core.Var {
	in.Dst, in.Args = b.variable(core.Any), args
	b.block.Body = append(b.block.Body, &in)
	return in.Dst
}

func (b builder) op(op core.Op, args ...core.Atom) *core.Var {
	return b.add(core.Instr{Op: op}, args...)
}

func (b builder) call(callee builder, args ...core.Atom) *core.Var {
	return b.add(core.Instr{Op: core.Call, Func: callee.f}, args...)
}

func (b builder) integer(n *big.Int) core.Atom {
	if n.IsInt64() && int64(int32(n.Int64())) == n.Int64() {
		return num(int32(n.Int64()))
	}
	v := b.add(core.Instr{Op: core.BigConst, Big: n})
	v.Holds = core.Wide
	return v
}

// hidden is a's value in a variable, so that the machine cannot treat it as a constant.
func (b builder) hidden(a core.Atom) core.Atom { return b.op(core.Fst, b.op(core.MakePair, a, a)) }

func (b builder) print(atoms ...core.Atom) {
	for _, a := range atoms {
		b.op(core.Write, a)
		b.op(core.WriteByte, num(' '))
	}
}

func (b builder) jump(to builder, args ...core.Atom) {
	b.block.Exit = core.Exit{Kind: core.Jump, To: []*core.Block{to.block}, Args: args}
}

func (b builder) branch(op core.Op, args ...core.Atom) (yes, no builder) {
	yes, no = b.newBlock(0), b.newBlock(0)
	b.block.Exit = core.Exit{Kind: core.Branch, Instr: &core.Instr{Op: op, Args: args}, To: []*core.Block{yes.block, no.block}}
	return yes, no
}

func (b builder) give(args ...core.Atom) { b.block.Exit = core.Exit{Kind: core.Return, Args: args} }

func (b builder) tailCall(callee builder, args ...core.Atom) {
	b.block.Exit = core.Exit{Kind: core.TailCall, Instr: &core.Instr{Op: core.Call, Func: callee.f, Args: args}}
}

// repeat builds a loop of so many turns over one value, and gives the block after it and the last value.
func (b builder) repeat(turns int32, first core.Atom, turn func(builder, core.Atom) core.Atom) (builder, core.Atom) {
	head := b.newBlock(2)
	b.jump(head, num(0), first)
	body, done := head.branch(core.Less, head.param(0), num(turns))
	next := turn(body, head.param(1))
	body.jump(head, body.op(core.Add, head.param(0), num(1)), next)
	return done, head.param(1)
}

func num(n int32) core.Atom  { return core.IntConst(n) }
func str(s string) core.Atom { return core.StrConst(s) }

// An outcome is what a run did.
type outcome struct {
	output string
	steps  int64
	err    error
}

var (
	engines    = []host.Machine{{}, {Interpret: true}}
	collecting = []host.Machine{{AlwaysCollect: true}, {Interpret: true, AlwaysCollect: true}}
)

// run runs the program on each engine, also with a collection at every allocation.
func (b builder) run() outcome {
	return b.runOn(context.Background(), "", host.Limits{}, append(engines, collecting...))
}

// runWith leaves out the forced collections, for a long run.
func (b builder) runWith(ctx context.Context, input string, limits host.Limits) outcome {
	return b.runOn(ctx, input, limits, engines)
}

// runOn ends the first function at b, unless it has ended, and gives the outcome on which the machines agree.
func (b builder) runOn(ctx context.Context, input string, limits host.Limits, machines []host.Machine) (first outcome) {
	if b.block.Exit.Kind == core.Unreachable {
		b.give()
	}
	for _, f := range b.program.Funcs {
		f.Order()
	}
	for i, machine := range machines {
		var out strings.Builder
		h := host.New(host.WithMachine(ctx, machine), strings.NewReader(input), &out, limits)
		_, err := Run(b.program, h)
		got := outcome{steps: h.Steps, err: cmp.Or(err, h.Flush())}
		if got.output = strings.TrimSpace(out.String()); i == 0 {
			first = got
		} else if !reflect.DeepEqual(first, got) {
			return outcome{err: fmt.Errorf("%+v gives %.300v, but %+v gives %.300v", machines[0], fmt.Sprint(first), machine, fmt.Sprint(got))}
		}
	}
	return first
}
