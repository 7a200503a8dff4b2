package stack_test

import (
	"context"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/backend/stack"
	"lsem/internal/run/host"
)

type code = []stack.Instruction

func remember(n int64) stack.Instruction {
	return stack.Instruction{Op: stack.Remember, Number: big.NewInt(n)}
}

func getvar(depth int) stack.Instruction { return stack.Instruction{Op: stack.GetVar, Depth: depth} }

func run(ctx context.Context, t *testing.T, c code, limits host.Limits) (string, error) {
	var out strings.Builder
	h := host.New(ctx, strings.NewReader(""), &out, limits)
	err := stack.Run(c, h)
	require.NoError(t, h.Flush())
	return out.String(), err
}

func TestResults(t *testing.T) {
	define, undefine := stack.Instruction{Op: stack.Define}, stack.Instruction{Op: stack.Undefine}
	for want, c := range map[string]code{
		"5\n":                    {remember(7), remember(2), {Op: stack.Sub}},
		"-3\n":                   {remember(-7), remember(2), {Op: stack.Div}},
		"2\n":                    {remember(1), remember(2)},
		"10\n":                   {remember(10), define, remember(20), define, getvar(1), undefine},
		"18446744073709551616\n": {remember(1 << 32), define, getvar(0), getvar(0), {Op: stack.Mul}},
	} {
		got, err := run(t.Context(), t, c, host.Limits{})
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestStuckStates(t *testing.T) {
	for want, c := range map[string]code{
		"the end of its code: it has no result":                      {remember(1), {Op: stack.Define}},
		"`add`: it needs two results, and has 1":                     {remember(1), {Op: stack.Add}},
		"`define`: it has no result":                                 {{Op: stack.Define}},
		"`undefine`: it has no variable":                             {remember(1), {Op: stack.Undefine}},
		"`getvar 1`: no variable is at that depth, on a stack of 1":  {remember(1), {Op: stack.Define}, getvar(1)},
		"`getvar -1`: no variable is at that depth, on a stack of 0": {getvar(-1)},
		"`remember <nil>`: it has no number":                         {{}},
		"`operation 99`: there is no such instruction":               {{Op: 99}},
	} {
		got, err := run(t.Context(), t, c, host.Limits{})
		assert.EqualError(t, err, "the machine is stuck at "+want)
		assert.Empty(t, got)
	}
}

func TestLimits(t *testing.T) {
	three := code{remember(1), remember(2), {Op: stack.Add}}
	_, err := run(t.Context(), t, three, host.Limits{Steps: 3})
	require.NoError(t, err)
	_, err = run(t.Context(), t, three, host.Limits{Steps: 2})
	assert.ErrorContains(t, err, "step limit")

	widest := stack.Instruction{Number: new(big.Int).Lsh(big.NewInt(1), host.MaxIntegerBits-1)}
	_, err = run(t.Context(), t, code{widest, widest, {Op: stack.Add}}, host.Limits{})
	assert.ErrorContains(t, err, "integer size limit")

	stopped, stop := context.WithCancel(t.Context())
	stop()
	_, err = run(stopped, t, slices.Repeat(three, 10_000), host.Limits{})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestATraceShowsOnlyTheTopOfADeepStack(t *testing.T) {
	out := &host.Capture{Limit: 1 << 20}
	h := host.New(t.Context(), nil, out, host.Limits{})
	require.NoError(t, stack.Trace(slices.Repeat(code{remember(7)}, 43), h))
	require.NoError(t, h.Flush())
	assert.Contains(t, out.String(), "[(3 more)"+strings.Repeat(" 7", 40)+"]")
}
