package machine

import (
	"math/big"
	"math/bits"

	"lsem/internal/run/core"
	"lsem/internal/run/host"
	"lsem/reducer/internal/machine/heap"
	"lsem/reducer/internal/machine/ir"
)

// arithmetic is the whole of any arithmetic operation.
func (m *machine) arithmetic(op core.Op, a, b heap.Word) (heap.Word, error) {
	if op == core.Div32 && b != 0 {
		return heap.Small(a.Int() / b.Int()).Wrapped(), nil
	}
	z := &m.scratch[2]
	if err := m.exact(op, z, m.Heap.Big(a, &m.scratch[0]), m.Heap.Big(b, &m.scratch[1])); err != nil {
		return 0, err
	}
	return m.newInteger(z)
}

// exact sets z to x op y.
func (m *machine) exact(op core.Op, z, x, y *big.Int) error {
	work := int64(x.BitLen()+y.BitLen()) / 8
	if op != core.Add && op != core.Sub {
		work += int64(len(x.Bits())) * int64(len(y.Bits()))
	}
	switch {
	case op == core.Add:
		z.Add(x, y)
	case op == core.Sub:
		z.Sub(x, y)
	case op == core.Mul:
		if err := host.CheckInteger(x.BitLen() + y.BitLen() - 1); err != nil {
			return err
		}
		z.Mul(x, y)
	case y.Sign() == 0:
		return host.Fail(nil, host.DivisionByZero)
	case op == core.Div:
		z.QuoRem(x, y, &m.scratch[3])
	default:
		m.scratch[3].QuoRem(x, y, z)
	}
	if err := host.CheckInteger(z.BitLen()); err != nil {
		return err
	}
	return m.charge(work)
}

// newInteger is the value of scratch, which it spoils.
func (m *machine) newInteger(scratch *big.Int) (heap.Word, error) {
	if scratch.BitLen() > 62 {
		if err := m.reserveHandle(cap(scratch.Bits()) * bits.UintSize / 8); err != nil {
			return 0, err
		}
	}
	return m.Heap.Integer(scratch), nil
}

func (m *machine) compare(op core.Op, a, b heap.Word) (heap.Word, error) {
	x, y := m.Heap.Big(a, &m.scratch[0]), m.Heap.Big(b, &m.scratch[1])
	sign := x.Cmp(y)
	return heap.Bool(sign < 0 || sign == 0 && op == core.LessEq), m.charge(int64(x.BitLen() / 8))
}

func (m *machine) readInteger(only32 bool) (heap.Word, error) {
	n := &m.scratch[0]
	if err := m.host.ReadInteger(n); err != nil {
		return 0, err
	}
	if err := host.CheckInteger(n.BitLen()); err != nil {
		return 0, err
	}
	w, err := m.newInteger(n)
	if err == nil && only32 && !w.IsInt32() {
		err = host.Fail(nil, host.BadInput)
	}
	return w, err
}

// divideWide is the whole of a wide division.
func (m *machine) divideWide(n *ir.Node) (heap.Word, error) {
	if result, ok := m.divider.Divide(n, m.Frame); ok {
		return result, nil
	}
	sum, z := m.scratch[4].SetInt64(0), &m.scratch[2]
	for i := range n.Terms() {
		op := core.Add
		if n.Subtracts(i) {
			op = core.Sub
		}
		if err := m.exact(core.Mul, z, m.Heap.Big(m.operand(2*i), &m.scratch[0]), m.Heap.Big(m.operand(2*i+1), &m.scratch[1])); err != nil {
			return 0, err
		}
		if err := m.exact(op, sum, sum, z); err != nil {
			return 0, err
		}
	}
	if err := m.exact(n.From.Op, z, sum, m.Heap.Big(m.operand(len(n.Args)-1), &m.scratch[1])); err != nil {
		return 0, err
	}
	return m.newInteger(z)
}
