package machine

import (
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/lterm"
)

func assertPrints(t *testing.T, b builder, want string) {
	t.Helper()
	got := b.run()
	require.NoError(t, got.err)
	assert.Equal(t, want, got.output)
}

// edges are the integers round every power of two at which a representation changes.
func edges() []*big.Int {
	var all []*big.Int
	for _, bits := range []uint{0, 3, 31, 32, 62, 63} {
		for delta := int64(-1); delta <= 1; delta++ {
			n := new(big.Int).Lsh(big.NewInt(1), bits)
			n.Add(n, big.NewInt(delta))
			all = append(all, n, new(big.Int).Neg(n))
		}
	}
	return all
}

// A table is a program that prints a line for each of many operations, and the lines that are due.
type table struct {
	builder
	want []string
}

// binary tries op with each operand as a constant and as a variable.
func (b *table) binary(op core.Op, x, y *big.Int, want string) {
	line := fmt.Sprint(x, op, y, ":")
	b.print(str(line))
	left, right := b.integer(x), b.integer(y)
	for _, l := range []core.Atom{left, b.hidden(left)} {
		for _, r := range []core.Atom{right, b.hidden(right)} {
			b.print(b.op(op, l, r))
			if line += " " + want; core.Less <= op && op <= core.Within {
				b.print(b.call(decider(b.builder, op, l, r), left, right))
				line += " " + want
			}
		}
	}
	b.op(core.FreshLine)
	b.want = append(b.want, line)
}

func (b *table) check(t *testing.T) {
	t.Helper()
	got := b.runWith(t.Context(), "", host.Limits{})
	require.NoError(t, got.err)
	require.Equal(t, b.want, strings.Split(got.output, " \n"))
}

// decider adds a function of two parameters that branches on op. They stand for the operands
// that are not constants.
func decider(b builder, op core.Op, operands ...core.Atom) builder {
	f := b.function(2)
	for i, operand := range operands {
		if _, ok := operand.(*core.Var); ok {
			operands[i] = f.param(i)
		}
	}
	yes, no := f.branch(op, operands...)
	yes.give(core.BoolConst(true))
	no.give(core.BoolConst(false))
	return f
}

func TestIntegersAgreeWithMathBig(t *testing.T) {
	for i, x := range edges() {
		if testing.Short() && i%7 != 0 {
			continue
		}
		b := table{builder: newMain()}
		for _, y := range edges() {
			b.binary(core.Add, x, y, fmt.Sprint(new(big.Int).Add(x, y)))
			b.binary(core.Sub, x, y, fmt.Sprint(new(big.Int).Sub(x, y)))
			b.binary(core.Mul, x, y, fmt.Sprint(new(big.Int).Mul(x, y)))
			b.binary(core.Less, x, y, fmt.Sprint(x.Cmp(y) < 0))
			b.binary(core.LessEq, x, y, fmt.Sprint(x.Cmp(y) <= 0))
			b.binary(core.Equal, x, y, fmt.Sprint(x.Cmp(y) == 0))
			if y.Sign() != 0 {
				b.binary(core.Div, x, y, fmt.Sprint(new(big.Int).Quo(x, y)))
				b.binary(core.Rem, x, y, fmt.Sprint(new(big.Int).Rem(x, y)))
			}
			if y.Sign() >= 0 && y.BitLen() < 32 {
				b.binary(core.Within, x, y, fmt.Sprint(x.Sign() >= 0 && x.Cmp(y) < 0))
			}
		}
		b.check(t)
	}
}

func TestArithmeticWraps(t *testing.T) {
	values := []int32{0, 1, -1, 2, 7, -7, 65537, math.MaxInt32, math.MinInt32, math.MinInt32 + 1}
	b := table{builder: newMain()}
	for _, x := range values {
		for _, y := range values {
			bigX, bigY := big.NewInt(int64(x)), big.NewInt(int64(y))
			b.binary(core.Add32, bigX, bigY, fmt.Sprint(x+y))
			b.binary(core.Sub32, bigX, bigY, fmt.Sprint(x-y))
			b.binary(core.Mul32, bigX, bigY, fmt.Sprint(x*y))
			if y != 0 {
				b.binary(core.Div32, bigX, bigY, fmt.Sprint(x/y))
			}
		}
	}
	b.check(t)
}

func TestABigResultThatFitsIsSmallAgain(t *testing.T) {
	b := newMain()
	huge := b.integer(new(big.Int).Lsh(big.NewInt(1), 100))
	b.print(b.op(core.Equal, b.op(core.Sub, b.op(core.Add, huge, num(5)), huge), num(5)))
	assertPrints(t, b, "true")
}

type sample struct {
	atom core.Atom
	kind core.Kinds
	text string
}

// samples makes a value of every kind, no two of them equal.
func samples(b builder) []sample {
	closure := func(proc bool) core.Atom {
		code := b.function(1)
		code.f.Escapes, code.f.Proc = true, proc
		code.give(code.param(0))
		return b.add(core.Instr{Op: core.MakeClosure, Func: code.f})
	}
	cons := func(x, y core.Atom) core.Atom { return b.op(core.MakePair, x, y) }
	return []sample{
		{num(-6), core.Int32, "-6"},
		{num(math.MaxInt32), core.Int32, "2147483647"},
		{b.integer(big.NewInt(1 << 31)), core.Wide, "2147483648"},
		{b.integer(big.NewInt(1 << 62)), core.Wide, "4611686018427387904"},
		{core.BoolConst(true), core.Bool, "true"},
		{core.BoolConst(false), core.Bool, "false"},
		{str("é\n"), core.Str, `"é\n"`},
		{str("abc"), core.Str, `"abc"`},
		{str(""), core.Str, `""`},
		{core.NilConst, core.Nil, "()"},
		{core.UnitConst, core.Unit, "()"},
		{cons(num(1), cons(num(2), num(3))), core.Pair, "(1 2 . 3)"},
		{cons(cons(num(1), core.NilConst), cons(str("x"), core.NilConst)), core.Pair, `((1) "x")`},
		{closure(false), core.Closure, "<fun>"},
		{closure(true), core.Closure, "<proc>"},
		{b.op(core.NewCell, num(0), num(0)), core.Cell, "<addr>"},
		{b.op(core.NewCell, num(0), num(0)), core.Cell, "<addr>"},
		{b.op(core.NewArray, num(0), num(0)), core.Array, "<addr>"},
		{b.op(core.NewArray, num(0), num(0)), core.Array, "<addr>"},
	}
}

func TestKindsAreTestedAndShown(t *testing.T) {
	wants := []core.Kinds{core.Integer, core.Int32 | core.Nil, core.Wide | core.Str, core.Integer | core.Bool, core.Pair | core.Nil, core.Any &^ core.Pair}
	for kind := core.Int32; kind < core.Unset; kind <<= 1 {
		wants = append(wants, kind)
	}
	for _, want := range wants {
		for i := range samples(newMain()) {
			b := newMain()
			s := samples(b)[i]
			v := b.hidden(s.atom)
			b.print(b.add(core.Instr{Op: core.Is, Want: want}, v))
			b.op(core.WriteQuoted, b.add(core.Instr{Op: core.Expect, Want: want, Text: "found "}, v))
			if got := b.run(); s.kind.Within(want) {
				assert.NoError(t, got.err, want)
				assert.Equal(t, "true "+s.text, got.output, want)
			} else {
				assert.Equal(t, outcome{output: "false", err: host.Fail(nil, "found "+s.text)}, got, want)
			}
		}
	}
}

func TestEquality(t *testing.T) {
	b := newMain()
	var want []string
	first, second := samples(b), samples(b)
	for i, x := range first {
		for j, y := range first {
			b.print(b.op(core.Equal, b.hidden(x.atom), y.atom), b.op(core.Equal, x.atom, second[j].atom))
			want = append(want, fmt.Sprint(i == j && x.kind != core.Closure),
				fmt.Sprint(i == j && !x.kind.Within(core.Closure|core.Cell|core.Array)))
		}
	}
	assertPrints(t, b, strings.Join(want, " "))
}

func TestStringsCellsAndGlobals(t *testing.T) {
	b := newMain()
	text := b.op(core.Concat, str("é"), b.hidden(str("tude")))
	cell := b.op(core.NewCell, str("x"), num(1))
	b.op(core.Store, cell, text)
	b.print(b.op(core.StrLen, text), b.op(core.Load, cell), b.op(core.Label, cell), b.op(core.Label, text))
	cell.Holds = core.Cell
	b.op(core.FreshLine)
	b.op(core.FreshLine)
	for i, a := range []core.Atom{text, core.BoolConst(true)} {
		global := &core.Global{Index: i, Kinds: a.Kinds()}
		b.program.Globals = append(b.program.Globals, global)
		b.add(core.Instr{Op: core.SetGlobal, Global: global}, a)
		b.print(b.add(core.Instr{Op: core.GetGlobal, Global: global}))
	}
	b.print(b.op(core.Not, b.hidden(core.BoolConst(true))), b.op(core.Label, b.hidden(cell)))
	b.print(b.op(core.StrLen, b.op(core.Concat, str("ab"), str("c"))), b.op(core.Equal, text, str("étude")))
	assertPrints(t, b, "5 étude x () \nétude true false x 3 true")
}

func TestGrowingAStringChangesNoOther(t *testing.T) {
	b := newMain()
	stem := b.op(core.Concat, b.op(core.Concat, str("a"), str("b")), str("c"))
	first, second := b.op(core.Concat, stem, str("é")), b.op(core.Concat, stem, str("xy"))
	twice := b.op(core.Concat, second, second)
	b.print(stem, first, second, twice, b.op(core.StrLen, first), b.op(core.Equal, first, second))
	assertPrints(t, b, "abc abcé abcxy abcxyabcxy 4 false")
}

func TestAGlobalStartsUnset(t *testing.T) {
	b := newMain()
	b.program.Globals = []*core.Global{{Kinds: core.Any | core.Unset}}
	v := b.add(core.Instr{Op: core.GetGlobal, Global: b.program.Globals[0]})
	v.Holds |= core.Unset
	b.add(core.Instr{Op: core.Expect, Want: core.Any, Text: "unassigned"}, v)
	assert.EqualError(t, b.run().err, "unassigned")
}

func TestArrays(t *testing.T) {
	for _, element := range []core.Const{core.IntConst(-4), core.StrConst("-4")} {
		b := newMain()
		fields := [2]core.Kinds{element.Kind | core.Int32}
		array := b.add(core.Instr{Op: core.NewArray, Fields: fields}, num(3), num(9))
		b.add(core.Instr{Op: core.SetIndex, Fields: fields}, array, num(2), element)
		for i := range int32(3) {
			b.print(b.add(core.Instr{Op: core.Index, Fields: fields}, array, num(i)))
		}
		b.print(b.op(core.ArrayLen, array), b.op(core.Label, array), b.op(core.ArrayLen, core.NilConst))
		for _, i := range []*big.Int{big.NewInt(-1), big.NewInt(2), big.NewInt(3), big.NewInt(1 << 62)} {
			b.print(b.op(core.Within, b.integer(i), b.op(core.ArrayLen, array)))
		}
		assertPrints(t, b, "9 9 -4 3 3 0 false true false false")
	}
}

func TestInput(t *testing.T) {
	for _, c := range []struct {
		op          core.Op
		input, want string
		failure     string
	}{
		{core.Read, " -12 ", "-12", ""},
		{core.Read, "123456789012345678901234567890", "123456789012345678901234567890", ""},
		{core.Read, "", "", host.EndOfInput},
		{core.Read32, "-2147483648", "-2147483648", ""},
		{core.Read32, "2147483648", "", host.BadInput},
		{core.Read32, "x", "", host.BadInput},
	} {
		b, site := newMain(), new(lterm.Site)
		b.print(b.add(core.Instr{Op: c.op, Site: site}))
		got := b.runWith(t.Context(), c.input, host.Limits{})
		assert.Equal(t, c.want, got.output)
		if c.failure == "" {
			assert.NoError(t, got.err)
		} else {
			assertFailsAt(t, got.err, site, c.failure)
		}
	}
}

func assertFailsAt(t *testing.T, err error, site *lterm.Site, message string) {
	t.Helper()
	var failure *host.Failure
	require.ErrorAs(t, err, &failure)
	assert.Same(t, site, failure.Site)
	assert.Equal(t, message, failure.Message)
}

func TestAFailureHasItsSiteOrTheOneInForce(t *testing.T) {
	for _, op := range []core.Op{core.Div, core.Rem, core.Div32} {
		for _, own := range []*lterm.Site{new(lterm.Site), nil} {
			b, inForce := newMain(), new(lterm.Site)
			b.add(core.Instr{Op: core.At, Site: inForce})
			saved := b.op(core.SaveSite)
			b.add(core.Instr{Op: core.At, Site: new(lterm.Site)})
			b.op(core.RestoreSite, saved)
			b.add(core.Instr{Op: op, Site: own}, num(1), num(0))
			if own == nil {
				own = inForce
			}
			assertFailsAt(t, b.run().err, own, host.DivisionByZero)
		}
	}
}

func TestChecksOfOperandsFailInOrder(t *testing.T) {
	huge := new(big.Int).Lsh(big.NewInt(1), 70)
	for op, want := range map[core.Op]string{core.Add: "1180591620717411303425", core.Less: "true"} {
		sites := []*lterm.Site{new(lterm.Site), new(lterm.Site)}
		build := func(operands func(builder) []core.Atom) builder {
			b := newMain()
			args := operands(b)
			for i, arg := range args {
				args[i] = b.hidden(arg)
			}
			for i, arg := range args {
				args[i] = b.add(core.Instr{Op: core.Expect, Want: core.Integer, Site: sites[i]}, arg)
			}
			b.print(b.op(op, args...))
			return b
		}
		assertPrints(t, build(func(b builder) []core.Atom { return []core.Atom{num(1), b.integer(huge)} }), want)
		assertFailsAt(t, build(func(builder) []core.Atom { return []core.Atom{str("a"), str("b")} }).run().err, sites[0], `"a"`)
		assertFailsAt(t, build(func(builder) []core.Atom { return []core.Atom{num(1), core.NilConst} }).run().err, sites[1], "()")
	}
}

func TestAMessageStopsAtItsWidth(t *testing.T) {
	b, tree := newMain().repeat(200, num(1), func(b builder, v core.Atom) core.Atom { return b.op(core.MakePair, v, v) })
	site := new(lterm.Site)
	b.block.Exit = core.Exit{Kind: core.Fail, Args: []core.Atom{str("é: "), tree}, Site: site}
	assertFailsAt(t, b.run().err, site, "é: "+strings.Repeat("(", host.MessageWidth-3)+"...")
}

func TestDeepValuesAreShownAndCompared(t *testing.T) {
	const depth = 200_000
	nest := func(b builder, v core.Atom) core.Atom { return b.op(core.MakePair, v, core.NilConst) }
	b, x := newMain().repeat(depth, num(1), nest)
	b, y := b.repeat(depth, num(1), nest)
	b.print(b.op(core.Equal, x, y), x)
	got := b.runWith(t.Context(), "", host.Limits{})
	require.NoError(t, got.err)
	assert.Equal(t, "true "+strings.Repeat("(", depth)+"1"+strings.Repeat(")", depth), got.output)
}
