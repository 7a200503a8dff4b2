package machine

import (
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
)

var programCount = flag.Int("programs", 60, "how many random core programs to try")

// Random programs keep more values alive than there are registers, across loops, joins, calls and
// collections. Their integers lie round the edges of the representations, and their kinds are as
// narrow as the normaliser would make them. The oracle is evaluate, which shares nothing with the machine.
func TestRandomPrograms(t *testing.T) {
	for seed := range uint64(*programCount) {
		m := maker{Rand: rand.New(rand.NewPCG(seed, 1)), builder: newMain()}
		m.body(3)
		m.print(m.scope...)
		got := m.run()
		require.NoError(t, got.err, "seed %d", seed)
		var want strings.Builder
		evaluate(m.program.Funcs[0], nil, nil, &want)
		require.Equal(t, strings.TrimSpace(want.String()), got.output, "seed %d", seed)
	}
}

// A maker writes a random function.
type maker struct {
	*rand.Rand
	builder
	scope []core.Atom
}

func holding(kinds core.Kinds, v *core.Var) core.Atom { v.Holds = kinds; return v }

// pick gives a value of the given kinds, mostly from the scope.
func (m *maker) pick(kinds core.Kinds) core.Atom {
	for range min(len(m.scope), 4) {
		if a := m.scope[m.IntN(len(m.scope))]; a.Kinds().Within(kinds) {
			return a
		}
	}
	n := edgeValues[m.IntN(len(edgeValues))]
	if m.IntN(2) == 0 {
		n = big.NewInt(m.Int64() >> m.IntN(64) * int64(1-2*m.IntN(2)))
	}
	switch {
	case kinds == core.Pair:
		return holding(core.Pair, m.op(core.MakePair, m.pick(core.Integer), m.pick(core.Any)))
	case kinds == core.Int32:
		return num(int32(n.Int64()))
	}
	return m.integer(n)
}

var edgeValues = edges()

func (m *maker) exact(op core.Op, x, y core.Atom) core.Atom {
	return holding(core.Integer, m.op(op, x, y))
}

// divisor is not 0.
func (m *maker) divisor(kinds core.Kinds) core.Atom {
	d := m.pick(kinds)
	if c, ok := d.(core.Const); ok && c.Int != 0 || d.Kinds() == core.Wide {
		return d
	}
	yes, no := m.branch(core.Equal, d, num(0))
	m.builder = m.newBlock(1)
	yes.jump(m.builder, num(7))
	no.jump(m.builder, d)
	return holding(kinds, m.block.Params[0])
}

func (m *maker) body(depth int) {
	for range 2 + m.IntN(14) {
		m.scope = append(m.scope, m.value(depth))
	}
}

func (m *maker) value(depth int) core.Atom {
	integer := func() core.Atom { return m.pick(core.Integer) }
	switch m.IntN(9 + 4*min(depth, 1)) {
	case 0:
		return m.exact(core.Add+core.Op(m.IntN(2)), integer(), integer())
	case 1:
		return m.exact(core.Mul, integer(), num(m.Int32N(9)-4))
	case 2, 3:
		d, sum := m.divisor(core.Integer), integer()
		if m.IntN(4) > 0 {
			sum = m.exact(core.Mul, sum, integer())
		}
		for m.IntN(2) == 0 {
			sum = m.exact(core.Add+core.Op(m.IntN(2)), m.exact(core.Mul, integer(), integer()), sum)
		}
		if m.IntN(4) == 0 && sum.Kinds() == core.Integer {
			return m.exact(core.Div, m.exact(core.Rem, sum, m.integer(big.NewInt(1<<62-1))), d)
		}
		return m.exact(core.Rem, sum, d)
	case 4:
		d := m.divisor(core.Int32)
		return holding(core.Int32, m.op(core.Add32+core.Op(m.IntN(4)), m.pick(core.Int32), d))
	case 5:
		return holding(core.Int32, m.op(core.Rem, integer(), num([]int32{1, 2, 8, 10, 1 << 30, -3}[m.IntN(6)])))
	case 6:
		return holding(core.Pair, m.op(core.MakePair, integer(), m.pick(core.Any)))
	case 7:
		return holding(core.Integer, m.add(core.Instr{Op: core.Expect, Want: core.Integer}, m.op(core.Fst, m.pick(core.Pair))))
	case 8:
		m.print(m.op(core.Less+core.Op(m.IntN(3)), integer(), integer()))
		return holding(core.Integer, m.op(core.Fst, m.pick(core.Pair)))
	case 9, 10:
		return m.choice(depth)
	case 11:
		return m.loop(depth)
	}
	return m.invocation(depth)
}

// target adds a block with random parameters, and gives the function that picks its arguments.
func (m *maker) target(newBlock func(int) builder, most int) (builder, func() []core.Atom) {
	b := newBlock(1 + m.IntN(most))
	for _, p := range b.block.Params {
		p.Holds = []core.Kinds{core.Int32, core.Integer, core.Integer, core.Pair}[m.IntN(4)]
	}
	params := b.block.Params
	return b, func() (args []core.Atom) {
		for _, p := range params {
			args = append(args, m.pick(p.Holds))
		}
		return args
	}
}

func (m *maker) enter(b builder, scope []core.Atom) {
	m.builder, m.scope = b, slices.Clip(scope)
	for _, p := range b.block.Params {
		m.scope = append(m.scope, p)
	}
}

func (m *maker) choice(depth int) core.Atom {
	join, args := m.target(m.newBlock, 6)
	op, left, right := core.Less+core.Op(m.IntN(3)), m.pick(core.Integer), m.pick(core.Integer)
	if op == core.Equal && m.IntN(2) == 0 {
		left, right = m.exact(core.Rem, left, num(2<<m.IntN(2))), num(0)
	}
	yes, no := m.branch(op, left, right)
	scope := m.scope
	for _, arm := range []builder{yes, no} {
		if m.enter(arm, scope); m.IntN(3) > 0 {
			m.body(depth - 1)
		}
		for range m.IntN(20) / 19 * 200 { // a long row makes values private
			next := m.newBlock(0)
			m.jump(next)
			m.builder = next
		}
		m.jump(join, args()...)
	}
	m.enter(join, scope)
	return m.param(0)
}

func (m *maker) loop(depth int) core.Atom {
	head, args := m.target(m.newBlock, 12)
	turn := head.variable(core.Int32)
	head.block.Params = append(head.block.Params, turn)
	m.jump(head, append(args(), num(0))...)
	body, done := head.branch(core.Less, turn, num(3))
	m.enter(head, m.scope)
	scope := m.scope
	m.enter(body, scope)
	m.body(depth - 1)
	m.jump(head, append(args(), holding(core.Int32, m.op(core.Add32, turn, num(1))))...)
	m.enter(done, scope)
	return turn
}

func (m *maker) invocation(depth int) core.Atom {
	inner := maker{Rand: m.Rand}
	var result *core.Var
	if m.IntN(2) == 0 {
		f, args := m.target(m.function, 20)
		inner.enter(f, nil)
		result = m.call(f, args()...)
	} else {
		f := m.function(1)
		f.f.Escapes = true
		captured := m.scope[max(0, len(m.scope)-m.IntN(40)):]
		for _, a := range captured {
			f.f.Captures = append(f.f.Captures, f.variable(a.Kinds()))
			inner.scope = append(inner.scope, f.f.Captures[len(f.f.Captures)-1])
		}
		inner.enter(f, inner.scope)
		closure := m.add(core.Instr{Op: core.MakeClosure, Func: f.f}, slices.Clone(captured)...)
		result = m.op(core.Apply, closure, m.pick(core.Pair))
	}
	inner.body(depth - 1)
	inner.print(inner.pick(core.Any))
	inner.give(inner.pick(core.Integer))
	return holding(core.Integer, result)
}

// A datum is a value of the oracle: an integer, a boolean's text, a pair, or a closure.
type datum struct {
	n     *big.Int
	text  string
	parts []datum
	code  *core.Func
}

func (d datum) String() string {
	switch {
	case d.n != nil:
		return d.n.String()
	case d.parts == nil:
		return d.text
	case d.parts[1].parts == nil:
		return fmt.Sprintf("(%v . %v)", d.parts[0], d.parts[1])
	}
	return fmt.Sprintf("(%v %s", d.parts[0], d.parts[1].String()[1:])
}

var exactOperations = map[core.Op]func(z, x, y *big.Int) *big.Int{
	core.Add: (*big.Int).Add, core.Sub: (*big.Int).Sub, core.Mul: (*big.Int).Mul, core.Div: (*big.Int).Quo, core.Rem: (*big.Int).Rem,
}

func evaluate(f *core.Func, captures, args []datum, out *strings.Builder) datum {
	values := make([]datum, f.Vars)
	bind := func(vars []*core.Var, data []datum) {
		for i, v := range vars {
			values[v.Index] = data[i]
		}
	}
	read := func(atoms []core.Atom) (data []datum) {
		for _, a := range atoms {
			if v, ok := a.(*core.Var); ok {
				data = append(data, values[v.Index])
			} else {
				data = append(data, datum{n: big.NewInt(int64(a.(core.Const).Int))})
			}
		}
		return data
	}
	bind(f.Captures, captures)
	for b := f.Blocks[0]; ; {
		bind(b.Params, args)
		for _, in := range b.Body {
			values[in.Dst.Index] = operate(in, read(in.Args), out)
		}
		switch args = read(b.Exit.Operands()); {
		case b.Exit.Kind == core.Return:
			return append(args, datum{})[0]
		case b.Exit.Kind == core.Jump || operate(b.Exit.Instr, args, out).text == "true":
			b = b.Exit.To[0]
		default:
			b = b.Exit.To[1]
		}
	}
}

func operate(in *core.Instr, args []datum, out *strings.Builder) datum {
	switch in.Op {
	case core.BigConst:
		return datum{n: in.Big}
	case core.Add, core.Sub, core.Mul, core.Div, core.Rem:
		return datum{n: exactOperations[in.Op](new(big.Int), args[0].n, args[1].n)}
	case core.Add32, core.Sub32, core.Mul32, core.Div32:
		exact := exactOperations[in.Op-core.Add32+core.Add](new(big.Int), args[0].n, args[1].n)
		return datum{n: big.NewInt(int64(int32(exact.Int64())))}
	case core.Less, core.LessEq, core.Equal:
		sign := args[0].n.Cmp(args[1].n)
		return datum{text: fmt.Sprint(sign < 0 && in.Op != core.Equal || sign == 0 && in.Op != core.Less)}
	case core.MakePair, core.MakeClosure:
		return datum{parts: args, code: in.Func}
	case core.Fst:
		return args[0].parts[0]
	case core.Call:
		return evaluate(in.Func, nil, args, out)
	case core.Apply:
		return evaluate(args[0].code, args[0].parts, args[1:], out)
	case core.Write:
		out.WriteString(args[0].String())
	case core.WriteByte:
		out.WriteByte(byte(args[0].n.Int64()))
	}
	return args[0]
}
