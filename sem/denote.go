package sem

import (
	"fmt"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/lterm"
)

// Options are the choices that shape a program's term.
type Options struct {
	Memory bool // the term ends by printing the final memory
	// Each, if it is set, may wrap each denotation as it is built. A trace uses it.
	Each func(denotation lterm.Term, part *lterm.Part, node *tree.Node) lterm.Term
}

// Denote gives the term of a program. In a declared language that is main⟦program⟧. In a built-in one
// it is report (P⟦program⟧ σ0 μ0), or the same under discard when the final memory is not wanted.
// The tree comes from [Semantics.ParseProgram].
func Denote(s *Semantics, program *tree.Node, options Options) (*lterm.Program, error) {
	b := newBuilder(s, options)
	whole, err := b.build(phrase{s.start(), program})
	if err != nil {
		return nil, err
	}
	term := b.use(whole)
	if !s.declared() {
		ending := "discard"
		if options.Memory {
			ending = "report"
		}
		site := whole.site()
		term = apply(site, s.scope.lookup(ending), apply(site, term, s.scope.lookup("σ0"), s.scope.lookup("μ0")))
	}
	return &lterm.Program{Terms: []lterm.Term{term}}, nil
}

// A phrase is function⟦node⟧.
type phrase struct {
	function *function
	node     *tree.Node
}

// An instance is the equation that applies to a phrase.
type instance struct {
	function *function
	node     *tree.Node // which the equation matches: the phrase's own, or what that abbreviates
	equation *equation
	holes    []*tree.Node // what the equation's holes stand for
	parts    []*instance  // one for each of the equation's
	uses     int          // by other instances. Two functions may both need it, so no one equation can tell.
	term     lterm.Term
	sibling  *instance // of another function, for the same node
}

// site is that of what an instance's equation does as a whole.
func (in *instance) site() *lterm.Site { return new(in.siteAt(in.equation.pos)) }

func (in *instance) siteAt(inEquation source.Pos) lterm.Site {
	return lterm.Site{Pos: in.node.Pos, Equation: inEquation, Custom: in.equation.custom}
}

func (in *instance) origin() *lterm.Part {
	start := source.Pos{File: in.node.Pos.File, Offset: in.node.Start}
	return &lterm.Part{Function: in.function.name, Start: start, End: in.node.End, Equation: in.equation.pos, EquationEnd: in.equation.end}
}

type builder struct {
	*Semantics
	Options
	instances  map[*tree.Node]*instance  // the latest for each node
	expansions map[*tree.Node]*tree.Node // of sugar
	places     map[*tree.Node]*lterm.Def // the value of here
	tails      map[*tree.Node]lterm.Term // the lists that are the rest of a sequence of tokens
	owed       map[*equation]int         // see owedArguments
	found      problems
}

func newBuilder(s *Semantics, options Options) *builder {
	return &builder{
		Semantics: s, Options: options, instances: map[*tree.Node]*instance{},
		expansions: map[*tree.Node]*tree.Node{}, places: map[*tree.Node]*lterm.Def{}, tails: map[*tree.Node]lterm.Term{},
	}
}

// instance gives the one that a phrase has so far, or nil.
func (b *builder) instance(p phrase) *instance {
	in := b.instances[p.node]
	for in != nil && in.function != p.function {
		in = in.sibling
	}
	return in
}

// build gives the instance of a phrase, with its term.
func (b *builder) build(p phrase) (*instance, error) {
	order, err := b.unfold(p)
	if err != nil {
		return nil, err
	}
	instantiate := b.instantiator()
	for _, in := range order {
		if in.term = instantiate(in); in.uses > 1 {
			in.term = share(in)
		}
	}
	return order[len(order)-1], b.found.err()
}

// maxRow bounds the depth of a term. A row is flat in the text, but each of its members is a level
// of the term, along which the later stages recurse.
const maxRow = 200_000

// unfold finds the instances that a phrase needs, and lists each after its parts.
func (b *builder) unfold(whole phrase) (order []*instance, err error) {
	var path []*instance // each is the last part so far of the one before
	for next := whole; ; {
		if len(path) > maxRow {
			return nil, refusal(next.node.Pos, fmt.Sprintf("the program passes the limit of %d statements or operands in a row", maxRow), "")
		}
		in := b.instance(next)
		if in == nil {
			if in = b.choose(next); in == nil {
				return nil, refusal(next.node.Pos, "no equation for "+b.applied(next.function, plainPattern(next.node.Form)), "")
			}
			in.sibling, b.instances[next.node] = b.instances[next.node], in
		}
		if len(path) > 0 {
			parent := path[len(path)-1]
			parent.parts = append(parent.parts, in)
		}
		if in.uses++; in.uses == 1 {
			path = append(path, in)
		}
		for in = path[len(path)-1]; len(in.parts) == len(in.equation.parts); in = path[len(path)-1] {
			if order, path = append(order, in), path[:len(path)-1]; len(path) == 0 {
				return order, nil
			}
		}
		r := in.equation.parts[len(in.parts)]
		next = phrase{r.function, in.holes[r.part]}
	}
}

// choose finds what applies to p: an equation, then sugar, then the default, which gets the phrase as it is written.
func (b *builder) choose(p phrase) *instance {
	for node := p.node; ; {
		e := p.function.match(node)
		if e == nil || e.left.isHole() {
			if expansion := b.desugar(node); expansion != nil {
				node = expansion
				continue
			}
			if node = p.node; e == nil {
				return nil
			}
		}
		return &instance{function: p.function, node: node, equation: e, holes: e.left.bind(node), parts: make([]*instance, 0, len(e.parts))}
	}
}

// use gives the term that stands for an instance in its parent.
func (b *builder) use(in *instance) lterm.Term {
	if in.node.Shown && b.Memory && in.function.sort == b.syntax.SortOf(in.function.name) {
		return apply(in.site(), b.scope.lookup("shown"), shownLabel(in.node), in.term)
	}
	return in.term
}

// share makes a definition of a denotation. One that is not yet a value is delayed, so that it
// is still evaluated where, and as often as, the equations say.
func share(in *instance) lterm.Term {
	if _, isValue := in.term.(*lterm.Lam); isValue {
		return &lterm.Def{Name: in.function.name, Term: in.term}
	}
	delayed := &lterm.Lam{Name: "_", Body: in.term, Part: in.origin()}
	return apply(in.site(), &lterm.Def{Name: in.function.name, Term: delayed}, lterm.Unit{})
}

// instantiator gives the function that fills the template of an instance whose parts have their terms.
func (b *builder) instantiator() func(*instance) lterm.Term {
	var (
		in    *instance
		sites arena[lterm.Site]
		last  *lterm.Site // the applications of one spine share a site
	)
	f := &filler{
		name: func(t lterm.Term, _ int) lterm.Term {
			if free, ok := t.(*lterm.Free); ok {
				return b.slot(in, in.equation.slots[free])
			}
			return t
		},
		site: func(inEquation *lterm.Site) *lterm.Site {
			if last == nil || last.Equation != inEquation.Pos {
				last = sites.new(in.siteAt(inEquation.Pos))
			}
			return last
		},
	}
	return func(next *instance) lterm.Term {
		in, last = next, nil
		return b.finish(in, f.copy(in.equation.template, 0))
	}
}

// finish marks a filled template as the denotation of its phrase.
func (b *builder) finish(in *instance, t lterm.Term) lterm.Term {
	if n := b.owed[in.equation]; n > 0 {
		t = etaExpand(t, n, in.site())
	} else if lam, ok := t.(*lterm.Lam); ok && lam.Part == nil {
		lam.Part = in.origin()
	}
	if b.Each != nil {
		return b.Each(t, in.origin(), in.node)
	}
	return t
}

// slot gives the term for a free name of an instance's equation.
func (b *builder) slot(in *instance, r reference) lterm.Term {
	switch {
	case r.term != nil:
		return r.term
	case r.here:
		return b.here(in)
	case r.function != nil:
		return b.use(in.parts[r.index])
	case in.equation.holes[r.part].tail:
		return b.tail(in, in.holes[r.part])
	}
	return b.leaf(in, in.holes[r.part])
}
