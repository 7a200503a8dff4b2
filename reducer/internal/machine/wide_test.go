package machine

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
)

// One function divides a × b - c × d + e by m, for many operands. Each divisor serves several times
// in a row, since native code pauses the first time that it meets one.
func TestWideDivisionsAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	number := func() *big.Int {
		if random.IntN(6) == 0 {
			return edgeValues[random.IntN(len(edgeValues))]
		}
		return big.NewInt(int64(random.Uint64()) >> (1 + random.IntN(63)*random.IntN(2)))
	}
	for op, divide := range map[core.Op]func(z, x, y *big.Int) *big.Int{core.Div: (*big.Int).Quo, core.Rem: (*big.Int).Rem} {
		main := newMain()
		f := main.function(6)
		products := f.op(core.Sub, f.op(core.Mul, f.param(0), f.param(1)), f.op(core.Mul, f.param(2), f.param(3)))
		f.give(f.op(op, f.op(core.Add, products, f.param(4)), f.param(5)))
		var want []string
		for range 400 {
			m := number()
			for turn := 0; turn < 8 && m.Sign() != 0; turn++ {
				a, b, c, d, e := number(), number(), number(), number(), number()
				main.print(main.call(f, main.integer(a), main.integer(b), main.integer(c), main.integer(d), main.integer(e), main.integer(m)))
				sum := new(big.Int).Mul(a, b)
				sum.Sub(sum, new(big.Int).Mul(c, d)).Add(sum, e)
				want = append(want, fmt.Sprint(divide(sum, sum, m)))
			}
		}
		large := main.integer(big.NewInt(1 << 61))
		main.call(f, large, large, num(0), num(0), num(0), num(0))
		got := main.runWith(t.Context(), "", host.Limits{})
		require.EqualError(t, got.err, host.DivisionByZero)
		require.Equal(t, want, strings.Fields(got.output), op)
	}
}
