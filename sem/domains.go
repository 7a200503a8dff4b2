package sem

import (
	"slices"

	"lsem/grammar/source"
	"lsem/grammar/tree"
	"lsem/internal/syntax/lex"
	"lsem/internal/text/notation"
	"lsem/lterm"
	"lsem/prelude"
	"lsem/sem/internal/typing"
)

// hasDomains reports whether f or one of its bases has a domain clause.
func (f *file) hasDomains() bool {
	return f.domains != nil || slices.ContainsFunc(f.ancestors, func(base *file) bool { return base.domains != nil })
}

func (s *Semantics) hasDomains() bool { return slices.ContainsFunc(s.files, (*file).hasDomains) }

// domainAt gives the domain of the name at a place in one of the files, or "".
func (s *Semantics) domainAt(at source.Pos) string { return typing.DomainAt(s.typed(), at) }

// A typer puts what is in force in a semantics into the terms of the checker.
type typer struct {
	*Semantics
	typed       typing.Semantics
	functions   map[*function]*typing.Function
	definitions map[*lterm.Def]*typing.Definition
}

func (s *Semantics) typed() *typing.Semantics {
	t := &typer{Semantics: s, functions: map[*function]*typing.Function{}, definitions: map[*lterm.Def]*typing.Definition{}}
	t.typed.Sort = func(name string) (typing.Leaf, bool) {
		sort := s.sortNamed(name)
		return s.leafOf(sort), sort != nil
	}
	for _, fn := range s.functions {
		t.functions[fn] = &typing.Function{Name: fn.name, Signature: s.signatureOfFunction(fn)}
		t.typed.Functions = append(t.typed.Functions, t.functions[fn])
	}
	defined := map[string]bool{}
	for _, f := range s.files {
		for _, d := range f.domains {
			t.typed.Declarations = slices.DeleteFunc(t.typed.Declarations, func(before typing.Declaration) bool { return before.Name == d.Name })
			t.typed.Declarations = append(t.typed.Declarations, typing.Declaration{Declaration: d.Declaration, Custom: !f.shipped})
		}
		for _, d := range f.definitions {
			name := canonical(d.name)
			if d.linked != nil {
				t.definitions[d.linked] = &typing.Definition{Summand: d.summand, Replaces: defined[name] || isStandard(name)}
			}
			defined[name] = true
		}
	}
	for rank, f := range s.files {
		for _, d := range f.definitions {
			if d.linked != nil {
				t.addDefinition(rank, d)
			}
		}
		for _, e := range f.equations {
			if s.inForce(e) {
				t.addEquation(rank, e)
			}
		}
	}
	return &t.typed
}

func isStandard(name string) bool { return prelude.Lookup(name) != nil || lterm.Builtin(name) != nil }

// addDefinition leaves unchecked one that has been replaced, and is there only for its replacement to call.
func (t *typer) addDefinition(rank int, d *definition) {
	typed := t.definitions[d.linked]
	typed.Clause = typing.Clause{Name: d.linked.Name, Pos: d.pos, Written: d.expr, Names: map[int]typing.Meaning{}, File: rank}
	if d.recursive {
		typed.Parameters = len(d.expr.Leading())
	}
	for free, term := range d.slots {
		typed.Names[free.Pos.Offset] = t.meaning(term)
	}
	if t.scope.lookup(d.name) == lterm.Term(d.linked) {
		typed.Custom = !t.files[rank].shipped
		if d.summand == nil && t.function(d.name) == nil {
			typed.Signature, _ = t.signatureOf(d.name)
		}
		if typed.Custom && d.summand == nil && isStandard(typed.Name) {
			typed.UsedAt = t.inheritedUse(rank, d.linked)
		}
	}
	t.typed.Definitions = append(t.typed.Definitions, typed)
}

func (t *typer) addEquation(rank int, e *equation) {
	clause := &typing.Clause{Name: e.function, Pos: e.pos, Written: e.expr, Parameters: len(e.parameters),
		Names: map[int]typing.Meaning{}, Custom: e.custom, File: rank}
	for free, r := range e.slots {
		var m typing.Meaning
		switch {
		case r.term != nil:
			m = t.meaning(r.term)
		case r.here:
			m.Leaf.Of = typing.Address
		case r.function != nil:
			m.Function = t.functions[r.function]
		default:
			m.Leaf = t.leafOf(e.holes[r.part].sort)
		}
		clause.Names[free.Pos.Offset] = m
	}
	fn := t.functions[t.function(e.function)]
	fn.Equations = append(fn.Equations, clause)
}

func (t *typer) meaning(term lterm.Term) typing.Meaning {
	switch term := term.(type) {
	case *lterm.Def:
		if d := t.definitions[term]; d != nil {
			return typing.Meaning{Definition: d}
		}
		return typing.Meaning{Standard: term.Name}
	case lterm.Prim:
		return typing.Meaning{Standard: term.String()}
	case lterm.Bool, lterm.Nil:
		return typing.Meaning{Standard: lterm.Line(term, lterm.LineOptions{})}
	}
	return typing.Meaning{}
}

// inheritedUse finds a clause that comes to use def: one of an earlier file, or any by way of the prelude.
func (t *typer) inheritedUse(rank int, def *lterm.Def) source.Pos {
	var throughPrelude func(term lterm.Term) bool
	throughPrelude = func(term lterm.Term) (found bool) {
		if d, ok := term.(*lterm.Def); ok && t.definitions[d] == nil && d != prelude.Lookup(d.Name) && prelude.Lookup(d.Name) != nil {
			lterm.Walk(d.Term, func(inner lterm.Term) bool {
				found = found || inner == lterm.Term(def) || throughPrelude(inner)
				return !found
			})
		}
		return found
	}
	for i, f := range t.files {
		var first source.Pos
		try := func(free *lterm.Free, term lterm.Term) {
			if (i < rank && term == lterm.Term(def) || throughPrelude(term)) && (!first.IsValid() || free.Pos.Offset < first.Offset) {
				first = free.Pos
			}
		}
		for _, e := range f.equations {
			for free, r := range e.slots {
				try(free, r.term)
			}
		}
		for _, d := range f.definitions {
			for free, term := range d.slots {
				if d.linked != def {
					try(free, term)
				}
			}
		}
		if first.IsValid() {
			return first
		}
	}
	return source.Pos{}
}

// signatureOf gives the last signature of a name and its file, or nil.
func (s *Semantics) signatureOf(name string) (*typing.Signature, *file) {
	for _, f := range slices.Backward(s.files) {
		for _, signature := range slices.Backward(f.signatures) {
			if !slices.ContainsFunc(signature.functions, func(named string) bool { return canonical(named) == canonical(name) }) {
				continue
			}
			colon := notation.Scan(signature.pos)
			for !colon.Is(":") {
				colon.Next()
			}
			return &typing.Signature{Pos: colon.At(colon.End), Text: signature.domain, Strict: !f.shipped && f.hasDomains()}, f
		}
	}
	return nil, nil
}

// signatureOfFunction lets a signature that declares no domain lapse with the last of its file's equations.
func (s *Semantics) signatureOfFunction(fn *function) *typing.Signature {
	signature, f := s.signatureOf(fn.name)
	if signature != nil && !f.hasDomains() && !slices.ContainsFunc(fn.equations, func(e *equation) bool { return e.pos.File == f.File }) {
		return nil
	}
	return signature
}

// leafOf tells what a hole of the sort stands for on a right side.
func (s *Semantics) leafOf(sort *tree.Sort) typing.Leaf {
	switch {
	case sort == nil:
	case sort.Element != nil && sort.Element.Class != tree.Phrase:
		return typing.Leaf{Of: s.leafOf(sort.Element).Of, List: true}
	case sort.Class == tree.Name, sort.Class == tree.Names:
		return typing.Leaf{Of: typing.String, List: sort.Class == tree.Names}
	case sort.Class == tree.Constant && s.declared() && s.grammar().Class(sort) != nil:
		if s.grammar().Class(sort).Kind == lex.Integer {
			return typing.Leaf{Of: typing.Integer}
		}
		return typing.Leaf{Of: typing.String}
	}
	return typing.Leaf{}
}
