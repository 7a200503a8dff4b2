package cek

import (
	"errors"
	"math/big"
	"unicode/utf8"

	"lsem/internal/host"
	"lsem/lterm"
)

// supply gives a primitive its next operand, and has it act if that was the last.
func (m *machine) supply(p partial, operand Value) error {
	p.operands[p.count] = operand
	if p.count++; int(p.count) < p.prim.Arity() {
		m.give(new(p))
		return nil
	}
	v, err := m.act(p.prim, &p.operands)
	m.give(v)
	return err
}

// act is the δ-rule: the result of a primitive that has all its operands.
func (m *machine) act(prim lterm.Prim, operands *[4]Value) (Value, error) {
	a, b := operands[0], operands[1]
	switch prim {
	case lterm.Add, lterm.Sub, lterm.Mul, lterm.Div, lterm.Rem,
		lterm.Less, lterm.LessEq, lterm.Greater, lterm.GreaterEq:
		return m.exact(prim, a, b)
	case lterm.Add32, lterm.Sub32, lterm.Mul32, lterm.Div32:
		return m.wrapping(prim, a, b)
	case lterm.Equal, lterm.NotEqual:
		same, err := m.equal(a, b)
		return lterm.Bool(same == (prim == lterm.Equal)), err
	case lterm.Not:
		holds, err := expect[lterm.Bool](m, a, host.WantBoolean)
		return !holds, err
	case lterm.Fst, lterm.Snd:
		p, err := expect[*pair](m, a, host.WantPair)
		if err != nil {
			return nil, err
		}
		if prim == lterm.Fst {
			return p.first, nil
		}
		return p.second, nil
	case lterm.Concat:
		return m.concat(a, b)
	case lterm.Length:
		s, err := expect[lterm.Str](m, a, host.WantString)
		m.charge(len(s))
		return int64(utf8.RuneCountInString(string(s))), err

	case lterm.IsInteger:
		return lterm.Bool(isInteger(a)), nil
	case lterm.IsBoolean:
		return is[lterm.Bool](a), nil
	case lterm.IsString:
		return is[lterm.Str](a), nil
	case lterm.IsPair:
		return is[*pair](a), nil
	case lterm.IsLocation:
		return is[*address](a), nil
	case lterm.AsProc:
		if !isFunction(a) {
			return nil, mismatch(m.site, host.WantFunction, a)
		}
		if is[procedure](a) {
			return a, nil
		}
		return procedure{a}, nil

	case lterm.Error:
		return nil, host.Fail(m.site, bare(a))
	case lterm.ErrorWith:
		return nil, host.Fail(m.site, bare(a)+": "+bare(b))
	case lterm.ErrorWith2:
		return nil, host.Fail(m.site, bare(a)+": "+bare(b)+" "+bare(operands[2])+" "+bare(operands[3]))

	case lterm.NewAddr:
		m.addresses++
		return &address{a, m.addresses}, nil
	case lterm.LabelOf:
		if a, ok := a.(*address); ok {
			return a.label, nil
		}
		return lterm.Unit{}, nil
	case lterm.Note:
		m.notes = &pair{a, m.notes}
		return lterm.Unit{}, nil
	case lterm.Notes:
		return m.notes, nil

	case lterm.Read, lterm.Read32:
		return m.read(prim)
	}
	return lterm.Unit{}, m.write(prim, a)
}

func is[T Value](v Value) lterm.Bool {
	_, ok := v.(T)
	return lterm.Bool(ok)
}

// expect gives v as a T, or else fails with the message want.
func expect[T Value](m *machine, v Value, want string) (T, error) {
	t, ok := v.(T)
	if !ok {
		return t, mismatch(m.site, want, v)
	}
	return t, nil
}

// charge brings the next poll forward after work on so many bytes, which one step does not account for.
func (m *machine) charge(bytes int) { m.pollAt -= int64(bytes) }

func (m *machine) concat(a, b Value) (Value, error) {
	s, err := expect[lterm.Str](m, a, host.WantString)
	if err != nil {
		return nil, err
	}
	t, err := expect[lterm.Str](m, b, host.WantString)
	if err != nil {
		return nil, err
	}
	size := len(s) + len(t)
	if size > pollInterval {
		if err := m.host.Reserve(int64(size)); err != nil {
			return nil, err
		}
	}
	m.charge(size)
	return s + t, nil
}

func (m *machine) read(prim lterm.Prim) (Value, error) {
	n := new(big.Int)
	err := m.host.ReadInteger(n)
	if failure, ok := errors.AsType[*host.Failure](err); ok {
		failure.Site = m.site
	}
	if err != nil {
		return nil, err
	}
	v := integer(n)
	if _, err := m.int32(v); err != nil && prim == lterm.Read32 {
		return nil, host.Fail(m.site, host.BadInput)
	}
	return v, nil
}

// write performs one of the primitives of output.
func (m *machine) write(prim lterm.Prim, v Value) error {
	switch prim {
	case lterm.FreshLine:
		return m.host.FreshLine()
	case lterm.WriteByte:
		n, err := m.int32(v)
		if err != nil {
			return err
		}
		return m.host.Print(string([]byte{byte(n)}))
	}
	if s, ok := v.(lterm.Str); ok && prim == lterm.Write {
		m.charge(len(s))
		return m.host.Print(string(s))
	}
	return m.print(v)
}
