package cek

import "lsem/internal/run/value"

// An Env is a list of values, the innermost binding first; nil is the empty one.
//
// It is Myers's random-access stack: skip leads span bindings further down, and the spans are
// those of a skew-binary number, so that a look-up takes logarithmic time in a long row of lets.
type Env struct {
	name       *string
	value      value.Value
	next, skip *Env
	span       int
}

func (e *Env) bind(name *string, v value.Value) *Env {
	if e != nil && e.skip != nil && e.span == e.skip.span {
		return &Env{name, v, e, e.skip.skip, 2*e.span + 1}
	}
	return &Env{name, v, e, e, 1}
}

// at is the binding of the variable with the given de Bruijn index.
func (e *Env) at(index int) *Env {
	for index > 0 {
		if e.span <= index {
			e, index = e.skip, index-e.span
		} else {
			e, index = e.next, index-1
		}
	}
	return e
}

// Name is the name of the variable with the given de Bruijn index.
func (e *Env) Name(index int) string { return *e.at(index).name }

// Value is the value of that variable.
func (e *Env) Value(index int) value.Value { return e.at(index).value }
