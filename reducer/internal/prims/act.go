package prims

import (
	"errors"
	"math/big"
	"unicode/utf8"

	"lsem/internal/run/host"
	"lsem/internal/run/value"
	"lsem/lterm"
)

// Supply gives a primitive its next operand, and has it act if that was the last.
func (w *World) Supply(p value.Partial, operand value.Value) (value.Value, error) {
	p.Operands[p.Count] = operand
	if p.Count++; int(p.Count) < p.Prim.Arity() {
		return new(p), nil
	}
	return w.Act(p.Prim, &p.Operands)
}

// Act is the δ-rule: the result of a primitive that has all its operands.
func (w *World) Act(prim lterm.Prim, operands *[4]value.Value) (value.Value, error) {
	a, b := operands[0], operands[1]
	switch prim {
	case lterm.Add, lterm.Sub, lterm.Mul, lterm.Div, lterm.Rem:
		return w.exact(prim, a, b)
	case lterm.Less, lterm.LessEq, lterm.Greater, lterm.GreaterEq:
		if is[lterm.Str](a) && is[lterm.Str](b) {
			return w.compareStrings(prim, a.(lterm.Str), b.(lterm.Str)), nil
		}
		return w.exact(prim, a, b)
	case lterm.Add32, lterm.Sub32, lterm.Mul32, lterm.Div32:
		return w.wrapping(prim, a, b)
	case lterm.Equal, lterm.NotEqual:
		same, err := w.equal(a, b)
		return lterm.Bool(same == (prim == lterm.Equal)), err
	case lterm.Not:
		holds, err := expect[lterm.Bool](w, a, host.WantBoolean)
		return !holds, err
	case lterm.Fst, lterm.Snd:
		p, err := expect[*value.Pair](w, a, host.WantPair)
		if err != nil {
			return nil, err
		}
		if prim == lterm.Fst {
			return p.First, nil
		}
		return p.Second, nil
	case lterm.Concat:
		return w.concat(a, b)
	case lterm.Length:
		s, err := expect[lterm.Str](w, a, host.WantString)
		w.charge(len(s))
		return int64(utf8.RuneCountInString(string(s))), err
	case lterm.Ord:
		return w.ord(a)
	case lterm.Chr:
		return w.chr(a)
	case lterm.Substring:
		return w.substring(a, b, operands[2])
	case lterm.ToText:
		return w.toText(a)

	case lterm.IsInteger:
		return lterm.Bool(isInteger(a)), nil
	case lterm.IsBoolean:
		return is[lterm.Bool](a), nil
	case lterm.IsString:
		return is[lterm.Str](a), nil
	case lterm.IsPair:
		return is[*value.Pair](a), nil
	case lterm.IsLocation:
		return is[*value.Address](a), nil
	case lterm.AsProc:
		if !value.IsFunction(a) {
			return nil, Mismatch(w.Site, host.WantFunction, a)
		}
		if is[value.Procedure](a) {
			return a, nil
		}
		return value.Procedure{Function: a}, nil

	case lterm.Error:
		return nil, host.Fail(w.Site, bare(a))
	case lterm.Complain:
		if w.Host.Complain == nil {
			return nil, host.Fail(w.Site, bare(a))
		}
		w.Host.Complain(host.Fail(w.Site, bare(a)))
		return lterm.Unit{}, nil
	case lterm.ErrorWith:
		return nil, host.Fail(w.Site, bare(a)+": "+bare(b))
	case lterm.ErrorWith2:
		return nil, host.Fail(w.Site, bare(a)+": "+bare(b)+" "+bare(operands[2])+" "+bare(operands[3]))

	case lterm.NewAddr:
		w.addresses++
		return &value.Address{Label: a, Serial: w.addresses}, nil
	case lterm.LabelOf:
		if a, ok := a.(*value.Address); ok {
			return a.Label, nil
		}
		return lterm.Unit{}, nil
	case lterm.Note:
		w.notes = &value.Pair{First: a, Second: w.notes}
		return lterm.Unit{}, nil
	case lterm.Notes:
		return w.notes, nil

	case lterm.Read, lterm.Read32:
		return w.read(prim)
	case lterm.ReadChar:
		r, err := w.Host.ReadChar()
		if r < 0 {
			return lterm.Str(""), err
		}
		return lterm.Str(r), err
	case lterm.AtEnd:
		ended, err := w.Host.AtEnd()
		return lterm.Bool(ended), err
	case lterm.Arguments:
		return lterm.Nil{}, nil
	}
	return lterm.Unit{}, w.write(prim, a)
}

func is[T value.Value](v value.Value) lterm.Bool {
	_, ok := v.(T)
	return lterm.Bool(ok)
}

// expect gives v as a T, or else fails with the message want.
func expect[T value.Value](w *World, v value.Value, want string) (T, error) {
	t, ok := v.(T)
	if !ok {
		return t, Mismatch(w.Site, want, v)
	}
	return t, nil
}

// charge brings the next poll forward after work on so many bytes, which one step does not account for.
func (w *World) charge(bytes int) { w.pollAt -= int64(bytes) }

func (w *World) read(prim lterm.Prim) (value.Value, error) {
	n := new(big.Int)
	err := w.Host.ReadInteger(n)
	if failure, ok := errors.AsType[*host.Failure](err); ok {
		failure.Site = w.Site
	}
	if err != nil {
		return nil, err
	}
	v := value.Integer(n)
	if _, err := w.int32(v); err != nil && prim == lterm.Read32 {
		return nil, host.Fail(w.Site, host.BadInput)
	}
	return v, nil
}

// write performs one of the primitives of output.
func (w *World) write(prim lterm.Prim, v value.Value) error {
	switch prim {
	case lterm.FreshLine:
		return w.Host.FreshLine()
	case lterm.WriteByte:
		n, err := w.int32(v)
		if err != nil {
			return err
		}
		return w.Host.Print(string([]byte{byte(n)}))
	}
	if s, ok := v.(lterm.Str); ok && prim == lterm.Write {
		w.charge(len(s))
		return w.Host.Print(string(s))
	}
	return w.show(v, w.Host.Print)
}
