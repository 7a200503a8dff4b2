package calculation

import (
	"errors"
	"fmt"

	"lsem/internal/run/alpha"
	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// The rules of --normalize drop what is not needed, and output is never needed: by them alone,
// let _ = write 1 in () equals let _ = write 2 in (). So both sides of a step are also run, by value.
// What is free stays symbolic, and a test that depends on it goes by a coin that both sides share.

// A run is one side's.
type run struct {
	*world
	coin    uint64
	written []*alpha.Term
	tossed  bool // a test has gone by the coin
	reads   int
	// addresses counts those made so far. If it is -1, they are told apart only by their labels, as the
	// rules tell them, since a step may have copied the term that makes one.
	addresses int
	places    map[*alpha.Term]*alpha.Term // the values of the static terms
	known     map[alpha.Class]*alpha.Term // the values of definitions, and pairs of values
	stop      error                       // why it did not end
}

var (
	errFailed       = errors.New("the term fails")
	errHidden error = &host.LimitError{Message: "an ellipsis hides what its sides write"}
)

func isOutput(prim lterm.Prim) bool {
	return prim == lterm.Write || prim == lterm.WriteQuoted || prim == lterm.WriteByte
}

// compareOutput gives the first outputs in which two terms differ, with nil for one that is missing.
// If it finds none, it gives what has cut a run short, if anything has. The terms are alike if they differ only by slips.
func (w *world) compareOutput(a, b *alpha.Term, alike bool, budget int64) (_ *difference, cut error) {
	const coins = 6
	if !w.writes && (a.Marks|b.Marks)&abridged == 0 {
		return nil, nil
	}
	for coin := range uint64(coins) {
		var runs [2]*run
		for i, t := range []*alpha.Term{a, b} {
			r := &run{world: w, coin: coin, known: map[alpha.Class]*alpha.Term{}, places: map[*alpha.Term]*alpha.Term{}}
			if !alike {
				r.addresses = -1
			}
			r.stop = w.within(budget/int64(1+coin*coin), func() { r.explore(r.evaluate(t), 0) })
			if runs[i] = r; r.stop == errHidden || cut == nil && r.stop != errFailed && !r.tossed {
				cut = r.stop
			}
		}
		for i := range max(len(runs[0].written), len(runs[1].written)) {
			x, xKnown := runs[0].output(i)
			y, yKnown := runs[1].output(i)
			if !xKnown || !yKnown {
				break
			}
			if x == nil || y == nil || outline(x) != outline(y) {
				return &difference{x, y}, nil
			}
		}
		if !runs[0].tossed && !runs[1].tossed {
			break
		}
	}
	return nil, cut
}

// output gives what the run writes i-th, or nil if it writes no more. A failure that a coin has led to may be none.
func (r *run) output(i int) (_ *alpha.Term, known bool) {
	if i < len(r.written) {
		return r.written[i], true
	}
	return nil, r.stop == nil || r.stop == errFailed && !r.tossed
}

// outline is alike for values that differ only in their functions.
func outline(value *alpha.Term) alpha.Class {
	const longest = 1 << 12
	switch {
	case value.Kind == alpha.Atom:
		return value.Class
	case value.Kind != alpha.Pair || value.Size > longest:
		return alpha.Class{}
	}
	return outline(value.Parts[0]).With(outline(value.Parts[1]))
}

// explore calls the functions that a value holds, since whoever gets it may.
func (r *run) explore(value *alpha.Term, depth int) {
	const deepest = 12
	if r.Spend(); depth == deepest {
		return
	}
	parts := value.Parts
	if call := r.symbolic[value]; call != nil {
		parts = call.Parts
	} else if value.Binds() {
		parts = []*alpha.Term{r.evaluate(alpha.Apply(value, r.variable(value.Name, alpha.ClassOf(fmt.Sprint("argument ", depth)))))}
	}
	for _, part := range parts {
		r.explore(part, depth+1)
	}
}

func (r *run) evaluate(t *alpha.Term) *alpha.Term {
	r.Enter()
	defer r.Leave()
	for ; ; r.Spend() {
		switch {
		case r.static[t] && t.Kind == alpha.App:
			if r.places[t] == nil {
				r.places[t] = r.evaluate(t.WithPart(0, t.Parts[0]))
			}
			return r.places[t]
		case t.Kind == alpha.Pair && r.known[t.Class] == t:
			return t
		case t.Kind == alpha.Pair:
			t = alpha.New(alpha.Pair, "", r.evaluate(t.Parts[0]), r.evaluate(t.Parts[1]))
			r.known[t.Class] = t
		case t == unseen || r.isHidden(t):
			r.Check(errHidden)
		case r.unfold(t) != nil:
			t = r.unfold(t)
		case r.body(t) != nil:
			if r.known[t.Class] == nil {
				r.known[t.Class] = r.evaluate(r.body(t))
			}
			return r.known[t.Class]
		case t.Kind == alpha.Fix && t.Parts[0].Kind != alpha.Lam:
			t = r.Open(t, t)
		case t.Kind == alpha.If && r.holds(r.evaluate(t.Parts[0])):
			t = t.Parts[1]
		case t.Kind == alpha.If:
			t = t.Parts[2]
		case t.Kind != alpha.App:
			return t
		default:
			function, arg := r.evaluate(t.Parts[0]), r.evaluate(t.Parts[1])
			if function.Kind == alpha.Fix {
				function = r.Open(function, function)
			}
			if function.Kind != alpha.Lam {
				return r.call(alpha.Apply(function, arg))
			}
			t = r.Open(function, arg)
		}
	}
}

func (r *run) holds(test *alpha.Term) bool {
	holds, decided := test.Atom.(lterm.Bool)
	if !decided && r.shape(test) != nil {
		r.Check(errFailed)
	}
	r.tossed = r.tossed || !decided
	return bool(holds) || !decided && test.Class.With(alpha.Class{r.coin})[0]%2 == 0
}

// call applies what is no λ to values.
func (r *run) call(t *alpha.Term) *alpha.Term {
	head, args := t.Spine()
	prim, isPrim := head.Atom.(lterm.Prim)
	switch {
	case !isPrim && r.shape(head) != nil:
		r.Check(errFailed)
	case !isPrim:
	case len(args) < prim.Arity():
		return t
	case prim == lterm.AsProc:
		return args[0]
	case prim == lterm.Error || prim == lterm.ErrorWith || prim == lterm.ErrorWith2 || prim == lterm.Complain:
		r.Check(errFailed)
	case isOutput(prim):
		r.written = append(r.written, args[0])
		return r.constant(lterm.Unit{})
	case prim == lterm.Read || prim == lterm.Read32 || prim == lterm.ReadChar:
		r.reads++
		return r.variable(fmt.Sprint("input", r.reads), alpha.ClassOf(fmt.Sprint("input ", r.reads)))
	case delta.OfAtom(prim) != nil:
		if result := r.primitive(prim, args); result != nil {
			return result
		}
	}
	class := head.Class
	for _, arg := range args {
		class = class.With(outline(arg))
	}
	if head.Atom == lterm.NewAddr && r.addresses >= 0 {
		r.addresses++
		class = class.With(alpha.Class{uint64(r.addresses)})
	}
	result := alpha.NewAtom(&lterm.Free{Name: ellipsis}, class, 0)
	r.symbolic[result] = t
	return result
}

// primitive gives nil if the result is symbolic.
func (r *run) primitive(prim lterm.Prim, operands []*alpha.Term) *alpha.Term {
	if result := r.act(prim, operands); result != nil {
		return r.evaluate(result)
	}
	addresses := 0
	for _, operand := range operands {
		if call := r.symbolic[operand]; call != nil && call.Head().Atom == lterm.NewAddr {
			addresses++
		} else if r.shape(operand) == nil && operand.Kind != alpha.Fix || prim == lterm.ToText {
			return nil
		}
	}
	switch prim {
	case lterm.Equal, lterm.NotEqual:
		return r.constant(lterm.Bool((operands[0].Class == operands[1].Class) == (prim == lterm.Equal)))
	case lterm.IsInteger, lterm.IsBoolean, lterm.IsString, lterm.IsPair, lterm.IsLocation:
		return r.constant(lterm.Bool(prim == lterm.IsLocation && addresses > 0))
	}
	r.Check(errFailed)
	return nil
}
