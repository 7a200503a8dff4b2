package ir

// Constant is the value that stands for c in f.
func (f *Func) Constant(c Constant) Reg {
	value, ok := f.constants[c]
	if !ok {
		value = f.NewValue(Value{Constant: &c})
		f.constants[c] = value
	}
	return value
}

// Number is the constant n.
func (f *Func) Number(n int32) Reg {
	if n == 0 {
		return Zero
	}
	return f.Constant(Constant{Kind: Number, Int: n})
}

// Known reports whether value is a constant number, and which.
func (f *Func) Known(value Reg) (int32, bool) {
	if c := f.Values[value].Constant; c != nil && c.Kind == Number {
		return c.Int, true
	}
	return 0, value == Zero
}
