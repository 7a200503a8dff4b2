package trace

import (
	"lsem/grammar/tree"
	"lsem/internal/pipeline/inspect"
	"lsem/lterm"
)

// Phrases collects the denotations of the phrases that a trace follows, while their term is built.
//
// A phrase starts when its denotation gets its last argument. Its equation need not name them all,
// as in S⟦S₁; S₂⟧ = S⟦S₂⟧ ∘ S⟦S₁⟧, so such a denotation is η-expanded to the arity of its function.
type Phrases struct {
	function string
	marks    map[*lterm.Let]*lterm.Part // let d = denotation in d
	arities  map[string]arity           // of each semantic function
	defined  map[*lterm.Def]arity       // of the definitions seen so far
}

// NewPhrases follows the phrases of one semantic function, or with "" of all.
func NewPhrases(function string) *Phrases {
	return &Phrases{function, map[*lterm.Let]*lterm.Part{}, map[string]arity{}, map[*lterm.Def]arity{}}
}

// programFunction gives a whole program its meaning. It answers for changes that no statement makes.
const programFunction = "P"

// Mark is given each denotation as it is built, and gives the term that stands for it.
func (p *Phrases) Mark(denotation lterm.Term, part *lterm.Part, node *tree.Node) lterm.Term {
	if !p.follows(part) || !isSingle(node.Form.Sort) {
		return denotation
	}
	p.arities[part.Function] = p.arities[part.Function].and(p.arity(denotation))
	mark := &lterm.Let{Name: part.Function, Value: denotation, Body: lterm.Var{}}
	p.marks[mark] = part
	return mark
}

// isSingle leaves out tokens and sequences.
func isSingle(sort *tree.Sort) bool { return sort.Class == tree.Phrase && sort.Element == nil }

// Shows reports whether a trace has a line for a phrase of some sort.
func (p *Phrases) Shows(part *lterm.Part, sort *tree.Sort) bool {
	return p.shows(part) && isSingle(sort)
}

// follows leaves out the phrases with no text, which the grammar put there.
func (p *Phrases) follows(part *lterm.Part) bool {
	return (p.shows(part) || part.Function == programFunction) && part.End > part.Start.Offset
}

// shows reports whether a phrase that is followed is also shown.
func (p *Phrases) shows(part *lterm.Part) bool {
	return p.function == "" || part.Function == p.function
}

// An arity is the number of arguments that a term can be seen to wait for. It is exact if the term then gives data.
type arity struct {
	n     int
	exact bool
}

// and gives the arity of a function of which a and b are cases. A case that gives a function as its result has too many.
func (a arity) and(b arity) arity {
	if a.exact && b.exact && a.n < b.n || a.exact && !b.exact || !b.exact && a.n > b.n {
		return a
	}
	return b
}

func (p *Phrases) arity(t lterm.Term) arity {
	switch t := t.(type) {
	case *lterm.Lam:
		if t.Part == nil && inspect.IsUpdate(t) {
			return arity{exact: true}
		}
		body := p.arity(t.Body)
		return arity{body.n + 1, body.exact}
	case *lterm.App:
		if f := p.arity(t.Fun); f.n > 0 {
			return arity{f.n - 1, f.exact}
		}
	case *lterm.Let:
		if part := p.marks[t]; part != nil {
			return p.arities[part.Function]
		}
		return p.arity(t.Body)
	case *lterm.Fix:
		return p.arity(t.Body)
	case *lterm.If:
		return p.arity(t.Then).and(p.arity(t.Else))
	case *lterm.Def:
		if _, known := p.defined[t]; !known {
			p.defined[t] = p.arity(t.Term)
		}
		return p.defined[t]
	case *lterm.Int, lterm.Str, lterm.Bool, *lterm.Pair:
		return arity{exact: true}
	}
	return arity{}
}

// A role is what a λ of the program is to a phrase.
type role struct {
	part *lterm.Part
	// starts marks the λ that takes the denotation's last argument. Its body sees the arguments
	// at these indices, the last first.
	starts    bool
	arguments []int
}

// roles expands the denotations, and finds the role of each λ.
func (p *Phrases) roles(program *lterm.Program) map[*lterm.Lam]role {
	roles := map[*lterm.Lam]role{}
	var survey func(t lterm.Term, owner *lterm.Part)
	survey = func(t lterm.Term, owner *lterm.Part) {
		lterm.Walk(t, func(t lterm.Term) bool {
			if mark, ok := t.(*lterm.Let); ok && p.marks[mark] != nil {
				part := p.marks[mark]
				survey(mark.Value, part)
				mark.Value = expand(mark.Value, p.arities[part.Function].n, role{part: part, starts: true}, roles)
				return false
			}
			lam, ok := t.(*lterm.Lam)
			if ok && lam.Part != nil && (owner == nil || *lam.Part != *owner) {
				survey(lam.Body, lam.Part)
				return false
			}
			if ok && owner != nil {
				roles[lam] = role{part: owner}
			}
			return true
		})
	}
	for _, def := range program.Definitions() {
		survey(def.Term, nil)
	}
	for _, t := range program.Terms {
		survey(t, nil)
	}
	return roles
}

// expand gives t with as many λs as it lacks arguments, and gives r to the last.
func expand(t lterm.Term, lacking int, r role, roles map[*lterm.Lam]role) lterm.Term {
	if lacking == 0 { // the function takes no argument, so the phrase starts when it is evaluated
		lam := &lterm.Lam{Name: "_", Body: t}
		roles[lam] = r
		return &lterm.App{Fun: lam, Arg: lterm.Unit{}}
	}
	lam, written := t.(*lterm.Lam)
	result, binders := t, 1
	if !written || lam.Part != nil && *lam.Part != *r.part {
		// Only a function is unequal to itself, or a pair that holds one. Any other value stays as it is.
		f := lterm.Var{}
		lam = &lterm.Lam{Name: "x", Body: &lterm.App{Fun: lterm.Var{Index: 1}, Arg: lterm.Var{}}}
		result, binders = &lterm.Let{Name: "f", Value: t, Body: &lterm.If{
			Cond: &lterm.App{Fun: lterm.IsPair, Arg: f}, Then: f,
			Else: &lterm.If{Cond: &lterm.App{Fun: &lterm.App{Fun: lterm.Equal, Arg: f}, Arg: f}, Then: f, Else: lam},
		}}, 2
	}
	earlier := r.arguments
	r.arguments = []int{0}
	for _, index := range earlier {
		r.arguments = append(r.arguments, index+binders)
	}
	if lacking == 1 {
		roles[lam] = r
	} else {
		lam.Body = expand(lam.Body, lacking-1, r, roles)
	}
	return result
}
