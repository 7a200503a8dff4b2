package machine

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// triangle adds the function n ↦ n + (n-1) + … + 0, by recursion that is not in tail position.
func triangle(b builder) builder {
	f := b.function(1)
	zero, more := f.branch(core.Equal, f.param(0), num(0))
	zero.give(num(0))
	more.give(more.op(core.Add, f.param(0), more.call(f, more.op(core.Sub, f.param(0), num(1)))))
	return f
}

func TestDeepRecursion(t *testing.T) {
	b := newMain()
	f := triangle(b)
	b.print(b.call(f, num(2_000_000)), b.call(f, num(100_000)))
	assertPrints(t, b, "2000001000000 5000050000")
}

func TestTailCallsTakeNoStack(t *testing.T) {
	b := newMain()
	ping, pong := b.function(1), b.function(6)
	done, more := ping.branch(core.Equal, ping.param(0), num(0))
	done.give(str("done"))
	more.tailCall(pong, num(1), num(2), num(3), num(4), num(5), ping.param(0))
	pong.tailCall(ping, pong.op(core.Sub, pong.param(5), pong.param(0)))
	b.print(b.call(ping, num(2_000_000)))
	assert.Equal(t, outcome{"done", 4_000_001, nil}, b.runWith(t.Context(), "", host.Limits{Memory: 64 << 20}))
}

func TestClosures(t *testing.T) {
	b := newMain()
	prefix, twice := b.function(1), b.function(1)
	prefix.f.Escapes, prefix.f.Captures = true, []*core.Var{prefix.variable(core.Any), prefix.variable(core.Any)}
	prefix.give(prefix.op(core.Concat, prefix.op(core.Concat, prefix.f.Captures[0], prefix.f.Captures[1]), prefix.param(0)))
	f := twice.variable(core.Any)
	twice.f.Escapes, twice.f.Captures = true, []*core.Var{f}
	once := twice.op(core.Apply, f, twice.param(0))
	twice.block.Exit = core.Exit{Kind: core.TailCall, Instr: &core.Instr{Op: core.Apply, Args: []core.Atom{f, once}}}
	ab := b.add(core.Instr{Op: core.MakeClosure, Func: prefix.f}, str("a"), b.hidden(str("b")))
	b.print(b.op(core.Apply, b.add(core.Instr{Op: core.MakeClosure, Func: twice.f}, ab), str("!")))
	assertPrints(t, b, "abab!")
}

// Jumps, calls and tail calls pass random choices of the values at hand, with cycles, repeats
// and constants. Long rows of blocks make some values private.
func TestValuesArePassedAtOnce(t *testing.T) {
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.IntN(20)
		choose := func(atoms []core.Atom, values []int32) ([]core.Atom, []int32) {
			var args []core.Atom
			var passed []int32
			for range n {
				if i := random.IntN(len(atoms) + 1); i < len(atoms) {
					args, passed = append(args, atoms[i]), append(passed, values[i])
				} else {
					k := random.Int32N(1000)
					args, passed = append(args, num(k)), append(passed, k)
				}
			}
			return args, passed
		}
		main := newMain()
		b := main
		var atoms []core.Atom
		var values []int32
		var want []string
		for range 12 {
			args, passed := choose(atoms, values)
			var next builder
			switch random.IntN(4) {
			case 0:
				next, atoms, values = b.function(n), nil, nil
				b.tailCall(next, args...)
			case 1:
				next, atoms, values = b.function(n), nil, nil
				b.give(b.call(next, args...))
			default:
				for range random.IntN(2) * 200 {
					next = b.newBlock(0)
					b.jump(next)
					b = next
				}
				next = b.newBlock(n)
				b.jump(next, args...)
			}
			b = next
			for i, v := range passed {
				atoms, values = append(atoms, b.param(i), b.op(core.Add, b.param(i), num(1))), append(values, v, v+1)
			}
			args, passed = choose(atoms, values)
			b.print(args...)
			want = append(want, strings.Trim(fmt.Sprint(passed), "[]"))
		}
		b.give(num(0))
		assertPrints(t, main, strings.Join(want, " "))
	}
}

func TestALoopRotatesItsParameters(t *testing.T) {
	b := newMain()
	head := b.newBlock(4)
	b.jump(head, num(4), str("a"), str("b"), num(3))
	done, body := head.branch(core.LessEq, head.param(0), num(0))
	body.jump(head, body.op(core.Sub, head.param(0), num(1)), head.param(2), head.param(3), head.param(1))
	done.print(head.param(1), head.param(2), head.param(3))
	assertPrints(t, done, "b 3 a")
}

func TestALoopCountsPastTheSmallIntegers(t *testing.T) {
	b := newMain()
	head := b.newBlock(1)
	end := b.hidden(b.integer(big.NewInt(1<<62 + 2)))
	b.jump(head, b.integer(big.NewInt(1<<62-2)))
	body, done := head.branch(core.Less, head.param(0), end)
	body.jump(head, body.op(core.Add, head.param(0), num(1)))
	done.print(head.param(0))
	assert.Equal(t, outcome{"4611686018427387906", 4, nil}, done.run())
}

func TestTheStepLimitIsExact(t *testing.T) {
	const turns, steps = 20_000, 20_000 * 4 // three calls and the jump back
	b := newMain()
	f := triangle(b)
	b, _ = b.repeat(turns, num(0), func(b builder, _ core.Atom) core.Atom { return b.call(f, num(2)) })
	assert.Equal(t, outcome{steps: steps}, b.runWith(t.Context(), "", host.Limits{Steps: steps}))
	for _, limit := range []int64{1, 2, maxFuel, maxFuel + 1, steps - 1} {
		assert.Equal(t, outcome{steps: limit + 1, err: host.TooManySteps(limit)}, b.runWith(t.Context(), "", host.Limits{Steps: limit}))
	}
}

func forever(first core.Atom, turn func(builder, core.Atom) core.Atom) builder {
	b := newMain()
	head := b.newBlock(1)
	b.jump(head, first)
	head.jump(head, turn(head, head.param(0)))
	return b
}

func TestGrowthWithoutEndReachesALimit(t *testing.T) {
	recursion := newMain()
	recursion.call(triangle(recursion), num(-1))
	array := newMain()
	array.op(core.NewArray, num(1<<30), num(0))
	twice := func(op core.Op) func(builder, core.Atom) core.Atom {
		return func(b builder, v core.Atom) core.Atom { return b.op(op, v, v) }
	}
	for _, c := range []struct {
		program builder
		limit   string
	}{
		{recursion, "depth"},
		{array, "memory"},
		{forever(num(1), twice(core.MakePair)), "memory"},
		{forever(str("x"), twice(core.Concat)), "memory"},
		{forever(num(2), twice(core.Mul)), "integer size"},
	} {
		for i := range engines {
			var reached *host.LimitError
			require.ErrorAs(t, c.program.runOn(t.Context(), "", host.Limits{Memory: 64 << 20}, engines[i:i+1]).err, &reached)
			assert.Contains(t, reached.Message, c.limit+" limit")
		}
	}
}

func TestARunStopsAtItsLimitOfTimeOrSteps(t *testing.T) {
	programs := []builder{forever(num(0), func(_ builder, v core.Atom) core.Atom { return v })}
	for _, op := range []core.Op{core.Equal, core.Write} {
		b, tree := newMain().repeat(200, num(1), func(b builder, v core.Atom) core.Atom { return b.op(core.MakePair, v, v) })
		b.op(op, tree, tree)
		programs = append(programs, b)
	}
	late := errors.New("late")
	for _, b := range programs {
		for i := range engines {
			ctx, cancel := context.WithTimeoutCause(t.Context(), 20*time.Millisecond, late)
			assert.Equal(t, late, b.runOn(ctx, "", host.Limits{}, engines[i:i+1]).err)
			cancel()
		}
		assert.Equal(t, host.TooManySteps(1000), b.runWith(t.Context(), "", host.Limits{Steps: 1000}).err)
	}
}

func TestCommonTurnsAllocateAlmostNothing(t *testing.T) {
	const turns = 50_000
	for name, turn := range map[string]func(builder, core.Atom) core.Atom{
		"a pair": func(b builder, v core.Atom) core.Atom { return b.op(core.MakePair, v, v) },
		"a wide product": func(b builder, v core.Atom) core.Atom {
			x := b.hidden(b.integer(big.NewInt(1<<61 - 5)))
			b.op(core.Rem, b.op(core.Mul, x, x), b.hidden(num(1_000_003)))
			return v
		},
		"a pause that gives a small integer": func(b builder, v core.Atom) core.Atom { b.op(core.Div, num(9), num(-1)); return v },
		"a growing string":                   func(b builder, v core.Atom) core.Atom { return b.op(core.Concat, v, str("x")) },
		"input and output":                   func(b builder, v core.Atom) core.Atom { b.print(b.op(core.Read)); return v },
	} {
		b, _ := newMain().repeat(turns, str(""), turn)
		input := strings.Repeat("123456 ", turns)
		allocations := testing.AllocsPerRun(1, func() { require.NoError(t, b.runWith(t.Context(), input, host.Limits{}).err) })
		assert.Less(t, allocations, float64(turns/20), name)
	}
}
