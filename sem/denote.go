package sem

import (
	"fmt"
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/text/decimal"
	"lsem/lterm"
)

// Options are the choices that shape a program's term.
type Options struct {
	Memory bool // the term ends by printing the final memory
}

// Denote gives the term of a program: report (P⟦program⟧ σ0 μ0), or the same under discard when
// the final memory is not wanted. The tree comes from [Semantics.ParseProgram].
func Denote(s *Semantics, program *tree.Node, options Options) (*lterm.Program, error) {
	b := newBuilder(s, options)
	whole := phrase{s.function(programFunction), program}
	if err := b.count(whole, 0); err != nil {
		return nil, err
	}
	ending := "discard"
	if options.Memory {
		ending = "report"
	}
	site := whole.site(whole.equation().pos)
	memory := apply(site, b.denote(whole), s.scope.lookup("σ0"), s.scope.lookup("μ0"))
	term := apply(site, s.scope.lookup(ending), memory)
	if err := b.found.err(); err != nil {
		return nil, err
	}
	return &lterm.Program{Terms: []lterm.Term{term}}, nil
}

// A phrase is function⟦node⟧.
type phrase struct {
	function *function
	node     *tree.Node
}

func (p phrase) equation() *equation { return p.function.equations[p.node.Form] }

func (p phrase) part(r reference) phrase { return phrase{r.function, p.node.Parts[r.part]} }

func (p phrase) site(inEquation source.Pos) *lterm.Site {
	return &lterm.Site{Pos: p.node.Pos, Equation: inEquation, Custom: p.equation().custom}
}

type builder struct {
	*Semantics
	Options
	uses   map[phrase]int
	shared map[phrase]lterm.Term
	places map[*tree.Node]*lterm.Def // the value of here
	found  problems
}

func newBuilder(s *Semantics, options Options) *builder {
	return &builder{Semantics: s, Options: options, uses: map[phrase]int{}, shared: map[phrase]lterm.Term{}, places: map[*tree.Node]*lterm.Def{}}
}

// maxRow bounds the depth of a term. A row is flat in the text, but each of its members is a level
// of the term, along which this stage and the later ones recurse.
const maxRow = 200_000

// count finds how often each denotation is needed. Two functions over one sort may both need the
// same one, so no single equation can tell. The depth is that of p in the whole.
func (b *builder) count(p phrase, depth int) error {
	if depth > maxRow {
		return refusal(p.node.Pos, fmt.Sprintf("the program passes the limit of %d statements or operands in a row", maxRow), "")
	}
	if b.uses[p]++; b.uses[p] > 1 {
		return nil
	}
	if p.equation() == nil {
		return refusal(p.node.Pos, "no equation for "+p.function.name+"⟦"+spell(p.node.Form)+"⟧", "")
	}
	for _, r := range p.equation().parts {
		if err := b.count(p.part(r), depth+1); err != nil {
			return err
		}
	}
	return nil
}

// denote gives the term that stands for p in its parent.
func (b *builder) denote(p phrase) lterm.Term {
	var t lterm.Term
	if b.uses[p] == 1 {
		t = b.instantiate(p)
	} else if t = b.shared[p]; t == nil {
		t = share(p, b.instantiate(p))
		b.shared[p] = t
	}
	if p.node.Shown && b.Memory && p.function.sort == b.syntax.SortOf(p.function.name) {
		t = apply(p.site(p.equation().pos), b.scope.lookup("shown"), shownLabel(p.node), t)
	}
	return t
}

// share makes a definition of p's denotation. One that is not yet a value is delayed, so that it
// is still evaluated where, and as often as, the equations say.
func share(p phrase, t lterm.Term) lterm.Term {
	if _, isValue := t.(*lterm.Lam); isValue {
		return &lterm.Def{Name: p.function.name, Term: t}
	}
	delayed := &lterm.Lam{Name: "_", Body: t, Part: p.origin()}
	return apply(p.site(p.equation().pos), &lterm.Def{Name: p.function.name, Term: delayed}, lterm.Unit{})
}

func (p phrase) origin() *lterm.Part {
	start := source.Pos{File: p.node.Pos.File, Offset: p.node.Start}
	return &lterm.Part{Function: p.function.name, Start: start, End: p.node.End, Equation: p.equation().pos, EquationEnd: p.equation().end}
}

// instantiate fills the template of p's equation.
func (b *builder) instantiate(p phrase) lterm.Term {
	e := p.equation()
	var last *lterm.Site // the applications of one spine share a site
	t := fill(e.template, func(t lterm.Term) lterm.Term {
		return b.slot(p, e.slots[t.(*lterm.Free)])
	}, func(inEquation *lterm.Site) *lterm.Site {
		if last == nil || last.Equation != inEquation.Pos {
			last = p.site(inEquation.Pos)
		}
		return last
	})
	if lam, ok := t.(*lterm.Lam); ok && lam.Part == nil {
		lam.Part = p.origin()
	}
	return t
}

// slot gives the term for a free name of p's equation.
func (b *builder) slot(p phrase, r reference) lterm.Term {
	switch {
	case r.term != nil:
		return r.term
	case r.here:
		return b.here(p)
	case r.function != nil:
		return b.denote(p.part(r))
	}
	return b.leaf(p, p.node.Parts[r.part])
}

func (b *builder) here(p phrase) *lterm.Def {
	if b.places[p.node] == nil {
		b.places[p.node] = &lterm.Def{Name: "here", Term: apply(p.site(p.equation().pos), lterm.NewAddr, label(p.node))}
	}
	return b.places[p.node]
}

// label is the first name among a node's parts, or ().
func label(node *tree.Node) lterm.Term {
	for _, part := range node.Parts {
		if part.Form.Sort.Class == tree.Name {
			return lterm.Str(part.Text)
		}
	}
	return lterm.Unit{}
}

// shownLabel is the label of node, paired with the name as it was written if the grammar has renamed it.
func shownLabel(node *tree.Node) lterm.Term {
	for _, part := range node.Parts {
		if part.Form.Sort.Class == tree.Name && part.Written != nil {
			return &lterm.Pair{First: lterm.Str(part.Text), Second: lterm.Str(part.Written.Text)}
		}
	}
	return label(node)
}

// leaf gives the term for a part of p that stands for itself.
func (b *builder) leaf(p phrase, node *tree.Node) lterm.Term {
	switch node.Form.Sort.Class {
	case tree.Names:
		var list lterm.Term = lterm.Nil{}
		for _, name := range slices.Backward(node.Parts) {
			list = &lterm.Pair{First: lterm.Str(name.Text), Second: list}
		}
		return list
	case tree.Constant:
		return constant(p, node)
	case tree.Operator:
		// A primitive comes first: a file's own helper named length must not change an operator.
		if prim, ok := lterm.PrimNamed(node.Meaning); ok {
			return prim
		}
		t := b.scope.lookup(node.Meaning)
		if t == nil {
			b.found.add(node.Pos, "the semantics does not define `"+node.Meaning+"`, the meaning of this operator", "")
		}
		return t
	}
	return lterm.Str(node.Text)
}

func constant(p phrase, node *tree.Node) lterm.Term {
	switch node.Literal.Kind {
	case tree.Integer:
		site := p.site(p.equation().pos)
		site.Pos = node.Pos
		return &lterm.Int{Value: decimal.Value(node.Literal.Text), Site: site}
	case tree.Boolean:
		return lterm.Bool(node.Literal.Text == "true")
	}
	return lterm.Str(node.Literal.Text)
}
