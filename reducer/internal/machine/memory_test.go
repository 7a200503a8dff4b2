package machine

import (
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

var little = host.Limits{Memory: 16 << 20}

func list(b builder, length int32) (builder, core.Atom) {
	return b.repeat(length, core.NilConst, func(b builder, rest core.Atom) core.Atom { return b.op(core.MakePair, num(1), rest) })
}

// Each list fills most of the memory, and its slot outlasts its last use.
func TestWhatIsNoLongerNeededIsNotKept(t *testing.T) {
	const length = 400_000
	main := newMain()
	inner := main.function(0)
	end, second := list(inner, length)
	end.give(end.op(core.Fst, second))
	b, first := list(main, length)
	b.print(b.op(core.Fst, first), b.call(inner))
	got := b.runWith(t.Context(), "", little)
	require.NoError(t, got.err)
	assert.Equal(t, "1 1", got.output)

	b.print(b.op(core.Fst, first))
	assert.ErrorContains(t, b.runOn(t.Context(), "", little, engines[:1]).err, "memory limit")
}

func TestAnArrayIsChargedItsSize(t *testing.T) {
	b := newMain()
	array := b.op(core.NewArray, num(1_500_000), num(7))
	b, _ = b.repeat(1_000_000, num(0), func(b builder, _ core.Atom) core.Atom { return b.op(core.MakePair, array, array) })
	b.print(b.op(core.Index, array, num(1_499_999)))
	assert.Equal(t, outcome{"7", 1_000_000, nil}, b.runWith(t.Context(), "", little))
}

func TestDeadStringsAndIntegersAreFreed(t *testing.T) {
	b := newMain()
	b, long := b.repeat(17, str("ab"), func(b builder, s core.Atom) core.Atom { return b.op(core.Concat, s, s) })
	b, huge := b.repeat(20, num(3), func(b builder, n core.Atom) core.Atom { return b.op(core.Mul, n, n) })
	b, last := b.repeat(100, num(0), func(b builder, _ core.Atom) core.Atom {
		return b.op(core.MakePair, b.op(core.Concat, str("x"), long), b.op(core.Add, huge, num(1)))
	})
	b.print(b.op(core.StrLen, b.op(core.Fst, last)), b.op(core.Sub, b.op(core.Snd, last), huge))
	got := b.runWith(t.Context(), "", little)
	require.NoError(t, got.err)
	assert.Equal(t, "262145 1", got.output)
}

// Every frame holds an object, through several collections and moves of the stack.
func TestADeepStackKeepsItsObjects(t *testing.T) {
	b := newMain()
	f := b.function(1)
	zero, more := f.branch(core.Equal, f.param(0), num(0))
	zero.give(num(0))
	cell := more.op(core.NewCell, str("n"), more.op(core.MakePair, f.param(0), core.NilConst))
	rest := more.call(f, more.op(core.Sub, f.param(0), num(1)))
	more.give(more.op(core.Add, rest, more.op(core.Fst, more.op(core.Load, cell))))
	b.print(b.call(f, num(300_000)))
	assert.Equal(t, outcome{"45000150000", 300_001, nil}, b.runWith(t.Context(), "", host.Limits{}))
}

func TestTheDepthLimitBlamesTheCallThatRecurses(t *testing.T) {
	b, site := newMain(), new(lterm.Site)
	helper, f := b.function(0), b.function(0)
	helper.give(num(0))
	f.add(core.Instr{Op: core.Call, Func: helper.f, Site: new(lterm.Site)})
	f.give(f.add(core.Instr{Op: core.Call, Func: f.f, Site: site}))
	b.call(f)
	for i := range engines {
		var reached *host.LimitError
		require.ErrorAs(t, b.runOn(t.Context(), "", little, engines[i:i+1]).err, &reached)
		assert.Same(t, site, reached.Site)
		assert.Regexp(t, `^depth limit reached: \d{6,7} calls in progress fill 16 MiB`, reached.Message)
	}
}

// anonymous adds up the process's anonymous mappings that have the given permissions.
func anonymous(t *testing.T, permissions string) (bytes uint64) {
	maps, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		t.Skip("the system does not list a process's memory")
	}
	for line := range strings.Lines(string(maps)) {
		if fields := strings.Fields(line); len(fields) == 5 && fields[1] == permissions {
			start, end, _ := strings.Cut(fields[0], "-")
			from, _ := strconv.ParseUint(start, 16, 64)
			to, _ := strconv.ParseUint(end, 16, 64)
			bytes += to - from
		}
	}
	return bytes
}

func TestARunGivesItsMemoryBack(t *testing.T) {
	b, _ := list(newMain(), 40_000)
	b.op(core.Div, num(1), num(0))
	data, code := anonymous(t, "rw-p"), anonymous(t, "r-xp")
	for range 100 { // each takes some megabytes
		require.EqualError(t, b.runWith(t.Context(), "", host.Limits{}).err, host.DivisionByZero)
	}
	assert.Less(t, anonymous(t, "rw-p"), data+100<<20)
	assert.Equal(t, code, anonymous(t, "r-xp"))
}
