package beta

import (
	"fmt"

	"lsem/internal/run/delta"
	"lsem/internal/run/host"
	"lsem/lterm"
)

// A repetition proves that a term has no normal form. Reduction is deterministic and treats all
// neutral terms alike, so there are two proofs:
//
//   - to bring a term to weak head normal form, that very term must first be brought there, as with Ω;
//   - a term's normal form holds the normal form of that very term, as with Y.
type repetition struct {
	loop  lterm.Term // of the first proof, or nil
	how   string     // it comes back, if not just as it was
	start string     // of the normal form
}

func (r *repetition) Error() string { return r.Unwrap().Error() }

// Unwrap gives a limit, since that is what would have stopped the term.
func (r *repetition) Unwrap() error {
	if r.loop == nil {
		return &host.LimitError{Message: "the normal form is infinite, and starts so: " + brief(r.start)}
	}
	return &host.LimitError{Message: "no normal form: the term reduces to itself" + r.how + ": " + brief(lterm.Line(r.loop, lterm.LineOptions{}))}
}

func brief(text string) string { return host.Fail(nil, text).Message }

// trial gives a rewriter whose work does not count as h's.
func trial(h *host.Host, budget int64) *rewriter {
	return &rewriter{meter: meter{host: host.New(h.Context(), nil, nil, host.Limits{})}, budget: budget}
}

// findRepetition reduces t by substitution for a while, as far as its normal form if whole, and
// otherwise as far as its weak head normal form. It gives nil if it has found no proof.
func findRepetition(t lterm.Term, whole bool, h *host.Host, effort int64) *repetition {
	for _, general := range []bool{false, true} {
		p := &prover{rewriter: trial(h, effort), general: general,
			evaluating: map[string]pending{}, evaluated: map[string]bool{}, reading: map[string]bool{}}
		if whole {
			p.read(t)
		} else {
			p.evaluate(t)
		}
		if found, ok := p.err.(*repetition); ok || p.err == nil {
			return found
		}
	}
	return nil
}

// A prover knows terms by their keys. It stops with a repetition for its error.
type prover struct {
	*rewriter
	// general has it also try terms with variables for their last arguments, which shows up a loop
	// whose arguments keep changing.
	general    bool
	evaluating map[string]pending
	evaluated  map[string]bool // the terms that have a weak head normal form
	reading    map[string]bool // those that await their normal form
}

// evaluate gives t's weak head normal form.
func (p *prover) evaluate(t lterm.Term) lterm.Term {
	defer p.leave()
	var chain []string
	var folded lterm.Term
	for p.enter(); p.err == nil && !p.isInert(t, 0); {
		key := p.key(t)
		if before, again := p.evaluating[key]; again {
			p.fail(before.repeatedAs(t, p.depth))
		}
		p.evaluating[key], chain = pending{t, p.depth}, append(chain, key)
		p.probeNeededParts(t)
		if p.general {
			p.generalise(t, key)
		}
		c := p.spine(t)
		if c == nil {
			break
		}
		if is[*lterm.Fix](headOf(t)) {
			folded = t
		}
		t = c.after
	}
	for _, key := range chain {
		delete(p.evaluating, key)
		p.evaluated[key] = true
	}
	if folded != nil && is[*lterm.If](headOf(t)) {
		return folded
	}
	return t
}

// A pending term awaits its weak head normal form, at some depth of the prover's recursion.
type pending struct {
	term  lterm.Term
	depth int
}

func (before pending) repeatedAs(t lterm.Term, depth int) *repetition {
	r := &repetition{loop: before.term}
	if lterm.Line(t, lterm.LineOptions{}) != lterm.Line(before.term, lterm.LineOptions{}) {
		r.how = ", with other arguments"
	} else if depth != before.depth {
		r.how = ", inside a larger term"
	}
	return r
}

// probeNeededParts evaluates the parts that must have a weak head normal form if t is to have one.
func (p *prover) probeNeededParts(t lterm.Term) {
	prim, inspected := asOperation(t)
	if c, ok := t.(*lterm.If); ok {
		inspected = []lterm.Term{c.Cond}
	} else if app, ok := t.(*lterm.App); ok && (inspected == nil || len(inspected) < prim.Arity()) {
		p.probe(app.Fun)
		return
	}
	for _, part := range inspected {
		if fix, ok := part.(*lterm.Fix); ok {
			part = p.unfold(fix).after
		}
		p.probe(part)
	}
}

func (p *prover) probe(t lterm.Term) {
	if parts(t) != nil && !is[*lterm.Lam](t) && !p.evaluated[p.key(t)] {
		p.evaluate(t)
	}
}

var anyTerm = &lterm.Free{Name: "x"}

// generalise rests on this: if f x, for a variable x, needs some f u, then so does every f v.
func (p *prover) generalise(t lterm.Term, key string) {
	const mostArguments = 3
	function := t
	for count := 1; count <= mostArguments && is[*lterm.App](function); count++ {
		function = function.(*lterm.App).Fun
		general := function
		for range count {
			general = &lterm.App{Fun: general, Arg: anyTerm}
		}
		if other := p.key(general); other != key {
			if before, again := p.evaluating[other]; again {
				p.fail(before.repeatedAs(t, p.depth))
			}
			p.probe(general)
		}
	}
}

// read goes through t's normal form.
func (p *prover) read(t lterm.Term) {
	defer p.leave()
	if !p.enter() || parts(t) == nil && !is[*lterm.Def](t) {
		return
	}
	t = p.evaluate(t)
	key := p.key(t)
	if key == neutralKey {
		return
	}
	if p.reading[key] {
		p.fail(&repetition{})
	}
	p.reading[key] = true
	p.readParts(t)
	delete(p.reading, key)
}

// readParts is read for a term in weak head normal form, whose head is not evaluated again.
func (p *prover) readParts(t lterm.Term) {
	for i, part := range parts(t) {
		if i == 0 && (is[*lterm.App](t) || is[*lterm.If](t)) {
			p.readParts(part)
		} else {
			p.read(part)
		}
	}
}

const neutralKey = "•"

// key is alike for terms that differ only in the names of bound variables and in inert parts: free
// variables, and what is stuck on them and holds nothing but them and constants, such as - n 1.
func (p *prover) key(t lterm.Term) string { return string(p.appendKey(nil, t, 0)) }

func (p *prover) appendKey(key []byte, t lterm.Term, binders int) []byte {
	defer p.leave()
	if !p.enter() {
		return key
	}
	if p.isInert(t, binders) {
		return append(key, neutralKey...)
	}
	if delta.Size(t) > longLiteral { // arithmetic on it would outlast the budget
		p.fail(errSpent)
		return key
	}
	all := parts(t)
	switch t := t.(type) {
	case *lterm.Def:
		key = fmt.Appendf(key, "%p ", t)
	case *lterm.Int:
		key = fmt.Appendf(key, "%d ", t.Value)
	case *lterm.App:
		key = append(key, '@')
	default:
		if key = fmt.Appendf(key, "%T", t); all == nil {
			key = fmt.Appendf(key, "(%#v)", t)
		}
	}
	for i, part := range all {
		if binds(t) && i == len(all)-1 {
			binders++
		}
		key = p.appendKey(key, part, binders)
	}
	return key
}

func (p *prover) isInert(t lterm.Term, binders int) bool {
	defer p.leave()
	p.enter()
	app, isApp := t.(*lterm.App)
	if v, isVar := t.(lterm.Var); !isApp || p.err != nil {
		return is[*lterm.Free](t) || isVar && v.Index >= binders
	}
	prim, operands := asOperation(t)
	if operands == nil {
		return p.isInert(app.Fun, binders) && (isLiteral(app.Arg) || p.isInert(app.Arg, binders))
	}
	stuck := false
	for _, operand := range operands {
		if !isLiteral(operand) {
			if stuck = p.isInert(operand, binders); !stuck {
				return false
			}
		}
	}
	return stuck && len(operands) == prim.Arity()
}

func isLiteral(t lterm.Term) bool {
	switch t.(type) {
	case *lterm.Int, lterm.Str, lterm.Bool, lterm.Nil, lterm.Unit:
		return true
	}
	return false
}
