package cek

import (
	"math/big"

	"lsem/lterm"
)

// A Value is the result of evaluating a term. It is one of:
//
//	int64, *big.Int                 an integer; big only if it does not fit an int64
//	lterm.Str, Bool, Nil, Unit      the constant
//	*pair, *address
//	*closure, lterm.Prim, *partial  a function
//	procedure                       a function that prints as <proc>
type Value interface{}

type (
	pair struct{ first, second Value }

	// An address is known by its identity. Its serial number only tells it apart in a trace.
	address struct {
		label  Value
		serial int
	}

	closure struct {
		lam *lterm.Lam
		env *env
	}

	// A partial is a primitive with the first count of its operands.
	partial struct {
		prim     lterm.Prim
		count    uint8
		operands [4]Value
	}

	procedure struct{ function Value }

	// unfinished is bound to a fixed point's name while its body is evaluated. It is never a result.
	unfinished struct{ site *lterm.Site }
)

func integer(n *big.Int) Value {
	if n.IsInt64() {
		return n.Int64()
	}
	return n
}

func isFunction(v Value) bool {
	switch v.(type) {
	case *closure, lterm.Prim, *partial, procedure:
		return true
	}
	return false
}

// An env is a list of values, the innermost binding first; nil is the empty one.
//
// It is Myers's random-access stack: skip leads span bindings further down, and the spans are
// those of a skew-binary number, so that a look-up takes logarithmic time in a long row of lets.
type env struct {
	value      Value
	next, skip *env
	span       int
}

func (e *env) bind(v Value) *env {
	if e != nil && e.skip != nil && e.span == e.skip.span {
		return &env{v, e, e.skip.skip, 2*e.span + 1}
	}
	return &env{v, e, e, 1}
}

// at is the value of the variable with the given de Bruijn index.
func (e *env) at(index int) Value {
	for index > 0 {
		if e.span <= index {
			e, index = e.skip, index-e.span
		} else {
			e, index = e.next, index-1
		}
	}
	return e.value
}

// equal compares a and b by structure. Shared parts can make that take exponential time, hence the polls.
func (m *machine) equal(a, b Value) (bool, error) {
	var waiting []pair
	for visited := 1; ; visited++ {
		if visited%pollInterval == 0 {
			if err := m.host.Poll(); err != nil {
				return false, err
			}
		}
		p, ok := a.(*pair)
		q, both := b.(*pair)
		if ok && both {
			waiting = append(waiting, pair{p.second, q.second})
			a, b = p.first, q.first
			continue
		}
		if same := equalLeaves(a, b); !same || len(waiting) == 0 {
			return same, nil
		}
		next := waiting[len(waiting)-1]
		a, b, waiting = next.first, next.second, waiting[:len(waiting)-1]
	}
}

func equalLeaves(a, b Value) bool {
	if x, ok := a.(*big.Int); ok {
		y, ok := b.(*big.Int)
		return ok && x.Cmp(y) == 0
	}
	return a == b && !isFunction(a)
}
